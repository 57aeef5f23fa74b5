"""The Python client's queries, against a real daemon."""
import inspect
import re
import tomllib
import typing

import pathdex
from programs import ROOT, WITH_SNP, Case

LEWIS = (["GlcNAc", "Gal", "Fuc"], [-1, 0, 0])

# Something to ask of each query method. The items differ, so that a mixed-up place shows.
SAMPLES = {
    "mem.find": ("gene", [WITH_SNP, "", WITH_SNP[3:], WITH_SNP[6:]]),
    "mem.align": ("gene", [WITH_SNP, "", WITH_SNP[3:], WITH_SNP[6:]]),
    "mem.haplotypes": ("gene", [">left", ">ref>snp", "<snp"]),
    "mem.locate": ("gene", [(">left", 0, 3), (">del", 1, 1), ("<snp", 2, 5)]),
    "st.reach": ("banana", [(8, 9)]),
    "st.locus": ("banana", ["an"]),
    "st.nodes": ("banana", [9]),
    "st.contains": ("banana", [(0, 4, 3, 6)]),
    "st.subpatterns": ("banana", [["nan", "an"], [], ["a", "ba", "b"]]),
    "st.records": ("banana", []),
    "paths.find": ("glycans", [LEWIS, (["Xyl"], [-1]), (["Gal"], [-1])]),
    "paths.trees": ("glycans", [LEWIS, (["Xyl"], [-1]), (["Gal"], [-1])]),
    "paths.match": ("glycans", [LEWIS, (["Xyl"], [-1]), (["*", "Gal"], [-1, 0], [None, "b1-?"])]),
    "paths.nodes": ("glycans", [1]),
    "join.reach": ("fruit", []),
    "join.predecessors": ("fruit", ["plum", "pear", "lime"]),
    "join.successors": ("fruit", ["plum", "pear", "lime"]),
    "join.common": ("fruit", [("plum", "fig"), ("lime", "lime")]),
    "join.ids": ("fruit", ["fig"]),
    "join.names": ("fruit", [0]),
    "lcp.array": ("laugh",),
    "lcp.order": ("laugh",),
    "lcp.between": ("laugh", [("end", "inf", "end", "sup")]),
    "lcp.matching_statistics": ("laugh", ["ha"]),
    "mem.sample": ("gene", [1]),
    "st.sample": ("banana", [1]),
    "lcp.sample": ("laugh", [1]),
}


class Queries(Case):
    def setUp(self):
        super().setUp()
        self.client = self.enterContext(pathdex.connect(self.serve_demo().address))

    def test_every_method_and_option_of_the_daemon_is_there_and_is_sent(self):
        for method in self.client.methods():
            if method["name"] == "cancel":  # the client knows the msgids, and its user does not
                continue
            function = getattr(self.client, method["name"].replace(".", "_"))
            parameters = inspect.signature(function).parameters
            options = {option["name"]: option for option in method["options"]}
            # That option changes the type of a row, so mem_find_positions stands for it.
            if method["name"] == "mem.find":
                del options["positions"]
            self.assertEqual({name for name, parameter in parameters.items()
                              if parameter.kind == parameter.KEYWORD_ONLY},
                             set(options) - {"count", "after"}, method["name"])
            for name in set(options) & set(parameters):
                # Only the daemon can refuse a value so.
                with self.assertRaisesRegex(pathdex.BadArgument, name):
                    list(function(*SAMPLES[method["name"]], **{name: -0.5}))
                if options[name]["choices"]:
                    literal = typing.get_args(parameters[name].annotation)[0]
                    self.assertEqual(list(typing.get_args(literal)), options[name]["choices"])

    def test_trees_are_written_without_their_parents(self):
        self.assertEqual(pathdex.tree("GlcNAc", "Gal", "Fuc"), LEWIS)
        self.assertEqual(pathdex.tree("a", pathdex.path("b", "c"), pathdex.tree("d", "e", b"f")),
                         (["a", "b", "c", "d", "e", b"f"], [-1, 0, 1, 0, 3, 3]))
        rows = self.client.paths_trees("glycans", [pathdex.path("GlcNAc", "Gal", "Neu5Ac")])
        self.assertIn("rows of paths.trees", repr(rows))
        self.assertEqual([row.name for row in rows], ["sialyl_lewis_x"])

    def test_pages_of_any_size_and_counts_agree(self):
        for method in self.client.methods():
            if "after" not in (option["name"] for option in method["options"]):
                continue
            function = getattr(self.client, method["name"].replace(".", "_"))
            arguments = SAMPLES[method["name"]]
            rows = list(function(*arguments))
            self.assertGreater(len(rows), 2, method["name"])
            for page in (1, 2):
                self.assertEqual(list(function(*arguments, page=page)), rows)
            counts = [sum(count) if isinstance(count, list) else count
                      for count in function(*arguments).counts()]
            self.assertEqual(counts, [len(rows)] if len(arguments) == 1 else
                             [sum(row.item == item for row in rows)
                              for item in range(len(arguments[1]))])

    def test_mem(self):
        (match,) = self.client.mem_find("gene", ["", WITH_SNP.encode()], mode="smem", names=True)
        self.assertEqual(match, pathdex.Match(1, 0, 33, ">left>snp>right", 48, 5, ["strain2"]))
        self.assertEqual((match.length, match.path_end), (33, 38))
        self.assertEqual([row.name for row in self.client.mem_haplotypes("gene", ["<del"])],
                         ["strain3"])

    def test_st(self):
        client = self.client
        self.assertEqual(client.st_locus("banana", ["ana", "x"]), [8, None])
        self.assertEqual(client.st_reach("banana", [(8, 9), (9, 8)]), [True, False])
        self.assertEqual(client.st_contains("banana", [range(0, 4), (0, 3, "na")], patterns=True),
                         [False, False])
        self.assertEqual(client.st_nodes("banana", ["na", "x"], patterns=True),
                         [pathdex.StNode(9, 2, 2, 11, 10, [8, 9], [[1, 5], [8, 9]]), None])
        self.assertEqual(list(client.st_subpatterns("banana", [["nan", "an"]], proper=True)),
                         [pathdex.Containment(item=0, outer=0, inner=1)])
        self.build("two", "st", "plasmids.fa")
        with pathdex.connect(self.serve("two.pdx").address) as other:
            self.assertEqual(other.st_records("two", [1]), [pathdex.StRecord("pB", 58, 51)])

    def test_paths(self):
        find = self.client.paths_find
        self.assertEqual([(row.leaf, row.node) for row in find("glycans", [LEWIS])],
                         [(0, 0), (0, 3), (0, 7), (1, 0), (1, 3), (1, 9)])
        self.assertEqual(next(find("glycans", [LEWIS], names=True)).tree, "lewis_x")
        self.assertEqual([row.name for row in self.client.paths_trees("glycans", [LEWIS])],
                         ["lewis_x", "sialyl_lewis_x"])
        self.assertEqual(self.client.paths_nodes("glycans", [8]),
                         [pathdex.PathsNode("Gal", None, "lactosamine", 7)])

    def test_join(self):
        client = self.client
        self.assertEqual(client.join_reach("fruit", [("fig", "plum")]), [False])
        self.assertEqual(client.join_reach("fruit", [("fig", "plum")], graphs=[0]), [True])
        self.assertEqual({row.vertex for row in client.join_predecessors("fruit", ["plum"])},
                         {"plum", "pear", "apple"})
        self.assertEqual({row.vertex for row in client.join_successors("fruit", [2], ids=True)},
                         {2, 4})
        self.assertEqual({row.vertex for row in client.join_common("fruit", [("apple", "apple")])},
                         {"apple"})
        self.assertEqual(client.join_ids("fruit", ["fig", "kiwi"]), [2, None])
        self.assertEqual(client.join_names("fruit", range(2)), ["pear", "apple"])

    def test_lcp(self):
        self.assertEqual(list(self.client.lcp_array("laugh")), [0, 0, 3, 0, 2, 0, 1])
        self.assertEqual(next(self.client.lcp_order("laugh")), pathdex.LcpString("start", "inf"))
        self.assertEqual(self.client.lcp_between("laugh", [("odd", "sup", "odd", "sup")]), [-1])
        self.assertEqual(self.client.lcp_matching_statistics("laugh", ["ahx"]), [[1, 2, 0]])

    def test_samples(self):
        for sample, index, pieces in ((self.client.mem_sample, "gene", "[ACGT]{1,2}"),
                                      (self.client.st_sample, "banana", "ba|an|na|a"),
                                      (self.client.lcp_sample, "laugh", "ha|ah|a!|!")):
            self.assertRegex(" ".join(sample(index, range(9), length=2)) + " ",
                             f"^(({pieces}) ){{9}}$")

    def test_the_daemon_itself(self):
        self.assertEqual(self.client.ping(), "pong")
        self.assertEqual(self.client.hello()["version"], pathdex.__version__)
        self.assertEqual(len(self.client.indexes()), 6)
        self.assertEqual(self.client.info("banana")["kind"], "st")

    def test_mistakes_raise_by_their_code_and_the_client_goes_on(self):
        for kind, call in [(pathdex.UnknownMethod, lambda: self.client.call("mem.lose")),
                           (pathdex.NoIndex, lambda: self.client.st_locus("mango", [])),
                           (pathdex.WrongKind, lambda: self.client.st_locus("gene", ["a"])),
                           (pathdex.BadArgument, lambda: self.client.st_nodes("banana", [99]))]:
            with self.assertRaisesRegex(kind, f"^{kind.code}: ") as caught:
                call()
            self.assertTrue(caught.exception.fault)
        with self.assertRaisesRegex(TypeError, "put this one in a list"):
            self.client.mem_find("gene", WITH_SNP)
        with self.assertRaisesRegex(TypeError, "type object"):
            self.client.st_locus("banana", [object()])
        self.assertEqual(self.client.ping(), "pong")

    def test_the_daemon_names_a_failing_item_in_one_form(self):
        wrong = {"st.nodes": 99, "st.reach": (8, 99), "st.contains": (0, 4, 3, 99),
                 "paths.nodes": 9999, "paths.find": (["a", "b"], [-1, 7]), "join.names": 99,
                 "join.successors": "kiwi", "join.common": ("fig", "kiwi"),
                 "mem.haplotypes": ">nowhere", "mem.locate": (">left", 0, 999),
                 "lcp.between": ("end", "inf", "nowhere", "sup")}
        cases = [*wrong.items(), *((method, 0.5) for method, sample in SAMPLES.items()
                                   if sample[1:] and sample[1])]
        for method, item in cases:
            index, (good, *_) = SAMPLES[method]
            for place in (0, 2, 5000):  # the last batch is split among the workers
                with self.subTest(method=method, item=item), self.assertRaisesRegex(
                        pathdex.BadArgument, f"^bad_argument: item {place} of the batch: "):
                    self.client.call(method, index, [good] * place + [item, good])

    def test_iterators_take_turns_on_one_client(self):
        ahead = {row.vertex: self.client.join_predecessors("fruit", [row.vertex]).counts()[0]
                 for row in self.client.join_successors("fruit", ["pear"], page=1)}
        self.assertEqual(ahead, {"pear": 1, "fig": 3, "plum": 3, "lime": 5})
        rows = self.client.lcp_array("laugh")
        next(rows)
        self.assertRaises(RuntimeError, rows.counts)


class Batches(Case):
    def connect(self, *flags):
        daemon = self.serve(self.build("fruit"), self.build("laugh"), *flags)
        return self.enterContext(pathdex.connect(daemon.address))

    def test_an_endless_input_is_taken_as_the_rows_are(self):
        def endless():
            while True:
                yield "lime"

        rows = self.connect().join_successors("fruit", endless())
        self.assertEqual([row.item for row, _ in zip(rows, range(20000))], list(range(20000)))

    def test_batches_keep_within_the_limits_of_the_daemon(self):
        pairs = [("pear", "plum"), ("fig", "plum"), ("lime", "pear")] * 1000
        for flag in ("--max-request=2K", "--max-elements=200", "--max-reply=1K"):
            self.assertEqual(self.connect(flag).join_reach("fruit", pairs),
                             [True, False, False] * 1000)

    def test_a_batch_whose_answer_is_too_large_is_halved(self):
        client = self.connect("--max-reply=1K")
        patterns = ["x" * (200 + i) for i in range(30)]
        self.assertEqual(client.lcp_matching_statistics("laugh", patterns),
                         [[0] * len(pattern) for pattern in patterns])
        with self.assertRaises(pathdex.TooLarge):
            client.lcp_matching_statistics("laugh", ["x", "x" * 2000])

    def test_one_item_past_a_limit_is_too_large(self):
        client = self.connect("--max-request=2K", "--max-elements=200")
        with self.assertRaisesRegex(pathdex.TooLarge, "max_request is 2048"):
            client.join_ids("fruit", ["x" * 3000])
        with self.assertRaisesRegex(pathdex.TooLarge, "elements"):
            list(client.join_common("fruit", [[0] * 300]))
        self.assertEqual(client.ping(), "pong")

    def test_an_error_names_the_place_in_the_whole_input(self):
        with self.assertRaisesRegex(pathdex.BadArgument, "item 20000 of the input.*kiwi"):
            self.connect().join_reach("fruit", [("fig", "fig")] * 20000 + [("fig", "kiwi")])


class Package(Case):
    def test_there_is_an_exception_for_every_code(self):
        codes = re.findall(r'\{"(\w+)", PDX_\w+, (true|false)\}',
                           (ROOT / "protocol/codes.c").read_text())
        exported = [getattr(pathdex, name) for name in pathdex.__all__]
        self.assertCountEqual([(kind.code, str(kind.fault).lower()) for kind in exported
                               if kind in pathdex.ServerError.__subclasses__()], codes)

    def test_it_installs_and_needs_only_msgpack(self):
        project = tomllib.loads((ROOT / "clients/python/pyproject.toml").read_text())["project"]
        self.assertEqual(project["dependencies"], ["msgpack>=1.0"])
        self.output("cp", "-r", ROOT / "clients/python", "source")
        self.output("/usr/bin/python3", "-m", "pip", "--isolated", "install", "--no-index",
                    "--no-deps", "--no-build-isolation", "--no-cache-dir", "--target", "site",
                    "./source")
        self.assertTrue((self.folder / "site/pathdex/py.typed").exists())
        version, path = self.output(
            "/usr/bin/python3", "-c", "import importlib.metadata, pathdex\n"
            "print(importlib.metadata.version('pathdex'), pathdex.__file__)",
            env={"PYTHONPATH": "site"}).split(maxsplit=1)
        self.assertEqual(version, pathdex.__version__)
        self.assertIn("site/pathdex/", path)
