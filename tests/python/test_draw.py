"""pathdex draw: each picture says what the index does, and Graphviz renders every DOT."""
import random
import re

from pictures import MARKED, SVG, PictureCase, texts_of
from programs import BIN, ROOT, WITH_SNP

STARTS, GOES_ON = "#f6b27a", "#fde8d7"


def reverse_complement(dna):
    return dna[::-1].translate(str.maketrans("ACGT", "TGCA"))


def random_dna(length, seed=1):
    return "".join(random.Random(seed).choices("ACGT", k=length))


def gfa(segments, *links):
    """A link is like "a+ b-" or "a+ b+ 4"."""
    lines = [f"S\t{name}\t{letters}" for name, letters in segments.items()]
    for a, b, overlap, *_ in ((link + " 0").split() for link in links):
        lines.append(f"L\t{a[:-1]}\t{a[-1]}\t{b[:-1]}\t{b[-1]}\t{overlap}M")
    return "\n".join(lines) + "\n"


def reached(arcs, start):
    seen = {start}
    while more := {head for tail, head in arcs if tail in seen} - seen:
        seen |= more
    return seen


def strokes(plot):
    """(strand, query start, query end, graph from, graph to) of each line."""
    return [(line.get("class"), *map(int, re.findall(r"\d+", line.findtext(SVG + "title"))[:4]))
            for line in plot.iter(SVG + "line") if line.get("class") in ("forward", "reverse")]


class DotPlots(PictureCase):
    def strokes_on(self, graph, read, *flags):
        self.build("x", "mem", self.write("x.gfa", graph))
        return strokes(self.plot("x.pdx", self.write("q.fa", f">q\n{read}\n"), "--mode", "smem",
                                 *flags))

    def test_on_sequences_each_row_of_gaf_is_a_line(self):
        arguments = (self.build("plasmids"), "reads.fa", "-l", "4")
        expected = []
        for row in (line.split("\t") for line in self.pathdex("mem", *arguments).splitlines()):
            length, start, end = map(int, row[6:9])
            if row[0] == "with_error":
                expected.append(("forward", int(row[2]), int(row[3]), start, end)
                                if row[5][0] == ">" else
                                ("reverse", int(row[2]), int(row[3]), length - start, length - end))
        self.assertGreater(len(expected), 20)
        self.assertCountEqual(strokes(self.plot(*arguments, "--read", "with_error")), expected)

    def test_lines_stand_where_the_ticks_say(self):
        plot = self.plot(self.build("gene"), "reads.fa", "--read", "with_snp", "--mode", "smem")
        self.assertEqual(strokes(plot), [("forward", 0, 33, 5, 38)])
        ticks = {(text.get("text-anchor"), text.text): text for text in plot.iter(SVG + "text")}
        line = plot.find(f"{SVG}line[@class='forward']")
        x5, x35 = (float(ticks["middle", at].get("x")) for at in ("5", "35"))
        y0, y30 = (float(ticks["end", at].get("y")) for at in ("0", "30"))
        x1, x2, y1, y2 = (float(line.get(key)) for key in ("x1", "x2", "y1", "y2"))
        self.assertAlmostEqual(x1, x5, delta=0.2)
        self.assertAlmostEqual(x2 - x1, (x35 - x5) * 33 / 30, delta=0.3)
        self.assertAlmostEqual(y2 - y1, (y30 - y0) * 33 / 30, delta=0.3)
        self.assertLessEqual({"left", "ref", "snp", "del", "right"}, set(texts_of(plot)))

    def test_a_match_bends_at_a_shorter_allele_an_inversion_and_a_cycle(self):
        a, b, c = (random_dna(30, seed) for seed in (1, 2, 3))
        nodes = {"c": c, "a": a, "b": b}
        self.assertEqual(self.strokes_on(gfa(nodes, "a+ b+", "b+ c+", "a+ c+"), a + c),
                         [("forward", 0, 30, 0, 30), ("forward", 30, 60, 60, 90)])
        self.assertEqual(self.strokes_on(gfa({"a": a, "b": b, "c": c}, "a+ b-", "b- c+"),
                                         a + reverse_complement(b) + c),
                         [("forward", 0, 30, 0, 30), ("reverse", 30, 60, 60, 30),
                          ("forward", 60, 90, 60, 90)])
        self.assertEqual(self.strokes_on(gfa({"a": a, "b": b}, "a+ b+", "b+ a+"), a + b + a),
                         [("forward", 0, 60, 0, 60), ("forward", 60, 90, 0, 30)])

    def test_an_overlap_counts_once_on_either_strand(self):
        text = random_dna(60)
        graph = gfa({"a": text[:35], "b": text[25:]}, "a+ b+ 10")
        self.assertEqual(self.strokes_on(graph, text[2:]), [("forward", 0, 58, 2, 60)])
        self.assertEqual(self.strokes_on(graph, reverse_complement(text[2:])),
                         [("reverse", 0, 58, 60, 2)])
        self.assertEqual(self.strokes_on(graph, reverse_complement(text), "--strand", "forward"),
                         [])

    def test_too_much_is_refused_with_a_way_out_that_works(self):
        text = random_dna(40)
        self.build("x", "mem", self.write("x.fa", "".join(f">s{i}\n{text}\n" for i in range(9))))
        arguments = ("x.pdx", self.write("q.fa", f">q\n{text}\n"))
        self.assert_refused(("draw", "mem", *arguments), "choose one, as in --component 's")
        self.assertEqual(len(strokes(self.plot(*arguments, "--component", "s7"))), 1)
        self.assert_refused(("draw", "mem", *arguments, "--component", "s9"), "no node 's9'")
        arguments = (self.build("gene"), "reads.fa", "--read", "with_snp", "--limit", "1")
        self.assert_refused(("draw", "mem", *arguments, "-l", "4"), "narrow it with --mode smem")
        self.assertEqual(len(strokes(self.plot(*arguments, "-l", "4", "--mode", "smem"))), 1)

    def test_mistakes_are_named(self):
        draw = ("draw", "mem", self.build("gene"))
        self.assert_refused((*draw, "reads.fa"), "as in --read 'with_snp'")
        self.assert_refused((*draw, "reads.fa", "--read", "nobody"), "has no read 'nobody'")
        self.assert_refused((*draw, self.write("empty.fa", "")), "holds no reads")
        self.assert_refused((*draw, self.write("bad.fa", ">q\nAC!T\n")), "bad.fa:2")
        self.assert_refused((*draw, "reads.fa", "--mode", "best"), "smem", 2)
        self.assert_refused((*draw, "reads.fa", "--limit", "many"), "--limit must be a number", 2)
        self.assert_refused(("draw", "st", "gene.pdx"), "the kind of gene.pdx is mem, not st")
        self.assert_refused(("draw", "st", "gene"), "draw reads a .pdx file", 2)

    def test_no_match_gives_an_empty_plot_and_a_note(self):
        ended = self.start(BIN / "pathdex", "draw", "mem", self.build("gene"), "-", given=b">q\n\n")
        self.assertIn(b"0 matches", ended.stdout)
        self.assertIn(b"no such match", ended.stderr)

    def test_the_manual_shows_what_the_command_prints(self):
        self.assertEqual(self.pathdex("draw", "mem", self.build("gene"), "rearranged.fa", "-l", "8",
                                      "--mode", "smem"),
                         (ROOT / "docs/images/draw-mem.svg").read_text(encoding="utf-8"))


class Matches(PictureCase):
    def marked_letters(self, *arguments):
        """For each box, its letters with those of the match in lower case."""
        self.render("match", *arguments)
        boxes = {}
        for name, cells in re.findall(r"<B>(.*?)</B>(.*)", self.pathdex("draw", "match",
                                                                        *arguments)):
            runs = re.findall(r'<TD( BGCOLOR)?[^>]*><FONT FACE="Courier">(.*?)</FONT>', cells)
            boxes[name.replace("&gt;", ">").replace("&lt;", "<")] = "".join(
                run.lower() if marked else run for marked, run in runs)
        return boxes

    def test_the_marked_letters_spell_the_match(self):
        boxes = self.marked_letters(self.build("gene"), ">left>snp>right", "5", "38")
        self.assertEqual(re.sub("[A-Z]", "", boxes[">left"] + boxes[">snp"] + boxes[">right"]),
                         WITH_SNP.lower())
        self.assertEqual((boxes[">ref"], boxes[">del"]), ("TTCAGGCATAGC", "TTCATAGC"))
        picture = self.render("match", "gene.pdx", ">left>snp>right")
        named = {(picture.text(a)[0], picture.text(b)[0]) for a, b in picture.arcs(stroke=MARKED)}
        self.assertEqual(named, {(">left", ">snp"), (">snp", ">right")})
        self.assertEqual(len(picture.edges), 6)

    def test_the_other_strand_and_the_context(self):
        self.assertEqual(self.marked_letters(self.build("gene"), "<del", "2", "5", "--context=0"),
                         {"<del": "GCtatGAA"})
        self.assertEqual(set(self.marked_letters("gene.pdx", "<del")), {"<del", "<left", "<right"})
        self.assertEqual(len(self.marked_letters("gene.pdx", "<del", "--context=99999999")), 5)

    def test_a_cycle_an_overlap_and_a_long_node(self):
        self.build("x", "mem", self.write("x.gfa", gfa(
            {"a": "ACGTTGCA", "b": "GGCCTT", "c": "CTTAAG", "d": "A" * 100},
            "a+ a+", "b+ c+ 3")))
        self.assertEqual(self.marked_letters("x.pdx", ">a>a", "6", "11"), {">a": "acgTTGca"})
        self.assertEqual(self.marked_letters("x.pdx", ">a>a", "2", "13"), {">a": "acgttgca"})
        self.assertEqual(self.marked_letters("x.pdx", ">b>c", "1", "8"),
                         {">b": "Ggcctt", ">c": "cttaaG"})
        self.assertIn("3M", texts_of(self.render("match", "x.pdx", ">b>c").root))
        self.assertIn("…84…", texts_of(self.render("match", "x.pdx", ">d").root))

    def test_refusals(self):
        draw = ("draw", "match", self.build("gene"))
        self.assert_refused((*draw, ">left>right"), "no link leads to step 2 of the path")
        self.assert_refused((*draw, ">left>up"), "no node 'up'")
        self.assert_refused((*draw, "left"), "a path is steps like")
        self.assert_refused((*draw, ""), "a path is steps like")
        self.assert_refused((*draw, ">left", "0", "17"), "the path has only 16 letters")
        self.assert_refused((*draw, ">left", "4"), "two ascending numbers", 2)
        self.assert_refused((*draw, ">left", "--limit", "3"), "a smaller --context")


class StGraphs(PictureCase):
    def test_arrows_and_labels_both_say_which_string_holds_which(self):
        picture = self.render("st", self.build("x", "st", self.write("x.txt", "mississippi")))
        links = picture.arcs(stroke_dasharray="5,2")
        arcs = links | {(child, parent) for parent, child in picture.arcs(stroke_dasharray=None)}
        strings, labels = {}, {}
        for node in picture.nodes:
            number, *rest = picture.text(node)
            self.assertEqual(int(number), node)
            strings[node] = "".join(text for text in rest if text[0] != "[").replace("root", "")
            labels[node] = re.findall(r"\[(\d+),(\d+)\]", "".join(rest))
        self.assertEqual((len(strings), strings[1]), (19, "mississippi$"))
        for u in strings:
            inside = {v for v in strings if strings[v] in strings[u]}
            self.assertEqual(reached(arcs, u), inside)
            self.assertEqual(inside, {v for v in strings for low, high in labels[v]
                                      if int(low) <= u <= int(high)})

    def test_a_large_text_is_narrowed_to_what_a_node_reaches(self):
        self.build("x", "st", self.write("x.txt", random_dna(5000)))
        self.assert_refused(("draw", "st", "x.pdx"), "more than 200 nodes; name a short pattern")
        self.assert_refused(("draw", "st", "x.pdx", "1"), "more than 200 nodes")
        picture = self.render("st", "x.pdx", "GAT")
        self.assertCountEqual([picture.text(node)[1] for node in picture.nodes],
                              ["GAT", "GA", "AT", "G", "A", "T", "root"])
        self.assertRegex(" ".join(texts_of(picture.root)), r"and \d+ more")
        self.assert_refused(("draw", "st", "x.pdx", "GAX"), "'GAX' is not in the text")
        self.assert_refused(("draw", "st", "x.pdx", "0"), "node ids are from 1 to")
        self.assert_refused(("draw", "st", "x.pdx", "7", "--patterns"), "'7' is not in the text")


class Trees(PictureCase):
    def test_starts_and_whole_paths_are_marked(self):
        picture = self.render("paths", self.build("glycans"), "GlcNAc/Gal/Neu5Ac", "GlcNAc/Man")
        self.assertEqual(set(picture.nodes), {3, 4, 5, 6, 9, 10, 11, 12})
        self.assertEqual((picture.filled(STARTS), picture.filled(GOES_ON)), ({3, 10}, {4, 5, 11}))
        self.assertEqual(picture.arcs(stroke=MARKED), {(3, 4), (4, 5), (10, 11)})
        self.assertEqual(picture.text(5), ["Neu5Ac", "5"])
        self.assertEqual(len(self.render("paths", "glycans.pdx").nodes), 13)
        self.assertEqual(self.render("paths", "glycans.pdx", "Man/Man").nodes, {})

    def test_a_branch_that_dies_out_is_not_marked(self):
        self.build("x", "paths", self.write("x.nwk", "((c)b,(d)b)a;"))
        self.assertEqual(self.render("paths", "x.pdx", "a/b/c").arcs(stroke=MARKED),
                         {(0, 1), (1, 2)})

    def test_queries_are_read_with_the_linkages_of_the_index(self):
        self.build("x", "paths", "glycans.tsv", "--linkages")
        picture = self.render("paths", "x.pdx", "Fuc(a1-6)GlcNAc")
        self.assertCountEqual([picture.text(node)[0] for node in picture.filled(GOES_ON)],
                              ["a1-6", "Fuc"])

    def test_with_cycles_no_walk_passes_for_a_path(self):
        self.build("x", "paths", self.write("x.dot", "digraph {a -> b -> a; b -> c; c [label=a]}"))
        self.assertEqual(self.render("paths", "x.pdx", "a/b").arcs(stroke=MARKED), {(0, 1)})
        picture = self.render("paths", "x.pdx", "a/b/a")
        self.assertEqual((picture.filled(STARTS), picture.arcs(stroke=MARKED)), ({0}, set()))
        self.assertIn(b"only its starts",
                      self.start(BIN / "pathdex", "draw", "paths", "x.pdx", "a/b/a").stderr)

    def test_narrowing(self):
        draw = ("paths", self.build("glycans"), "GlcNAc/Gal", "--limit", "4")
        self.assert_refused(("draw", *draw), "narrow it with --tree NAME, or --root ID")
        self.assertEqual(set(self.render(*draw, "--tree", "lactosamine").nodes), {7, 8})
        picture = self.render(*draw, "--root", "3", "--depth", "1")
        self.assertEqual(set(picture.nodes), {3, 4, 6})
        self.assertEqual(picture.text(4), ["Gal", "4", "1 more below"])
        self.assert_refused(("draw", *draw, "--tree", "oak"), "no tree 'oak'")
        self.assert_refused(("draw", *draw, "--root", "13"), "from 0 to 12")
        self.assert_refused(("draw", *draw, "--depth", "1"), "--depth needs --root", 2)


class JoinGraphs(PictureCase):
    def test_a_path_in_the_picture_is_a_path_in_every_graph(self):
        first = [f"v{i}" for i in range(24)]
        second = random.Random(1).sample(first, len(first))
        self.build("x", "join", self.write("a.order", "\n".join(first)),
                   self.write("b.order", "\n".join(second)))
        for flags in ((), ("--no-steiner",)):
            picture = self.render("join", "x.pdx", *flags)
            names = {node: picture.text(node)[0] for node in picture.nodes if picture.text(node)}
            self.assertCountEqual(names.values(), first)
            self.assertEqual(len(picture.nodes) == len(first), bool(flags))
            for node, a in names.items():
                self.assertEqual({names[v] for v in reached(picture.arcs(), node) if v in names},
                                 set(first[first.index(a):]) & set(second[second.index(a):]))

    def test_narrowing(self):
        self.build("x", "join", self.write("x.order", "".join(f"v{i}\n" for i in range(300))))
        self.assert_refused(("draw", "join", "x.pdx"), "--from VERTEX or --to VERTEX")
        self.assert_refused(("draw", "join", "x.pdx", "--from", "v9"), "more than 200 nodes")
        self.assert_refused(("draw", "join", "x.pdx", "--to", "w"), "no vertex 'w'")
        self.assertEqual(self.render("join", "x.pdx", "--from", "v7", "--to", "v9").arcs(),
                         {(7, 8), (8, 9)})
        apart = self.render("join", "x.pdx", "--from", "v9", "--to", "v7")
        self.assertEqual((set(apart.nodes), apart.edges), ({7, 9}, []))

    def test_a_dense_graph_is_refused(self):
        self.build("x", "join", self.write("x.tsv", "".join(
            f"a{i}\tb{j}\n" for i in range(50) for j in range(50))))
        self.assert_refused(("draw", "join", "x.pdx"), "more than 2000 arcs")
