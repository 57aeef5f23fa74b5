"""Reads as sequencers and mappers leave them: SAM, BAM, CRAM, pairs, and reads that do not fit."""
import gzip
import os
import random
import socket
import subprocess

from programs import BIN, PATIENCE, Case
from test_assembly_graphs import gfa, reverse

GENOME = "".join(random.Random(2).choices("ACGT", k=300))
A, B, C = GENOME[10:50], reverse(GENOME[100:140]), GENOME[200:230] + "TTNTT"
HEADER = "@HD\tVN:1.6\n@SQ\tSN:g\tLN:300\n@CO\tby hand\n"


def record(name, flag, position, cigar, letters):
    return (f"{name}\t{flag}\t{'g' if position else '*'}\t{position}\t0\t{cigar}\t*\t0\t0\t"
            f"{letters}\t*\tNM:i:0\n")


RECORDS = (record("a", 0, 11, "40M", A) + record("a", 256, 21, "40M", "*") +
           record("b", 16, 101, "40M", reverse(B)) + record("b", 2048, 151, "20H20M", A[:20]) +
           record("c", 4, 0, "*", C))
FASTA = f">a\n{A}\n>b\n{B}\n>c\n{C}\n"


def fastq(*headers):
    return "".join(f"@{header}\n{A}\n+\n{'I' * len(A)}\n" for header in headers)


class ReadFiles(Case):
    def setUp(self):
        super().setUp()
        self.build("g", "mem", self.write("g.fa", f">g\n{GENOME}\n"))
        self.write("in.sam", HEADER + RECORDS)

    def run_mem(self, *arguments, **options):
        ended = self.start(BIN / "pathdex", "mem", "g.pdx", *arguments, **options)
        return ended.returncode, ended.stdout.decode(), ended.stderr.decode()

    def wanted(self):
        return self.pathdex("mem", "g.pdx", self.write("in.fa", FASTA))

    def convert(self, name, *options, source="in.sam"):
        self.output("samtools", "view", "--no-PG", *options, "-o", name, source)
        return name

    def cram(self, name, *settings, source="in.sam"):
        options = [word for setting in settings for word in ("--output-fmt-option", setting)]
        return self.convert(name, "-C", "-T", "g.fa", *options, source=source)

    def test_each_read_comes_once_and_as_it_was_sequenced(self):
        self.build("l", "lcp", "--de-bruijn", "9", "g.fa")
        wanted = self.wanted()
        self.assertIn("b\t40\t0\t40\t+\t<g\t", wanted)
        for name in ("in.sam", self.write("bare", RECORDS), self.convert("in.bam", "-b"),
                     self.write("sam.gz", gzip.compress((HEADER + RECORDS).encode())),
                     self.cram("in.cram"), self.cram("own.cram", "no_ref=1"),
                     self.cram("old.cram", "version=2.1"), self.cram("e.cram", "embed_ref=1")):
            with self.subTest(name):
                status, rows, notes = self.run_mem(name)
                self.assertEqual((status, rows), (0, wanted))
                self.assertIn("2 secondary or supplementary records are skipped", notes)
                piped = self.run_mem("-", given=(self.folder / name).read_bytes())
                self.assertEqual(piped[:2], (0, wanted))
                self.assertEqual(self.pathdex("lcp", "ms", "l.pdx", name),
                                 self.pathdex("lcp", "ms", "l.pdx", "in.fa"))
                self.assert_refused(["build", "mem", name, "-o", "x.pdx"], "'samtools fasta FILE'")

    def test_a_cram_gets_its_reference_from_a_flag_and_never_from_a_server(self):
        with socket.create_server(("127.0.0.1", 0)) as server:
            url = f"http://127.0.0.1:{server.getsockname()[1]}"
            header = self.output("samtools", "view", "-H", "--no-PG", self.cram("in.cram"))
            self.write("header", header.replace(str(self.folder), url))
            moved = self.start("samtools", "reheader", "-P", "header", "in.cram").stdout
            self.assertIn(f"UR:{url}/g.fa", self.output("samtools", "view", "-H", "-", given=moved))
            status, rows, said = self.run_mem(self.write("moved.cram", moved),
                                              env={"REF_PATH": url + "/%s"})
            self.assertEqual((status, rows), (1, ""))
            self.assertIn("pathdex downloads none, so give the FASTA with --cram-reference", said)
            self.assertIn("cannot use", self.run_mem("moved.cram", "--cram-reference", url)[2])
            self.write("other.fa", f">h\n{GENOME}\n")
            self.write("changed.fa", f">g\n{GENOME[::-1]}\n")
            for wrong in "other.fa", "changed.fa":
                status, _, said = self.run_mem("moved.cram", "--cram-reference", wrong,
                                               env={"REF_PATH": url + "/%s"})
                self.assertEqual(status, 1)
                self.assertIn("written against another reference", said)
            server.setblocking(False)
            self.assertRaises(BlockingIOError, server.accept)
        self.assertEqual(self.run_mem("moved.cram", "--cram-reference", "g.fa")[:2],
                         (0, self.wanted()))

    def test_a_file_that_is_cut_is_refused(self):
        for name, end_marker in (self.convert("in.bam", "-b"), 28), (self.cram("in.cram"), 38):
            whole = (self.folder / name).read_bytes()
            for size in len(whole) - end_marker, *range(10, len(whole), 41):
                status, _, said = self.run_mem(self.write("cut", whole[:size]))
                self.assertEqual(status, 1, (name, size))
                self.assertIn("cut short", said)

    def test_bad_records_of_sam_name_their_line(self):
        for line, cause in ((RECORDS[:20], "a record of SAM has 11 fields"),
                            (record("x", "p", 0, "*", A), "FLAG must be a number"),
                            (record("x", 0, 1, "3M", "A=C"), "read 'x' holds '='"),
                            (record("x", 4, 0, "*", A).replace("*\tNM", "II\tNM"), "read 'x' has")):
            self.assert_refused(["mem", "g.pdx", self.write("in", HEADER + line)], "in:4: " + cause)
        self.write("in", record("x", 0, 11, "5H40M", A))
        self.assertIn("'x', and perhaps further reads, lack their hard", self.run_mem("in")[2])

    def names(self, *texts):
        files = [self.write(f"R{i}", text) for i, text in enumerate(texts)]
        status, rows, notes = self.run_mem(*files, "--mates", "--count")
        self.assertEqual(status, 0, notes)
        return " ".join(rows.split()[::2]), "do not say which mate" in notes

    def test_mates_are_told_apart(self):
        first, second = fastq("x 1:N:0:AC", "y 1:N:0:AC"), fastq("x 2:N:0:AC", "y 2:Y:0:AC")
        pair = record("x", 77, 0, "*", A) + record("x", 141, 0, "*", A) + record("z", 4, 0, "*", A)
        self.assertEqual(self.names(second, first), ("x/2 y/2 x/1 y/1", False))
        self.assertEqual(self.names(fastq("x/2", "E.1 n/1")), ("x/2 E.1/1", False))
        self.assertEqual(self.names(pair), ("x/1 x/2 z", False))
        self.assertEqual(self.names(fastq("x", "y"), fastq("x", "y")), ("x/1 y/1 x/2 y/2", True))
        self.assertEqual(self.names(fastq("x", "x", "y", "y")), ("x/1 x/2 y/1 y/2", True))
        for texts in [first, second], [pair], [fastq("x 1:N:0:AC", "x 2:N:0:AC")]:
            files = [self.write(f"R{i}", text) for i, text in enumerate(texts)]
            _, rows, notes = self.run_mem(*files, "--count")
            self.assertEqual((rows.split()[::2].count("x"), notes.count("--mates ends")), (2, 1))

    def test_proteins_on_an_index_of_dna_are_noted(self):
        self.write("p.fa", ">p\nMKVLAAGIVGLLLAQPSEWFHHHEEDLIPQRST\n" * 2)
        status, rows, notes = self.run_mem("p.fa")
        self.assertEqual((status, rows, notes.count("'p' looks like a protein")), (0, "", 1))
        self.assertEqual(self.run_mem(self.write("n.fa", ">n\nACGTNNRYKMSWBDHV\n")), (0, "", ""))
        self.build("g", "mem", "--alphabet", "protein", self.write("one.fa", ">p\nMKV\n"))
        self.assertEqual(self.run_mem("p.fa")[2], "")

    def assert_stops_reading(self, arguments, start, piece):
        """The read has no end, so the command must refuse it long before 200 MB."""
        with subprocess.Popen([BIN / "pathdex", *arguments, "-"], cwd=self.folder, bufsize=0,
                              stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
                              stderr=subprocess.PIPE) as command:
            with self.assertRaises(BrokenPipeError):
                command.stdin.write(start)
                for _ in range(200):
                    command.stdin.write(piece * ((1 << 20) // len(piece)))
            self.assertIn(b"the daemon's max_request is 65536", command.stderr.read())
            self.assertEqual(command.wait(PATIENCE), 1)

    def test_a_read_past_max_request_is_refused_before_its_end(self):
        self.build("l", "lcp", "--de-bruijn", "9", "g.fa")
        daemon = self.serve("--max-request=64K", "g.pdx", "l.pdx", self.build("banana"))
        server = "--server=" + daemon.address
        self.assert_stops_reading(["st", "locus", "banana", server], b"an\n", b"A")
        bam = (b"BAM\1" + bytes(8) + (1 << 30).to_bytes(4, "little") + b"\xff" * 8 + b"\2" +
               bytes(7) + (1 << 29).to_bytes(4, "little") + b"\xff" * 8 + bytes(4) + b"r\0")
        for command in ["mem", "g", server], ["lcp", "ms", "l", server]:
            for start, piece in ((b">r\n", b"A"), (b">r\n", b"ACGTACG\n"), (b"@r\n", b"A"),
                                 (HEADER.encode() + b"r\t4\t*\t0\t0\t*\t*\t0\t0\t", b"A"),
                                 (bam, b"\x11")):
                with self.subTest((command[0], start, piece)):
                    self.assert_stops_reading(command, start, piece)

    def test_the_timeout_counts_over_all_pages(self):
        self.build("loop", "mem", self.write("loop.gfa", gfa(
            "S a A", "S b A", "L a + a + 0M", "L a + b + 0M", "L b + a + 0M")))
        with open(os.devnull, "wb") as nowhere:
            ended = subprocess.run([BIN / "pathdex", "mem", "loop.pdx", "-", "--timeout-ms", "300"],
                                   cwd=self.folder, input=b">r\n" + b"A" * 60, stdout=nowhere,
                                   stderr=subprocess.PIPE, timeout=PATIENCE)
        self.assertEqual(ended.returncode, 1)
        self.assertIn(b"within 300 ms", ended.stderr)
