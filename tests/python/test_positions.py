"""Which paths are references, and positions on them from each client."""
import json

import pathdex
from graph_checks import GraphCase

NODES = "S\ta\tGATTACAGGCTTAACCGTAG{}\nS\tb\tC{}\nS\tc\tT{}\nS\td\tTCATGCAATGGCTAGTCCGA{}\n"
LINKS = "".join(f"L\t{a}\t+\t{b}\t+\t0M\n" for a, b in ("ab", "ac", "bd", "cd"))
GRAPH = NODES.format(*[""] * 4) + LINKS
PATHS = "W\tref\t0\tc;1\t1000\t1041\t>a>b>d\nW\ts\t1\tctg\t*\t*\t<d<c<a\nP\tgene\td+\t*\n"
RGFA = NODES.format(*(f"\tSN:Z:{name}\tSO:i:{start}\tSR:i:{rank}" for name, start, rank in (
    ("chr1", 7, 0), ("chr1", 27, 0), ("other", 5, 1), ("chr1", 28, 0)))) + LINKS
READ = "TTACAGGCTTAACCGTAGTTCATGCAATGG"


class Positions(GraphCase):
    def located(self, text, *flags, stretch=(">c>d", 0, 5)):
        self.built(self.write("in", text), *flags)
        with self.open() as client:
            return [tuple(row[1:]) for row in client.mem_locate("x", [stretch], page=1)]

    def test_the_input_marks_its_references_or_all_are(self):
        on_ref, on_s = ("ref#0#c;1", 1021, "+", 1), ("s#1#ctg", 20, "-", 0)
        on_gene = ("gene", 0, "+", 1)
        self.assertEqual(self.located(GRAPH + PATHS), [on_ref, on_s, on_gene])
        marked = "H\tRS:Z:absent ref\n" + GRAPH + PATHS
        self.assertEqual(self.located(marked), [on_ref])
        self.assertEqual(self.located(marked, "--reference", "gene,s"), [on_s, on_gene])
        self.assertEqual(self.located(marked, "--reference", "all"), [on_ref, on_s, on_gene])
        self.assertEqual(self.located(RGFA), [("chr1", 28, "+", 1)])
        self.assertEqual(self.located(RGFA, "--reference", "other"), [("other", 5, "+", 0)])
        self.assert_refused(["build", "mem", "in", "--reference", "chr1,chr2", "-o", "x.pdx"],
                            "--reference names 'chr2', which is no path or sample")

    def test_records_and_rows_are_references(self):
        records = ">one\nGATTACA\n>two\nCCGTA\n"
        self.assertEqual(self.located(records, stretch=("<two", 1, 3)), [("two", 3, "-", 0)])
        self.assertEqual(self.located(records, "--reference", "one", stretch=("<two", 1, 3)), [])
        self.built(self.write("in", ">p\nGA--CAGGCTTAACC\n>q\nGATTCAGGCTTAACC\n"))
        with self.open() as client:
            [(match, positions)] = client.mem_find_positions("x", ["GGCTTAACC"], min_length=9)
            self.assertEqual(list(client.mem_locate("x", [match])), positions)
        self.assertEqual([each[1:3] for each in positions], [("p", 4), ("q", 6)])

    def test_many_paths_are_no_references_unless_they_are_named(self):
        loop = "S\ta\tA\nL\ta\t+\ta\t+\t*\nP\tplain\ta+\t*\n"
        walks = "".join(f"W\ts\t{i}\tc\t*\t*\t{'>a' * 6000}\n" for i in range(100))
        self.assertEqual(self.located(loop + walks, stretch=(">a", 0, 1)), [("plain", 0, "+", 0)])
        with self.assertRaisesRegex(pathdex.BadArgument, "name some of its paths with --reference"):
            self.located(GRAPH + PATHS, "--reference", "none")

    def test_a_bad_stretch_is_refused(self):
        self.built(self.write("in", GRAPH + PATHS))
        with self.open() as client:
            for stretch, part in (((">a", 3, 21),
                                   "3 to 21 is no stretch of the path, which has 20"),
                                  ((">a", 3, 2), "3 to 2"), ((">a>d", 0, 1), "no link leads"),
                                  ((">e", 0, 1), "no node 'e'"), ((">a", 0), "two positions")):
                with self.assertRaisesRegex(pathdex.BadArgument, part):
                    client.call("mem.locate", "x", [stretch])

    def test_commands_print_them(self):
        self.built(self.write("in", GRAPH + PATHS), "--reference", "ref,s")
        reads = self.write("r.fa", f">r\n{READ}\n")
        find = ("mem", "x.pdx", reads, "--mode", "smem", "--positions")
        self.assertEqual(self.pathdex(*find, "--cigar").split("\t")[12:],
                         ["rp:Z:ref#0#c%3B1,1002,+,0;s#1#ctg,38,-,0", "cg:Z:30=\n"])
        row = json.loads(self.pathdex(*find, "--json", "--cigar", "--names"))
        self.assertEqual([row[key] for key in ("haplotypes", "positions", "cigar")], [
            ["s#1#ctg"], [["ref#0#c;1", 1002, "+", 0], ["s#1#ctg", 38, "-", 0]], "30="])
        self.assertIn("its letter 0 is at 1002 (+) on ref#0#c;1",
                      self.pathdex("draw", "match", "x.pdx", ">a>c>d", "2", "32", "--positions"))
        self.assertIn("1002", self.pathdex("shell", "x.pdx", given=b"mem.locate >a>c>d 2 32\n"))
