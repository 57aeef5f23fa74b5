"""Taxonomies and ontologies as they are downloaded, asked by the names that people know."""
import gzip
import json

import pathdex
from programs import BIN, Case


def dump(*rows):
    return "".join("\t|\t".join(row.split(",")) + "\t|\n" for row in rows)


NODES = dump("1,1,no rank", "2,1,genus", "3,2,species", "4,1,genus", "5,1,genus")
NAMES = dump("1,all,,synonym", "1,root,,scientific name", "2,Aus,,scientific name",
             "3,Aus b|us,,scientific name", "3,bus,,genbank common name", "3,Smith,,authority",
             "3,Aus,,synonym", "4,Morus,Morus <bird>,scientific name",
             "5,Morus,Morus <plant>,scientific name")
OBO = """format-version: 1.2

[Term]
id: X:1
name: leaf {source="a"} ! a comment
alt_id: X:9
relationship: R:7 X:2

[Term]
id: X:2
name: N-{2-x} shoot\\!

[Term]
id: X:3
name: leaf
is_obsolete: true
replaced_by: X:1
consider: X:2

[Term]
id: X:4
name: twin
is_a: X:9

[Term]
id: X:5
name: twin
is_a: X:1
relationship: BFO:0000050 X:4

[Typedef]
id: R:7
name: grows on
xref: RO:1
"""


class Taxonomies(Case):
    def said(self, *words):
        ended = self.start(BIN / "pathdex", *words)
        self.assertEqual(ended.returncode, 0, ended.stderr)
        return ended.stderr.decode()

    def index(self, kind, *words):
        """Builds x.pdx, and gives the notes."""
        return self.said("build", kind, *words, "-o", "x.pdx")

    def refused(self, kind, words, part):
        self.assert_refused(["build", kind, *words, "-o", "x.pdx"], part)

    def paths(self):
        """The labels from the root to each node of x.pdx."""
        count = json.loads(self.pathdex("info", "x.pdx", "--json"))["nodes"]
        found = []
        for line in self.pathdex("paths", "nodes", "x.pdx", "--json",
                                 *map(str, range(count))).splitlines():
            node = json.loads(line)
            found.append(("" if node["parent"] is None else found[node["parent"]] + "/")
                         + node["label"])
        return found

    def column(self, *words):
        return [line.split("\t")[-1] for line in self.pathdex(*words).splitlines()]

    def reach(self, *words):
        return self.column("join", "reach", "x.pdx", *words)


class Trees(Taxonomies):
    def test_names_dmp_labels_nodes_dmp_in_either_order(self):
        nodes = self.write("nodes.dmp", NODES)
        names = self.write("n.gz", gzip.compress(NAMES.encode()))
        others = [self.write("merged.dmp", dump("9,3")), self.write("gencode.dmp", dump("0,,x"))]
        for inputs in [nodes, names], [*others, names, nodes], [nodes, names, "--label", "name"]:
            self.index("paths", *inputs)
            self.assertEqual(self.paths(), ["root", "root/Aus", "root/Aus/Aus b|us", "root/Morus",
                                            "root/Morus"])
        for inputs in [nodes], [nodes, names, "--label", "rank"]:
            self.index("paths", *inputs)
            self.assertEqual(self.paths()[2], "no rank/genus/species")
        self.assertIn("names.dmp (4) are labelled by their ids", self.index(
            "paths", nodes, self.write("few", dump("2,Aus,,scientific name"))))
        self.assertEqual(self.paths()[2], "1/Aus/3")
        self.refused("paths", [names], "only names the taxa of nodes.dmp")
        self.refused("paths", [nodes, "--label", "name"], "give names.dmp as an input too")
        self.refused("paths", [nodes, self.write("cut", NAMES + "6\t|\tCus")], "cut:10: a row of")

    def test_a_repeated_row_counts_once(self):
        self.assertIn("t:6: a row that repeats", self.index("paths", self.write("t", NODES * 2)))
        self.assertEqual(len(self.paths()), 5)
        self.refused("paths", [self.write("t", NODES + dump("3,1,species"))], "another parent")
        self.refused("paths", [self.write("t", NODES + dump("3,2,genus"))], "another label")

    def test_a_column_of_names_is_offered(self):
        for text, heading in [
            (dump("uid,parent_uid,name,rank", "8,,life,none", "9,8,Aus,genus"), "name"),
            ("taxonID,parentNameUsageID,rank,scientificName\n8,,none,life\n9,8,genus,Aus\n",
             "scientificName"),
        ]:
            self.assertIn(f"column 'rank'; --label {heading} takes the names",
                          self.index("paths", self.write("t", text)))
            self.assertNotIn("takes the names", self.index("paths", "t", "--label", heading))
            self.assertEqual(self.paths(), ["life", "life/Aus"])
            self.index("join", "t", "--format", "parents")
            self.assertEqual(self.reach("Aus", "life", "8", "Aus"), ["true", "false"])

    def test_lineages_as_each_program_writes_them(self):
        prefixed = ["d__B", "d__B/p__A", "d__B/p__A/g1", "d__B/p__C d", "d__B/p__C d/g2"]
        bare = [path.replace("d__", "").replace("p__", "") for path in prefixed]
        for text, expected in [
            ("g1\td__B;p__A\ng2\td__B;p__C d\ng1\td__B;p__A\n", prefixed),
            ("Feature ID\tTaxon\tConfidence\n#q2:types\tcategorical\tnumeric\n"
             "g1\td__B; p__A; c__; __\t0.9\ng2\td__B; p__C d\t1\n", prefixed),
            ("accession\tsize\tgtdb_taxonomy\tncbi_taxonomy\n"
             "g1\t5\td__B;p__A\td__X;p__Y\ng2\t6\td__B;p__C d\td__X;p__Z\n", prefixed),
            ("g1,d__B;p__A\ng2,d__B;p__C d\n", prefixed),
            ('id;taxonomy\ng1;"d__B;p__A"\ng2;"d__B;p__C d"\n', prefixed),
            ("g1 d__B;p__A\ng2 d__B;p__C d\n", prefixed),
            ("g1\tB(100);A(97);\ng2\tB(100);C d(51);\n", bare),
            ('"","Kingdom","Phylum","Class"\n"g1","B","A",NA\n"g2","B","C d",NA\n', bare),
            ("A title\nx\ty\ng1\td__B;\xa0p__A\ng2\td__B;p__C d\n", prefixed),
            ("ID,CLASS,KINGDOM,PHYLUM\ng1,,B,A\ng2,,B,C d\n", bare),
            ("d__B;p__A\nd__B;p__C d\n", ["d__B", "d__B/p__A", "d__B/p__C d"]),
            ("#clade_name\tabundance\nk__B\t100\nk__B|p__A\t100\n", ["k__B", "k__B/p__A"]),
            ("B;\t2\tdomain\nB;A;\t3\tphylum\n", ["B", "B/A"]),
        ]:
            with self.subTest(text):
                self.assertIn("read as lineages", self.index("paths", self.write("t", text)))
                self.assertEqual(self.paths(), expected)

    def test_what_lineages_leave_open(self):
        self.assertIn("so 'g__G' follows the rank above",
                      self.index("paths", self.write("t", "a\td__B;f__;g__G\nb\td__C;g__G\n")))
        self.assertEqual(self.column("paths", "trees", "x.pdx", "g__G", "--count", "--json"),
                         ['{"count":2,"query":"g__G"}'])
        self.assertEqual(self.pathdex("paths", "trees", "x.pdx", "d__C;g__G"), "d__C\td__C;g__G\n")
        self.refused("paths", [self.write("t", "a\td__B;p__A\na\td__B;p__C\n")],
                     "t:2: the id 'a' has an earlier row, with another lineage")
        self.refused("paths", [self.write("t", "a\t" + "d__B;" * 101)], "more than 100 taxa")
        two = self.write("t", "id\tgtdb\tncbi\na\td__B;p__A\td__X;p__Y\n")
        self.assertIn("column 2 is read", self.index("paths", two))
        self.index("paths", two, "--label", "ncbi")
        self.assertEqual(self.paths()[-1], "d__X/p__Y/a")

    def test_a_table_of_parents_may_have_lineages_as_labels(self):
        for text in "1\t\td__B;p__A\n2\t1\td__B;p__C\n", \
                "id\tparent\tlineage\n1\t\td__B;p__A\n2\t1\td__B;p__C\n":
            self.index("paths", self.write("t", text))
            self.assertEqual(self.paths(), ["d__B;p__A", "d__B;p__A/d__B;p__C"])
        self.index("paths", self.write("t", "id,pid,label,order,family,genus\n1,,a,O,F,G\n2,1,b\n"))
        self.assertEqual(self.paths(), ["a", "a/b"])

    def test_phyloxml(self):
        tree = ("<p:phylogeny><p:name>t</p:name><p:clade><p:taxonomy><p:code>AUS</p:code>"
                "<p:scientific_name>Aus\n  &amp; co</p:scientific_name></p:taxonomy>"
                "<p:clade><p:sequence><p:name>gene</p:name></p:sequence><p:name>a</p:name>"
                "</p:clade><p:clade><p:date><p:name>x</p:name></p:date></p:clade></p:clade>"
                "</p:phylogeny>")
        file = self.write("t.xml", f"<p:phyloxml xmlns:p='u'>{tree}{tree}</p:phyloxml>")
        self.assertIn("--format phyloxml labels the clades", self.index("paths", file))
        self.index("paths", file, "--format", "phyloxml")
        self.assertEqual(self.paths(), ["Aus & co", "Aus & co/a", "Aus & co/"] * 2)
        self.index("paths", file, "--format", "phyloxml", "--label", "code")
        self.assertEqual(self.pathdex("paths", "trees", "x.pdx", "AUS"), "t\tAUS\n" * 2)

    def test_each_gene_of_a_kgml_box(self):
        file = self.write("m.xml", '<pathway name="p"><entry id="1" name="h:1 h:2"/>'
                          '<entry id="2" name="h:3 h:4"/><relation entry1="1" entry2="2"/>'
                          '<relation entry1="2" entry2="1"><subtype name="inhibition"/>'
                          '</relation></pathway>')
        self.assertIn("boxes with several genes (2)", self.index("paths", file))
        self.index("paths", file, "--label", "name")
        self.assertEqual(self.pathdex("paths", "trees", "x.pdx", "h:2/h:4/!h:2", "h:1/h:3/!h:1",
                                      "h:1/h:2"), "p\th:2/h:4/!h:2\np\th:1/h:3/!h:1\n")

    def test_a_backslash_before_a_quote_of_newick(self):
        for label in "A' b", "A'", "A' [abcd1234]", "A', b", "(A') b' c", "'A":
            with self.subTest(label):
                escaped = label.replace("'", "\\'")
                self.assertIn("after a backslash", self.index(
                    "paths", self.write("t.nwk", f"('{escaped}':1,'b')r;")))
                self.assertEqual(self.paths(), ["r", "r/" + label, "r/b"])
        self.index("paths", self.write("t.nwk", "('a\\','b\\''c','d\\' [x]:1)'r\\';"))
        self.assertEqual(self.paths(), ["r\\", "r\\/a\\", "r\\/b\\'c", "r\\/d\\"])

    def test_entities_of_a_dtd_that_is_not_read(self):
        top = '<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY own "x">]>\n'
        for body in '<a n="M&uuml;ller"/>', "<a>&uuml;</a>":
            self.assertIn("the entity &uuml; is left out",
                          self.index("paths", self.write("t.xml", top + body)))
        self.assertNotIn("left out", self.index("paths", self.write(
            "t.xml", top + "<a>&own;&amp;&#65;<!-- &b; --><![CDATA[&c;]]></a>")))

    def test_an_ontology_has_paths_of_names(self):
        self.index("paths", self.write("o", OBO))
        self.assertEqual(self.pathdex("paths", "find", "x.pdx", "leaf/twin").split("\t")[3], "X:1")
        self.index("paths", "o", "--label", "id")
        self.assertEqual(self.pathdex("paths", "trees", "x.pdx", "X:1/X:4"), "o\tX:1/X:4\n")


class Reachability(Taxonomies):
    def test_relations_go_by_id_name_and_reference(self):
        self.write("o", OBO)
        for relation in "R:7", "grows_on", "grows on", "RO:1":
            self.index("join", "o:" + relation)
            self.assertEqual(self.reach("X:1", "X:2", "X:5", "X:4"), ["true", "false"])
        self.index("join", "o:part_of")
        self.assertEqual(self.reach("X:1", "X:2", "X:5", "X:4"), ["false", "true"])
        self.refused("join", ["o:grows"], "they have R:7, is_a, BFO:0000050, grows on")

    def test_terms_go_by_id_alt_id_and_name(self):
        self.assertIn("X:3 is replaced by X:1",
                      self.index("join", self.write("o", OBO) + ":is_a,R:7"))
        self.assertEqual(self.reach("X:4", "leaf", "X:9", "N-{2-x} shoot!"), ["true", "true"])
        self.assertEqual(sorted(self.column("join", "successors", "x.pdx", "X:4", "--labels")),
                         ["N-{2-x} shoot!", "leaf", "twin"])
        self.assert_refused(["join", "reach", "x.pdx", "twin", "leaf"],
                            "'twin' is ambiguous; give one of its 2 ids: X:4, X:5")
        self.assertIn("'X:3' is obsolete, and is replaced by X:1; consider X:2",
                      self.said("join", "reach", "x.pdx", "X:3", "leaf"))
        self.assertIn("such as 'X:9', stay vertices",
                      self.index("join", "o", self.write("e.tsv", "X:9\tX:2\n")))

    def test_a_relation_without_a_target_is_passed_over(self):
        text = "[Term]\nid: a\nis_a: \nis_a: ! b\nrelationship: part_of\nalt_id:\nname:\nis_a: b\n"
        self.assertIn("o:3: an is_a or a relationship without a target is passed over (3 in all)",
                      self.index("join", self.write("o", text)))
        self.assertEqual(self.reach("a", "b"), ["true"])

    def test_taxa_go_by_their_names_and_former_ids(self):
        self.index("join", self.write("merged.dmp", dump("9,3")), self.write("names.dmp", NAMES),
                   self.write("nodes.dmp", NODES), "--method", "auto,auto,search")
        self.assertEqual(self.reach("bus", "Aus", "9", "all", "Morus <bird>", "5", "Aus", "3"),
                         ["true", "true", "false", "false"])
        self.assertIn('"successors":"search"', self.pathdex("info", "x.pdx", "--json"))
        self.assert_refused(["join", "reach", "x.pdx", "Morus", "1"], "2 ids: 4, 5")
        self.assert_refused(["join", "reach", "x.pdx", "Smith", "1"], "no vertex 'Smith'")
        self.refused("join", ["names.dmp"], "give nodes.dmp too")

    def test_a_name_in_two_lineages_is_two_vertices(self):
        self.index("join", self.write("t", "a\td__B;g__G\nb\td__C;g__G\n"))
        self.assertEqual(self.reach("a", "B", "a", "d__C", "b", "d__C;g__G"),
                         ["true", "false", "true"])
        self.assert_refused(["join", "reach", "x.pdx", "a", "G"], "ids: d__B;g__G, d__C;g__G")

    def test_arcs_and_rankings_may_have_columns_of_taxa(self):
        for text in ("from\tto\ttaxonomy\na\tb\td__B;p__A\n",
                     "name,score,phylum,class,genus\na,2,P,C,G\nb,1,P,C,H\n"):
            self.index("join", self.write("t", text))
            self.assertEqual(self.reach("a", "b"), ["true"])

    def test_a_batch_goes_on_past_unknown_names(self):
        self.index("join", self.write("o", OBO))
        words = ["join", "predecessors", "x.pdx", self.write("q", "nope\nleaf\ntwin\nX:4\n"),
                 "--skip-unknown", "--count"]
        self.assertEqual(self.column(*words), ["*", "3", "*", "1"])
        for note in "there is no vertex 'nope'", "give one of X:4, X:5", "vertex (2) have *":
            self.assertIn(note, self.said(*words))
        self.assertEqual(self.reach("--ids", "--skip-unknown", "0", "99", "0", "0"), ["*", "true"])

    def test_the_same_in_python(self):
        self.index("join", self.write("o", OBO))
        with pathdex.open_files(self.folder / "x.pdx", program=BIN / "pathdexd") as client:
            self.assertEqual(client.join_reach("x", [("X:4", "no"), ("X:4", "leaf")],
                                               skip_unknown=True), [None, True])
            for page in 1, 2, None:
                rows = client.join_predecessors("x", ["no", "leaf", "twin", "X:4", "no"],
                                                skip_unknown=True, labels=True, page=page)
                self.assertEqual(sorted(rows, key=str), [
                    (0, None), (1, "leaf"), (1, "twin"), (1, "twin"), (2, None), (3, "twin"),
                    (4, None)])
            self.assertEqual(client.join_common("x", [["no"], ["X:4"]], skip_unknown=True).counts(),
                             [None, 1])
            self.assertEqual(client.join_ids("x", ["X:9", "twin"], skip_unknown=True), [0, None])
            self.assertEqual(client.join_names("x", [0], labels=True), ["leaf"])
            self.assertEqual(client.join_ids("x", ["X:3", "no"], terms=True), [[
                {"id": 2, "name": "X:3", "label": "leaf", "obsolete": True, "replaced_by": ["X:1"],
                 "consider": ["X:2"]}], []])
            with self.assertRaisesRegex(pathdex.BadArgument, "X:4, X:5"):
                client.join_ids("x", ["twin"])
