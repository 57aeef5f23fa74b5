"""Names stay text in SVG, DOT, JSON and TSV, whatever they contain."""
import json
import re

from pictures import SVG, PictureCase, texts_of
from programs import BIN

# Markup of each of those formats, escapes of each, and characters that XML cannot hold.
PRINTABLE = ['"];n0->n1[label="', "<B>x</B>", "<script>1</script>", "]]>", "]", "<!--", "&amp;",
             "a&b", "&#60;", "back\\", "\\N\\G\\n\\l", "\\u0041", "it's", "{a|b}", "%s%n", "null",
             "a,b", "é木🧬", "a\u2028b", "\uffff"]
# A build refuses these for a sequence, but a read, a label or a vertex may have them.
NAMES = PRINTABLE + ["bell\x07", "\x1b[31m", "del\x7f", "a\x85b"]
WITH_BLANKS = NAMES + ["a\tb", "a b", "long" * 5000]
PATTERNS = WITH_BLANKS + ["two\nlines\r"]
DNA = "ACGGTCATTGCAAGCTTAGGCTAAC"


def as_drawn(name):
    return re.sub("[\0-\x1f\x7f-\x9f\ufffe\uffff]",
                  lambda found: "".join(f"\\x{byte:02x}" for byte in found[0].encode()), name)


def as_node(name):
    return name.replace("<", "%3C").replace(">", "%3E")


def unescaped(field):
    named = {"\\": "\\", "t": "\t", "n": "\n", "r": "\r"}
    return re.sub(r"\\(x..|.)", lambda found: named.get(found[1]) or chr(int(found[1][1:], 16)),
                  field)


def quoted(name):
    return "'" + name.replace("'", "''") + "'"


class Names(PictureCase):
    def objects(self, *arguments):
        return [json.loads(line) for line in self.pathdex(*arguments, "--json").split("\n")[:-1]]

    def table(self, *arguments):
        text = self.pathdex(*arguments)
        self.assertNotRegex(text, "[\0-\x08\x0b-\x1f\x7f]")
        return [[unescaped(field) for field in line.split("\t")] for line in text.split("\n")[:-1]]

    def build_star(self, kind):
        """A tree whose root r has a leaf for each name."""
        newick = "(" + ",".join(map(quoted, WITH_BLANKS)) + ")r;"
        return self.build("x", kind, self.write("x.nwk", newick))

    def build_graph(self):
        """Each name has a node and a haplotype. The nodes are the alleles after the node r."""
        return self.build("x", "mem", self.write("x.gfa", f"S\tr\t{DNA}\n" + "".join(
            f"S\t{name}\tA\nL\tr\t+\t{name}\t+\t0M\nP\tp{name}\tr+\t*\n" for name in PRINTABLE)))

    def test_dot_of_trees_and_join_graphs(self):
        for kind, extra in (("paths", 1), ("join", 0)):
            picture = self.render(kind, self.build_star(kind))
            shown = ["".join(texts[:len(texts) - extra])
                     for texts in map(picture.text, picture.nodes)]
            self.assertCountEqual(shown, [as_drawn(name) for name in WITH_BLANKS + ["r"]])
            self.assertEqual(len(picture.edges), len(WITH_BLANKS))

    def test_dot_of_a_match(self):
        picture = self.render("match", self.build_graph(), ">r")
        self.assertCountEqual(["".join(picture.text(node)[:-1]) for node in picture.nodes
                               if picture.text(node)[0] != ">r"],
                              [">" + as_drawn(as_node(name)) for name in PRINTABLE])

    def test_dot_of_empty_and_blank_text(self):
        self.build("x", "paths", self.write("x.nwk", "(,' ',a);"))
        self.assertEqual(len(self.render("paths", "x.pdx", "/a").nodes), 4)
        self.build("x", "mem", "--alphabet", "text", self.write("words", "a <b>\t" + "木" * 20))
        picture = self.render("match", "x.pdx", ">words", "1", "2")
        self.assertEqual("".join(picture.text(0)), ">wordsa<b>\\x09木…48…木木木")

    def test_dot_of_any_bytes(self):
        self.build("x", "st", "--format", "raw", self.write("x.bin", b'\0\xff<"\\&\n]\xc3'))
        self.assertEqual(self.render("st", "x.pdx").text(1)[1:3],
                         ['\\x00\\xff<"\\&\\x0a]\\xc3', "$"])

    def test_the_names_of_files_trees_and_queries_in_headings(self):
        name = '<i>&"\\N]'
        self.build(name, "paths", self.write(name + ".nwk", f"({quoted(name)})r;"))
        query = f"({quoted(name)})r;"
        texts = [text.strip() for text in texts_of(self.render("paths", name + ".pdx", query).root)]
        self.assertIn(f"Paths of {query} in {name}", texts)
        self.assertEqual(texts.count(name), 2)

    def test_svg(self):
        for name in NAMES:
            node = name if name in PRINTABLE else "plain"
            self.build("x", "mem", self.write("x.gfa", f"S\t{node}\t{DNA}\n"))
            plot = self.plot("x.pdx", self.write("q.fa", f">{name}\n{DNA}\n"))
            self.assertEqual(plot.findtext(SVG + "title"), as_drawn(name) + " against x")
            self.assertIn(as_drawn(as_node(node)), texts_of(plot))
            self.assertEqual({element.tag.removeprefix(SVG) for element in plot.iter()},
                             {"svg", "title", "style", "rect", "text", "path", "line", "g"})

    def test_mem(self):
        self.build_graph()
        self.write("q.fa", "".join(f">{name}\n{DNA}\n" for name in NAMES))
        rows = self.objects("mem", "x.pdx", "q.fa", "--names")
        self.assertEqual([row["query"] for row in rows], NAMES)
        self.assertEqual(rows[0]["haplotypes"], ["p" + name for name in PRINTABLE])
        # Counts name a read as GAF does: as it is written, but for control characters.
        shown = PRINTABLE + ["bell\\x07", "\\x1b[31m", "del\\x7f", "a\\xc2\\x85b"]
        self.assertEqual(self.pathdex("mem", "x.pdx", "q.fa", "--count"),
                         "".join(f"{name}\t1\n" for name in shown))
        lines = self.pathdex("mem", "x.pdx", "q.fa", "--names").split("\n")[:-1]
        self.assertEqual([(line.split("\t")[0], line.count("\t")) for line in lines],
                         [(name, 13) for name in shown])
        self.write("q.fa", f">q\n{DNA}A\n")
        self.assertCountEqual([row["path"] for row in self.objects("mem", "x.pdx", "q.fa")],
                              [">r>" + as_node(name) for name in PRINTABLE])

    def test_arrows_in_names_leave_a_gaf_path_whole(self):
        for name in ("c.76A>G", "<x>", "a%3Cb"):
            for text in (f">{name}\n{DNA}\n", f"@{name}\n{DNA}\n+\n{'I' * len(DNA)}\n",
                         f"S\t{name}\t{DNA}\n"):
                self.build("x", "mem", self.write("x", text))
                reads = self.write("q.fa", f">{name} >more\tand<\n{DNA}\n")
                self.assertEqual(self.pathdex("mem", "x.pdx", reads).split("\t")[:7],
                                 [name, "25", "0", "25", "+", ">" + as_node(name), "25"])

    def test_st_and_info(self):
        self.build("x", "st", self.write("x.fa", "".join(f">{name}\nAC\n" for name in PRINTABLE)))
        self.assertEqual([record["name"] for record in self.objects("info", "x.pdx")[0]["records"]],
                         PRINTABLE)
        self.assertEqual([row[1] for row in self.table("info", "x.pdx") if row[0] == "records"],
                         PRINTABLE)
        self.build("x", "st", "--format", "raw", self.write("x.txt", "|".join(PATTERNS)))
        for verb in ("locus", "nodes"):
            arguments = ("st", verb, "x.pdx", *PATTERNS)
            self.assertEqual([row[0] for row in self.table(*arguments)], PATTERNS)
            self.assertEqual([row["query"][0] for row in self.objects(*arguments)], PATTERNS)
        arguments = ("st", "subpatterns", "x.pdx", *PATTERNS)
        pairs = [[a, b] for a in PATTERNS for b in PATTERNS if b in a]
        self.assertEqual([row[2:] for row in self.table(*arguments)], pairs)
        self.assertEqual([[row["outer"], row["inner"]] for row in self.objects(*arguments)], pairs)

    def test_paths(self):
        arguments = ("paths", "nodes", self.build_star("paths"),
                     *map(str, range(1, len(WITH_BLANKS) + 1)))
        self.assertEqual([row[1] for row in self.table(*arguments)], WITH_BLANKS)
        self.assertEqual([row["label"] for row in self.objects(*arguments)], WITH_BLANKS)
        arguments = ("paths", "find", "x.pdx", "x.nwk")
        self.assertEqual([row["path"] for row in self.objects(*arguments)],
                         [["r", name] for name in WITH_BLANKS])
        self.assertEqual([line.count("\t") for line in self.pathdex(*arguments).split("\n")[:-1]],
                         [4] * len(WITH_BLANKS))

    def test_join_and_call(self):
        arguments = ("join", "predecessors", self.build_star("join"), *WITH_BLANKS)
        pairs = [[name, above] for name in WITH_BLANKS for above in ("r", name)]
        self.assertCountEqual(self.table(*arguments), pairs)
        self.assertCountEqual([[row["query"], row["vertex"]] for row in self.objects(*arguments)],
                              pairs)
        self.assertCountEqual(self.table("export", "join-graph", "x.pdx")[1:],
                              [["r", name] for name in WITH_BLANKS])
        self.assertCountEqual(self.objects("call", "join.successors", "x.pdx", '["r"]')[0][0],
                              WITH_BLANKS + ["r"])

    def assert_reads_back(self, arcs, is_marked):
        quote = '"{}"'.format
        edges = "".join(f"{quote(a)} -> {quote(b)}\n" for a, b in arcs)
        self.build("x", "join", self.write("x.dot", f"digraph {{ {edges} }}"))
        printed = self.pathdex("export", "join-graph", "x.pdx", "--no-steiner")
        self.assertEqual(printed.startswith("# pathdex"), is_marked)
        self.build("y", "join", self.write("y.tsv", printed))
        names = self.objects("call", "join.names", "x.pdx",
                             str(list(range(len({end for arc in arcs for end in arc})))))[0]
        self.assertCountEqual(*(self.pathdex("join", "successors", "--json", index, "--", *names)
                                .split("\n") for index in ("x.pdx", "y.pdx")))

    def test_an_exported_graph_reads_back(self):
        odd = ["a\tb", "c\nd", "back\\\\slash", "#hash", " lead ", '\\"quoted\\"',
               "\x1b[31m", "\xa0z", "", "\ufeffmark"]
        self.assert_reads_back(list(zip(odd, odd[1:])), True)
        for name in odd:
            self.assert_reads_back([("a", "b"), (name, "b")], True)
        for arcs in ([("from", "to"), ("a", "b")], [("a", "1"), ("b", "2")], [("% x", "a")],
                     [("(a", "b"), ("b", "c);")], [("*Vertices", "2")]):
            self.assert_reads_back(arcs, True)
        self.assert_reads_back([("New York", "x,y"), ("x,y", "_s0"), ("_s0", "#1")], False)

    def test_lcp(self):
        fields = ['"' + name.replace('"', '""') + '"' for name in NAMES]
        self.build("x", "lcp", self.write("x.tsv", "".join(f"r\t{name}\ta\n" for name in fields)))
        self.assertEqual({row[0] for row in self.table("lcp", "order", "x.pdx")}, {"r", *NAMES})
        self.assertEqual({row["node"] for row in self.objects("lcp", "order", "x.pdx")},
                         {"r", *NAMES})
        arguments = ("lcp", "ms", "x.pdx", *WITH_BLANKS)
        self.assertEqual([row[0] for row in self.table(*arguments)], WITH_BLANKS)
        self.assertEqual([row["query"] for row in self.objects(*arguments)], WITH_BLANKS)

    def test_json_of_bytes_that_are_not_utf8(self):
        ended = self.start(BIN / "pathdex", "st", "locus", self.build("banana"), b"\xe9\xff",
                           "--json")
        self.assertEqual(json.loads(ended.stdout.decode())["query"], ["é\xff"])
