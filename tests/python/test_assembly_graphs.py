"""Graphs and assemblies as their programs write them: what is indexed, and what the notes say."""
import gzip
import random

from programs import BIN, Case

READ = "GCTAAAGACAATTACATAACATACACGTCAGCACGAAACT"
LEFT, RIGHT = READ[:25], READ[15:]  # they share 10 letters
OTHER = "TGTTGGCCCAGTGTGAATCGCTTAA"


def reverse(letters):
    return letters[::-1].translate(str.maketrans("ACGT", "TGCA"))


def gfa(*lines):
    return "".join(line.replace(" ", "\t") + "\n" for line in lines)


def de_bruijn(genome, k):
    """A segment for each k-mer, and the steps that may follow each step."""
    kmers = sorted({min(genome[i:i + k], reverse(genome[i:i + k]))
                    for i in range(len(genome) - k + 1)})
    steps = {(i, sign): kmer if sign == "+" else reverse(kmer)
             for i, kmer in enumerate(kmers) for sign in "+-"}
    return steps, {step: [to for to in steps if steps[to][:-1] == steps[step][1:]]
                   for step in steps}


class AssemblyGraphs(Case):
    def index(self, *arguments, kind="mem"):
        """Builds x.pdx, and returns the notes."""
        ended = self.start(BIN / "pathdex", "build", kind, *arguments, "-o", "x.pdx")
        self.assertEqual(ended.returncode, 0, ended.stderr)
        return ended.stderr.decode()

    def matches(self, read=READ, *options):
        rows = self.pathdex("mem", "x.pdx", "-", "-l", "15", *options,
                            given=f">r\n{read}\n".encode())
        return [(int(row[2]), int(row[3]), row[5]) for row in map(str.split, rows.splitlines())]

    def exported(self, types="SLP"):
        lines = self.pathdex("export", "gfa", "x.pdx").splitlines()
        return [line.replace("\t", " ") for line in lines if line[0] in types]

    def refused(self, part, *arguments):
        self.assert_refused(["build", "mem", *arguments, "-o", "x.pdx"], part)

    def test_links_that_cannot_be_used_are_left_out_and_counted(self):
        causes = {
            ("L b + c + 10M",): "'b' and 'c' differ at letter 1",
            ("L b + c + 25M",): "the overlap 25M must be shorter",
            ("L b + c + 4M1I5M",): "has mismatches, insertions or deletions",
            ("L b + c + 1M", "L c - b - 0M"): "the link has the overlap 0M here and 1M earlier",
            ("L b + c + 1M", "L c - b - 1M1D"): "has mismatches, insertions or deletions",
        }
        for links, cause in causes.items():
            with self.subTest(links):
                self.write("in", gfa(f"S a {LEFT} LN:i:25", f"S b {RIGHT}", f"S c {OTHER}",
                                     "L a + b + 10M L1:i:15", "L b - a - 10M", *links,
                                     "P whole a+,b+ *", "P p c-,b-,a- *"))
                notes = self.index("in")
                self.assertIn("1 link of 2 cannot be used and is left out, and paths are", notes)
                self.assertIn(cause, notes)
                self.assertEqual(self.exported("LP"), ["L a + b + 10M", "P whole a+,b+ *",
                                                       "P p#1 c- *", "P p#2 b-,a- *"])
                self.assertEqual(self.matches(), [(0, 40, ">a>b")])
                self.refused(f"in:{5 + len(links)}: ", "in", "--strict")
                self.assertIn("1 link of 2 cannot", self.index("in", kind="lcp"))
                self.assert_refused(["build", "lcp", "in", "--strict", "-o", "x.pdx"], "overlap")

    def test_a_path_is_split_at_its_jumps(self):
        self.write("in", gfa("H VN:Z:1.2", f"S 1 {LEFT}", f"S 3 {RIGHT}", f"S 5 {OTHER}",
                             "L 1 + 3 + 10M", "J 3 + 5 + * SC:i:1", "P NODE_1 1+,3+;5+;1- *",
                             "W s 1 c 7 32 >5"))
        self.assertIn("in:7: paths are split at their jumps", self.index("in"))
        self.assertEqual(self.exported("P"), ["P NODE_1#1 1+,3+ *", "P NODE_1#2 5+ *",
                                              "P NODE_1#3 1- *", "P s#1#c 5+ *"])
        self.assertEqual(self.matches(READ, "--haplotypes"), [(0, 40, ">1>3")])
        rows = self.pathdex("mem", "x.pdx", "-", "--positions", given=f">r\n{OTHER}".encode())
        self.assertIn("s#1#c,7,+", rows)

    def test_a_path_gives_the_overlap_that_its_link_does_not(self):
        segments = f"S a {LEFT}", f"S b {RIGHT}", f"S c {OTHER}"
        for path in "a+,b+ 10M", "b-,a- 10M", "a+,b+ 10M,0M", "c+;a+,b+ 5J,10M":
            self.index(self.write("in", gfa(f"P p {path}", *segments, "L a + b + *")))
            self.assertEqual(self.matches(), [(0, 40, ">a>b")])
            self.assertEqual(self.matches(LEFT + RIGHT), [(0, 25, ">a"), (25, 50, ">b")])
        self.write("in", gfa(*segments, "L a + b + *", "L b + c + *", "P p a+,b+ 10M"))
        self.assertIn("'b' and 'c' is not given, while others are", self.index("in"))
        self.assertEqual(self.exported("L"), ["L a + b + 10M"])
        self.assertEqual(self.index("in", "--overlap", "0"), "")
        self.assertEqual(self.exported("L"), ["L a + b + 10M", "L b + c + 0M"])
        self.write("in", gfa(*segments, "L a + b + *", "P p a+,b+ 10M", "P q a+,b+ 0M"))
        self.assertIn("0M in one path and 10M in an earlier one", self.index("in"))

    def test_the_lengths_that_old_paths_list_are_no_overlaps(self):
        self.write("in", gfa(f"S a {LEFT}", f"S b {OTHER}", "L a + b + *", "P p a+,b+ 25M,25M"))
        self.assertEqual(self.index("in"), "")
        self.assertEqual(self.exported("L"), ["L a + b + 0M"])

    def test_an_overlap_that_is_not_given_but_likely_is_noted(self):
        self.write("in", gfa(f"S a {READ[:30]}", f"S b {READ[10:]}", "L a + b + *"))
        self.assertIn("the ends of the links share 20 letters; --overlap N", self.index("in"))
        self.assertEqual(self.index("in", "--overlap", "20"), "")
        self.assertEqual(self.matches(), [(0, 40, ">a>b")])

    def test_the_letter_o_of_spoa(self):
        self.write("in", gfa(f"S 1 {LEFT}", f"S 2 {READ[25:]}", "L 1 + 2 + OM ew:f:2"))
        self.assertIn("in:3: the overlap OM, with the letter O, is read as 0M", self.index("in"))
        self.assertEqual(self.matches(), [(0, 40, ">1>2")])

    def test_letters_come_from_a_fasta(self):
        graph = gfa("S 2 * LN:i:25", f"S c {OTHER}", "S 1 *", "L 1 + 2 + 10M", "L 2 + c + *",
                    "P p 1+,2+ *")
        self.write("asm.gfa", graph)
        self.write("letters.fa", f">1 len=25\n{LEFT}\n>2\n{RIGHT}\n")
        self.refused("asm.gfa:1: segment '2' has '*' for its sequence, and no FASTA", "asm.gfa")
        self.refused("the letters must be in the file", "asm.gfa", "letters.fa", "--strict")
        self.write("asm.fa.gz", gzip.compress((self.folder / "letters.fa").read_bytes()))
        for inputs in ["asm.gfa", "letters.fa"], ["letters.fa", "asm.gfa"], ["asm.gfa"]:
            notes = self.index(*inputs)
            self.assertEqual("letters are taken from asm.fa.gz" in notes, len(inputs) == 1)
            self.assertIn("'2' and 'c' is not given", notes)
            self.assertCountEqual(self.exported("SP"), [f"S 1 {LEFT}", f"S 2 {RIGHT}",
                                                        f"S c {OTHER}", "P p 1+,2+ *"])
            self.assertEqual(self.matches(), [(0, 40, ">1>2")])
        self.index("asm.gfa", kind="lcp")
        self.assertTrue(self.pathdex("lcp", "ms", "x.pdx", READ).endswith(" 39 40\n"))
        self.refused("in:1: the tag 'LN:i:x' holds no", self.write("in", gfa("S a * LN:i:x")))
        self.write("short.fa", f">1\n{LEFT}\n>2\nACGT\n")
        self.refused("asm.gfa:1: segment '2' has the length 25, but its FASTA record has 4",
                     "asm.gfa", "short.fa")
        self.refused("several FASTA files have that name", "asm.gfa", "short.fa", "letters.fa")

    def test_fastg_gives_one_row_through_both_edges(self):
        records = [f">EDGE_1:EDGE_2;\n{LEFT}\n", f">EDGE_1';\n{reverse(LEFT)}\n",
                   f">EDGE_2;\n{RIGHT}\n", f">EDGE_2':EDGE_1';\n{reverse(RIGHT)}\n"]
        for kept in records, records[::-1], records[::2], records[1::2]:
            self.write("in", "".join(kept))
            self.assertIn("read as FASTG, whose links seem to overlap by 10", self.index("in"))
            self.assertEqual(self.matches(), [(0, 40, ">EDGE_1>EDGE_2")])
        self.assertEqual(self.index("in", "--format", "fasta"), "")
        self.assertEqual(len(self.matches()), 2)
        self.refused("in:7: in FASTG, EDGE_2' must be the reverse complement of EDGE_2",
                     self.write("in", "".join(records)[:-5]))
        self.assertIn("read as FASTG", self.index(self.write("in", "".join(records)[:-35])))
        self.write("in", f">EDGE_1:EDGE_2;\n{LEFT}\n>EDGE_2;\n{READ[25:]}\n")
        self.refused("do not show by how many the links overlap; give --overlap N", "in")
        self.index("in", "--overlap", "0")
        self.assertEqual(self.matches(), [(0, 40, ">EDGE_1>EDGE_2")])

    def test_links_in_headers_give_the_graph_of_their_gfa(self):
        genome = "".join(random.Random(1).choices("ACGT", k=150))
        for k in 5, 21:
            steps, follows = de_bruijn(genome, k)
            forward = [i for i, sign in steps if sign == "+"]

            def primed(step):
                return str(step[0]) + "'" * (step[1] == "-")

            def unitigs(prefix):
                return "".join(
                    f">{prefix}{i} LN:i:{k} km:f:1.0 " +
                    " ".join(f"L:{s}:{j}:{t}" for s in "+-" for j, t in follows[i, s]) +
                    f"\n{steps[i, '+']}\n" for i in forward)

            fastg = "".join(
                ">" + ":".join(filter(None, [primed(step), ",".join(map(primed, follows[step]))])) +
                f";\n{steps[step]}\n" for step in steps)
            self.index(self.write("in", gfa(
                *(f"S {i} {steps[i, '+']}" for i in forward),
                *(f"L {i} {s} {j} {t} {k - 1}M" for i, s in steps for j, t in follows[i, s]))))
            wanted = self.exported()
            for text in fastg, unitigs(""), unitigs("SRR1_"):
                self.assertIn(f"seem to overlap by {k - 1} letters",
                              self.index(self.write("in", text)))
                self.assertEqual([line.replace("SRR1_", "") for line in self.exported()], wanted)

    def test_links_to_records_that_were_filtered_out_are_counted(self):
        self.write("in", f">0 L:+:1:+ L:+:8:-\n{LEFT}\n>1 L:-:0:- L:+:9:+\n{RIGHT}\n")
        self.assertIn("2 links to records that the file lacks are left out", self.index("in"))
        self.assertEqual(self.matches(), [(0, 40, ">0>1")])
        self.refused("in:1: unitig '0' has 4 letters, but its header says LN:i:31",
                     self.write("in", ">0 LN:i:31 L:+:0:+\nACGT"))

    def test_headers_that_only_look_like_links_stay_names(self):
        for names in ["u1;size=3;", "u2;tax=d:Bacteria;"], ["a:c;", "b;"], ["a'", "a"]:
            self.write("in", "".join(f">{name}\nACGT\n" for name in names))
            self.assertEqual(self.index("in"), "")
            self.assertEqual(self.exported(), [f"S {name} ACGT" for name in names])

    def test_assemblies_that_share_names_get_their_files_stems(self):
        self.write("hap1.fa", f">chr1\n{READ}\n>chrM\nACGT\n")
        self.write("hap2.fa.gz", gzip.compress(f">chr1\n{LEFT}\n".encode()))
        self.assertIn("the name 'chr1' is in hap1.fa too, so every name gets the stem of its file",
                      self.index("hap1.fa", "hap2.fa.gz"))
        self.assertCountEqual(self.matches(), [(0, 40, ">hap1#chr1"), (0, 25, ">hap2#chr1")])
        self.refused("hap2.fa.gz: the name 'chr1' is used twice, first in hap1.fa",
                     "hap1.fa", "hap2.fa.gz", "--strict")
        self.refused("is used twice", "hap1.fa", "hap1.fa")
        for folder, letters in ("a", LEFT), ("b", OTHER):
            (self.folder / folder).mkdir()
            self.write(folder + "/asm.gfa", gfa("L 1 + 2 + 0M", f"S 1 {letters}", "S 2 AC"))
        self.assertIn("gets the folder of its file", self.index("a/asm.gfa", "b/asm.gfa"))
        self.assertEqual(self.exported("L"), ["L a#1 + a#2 + 0M", "L b#1 + b#2 + 0M"])

    def test_a_link_may_lead_into_an_earlier_file(self):
        self.assertEqual(self.index(self.write("a.fa", f">a\n{LEFT}\n"),
                                    self.write("b.gfa", gfa(f"S b {RIGHT}", "L a + b + 10M"))), "")
        self.assertEqual(self.matches(), [(0, 40, ">a>b")])

    def test_headers_that_differ_after_a_tab(self):
        self.write("in", ">dup\tA\nAC\n>dup\tB\nAC\n>x y\t1\nG\n>x z\t2\nT\n")
        self.assertIn("in:3: several headers start with 'dup'", self.index("in"))
        self.assertEqual(self.exported(),
                         ["S dup%20A AC", "S dup%20B AC", "S x%20y G", "S x%20z T"])

    def test_a_row_of_gaps_is_left_out(self):
        self.write("in", f">a\n{READ}\n>b\n{'-' * 40}\n>c\n{READ[:19]}A{READ[20:]}\n")
        self.assertIn("in:3: row 'b' has only gaps and is left out", self.index("in"))
        self.assertEqual([line.split()[1] for line in self.exported("P")], ["a", "c"])
        self.refused("in:3: row 'b' has no letters", "in", "--strict")
