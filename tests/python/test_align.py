"""pathdex align: its GAF, and the same answers from every client, slice and page."""
import json
import random
import threading

import pathdex
from pictures import PictureCase
from programs import BIN, ROOT, await_that
from test_draw import random_dna, reverse_complement, strokes

GENOME = random_dna(6000)
COPY = GENOME[1000:1075] + "N" + GENOME[1076:1200]
FOREIGN = random_dna(200, seed=2)
READS = {
    "exact": GENOME[100:250],
    "gapped": reverse_complement(GENOME[2000:2100] + GENOME[2105:2200] + "N" + GENOME[2201:2300]),
    "nowhere": FOREIGN,
    "split": GENOME[3000:3300] + "N" * 10 + reverse_complement(GENOME[5000:5200]),
    "repeated": GENOME[1010:1160],
    "empty": "",
}


class Align(PictureCase):
    def setUp(self):
        super().setUp()
        self.build("x", "mem", self.write("x.fa", f">g\n{GENOME}\n>copy\n{COPY}\n"))
        self.write("q.fa", "".join(f">{name}\n{read}\n" for name, read in READS.items()))

    def gaf(self, *flags):
        return [line.split("\t")
                for line in self.pathdex("align", "x.pdx", "q.fa", *flags).splitlines()]

    def test_gaf_has_its_columns_and_tags_and_a_summary_follows(self):
        rows = self.gaf()
        self.assertEqual([row[0] for row in rows],
                         ["exact", "gapped", "nowhere", "split", "split", "repeated", "empty"])
        self.assertEqual(" ".join(rows[0]), "exact 150 0 150 + >g 6000 100 250 150 150 60 "
                                            "tp:A:P NM:i:0 AS:i:300 cg:Z:150=")
        self.assertEqual(" ".join(rows[1][:15]), "gapped 295 0 295 + <g 6000 3700 4000 294 300 60 "
                                                 "tp:A:P NM:i:6 AS:i:570")
        self.assertRegex(rows[1][15], r"^cg:Z:99=1X\d+=5D\d+=$")
        self.assertEqual(" ".join(rows[2]), "nowhere 200 0 0 * * 0 0 0 0 0 0")
        self.assertEqual([row[2:6] for row in rows[3:5]],
                         [["0", "300", "+", ">g"], ["310", "510", "+", "<g"]])
        said = self.start(BIN / "pathdex", "align", "x.pdx", "q.fa").stderr.decode()
        self.assertIn("aligned 4 of 6 reads (66.67%; 1305 letters)", said)
        self.assertIn("Primary alignments: 5, with 99.45% identity; 80.00% have", said)

    def test_flags_choose_rows_and_scores(self):
        self.assertEqual(self.gaf("--secondary", "0"), self.gaf())
        first, second = (row for row in self.gaf("--secondary", "3", "--positions")
                         if row[0] == "repeated")
        self.assertEqual(first[11:13] + first[15:16], ["21", "tp:A:P", "rp:Z:g,1010,+,0"])
        self.assertEqual(second[11:13] + second[15:16], ["0", "tp:A:S", "rp:Z:copy,10,+,0"])
        scores = ("--match", "1", "--mismatch", "3", "--gap-open", "6", "--gap-extend", "1")
        self.assertEqual(self.gaf(*scores)[1][14], f"AS:i:{294 - 3 - 6 - 5}")
        self.assertEqual([row[0] for row in self.gaf("--min-score", "500") if row[5] != "*"],
                         ["gapped", "split"])
        self.assertEqual([row[1] for row in self.gaf("--count")], list("110210"))
        self.assert_refused(["align", "x.pdx", "q.fa", "--secondary", "101"], "at most 100")

    def test_python_json_and_pages_agree(self):
        lines = self.pathdex("align", "x.pdx", "q.fa", "--json", "--secondary", "2", "--positions")
        objects = [json.loads(line) for line in lines.splitlines()]
        self.assertEqual([each["query"] for each in objects if each["path"] == "*"],
                         ["nowhere", "empty"])
        with pathdex.connect(self.serve("x.pdx").address) as client:
            rows, *paged = (list(client.mem_align("x", READS.values(), secondary=2, positions=True,
                                                  page=page)) for page in (None, 1, 2))
            self.assertEqual(paged, [rows, rows])
            self.assertEqual([at[1:] for row in rows for at in row.positions],
                             [at[1:] for at in client.mem_locate("x", rows)])
        for row, each in zip(rows, (each for each in objects if each["path"] != "*"), strict=True):
            self.assertEqual(list(READS)[row.item], each["query"])
            self.assertEqual(row[1:-1], tuple(each[name] for name in row._fields[1:-1]))

    def test_slices_gather_to_the_whole_and_shards_refuse(self):
        for flags in (("--secondary", "2"), ("--json",), ("--count",)):
            parts = [self.write(f"{i}.part", self.pathdex("align", "x.pdx", "q.fa", *flags,
                                                          "--partial", f"{i}/4"))
                     for i in (3, 1, 4, 2)]
            self.assertEqual(self.pathdex("gather", *parts),
                             self.pathdex("align", "x.pdx", "q.fa", *flags))
        self.write("1.part", self.pathdex("align", "x.pdx", "q.fa", "--partial", "1/4"))
        self.assert_refused(["gather", *parts], "different options")
        self.build("shard", "mem", "x.fa", "--shard", "1/2")
        self.assert_refused(["align", "shard.pdx", "q.fa"], "this index is shard 1/2")

    def test_the_workflow_aligns_in_slices(self):
        command = ("snakemake", "-s", ROOT / "conf/Snakefile", "--cores", "2", "--config",
                   "graph=x.fa", "reads=q.fa", "command=align", f"pathdex={BIN / 'pathdex'}")
        home = {"HOME": str(self.folder), "XDG_CACHE_HOME": str(self.folder)}
        self.output(*command, "slices=2", "build_options=", "align_options=--secondary 1", env=home)
        self.assertEqual((self.folder / "alignments.gaf").read_text(),
                         self.pathdex("align", "x.pdx", "q.fa", "--secondary", "1"))
        refused = self.start(*command, "shards=2", env=home)
        self.assertIn(b"alignment needs the whole graph", refused.stdout + refused.stderr)

    def test_a_plot_has_a_line_between_each_two_gaps(self):
        def drawn(read):
            return strokes(self.plot("x.pdx", "q.fa", "--read", read, of="align"))

        self.assertEqual(drawn("split"), [("forward", 0, 300, 3000, 3300),
                                          ("reverse", 310, 510, 5200, 5000)])
        first, second = drawn("gapped")
        self.assertEqual((first[:2], first[3], second[2], second[4]),
                         (("reverse", 0), 2300, 295, 2000))
        self.assertEqual((second[1] - first[2], first[4] - second[3]), (0, 5))

    def test_a_long_alignment_times_out_and_lets_others_pass(self):
        rng = random.Random(1)
        unit = random_dna(171)
        satellite = "".join(unit[:at] + "A" + unit[at + 1:]
                            for at in rng.choices(range(171), k=3000))
        self.build("array", "mem", self.write("array.fa", f">a\n{satellite}\n"))
        daemon = self.serve("--threads", "1", "x.pdx", "array.pdx")
        endless = [unit * 2500] * 100
        with pathdex.connect(daemon.address) as client:
            with self.assertRaises(pathdex.Timeout):
                client.call("mem.align", "array", endless[:10], {"timeout_ms": 1})
            busy = pathdex.connect(daemon.address)
            ended = []

            def wait():
                with busy, self.assertRaises(pathdex.Error):
                    busy.call("mem.align", "array", endless)
                ended.append(True)

            thread = threading.Thread(target=wait)
            thread.start()
            await_that(lambda: client.stats()["queries"] > 0)
            self.assertEqual([row.cigar for row in client.mem_align("x", [GENOME[:99]])], ["99="])
            self.assertEqual(ended, [])
            daemon.kill()
            thread.join()
