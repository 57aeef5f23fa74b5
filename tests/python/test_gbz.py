"""GBZ files from an independent writer, against the paths that they were made from."""
import gzip
import itertools

import gbz_writer
from graph_checks import Graph, GraphCase, flipped
from programs import BIN


def written(step, name=str):
    return "><"[step % 2] + name(step // 2)


class Gbz(GraphCase):
    def random_paths(self, nodes, count, length):
        """They mostly go on to a near node, and now and then turn round or go back."""
        def path():
            steps = [2 * self.rng.choice(nodes) + self.rng.randrange(2)]
            for _ in range(self.rng.randrange(length)):
                at = nodes.index(steps[-1] // 2) + self.rng.choice([1, 1, 1, 2, 0, -3])
                strand = (steps[-1] + (self.rng.random() < .1)) % 2
                steps.append(2 * nodes[at % len(nodes)] + strand)
            return steps
        return [path() for _ in range(count)]

    def write_gbz(self, paths, **options):
        self.labels = {step // 2: self.dna(self.rng.randint(1, 9))
                       for path in paths for step in path}
        gbwt = gbz_writer.gbwt_of(paths)
        return self.write("g.gbz", gbz_writer.gbz(self.labels, gbwt, **options))

    def test_paths_links_and_haplotypes_in_every_version(self):
        for version, size, count in (1, 3, 3), (2, 12, 300), (3, 60, 8), (3, 400, 5):
            paths = self.random_paths(sorted(self.rng.sample(range(1, 900), size)), count, 2 * size)
            graph, _ = self.built(self.write_gbz(paths, version=version))
            self.assertEqual(graph.paths, {str(i): list(map(written, path))
                                           for i, path in enumerate(paths)})
            links = {link for steps in graph.paths.values() for link in itertools.pairwise(steps)}
            self.assertEqual(graph.links, links | {(flipped(b), flipped(a)) for a, b in links})
            self.assertEqual({node: graph.labels[f">{node}"] for node in self.labels}, self.labels)
            self.check_haplotypes(graph)

    def test_runs_on_both_sides_of_255_edges(self):
        for edges in 128, 254, 255, 256:
            paths = [[2, 2 * node] for node in range(2, edges + 2)] + [[2, 4]] * 3
            graph, _ = self.built(self.write_gbz(paths))
            self.assertEqual(list(graph.paths.values()),
                             [list(map(written, each)) for each in paths])

    def test_six_hundred_million_steps(self):
        path = [2 * node for node in range(1, 30_001)]
        self.write_gbz([path], copies=20_000)
        self.pathdex("build", "mem", "g.gbz", "-o", "x.pdx")
        with self.open() as client:
            self.assertEqual(client.call("mem.haplotypes", "x", [">29990>29991", "<5<4", ">4>6"],
                                         {"count": True}), [20_000, 20_000, 0])

    def test_names_and_references_are_those_of_the_gfa(self):
        paths = [[2, 4], [8, 10], [2, 6, 8], [11, 9, 5], [2, 4, 8]]
        names = [("ref", 0, "c", 100), ("ref", 0, "c", 500), ("s", 1, "c", 0), ("s", 1, "c", 70),
                 ("_gbwt_ref", 2**32 - 1, "plain", 0)]
        graph, _ = self.built(self.write_gbz(paths, names=names, references="ref other"))
        ends = [name[3] + len(graph.spell(map(written, path))) for name, path in zip(names, paths)]
        self.assertEqual(list(graph.paths), ["ref#0#c", f"ref#0#c:500-{ends[1]}", "s#1#c",
                                             f"s#1#c:70-{ends[3]}", "plain"])
        with self.open() as client:
            found = client.call("mem.locate", "x", [[">1>2", 0, 2], ["<5", 0, 1], [">3", 0, 1]])
        self.assertEqual(found,
                         [[["ref#0#c", 100, "+", 0]], [["ref#0#c", ends[1] - 1, "-", 0]], []])

    def test_segment_names_join_the_nodes_again(self):
        segments = {1: "a", 3: "", 4: "b", 7: "c"}
        file = self.write_gbz([[2, 4, 8, 10, 12, 14], [15, 13, 11, 9, 2, 4]], segments=segments)
        nodes, _ = self.built(file)
        graph, _ = self.built(file, "--segment-names")
        self.assertEqual(graph.paths, {"0": [">a", ">b", ">c"], "1": ["<c", "<b", ">a"]})
        self.assertEqual(graph.spelled(), nodes.spelled())
        self.check_haplotypes(graph)
        self.write_gbz([[2, 4, 8, 10, 12, 14], [10, 12]], segments=segments)
        self.assert_refused(["build", "mem", file, "--segment-names", "-o", "x.pdx"],
                            "only a part of the segment 'b'")

    def test_shards_and_further_inputs(self):
        paths = [*self.random_paths(list(range(1, 20, 2)), 4, 30),
                 *self.random_paths(list(range(2, 20, 2)), 4, 30)]
        file = self.write_gbz(paths, version=3)
        packed = gzip.compress((self.folder / file).read_bytes())
        whole, _ = self.built("plasmids.fa", "-", given=packed)
        found = {}
        for shard in "1/2", "2/2":
            self.pathdex("build", "mem", file, "--shard", shard, "-o", "x.pdx")
            graph = Graph(self.pathdex("export", "gfa", "x.pdx"))
            found |= graph.paths
            if graph.paths:
                self.check_haplotypes(graph)
        self.assertEqual(found, whole.paths)
        self.assert_refused(["build", "mem", file, "gene.xgfa", "-o", "x.pdx"],
                            "together with a GFA")

    def test_a_cut_newer_or_damaged_file_is_refused(self):
        file = self.write_gbz([[2, 4, 8], [2, 7, 8]], names=[("s", 1, "c", 0), ("s", 2, "c", 0)])
        sound = (self.folder / file).read_bytes()
        build = ["build", "mem", file, "-o", "x.pdx"]
        for size in 8, 100, len(sound) // 2, len(sound) - 1:
            self.write(file, sound[:size])
            self.assert_refused(build, f"after {size} bytes")
        self.write(file, sound[:4] + b"\4" + sound[5:])
        self.assert_refused(build,
                            "g.gbz: its header has the version 4, and this pathdex reads 1 to")
        self.write(file, sound + bytes(8))
        self.assert_refused(build, "more bytes follow its end")
        gbwt = gbz_writer.gbwt_of([[2, 4, 8], [2, 7, 8]])
        records = b"".join(gbz_writer.record(gbwt, step, 1) for step in (0, *range(2, 10)))
        first = sound.index(records)
        for at in range(first, first + len(records), 3):
            self.write(file, sound[:at] + bytes([sound[at] ^ 2]) + sound[at + 1:])
            ended = self.start(BIN / "pathdex", *build)
            if ended.returncode == 0:
                self.assertEqual(list(Graph(self.pathdex("export", "gfa", "x.pdx")).paths.values()),
                                 [[">1", ">2", ">4"], [">1", "<3", ">4"]])
            else:
                self.assertIn("the GBZ is damaged", ended.stderr.decode())
