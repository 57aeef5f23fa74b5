"""Sequences as people save them give the answers of their clean twins, in every kind and role."""
import textwrap

from programs import BIN, Case

RECORDS = {"a": "ACGGTCATTGCAAGCTTAGGCTAACGT", "b": "TTGCAAGCTTCGGATATCCGATGACCA"}


def fasta(spell=str):
    return "".join(f">{name}\n{spell(letters)}\n" for name, letters in RECORDS.items())


def fastq(quality, spell=str):
    return "".join(f"@{name} x\n{spell(letters)}\n+{name}\n{spell(quality * len(letters))}\n"
                   for name, letters in RECORDS.items())


def wrapped(letters):
    return textwrap.fill(letters, 10)


TWINS = {
    "lower case": fasta(str.lower),
    "wrapped": fasta(wrapped),
    "in groups": fasta(lambda letters: wrapped(letters).replace("\n", " ")),
    "as GenBank": fasta(lambda letters: f"  1 {letters[:10]} {letters[10:20]}\n 21 {letters[20:]}"),
    "as EMBL": fasta(lambda letters: f"  {letters[:20]}   20\n  {letters[20:]}   27"),
    "under a comment": "; from the lab\n \n" + fasta(),
    "under a hash": "# from the lab\n" + fasta(),
    "qualities of @": fastq("@"),
    "wrapped qualities of @": fastq("@", wrapped),
    "wrapped qualities of +": fastq("+", wrapped),
    "wrapped qualities of >": fastq(">", wrapped),
}


class Sequences(Case):
    def as_reference(self, text, kinds=("mem", "st", "lcp")):
        self.write("in", text)
        self.write("reads.fa", fasta())
        asks = {"mem": ([], ["mem", "x.pdx", "reads.fa", "-l", "8"]),
                "st": ([], ["st", "locus", "x.pdx", "TTGCAAGCTT", *RECORDS.values()]),
                "lcp": (["--de-bruijn", "4"], ["lcp", "order", "x.pdx"])}
        answers = []
        for kind in kinds:
            self.build("x", kind, "in", *asks[kind][0])
            answers.append(self.pathdex(*asks[kind][1]))
        return answers

    def build_both(self):
        self.build("mem", "mem", self.write("clean.fa", fasta()))
        self.build("lcp", "lcp", "clean.fa", "--de-bruijn", "4")

    def as_reads(self, text):
        self.write("in", text)
        return [self.pathdex("mem", "mem.pdx", "in", "-l", "8"),
                self.pathdex("lcp", "ms", "lcp.pdx", "in")]

    def said(self, *arguments):
        return self.start(BIN / "pathdex", *arguments).stderr.decode()

    def test_twins_as_references(self):
        clean = self.as_reference(fasta())
        self.assertIn("a\t27\t0\t27\t+\t>a\t27\t0\t27\t", clean[0])
        empty = {"an empty record": ">a\n" + fasta(), "an empty read": "@e\n\n+\n\n" + fastq("@")}
        for name, text in {**TWINS, **empty}.items():
            with self.subTest(name):
                self.assertEqual(self.as_reference(text), clean)

    def test_twins_as_reads_and_patterns(self):
        self.build_both()
        clean = self.as_reads(fasta())
        self.assertIn("a\t1 2 3 4 5 ", clean[1])
        for name, text in {**TWINS, "RNA": fasta().replace("T", "u")}.items():
            with self.subTest(name):
                self.assertEqual(self.as_reads(text), clean)
        self.assertEqual(self.as_reads(fasta() * 2), [answer * 2 for answer in clean])
        self.assertEqual(self.as_reads(">e\n" + fasta()), [clean[0], "e\t\n" + clean[1]])

    def test_a_name_in_latin_1(self):
        self.build_both()
        text = fasta().replace(">a", ">café")
        self.assertEqual(self.as_reads(text.encode("latin-1")), self.as_reads(text))

    def test_u_is_t_in_a_reference(self):
        self.assertEqual(self.as_reference(fasta().replace("T", "U"), ("mem", "lcp")),
                         self.as_reference(fasta(), ("mem", "lcp")))

    def test_unknown_letters_end_a_match(self):
        self.build_both()
        with_n = fastq("I").replace("TTGC", "TNGC")
        for mark in "Rk.?":
            text = fastq("I").replace("TTGC", f"T{mark}GC")
            self.assertEqual(self.as_reads(text), self.as_reads(with_n))
            kinds = ("mem",) if mark.isalpha() else ("mem", "lcp")
            self.assertEqual(self.as_reference(text, kinds), self.as_reference(with_n, kinds))

    def test_gaps(self):
        self.build_both()
        dashes = fasta().replace("TTGC", "TT--GC")
        for gap in "-.~":
            text = dashes.replace("-", gap)
            self.assertEqual(self.as_reference(text, ["mem"]), self.as_reference(dashes, ["mem"]))
            self.assertEqual(self.as_reference(text + f">c\n{gap}\n", ["lcp"]),
                             self.as_reference(fasta(), ["lcp"]))
            self.assertEqual(self.as_reads(dashes.replace("-", "N")), self.as_reads(text))
            self.assertIn("in:2: a gap in a read counts as N", self.said("mem", "mem.pdx", "in"))
            self.assertIn("in:2: '-', '.' and '~' are gaps and are left out",
                          self.said("build", "lcp", "--de-bruijn", "4", "in", "-o", "x.pdx"))

    def test_repeated_names(self):
        repeated = fasta().replace(">b", ">a")
        self.assertEqual(self.as_reference(repeated, ("st", "lcp")),
                         self.as_reference(fasta(), ("st", "lcp")))
        self.assert_refused(["build", "mem", self.write("in", repeated), "-o", "x.pdx"],
                            "in:3: the name 'a' is used twice")
        self.write("in", ">Homo sapiens\nAC\n>Pan paniscus\nG\n>Homo erectus\nT\n")
        self.assertIn("in:5: several headers start with 'Homo'",
                      self.said("build", "mem", "in", "-o", "x.pdx"))
        self.assertEqual(self.pathdex("export", "gfa", "x.pdx"),
                         "H\tVN:Z:1.0\nS\tHomo%20sapiens\tAC\nS\tPan\tG\nS\tHomo%20erectus\tT\n")

    def test_patterns_that_look_like_comments_stay_patterns(self):
        self.build("laugh")
        for lines, answer in (("#h\n\n;\nha\n", "#h\t0 1\n;\t0\nha\t1 2\n"), ("#h\n", "#h\t0 1\n")):
            ended = self.start(BIN / "pathdex", "lcp", "ms", "laugh.pdx", "-", given=lines.encode())
            self.assertEqual((ended.stdout.decode(), ended.stderr), (answer, b""))

    def test_prose_is_no_sequence(self):
        for text in ("# Title\n> quote\nword", "@someone\n+1\nagreed"):
            self.build("x", "st", self.write("in", text))
            self.assertNotIn("*", self.pathdex("st", "locus", "x.pdx", text))
