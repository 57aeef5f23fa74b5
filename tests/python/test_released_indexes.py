"""Index files that released programs wrote still open, and answer as brute force on their inputs.

tests/fixtures/README.md says how each was made.
"""
import itertools
import os
import re
from collections.abc import Iterator, Sequence
from typing import Any

import pathdex
from programs import BIN, ROOT, Case

SAMPLES = ROOT / "tests/fixtures"
COMPLEMENTS = str.maketrans("ACGT", "TGCA")
Edge = tuple[str, str, str]  # tail, head and letter


def text_of(name: str) -> str:
    return (SAMPLES / "inputs" / name).read_text(encoding="utf-8")


def rows_of(name: str) -> list[list[str]]:
    return [line.split("\t") for line in text_of(name).splitlines()]


def records_of(name: str) -> dict[str, str]:
    parts = [record.split() for record in text_of(name).split(">")[1:]]
    return {part[0]: "".join(part[1:]) for part in parts}


def words_over(letters: str, longest: int) -> list[str]:
    return ["".join(word) for length in range(1, longest + 1)
            for word in itertools.product(letters, repeat=length)]


def other_strand(dna: str) -> str:
    return dna.translate(COMPLEMENTS)[::-1]


def flipped(step: str) -> str:
    return "<>"[step[0] == "<"] + step[1:]


def steps_of(segments: dict[str, str], is_dna: bool = True) -> dict[str, str]:
    forward = {">" + name: label for name, label in segments.items()}
    return forward | {flipped(step): other_strand(forward[step]) for step in forward if is_dna}


def maximal_matches(labels: dict[str, str], links: set[tuple[str, str]], read: str,
                    least: int) -> Iterator[list[Any]]:
    """The rows of mem.find in the mode maximal, on a graph without overlaps."""
    for first, label in labels.items():
        entering = [labels[tail][-1] for tail, head in links if head == first]
        for offset, start in itertools.product(range(len(label)), range(len(read))):
            if label[offset] != read[start] or (
                    start > 0 and read[start - 1] in (label[offset - 1] if offset else entering)):
                continue
            paths = [[first]]
            for path in paths:
                spelt = "".join(labels[step] for step in path)
                end = start + len(os.path.commonprefix([spelt[offset:], read[start:]]))
                onward = [path + [head] for tail, head in links if tail == path[-1] and
                          end - start == len(spelt) - offset and
                          labels[head][0] == read[end:end + 1]]
                paths += onward
                if not onward and end - start >= least:
                    yield [start, end, "".join(path), len(spelt), offset]


def graph_of(gfa: str) -> tuple[dict[str, str], set[tuple[str, str]]]:
    lines = [line.split("\t") for line in gfa.splitlines()]
    links = {("<>"[line[2] == "+"] + line[1], "<>"[line[4] == "+"] + line[3])
             for line in lines if line[0] == "L"}
    return (steps_of({line[1]: line[2] for line in lines if line[0] == "S"}),
            links | {(flipped(head), flipped(tail)) for tail, head in links})


def successors_of(name: str, vertices: set[str]) -> dict[str, set[str]]:
    reached = {vertex: {vertex} for vertex in vertices}
    for tail, head in rows_of(name):
        for held in reached.values():
            if tail in held:
                held |= reached[head]
    return reached


class Samples(Case):
    def open(self, name: str) -> None:
        """Makes it the index that `ask` asks."""
        self.index = name
        self.client = pathdex.open_files(SAMPLES / f"{name}.pdx", program=BIN / "pathdexd")
        self.addCleanup(self.client.close)
        self.assertEqual(self.ask("info")["format_version"], int(name.rpartition("-")[2]))

    def ask(self, method: str, *batch: Sequence[Any], **options: Any) -> Any:
        return self.client.call(method, self.index, *batch, *([options] if options else []))

    def assert_answers(self, method: str, wanted: dict[Any, Any], **options: Any) -> None:
        """`wanted` has the answer to each item. A set is for rows in any order."""
        for item, answer in zip(wanted, self.ask(method, list(wanted), **options), strict=True):
            if isinstance(wanted[item], set):
                self.assertCountEqual(answer, wanted[item], (self.index, method, item))
            else:
                self.assertEqual(answer, wanted[item], (self.index, method, item))

    def test_samples_are_all_tested_and_cover_every_format_version(self) -> None:
        names = [file.stem for file in SAMPLES.glob("*.pdx")]
        with open(__file__, encoding="utf-8") as tests:
            source = tests.read()
        self.assertEqual([name for name in names if f'"{name}"' not in source], [])
        newest = re.findall(r"PDX_FORMAT_VERSION = (\d+)",
                            (ROOT / "index/store/layout.h").read_text())
        self.assertEqual({int(name.rpartition("-")[2]) for name in names},
                         set(range(1, int(newest[0]) + 1)))

    def assert_matches(self, labels: dict[str, str], links: set[tuple[str, str]], read: str,
                       *lengths: int) -> None:
        for least in lengths:
            wanted = list(maximal_matches(labels, links, read, least))
            self.assertTrue(wanted)
            self.assertCountEqual(self.ask("mem.find", [read], mode="maximal", min_length=least)[0],
                                  wanted, (self.index, least))

    def test_samples_of_mem_on_graphs(self) -> None:
        self.open("mem-1")
        self.assert_matches(steps_of({"1": "ACGGTCATTGCA", "2": "C", "3": "A",
                                      "4": "TTGACCGATAGG"}),
                            {(">1", ">2"), (">1", ">3"), (">2", ">4"), (">3", ">4"),
                             ("<2", "<1"), ("<3", "<1"), ("<4", "<2"), ("<4", "<3")},
                            "GTCATTGCAATTGACCTATCGGTCAAGTGCAAT", 1, 8)

        for name in "mem-graph-1", "mem-graph-4":
            self.open(name)
            labels, links = graph_of(text_of("graph.gfa"))
            read = labels[">a"][5:] + "TCC" + labels[">d"].replace("N", "A") + "ACACACG"
            self.assert_matches(labels, links, read + other_strand(read[20:60]), 2, 12, 30)
            self.assert_answers("mem.haplotypes", {
                ">d": ["one", "two", "three"], ">a<c": ["two"], "<e<d<b": ["one", "three"],
                ">e>e": ["one"], "<c>d>e": []})

        for name in "mem-overlap-2", "mem-overlap-4":
            self.open(name)
            self.assert_answers("mem.find", {"GACCAGTTAC": [[0, 10, ">a>b", 14, 2, ["p"]]],
                                             "AACTGGTC": [[0, 8, "<b<a", 14, 4, ["p"]]]},
                                min_length=6, names=True)

    def test_samples_of_mem_on_an_alignment(self) -> None:
        self.open("mem-founders-1")
        gfa = self.pathdex("export", "gfa", SAMPLES / "mem-founders-1.pdx")
        self.assertTrue(gfa.startswith("M\t3\t24\nX\t1\t5\t8\t13\t15\t18\t21\n"
                                       "B\t1\t2\t2\t1\t2\t1\t2\n"), gfa)
        for name, row in records_of("rows.fa").items():
            row = row.replace("-", "")
            [[match]] = self.ask("mem.find", [row], min_length=len(row), names=True)
            self.assertEqual(match[:2] + match[3:], [0, len(row), len(row), 0, [name]])
            self.assert_matches(*graph_of(gfa), row[::-1] + row, 2, 10)

    def test_samples_of_mem_with_a_suffix_tree_and_a_chain(self) -> None:
        self.open("mem-tree-4")
        self.assertEqual([self.ask("info")[key] for key in ("suffix_tree", "chained_nodes")],
                         [True, 37])
        labels, links = graph_of(text_of("founders.xgfa"))
        walk = "".join(labels[f">{block}.0"] for block in range(40))
        # The seeds leave a match that is shorter than their stride to the tree.
        self.assert_matches(labels, links, walk + other_strand(walk), 3, 19)

    def test_samples_of_mem_from_vcf_and_gbz(self) -> None:
        self.open("mem-gbz-5")
        self.assert_answers("mem.haplotypes", {
            ">1": ["ref#0#c", "s#1#c"], "<5<5": ["ref#0#c:40-56", "s#1#c"], ">2<4": ["s#1#c"],
            ">7": ["extra"]})
        self.assertEqual(self.ask("mem.locate", [["<5>4", 1, 9]]),
                         [[["ref#0#c", at, "-", 0] for at in (18, 46, 54)]])

        self.open("mem-vcf-5")
        one = records_of("reference.fa")["one"]
        inverted = one[:8] + "GG" + one[8:10] + other_strand(one[10:44]) + one[44:46]
        found = self.ask("mem.find", [inverted, inverted[:11], "GCTTACA"], mode="smem",
                         min_length=7, names=True, positions=True)
        self.assertEqual([[row[:2], row[5], row[6]] for [row] in found], [
            [[0, 48], [], [["one", 0, "+", 0]]],
            [[0, 11], ["t#1#one:0-9"], [["one", 0, "+", 0]]],
            [[0, 7], ["s#1#chr2"], [["chr2", 0, "+", 0]]]])

    def test_samples_of_mem_on_sequences(self) -> None:
        genomes = records_of("genomes.fa")
        read = genomes["two"][3:25] + other_strand(genomes["one"][20:70])
        for name in "mem-plain-1", "mem-plain-4":
            self.open(name)
            labels = steps_of(genomes | records_of("repeat.fa"))
            self.assert_matches(labels, set(), read + "GGTACAGTACAGTACAGTACAGTCC", 5, 19)
            # A match of over 4,096 letters in each of 41 places.
            self.assertCountEqual(
                self.ask("mem.find", ["ACAGT" * 860], min_length=4300)[0],
                [[0, 4300, ">repeat", 4506, 3 + 5 * copy] for copy in range(41)])
        self.open("mem-shard-1")
        self.assert_matches(steps_of({"two": genomes["two"]}), set(), read, 4)
        self.assertEqual([self.ask("info")[key] for key in ("shard", "shards")], [2, 2])
        self.open("mem-empty-3")
        self.assert_answers("mem.find", {read: []}, min_length=1)
        self.assertEqual([self.ask("info")[key] for key in ("shard", "shards")], [3, 3])
        for name in "mem-protein-2", "mem-protein-4":
            self.open(name)
            self.assert_matches(steps_of(records_of("proteins.fa"), False), set(), "SKVLAGEWHKV",
                                1, 4)
        self.open("mem-text-2")
        self.assert_matches(steps_of({"prose.txt": text_of("prose.txt")[:-1]}, False), set(),
                            "a nose is a rose, so it goes", 1, 7)

    def test_samples_of_st(self) -> None:
        for name, records in [("st-1", [text_of("prose.txt")[:-1]]),
                              ("st-unlabelled-1", list(records_of("genomes.fa").values()))]:
            self.open(name)
            self.assertEqual(self.ask("info")["labels_stored"], name == "st-1")
            text = "".join(record + chr(1 + i) for i, record in enumerate(records))
            pieces = {text[a:b] for a in range(len(text)) for b in range(a, len(text))}
            forks = {piece for piece in pieces if sum(piece + c in text for c in set(text)) > 1}
            nodes = self.ask("st.nodes", list(range(1, len(text) + len(forks) + 1)))
            strings = {node["id"]: text[node["start"]:][:node["length"]] for node in nodes}
            self.assertCountEqual(list(strings.values())[len(text):], forks)
            self.assert_answers("st.reach", {(u, v): strings[v] in strings[u]
                                             for u in strings for v in strings})
            self.assert_answers("st.locus", {strings[v]: v for v in strings if v > len(text)})
            ranges = [(a, a + size) for a in range(0, 60, 3) for size in (1, 2, 5, 14)]
            self.assert_answers("st.contains", {(a, b, c, d): text[c:d] in text[a:b]
                                                for a, b in ranges for c, d in ranges})

    def assert_paths(self, labels: dict[str, str], arcs: set[tuple[str, str]]) -> None:
        paths = [[node] for node in labels]
        for path in paths:
            paths += [path + [head] for tail, head in arcs if tail == path[-1] and head not in path]
        starts: dict[str, set[str]] = {word: set() for word in words_over("AB", 4)}
        for path in paths:
            starts.setdefault("".join(labels[node] for node in path), set()).add(path[0])
        queries = [[list(word), list(range(-1, len(word) - 1))] for word in starts]
        for word, [found] in zip(starts, self.ask("paths.find", queries, names=True), strict=True):
            self.assertCountEqual([name for _, _, name in found], starts[word], (self.index, word))

    def test_samples_of_paths(self) -> None:
        self.open("paths-1")
        rows = rows_of("forest.tsv")[1:]
        self.assert_paths({row[0]: row[2] for row in rows}, {(row[1], row[0]) for row in rows})
        for name, file in [("paths-dag-1", "dag.dot"), ("paths-cyclic-1", "cycles.dot")]:
            self.open(name)
            labels = dict(re.findall(r"(\w+) \[label=(\w)", text_of(file)))
            arcs = set(re.findall(r"(\w+) -> (\w+)", text_of(file)))
            self.assert_paths(labels, arcs)
        self.open("paths-spanning-1")
        nodes = self.ask("paths.nodes", list(range(len(labels))))
        kept = {(nodes[node["parent"]]["name"], node["name"]) for node in nodes[1:]}
        self.assertLess(kept, arcs)
        self.assert_paths(labels, kept)

    def test_samples_of_glycans(self) -> None:
        fucosylated = [["GlcNAc", "Fuc"], [-1, 0]]
        for name in ("paths-glycans-1", "paths-linkages-1"):
            self.open(name)
            self.assertEqual(self.ask("paths.match", [fucosylated]), [[0, 3, 9]])
        self.assertEqual(self.ask("paths.match", [[*fucosylated, [None, "a1-6"]]]), [[9]])

    def test_samples_of_join(self) -> None:
        for name, methods in [("join-1", ["tree", "tree"]),
                              ("join-cover-1", ["cover", "tree"]),
                              ("join-useful-1", ["cover", "tree"]),
                              ("join-search-1", ["search", "search"]),
                              ("join-bare-1", ["search", "tree"]),
                              ("join-planar-2", ["planar", "planar"]),
                              ("join-planar-tree-2", ["planar", "tree"]),
                              ("join-st-lattice-2", ["planar-st", "lattice"])]:
            self.open(name)
            graphs = self.ask("info")["graphs"]
            self.assertEqual([graph["predecessors"] for graph in graphs], methods)
            vertices = {v for graph in graphs for row in rows_of(graph["name"]) for v in row}
            one, other = (successors_of(graph["name"], vertices) for graph in graphs)
            pairs = list(itertools.product(vertices, vertices))
            for numbers, reached in [([0], one), ([1], other),
                                     ([0, 1], {v: one[v] & other[v] for v in vertices})]:
                self.assert_answers("join.reach", {(a, b): b in reached[a] for a, b in pairs},
                                    graphs=numbers)
                self.assert_answers("join.successors", reached, graphs=numbers)
                self.assert_answers("join.predecessors", {
                    b: {a for a in vertices if b in reached[a]} for b in vertices}, graphs=numbers)
            self.assert_answers("join.common", {
                (a, b): {v for v in vertices if a in one[v] and b in other[v]}
                for a, b in sorted(pairs)[::7]})

    def assert_lcp(self, edges: list[Edge], patterns: list[str]) -> None:
        nodes = {node for edge in edges for node in edge[:2]}
        endless = 4 * len(nodes)  # strings that share so many letters are equal
        strings = {}
        for side, pick in [("inf", min), ("sup", max)]:
            best = dict.fromkeys(nodes, "")
            for _ in range(endless):
                best = {v: pick((c + best[tail] for tail, head, c in edges if head == v),
                                default="") for v in nodes}
            strings.update({(v, side): best[v] for v in nodes})

        def shared(one: tuple[str, str], other: tuple[str, str]) -> int:
            length = len(os.path.commonprefix([strings[one], strings[other]]))
            return -1 if length == endless else length

        order = [(node, side) for node, side in self.ask("lcp.order")]
        self.assertCountEqual(order, strings)
        self.assertEqual([strings[each] for each in order], sorted(strings.values()))
        self.assertEqual(self.ask("lcp.array"), list(map(shared, order, order[1:])))
        self.assert_answers("lcp.between", {a + b: shared(a, b) for a in order for b in order[::5]})
        statistics: dict[str, list[int]] = {pattern: [] for pattern in patterns}
        for pattern, lengths in statistics.items():
            ending: dict[str, int] = {}
            for letter in pattern:
                steps = [(ending.get(tail, 0) + 1, head) for tail, head, c in edges if c == letter]
                ending = {head: length for length, head in sorted(steps)}
                lengths.append(max(ending.values(), default=0))
        self.assert_answers("lcp.matching_statistics", statistics)

    def test_samples_of_lcp(self) -> None:
        self.open("lcp-1")
        self.assert_lcp([(tail, head, c) for tail, head, c in rows_of("automaton.tsv")],
                        words_over("abé", 7))
        self.open("lcp-triple-1")
        self.assert_lcp([("0", "1", "a"), ("0", "3", "b"), ("1", "2", "a"), ("2", "4", "b")],
                        words_over("ab", 5))
        self.open("lcp-gfa-1")
        walks = {"GATTACAGAT": "a:0 a:1 a:2 a:3 a:4 a:5 b:1 d:1 d:2 d:3 d:4".split(),
                 "TGA": "a:5 c:1 c:2 d:1".split()}
        self.assert_lcp([edge for spelt, at in walks.items() for edge in zip(at, at[1:], spelt)],
                        ["GATTATGAGATTACAGATC", *words_over("ACGT", 3)])
        self.open("lcp-kmers-1")
        genomes = [genome if genome[:4] in genome[1:] else "$$$$" + genome
                   for genome in records_of("genomes.fa").values()]
        self.assert_lcp(list({(g[i:i + 4], g[i + 1:i + 5], g[i + 4])
                              for g in genomes for i in range(len(g) - 4)}),
                        [genomes[0][9:] + genomes[1][:4:-1], *words_over("ACGT", 4)])
