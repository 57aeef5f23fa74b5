"""pathdex paths match and table, from each client."""
import json

import pathdex
from pictures import PictureCase
from programs import BIN, ROOT
from test_draw import GOES_ON, STARTS

GLYCANS = {
    "lewis_x": "Gal(b1-4)[Fuc(a1-3)]GlcNAc",
    "slex": "Neu5Ac(a2-3)Gal(b1-4)[Fuc(a1-3)]GlcNAc",
    "one_fucose": "GlcNAc(b1-4)[Fuc(a1-6)]GlcNAc",
    "split": "Fuc(a1-3)GlcNAc(b1-4)[Fuc(a1-6)]GlcNAc",
    "vague": "Gal(b1-?)GlcNAc",
    "poly": "Gal(b1-4)GlcNAc(b1-3)Gal(b1-4)GlcNAc",
}
MOTIFS = """motif_name,motif,termini_spec
LacNAc,Gal(b1-4)GlcNAc,"['flexible', 'flexible']"
Terminal LacNAc,Gal(b1-4)GlcNAc,"['terminal', 'flexible']"
Unfucosylated,Gal(b1-4)[!Monosaccharide(a1-3)]GlcNAc,[]
Sialylated,Sia(a2-3/6)Hex,"['terminal', 'internal']"
"""


class Motifs(PictureCase):
    def setUp(self):
        super().setUp()
        self.write("g.tsv", "name\tglycan\n" + "".join(f"{k}\t{v}\n" for k, v in GLYCANS.items()))
        self.build("g", "paths", "g.tsv")
        self.write("motifs.csv", MOTIFS)

    def trees(self, *words, index="g.pdx"):
        lines = self.pathdex("paths", "match", index, *words, "--trees").splitlines()
        return [line.split("\t")[0] for line in lines]

    def test_linkages_and_branches_must_agree_however_the_index_keeps_them(self):
        for index in ("g.pdx", self.build("nodes", "paths", "g.tsv", "--linkages")):
            self.assertEqual(self.trees("Gal(b1-3)[Fuc(a1-4)]GlcNAc", index=index), [])
            self.assertEqual(self.trees("Fuc(a1-3)[Fuc(a1-6)]GlcNAc", index=index), [])
            self.assertEqual(self.trees("Sia(a2-3)Gal", index=index), ["slex"])
            self.assertEqual(self.trees("GlcNAc/*/Fuc", "(Fuc,Gal)HexNAc;", index=index),
                             ["split", "lewis_x", "slex"])
            self.assertEqual(self.trees("Gal(b1-3)GlcNAc", index=index), [])
            self.assertEqual(self.trees("Gal(b1-3)GlcNAc", "--possible", index=index), ["vague"])

    def test_the_other_commands_say_that_they_drop_linkages(self):
        ended = self.start(BIN / "pathdex", "paths", "trees", "g.pdx", "Gal(b1-3)[Fuc(a1-4)]GlcNAc")
        self.assertIn(b"lewis_x", ended.stdout)
        self.assertIn(b"drops the query's linkages", ended.stderr)
        self.assertEqual(self.start(BIN / "pathdex", "paths", "trees", "g.pdx", "Gal").stderr, b"")
        self.assert_refused(["paths", "trees", "g.pdx", "motifs.csv"], "'pathdex paths match'")

    def test_the_table_has_every_glycan_and_every_motif(self):
        self.assertEqual(self.pathdex("paths", "table", "g.pdx", "motifs.csv").splitlines(), [
            "tree\tLacNAc\tTerminal LacNAc\tUnfucosylated\tSialylated",
            "lewis_x\t1\t1\t0\t0", "slex\t1\t0\t0\t1", "one_fucose\t0\t0\t0\t0",
            "split\t0\t0\t0\t0", "vague\t0\t0\t0\t0", "poly\t2\t1\t2\t0"])
        lines = self.pathdex("paths", "table", "g.pdx", "motifs.csv", "--json", "--termini", "none")
        self.assertEqual(json.loads(lines.splitlines()[-1]), {"tree": "poly", "counts": {
            "LacNAc": 2, "Terminal LacNAc": 2, "Unfucosylated": 2, "Sialylated": 0}})

    def test_ids_counts_and_typed_termini(self):
        motif = "Gal(b1-4)GlcNAc"
        self.assertEqual(self.pathdex("paths", "match", "g.pdx", motif, "--termini", "if"),
                         f"slex\t3\t*\t{motif}\npoly\t16\t*\t{motif}\n")
        self.assertEqual(self.pathdex("paths", "match", "g.pdx", motif, "--count"), f"4\t{motif}\n")
        self.assert_refused(["paths", "match", "g.pdx", motif, "--termini", "t"],
                            "2 residues, and fewer termini")
        self.assert_refused(["paths", "match", "g.pdx", motif, "--termini", "top,bottom"],
                            "not 'top'")

    def test_every_form_of_row_is_the_same_in_pages(self):
        motifs = [(["GlcNAc", "Gal"], [-1, 0], [None, "b1-4"]), (["Xyl"], [-1]),
                  (["*"], [-1], None, ["internal"])]
        with pathdex.connect(self.serve("g.pdx").address) as client:
            for options in ({}, {"names": True}, {"trees": True}, {"by_tree": True}):
                rows, *paged = (list(client.paths_match("g", motifs, page=page, **options))
                                for page in (None, 1, 2))
                self.assertEqual(paged, [rows, rows])
                self.assertEqual(client.paths_match("g", motifs, **options).counts(),
                                 [sum(row.item == item for row in rows) for item in range(3)])
            self.assertEqual([(row.tree_number, row.tree, row.hits) for row in rows[:3]],
                             [(0, "lewis_x", 1), (1, "slex", 1), (5, "poly", 2)])
            for motif, part in [((["a", "b"], [-1, -1]), "one tree"), (([], []), "needs a node"),
                                ((["a"], [-1], ["b1-4"]), "root"), ((["a"], [-1], []), "linkage"),
                                ((["a"], [-1], None, ["top"]), "place 0")]:
                with self.assertRaisesRegex(pathdex.BadArgument, f"item 1 of the batch.*{part}"):
                    client.call("paths.match", "g", [motifs[0], motif])

    def test_released_indexes_match_or_say_that_they_lack_linkages(self):
        without, kept = (ROOT / f"tests/fixtures/paths-{name}-1.pdx"
                         for name in ("glycans", "linkages"))
        self.assertEqual(self.trees("Gal/Sia", index=without), ["sialyl_lewis_x"])
        self.assert_refused(["paths", "match", without, "Sia(a2-3)Gal"], "build it again")
        self.assertEqual(self.trees("Fuc(a1-6)GlcNAc", index=kept), ["core_fucose"])

    def test_a_picture_marks_the_nodes_of_each_hit(self):
        picture = self.render("paths", "g.pdx", "Sia(a2-3)Gal(b1-4)GlcNAc", "--match")
        self.assertEqual((picture.filled(STARTS), picture.filled(GOES_ON)), ({3}, {4, 5}))
        self.assertEqual(set(picture.nodes), {3, 4, 5, 6})
        self.assertIn("a1-3", "".join(picture.text(6)))
