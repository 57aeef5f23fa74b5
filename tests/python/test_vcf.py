"""A FASTA and its variants, against bcftools consensus and against known answers."""
import gzip
import lzma
import os
import unittest
from pathlib import Path

from graph_checks import GraphCase, other_strand
from programs import BIN, ROOT

HEADER = """##fileformat=VCFv4.2
##INFO=<ID=END,Number=1,Type=Integer,Description="">
##FORMAT=<ID=GT,Number=1,Type=String,Description="">
##FORMAT=<ID=PS,Number=1,Type=Integer,Description="">
"""
REFERENCE = "ACGTTGCAAGGCTTAACCGGATCGATTACAGGCATGCCTA"
DATA = Path(os.environ.get("PATHDEX_DATA") or "/nonexistent") / "sequences"


def vcf(*records, contig="c", samples="s"):
    """A record is "POS REF ALT INFO", and then FORMAT and the calls if there are samples."""
    columns = "#CHROM POS ID REF ALT QUAL FILTER INFO" + (" FORMAT " + samples) * bool(samples)
    lines = [columns.split()]
    for position, ref, alt, *rest in map(str.split, records):
        lines.append([contig, position, ".", ref, alt, ".", ".", *rest])
    return f"{HEADER}##contig=<ID={contig}>\n" + "".join("\t".join(line) + "\n" for line in lines)


def with_letter(position, letter):
    return REFERENCE[:position - 1] + letter + REFERENCE[position:]


class Variants(GraphCase):
    def setUp(self):
        super().setUp()
        self.write("c.fa", f">c\n{REFERENCE}\n")

    def spelled(self, text, fasta="c.fa"):
        graph, self.notes = self.built(fasta, "--vcf", self.write("v.vcf", text))
        self.check_haplotypes(graph)
        return graph.spelled()

    def refused(self, text, part, fasta="c.fa"):
        self.assert_refused(["build", "mem", fasta, "--vcf", self.write("v.vcf", text), "-o",
                             "x.pdx"], part)

    def consensus(self, fasta, variants, sample, haplotype):
        return "".join(self.output("bcftools", "consensus", "-f", fasta, "-s", sample, "-H",
                                   haplotype, variants).splitlines()[1:]).upper()

    def random_record(self, reference, at):
        ref = reference[at:at + self.rng.choice([1, 1, 1, 2, 4, 9])]
        if self.rng.random() < 0.1:
            alts, ref, info = ["<DEL>"], ref[0], f"END={min(at + 12, len(reference))}"
        else:
            kinds = {ref[0], ref[0] + self.dna(3), self.dna(1) + ref[1:], self.dna(len(ref))}
            alts, info = sorted(kinds - {ref})[:self.rng.randint(1, 3)], "."
        calls = ("|".join(str(self.rng.randint(0, len(alts))) for _ in "12") for _ in "st")
        return f"{at + 1} {ref} {','.join(alts)} {info} GT {' '.join(calls)}"

    def test_overlapping_records_are_applied_as_bcftools_does(self):
        for records in 5, 40, 120, 250:
            reference = self.dna(300)
            starts = sorted(self.rng.choices(range(290), k=records))
            # In lower case, bcftools takes the first letter of an indel for a change.
            self.write("c.fa", f">c\n{reference}\n")
            self.write("lower.fa", f">c\n{reference.lower()}\n")
            got = self.spelled(vcf(*(self.random_record(reference, at) for at in starts),
                                   samples="s t"), "lower.fa")
            self.output("bcftools", "view", "v.vcf", "-Ob", "-o", "v.bcf")
            self.output("bcftools", "index", "-f", "v.bcf")
            self.assertEqual(got, {"c": reference} | {
                f"{sample}#{number}#c": self.consensus("c.fa", "v.bcf", sample, number)
                for sample in "st" for number in "12"})

    @unittest.skipUnless((DATA / "MHC_4.vcf.gz").exists(), "it needs DATA")
    def test_the_haplotypes_of_the_mhc_are_those_of_bcftools(self):
        fasta = gzip.decompress((DATA / "MHC-CHM13.0.fa.gz").read_bytes())
        self.write("mhc.fa", b">CHM13#0#0\n" + fasta.partition(b"\n")[2])
        self.output("bcftools", "view", DATA / "MHC_4.vcf.gz", "-Ob", "-o", "v.bcf")
        self.output("bcftools", "index", "v.bcf")
        graph, notes = self.built(DATA / "MHC-CHM13.0.fa.gz", "--vcf", DATA / "MHC_4.vcf.gz")
        self.assertIn("'CHM13#0#0' of the variants is taken to be '0'", notes)
        for sample in "HG002", "HG005":
            for number in "12":
                self.assertTrue(graph.spell(graph.paths[f"{sample}#{number}#0"])
                                == self.consensus("mhc.fa", "v.bcf", sample, number))

    def test_inversions_are_links_to_the_other_strand(self):
        for _ in range(5):
            reference = self.dna(500)
            self.write("c.fa", f">c\n{reference}\n")
            records, texts, ends = [], [list(reference) for _ in range(6)], [0] * 6
            for at in sorted(self.rng.sample(range(400), 25)):
                size = self.rng.choice([0, 0, 3, 32, 70])
                calls = self.rng.choices("01", k=6)
                alt = "<INV>" if size else other_strand(reference[at])
                records.append(f"{at + 1} {reference[at]} {alt} END={at + 1 + size} GT "
                               + " ".join(map("|".join, zip(calls[::2], calls[1::2]))))
                for number in (n for n in range(6) if calls[n] == "1" and ends[n] <= at):
                    begin, ends[number] = at + (size > 0), at + 1 + size
                    texts[number][begin:ends[number]] = other_strand(reference[begin:ends[number]])
            got = self.spelled(vcf(*records, samples="a b c"))
            self.assertEqual(list(got.values()), [reference, *map("".join, texts)])
            letters = self.pathdex("info", "x.pdx").split("letters\t")[1].split()[0]
            self.assertLess(int(letters), 600)

    def test_a_call_that_does_not_tell_the_letters_breaks_the_haplotype(self):
        def pieces(name, *ranges):
            return {f"{name}:{begin}-{end}": with_letter(5, "A")[begin:end]
                    for begin, end in ranges}

        first, whole = "5 T A . GT 1|1", {"c": REFERENCE}
        both = whole | pieces("s#1#c", (0, 19), (20, 40)) | pieces("s#2#c", (0, 19), (20, 40))
        for call in "0/1", "./.", ".", "./1":
            self.assertEqual(self.spelled(vcf(first, f"20 G T . GT {call}")), both, call)
            self.assertIn("calls, at which a haplotype breaks: 2", self.notes)
        self.assertEqual(self.spelled(vcf(first, "20 G T . GT .|0")),
                         whole | pieces("s#1#c", (0, 19), (20, 40))
                         | {"s#2#c": with_letter(5, "A")})
        self.assertEqual(self.spelled(vcf("5 T A . GT 1/1", "20 G T . GT 0/0")),
                         whole | dict.fromkeys(["s#1#c", "s#2#c"], with_letter(5, "A")))
        self.assertEqual(self.spelled(vcf(first, "20 G <DUP> . GT 1|1")), both)
        self.assertIn("symbols other than <DEL> and <INV>, or lack an END inside their contig: 1",
                      self.notes)
        self.assertEqual(self.spelled(vcf(first, "20 G T . GT ./.", "30 A T . GT ./.")),
                         whole | pieces("s#1#c", (0, 19), (30, 40))
                         | pieces("s#2#c", (0, 19), (30, 40)))
        self.assertEqual(self.spelled(vcf("5 T A . GT ./.", "20 G T . GT ./.")), whole)

    def test_a_new_phase_set_breaks_the_haplotypes(self):
        got = self.spelled(vcf("5 T A . GT:PS 0|1:5", "9 A C . GT:PS 0|1:5",
                               "20 G T . GT:PS 0|1:20"))
        self.assertEqual(list(got), ["c", "s#1#c:0-19", "s#1#c:20-40", "s#2#c:0-19", "s#2#c:20-40"])
        self.assertEqual(got["s#2#c:0-19"], "ACGTAGCACGGCTTAACCG")

    def test_haploid_calls_give_one_haplotype(self):
        self.assertEqual(self.spelled(vcf("5 T A . GT 1", "20 G T . GT 0")),
                         {"c": REFERENCE, "s#1#c": with_letter(5, "A")})
        got = self.spelled(vcf("5 T A . GT 0|1", "20 G T . GT 0", "30 A T . GT 0"))
        self.assertEqual(got, {"c": REFERENCE, "s#1#c": REFERENCE,
                               "s#2#c:0-19": with_letter(5, "A")[:19]})

    def test_a_star_or_a_missing_call_inside_a_deletion_changes_nothing(self):
        got = self.spelled(vcf("4 TTGCA T . GT 1|0", "6 G *,A . GT 1|2", "7 C T . GT .|0"))
        self.assertEqual(got, {"c": REFERENCE, "s#1#c": REFERENCE[:4] + REFERENCE[8:],
                               "s#2#c": with_letter(6, "A")})

    def test_every_allele_is_in_the_graph_without_samples(self):
        text = vcf("1 ACG G .", "5 t a,TCC .", "6 G A .", "10 G <DEL> SVLEN=-3", "40 A AGG .",
                   samples="")
        self.assertEqual(self.spelled(text), {"c": REFERENCE})
        read = "GTTCCACAAGTAACCGGATCGATTACAGGCATGCCTAGG"
        with self.open() as client:
            [match] = client.mem_find("x", [read], mode="smem")
        self.assertEqual(match.length, len(read))

    def test_every_form_of_the_file_gives_the_same_index(self):
        text = vcf("5 T A . GT 0|1", "20 GA G . GT 1|0")
        self.spelled(text)
        index = (self.folder / "x.pdx").read_bytes()
        forms = [text.replace("\n", "\r\n").encode(), text.encode("utf-16"),
                 lzma.compress(text.encode())]
        forms += [self.start("bcftools", "view", f"-O{kind}", "v.vcf").stdout for kind in "zbu"]
        for form in forms:
            self.built("c.fa", "--vcf", "-", given=form)
            self.assertEqual((self.folder / "x.pdx").read_bytes(), index)
        for form in forms[3:]:
            for cut in 28, 50:
                self.refused(form[:-cut], "cut short")

    def test_a_file_for_each_contig_and_other_names(self):
        self.write("two.fa", "".join(f">g#0#chr{name}\n{REFERENCE}\n" for name in "12M"))
        self.write("1.vcf", vcf("5 T A . GT 1", contig="1"))
        self.write("m.vcf", vcf("5 T C . GT 1", contig="MT", samples="t"))
        self.write("y.vcf", vcf("5 T C . GT 1", contig="Y"))
        for words in "--vcf 1.vcf --vcf m.vcf --vcf y.vcf", "--vcf 1.vcf m.vcf y.vcf":
            graph, notes = self.built("two.fa", *words.split())
            self.assertEqual(graph.spelled(), {f"g#0#chr{name}": REFERENCE for name in "12M"} | {
                "s#1#chr1": with_letter(5, "A"), "t#1#chrM": with_letter(5, "C")})
            for note in "taken to be 'g#0#chr1'", "such as 'Y': 1", "no haplotypes of samples: 1":
                self.assertIn(note, notes)
        self.write("r.fa", f">r\n{with_letter(5, 'C')}\n")
        find = ("r.fa", "--mode", "smem", "--names", "--positions", "--cigar")
        wanted = self.pathdex("mem", "x.pdx", *find)
        self.assertTrue(wanted.endswith("\thn:Z:t#1#chrM\trp:Z:g#0#chrM,0,+,0\tcg:Z:40=\n"), wanted)
        self.output("snakemake", "-s", ROOT / "conf/Snakefile", "--cores", "1", "--config",
                    "graph=two.fa", "vcf=[1.vcf, m.vcf]", "reads=r.fa", "shards=2",
                    f"pathdex={BIN / 'pathdex'}", "mem_options=" + " ".join(find[1:]))
        self.assertEqual((self.folder / "matches.gaf").read_text(), wanted)

    def test_bad_input_is_refused_with_its_place(self):
        good = "5 T A . GT 0|1"
        self.refused(vcf(good, "7 CT C . GT 0|1"), "v.vcf:8: REF at c:7 is 'CT', but the FASTA has")
        self.refused(vcf("40 AC A . GT 0|1"), "v.vcf:7: REF at c:40 passes the end")
        self.refused(vcf("9 A C . GT 0|1", good), "v.vcf:8: the position 5 comes after 9")
        self.refused(vcf("5 T A . GT 0|2"), "v.vcf:7: sample 's' has allele 2")
        self.refused(vcf("5 T A . GT"), "v.vcf:7: the record has 9 columns")
        self.refused(vcf("5x T A . GT 0|1"), "v.vcf:7: POS must be a number")
        self.refused(vcf("5 T A . GT 0|x"), "v.vcf:7: the record is malformed")
        self.refused(vcf("5 - A . GT 0|1"), "v.vcf:7: REF must be letters")
        self.refused(vcf(good) * 2, "a second header starts here")
        self.refused(vcf(good, samples="s s"), "v.vcf:6: the header is malformed")
        self.refused(">c\nACGT\n", "v.vcf:1: expected the header of a VCF")
        self.refused(vcf(good, contig="d"), "they have 'd', and it has 'c'")
        self.refused(vcf(good) + "d\t1\t.\tA\tC\t.\t.\t.\tGT\t0\nc\t9\t.\tA\tC\t.\t.\t.\tGT\t0\n",
                     "v.vcf:9: records of 'c' came before")
        self.refused(vcf(good), "could be several", self.write("2.fa", ">a#1#c\nA\n>b#1#c\nA\n"))
        self.refused(vcf(good), "variants need a FASTA", "gene.xgfa")
        self.assert_refused(["build", "mem", "v.vcf", "-o", "x.pdx"], "give them with --vcf")
        self.assert_refused(["build", "mem", "c.fa", "--vcf", "http://127.0.0.1:1/v", "-o", "x"],
                            "cannot open: No such file")
