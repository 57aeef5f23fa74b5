"""A guess at a file's layout leaves data alone, and says what it is unsure of."""
import json

from programs import BIN, Case


class Guesses(Case):
    def said(self, *words: str) -> str:
        return self.start(BIN / "pathdex", *words).stderr.decode()

    def said_by_build(self, kind: str, text: str) -> str:
        return self.said("build", kind, self.write("in.tsv", text), "-o", "in.pdx")

    def test_the_columns_and_rows_of_a_graph(self) -> None:
        ranking = ["--format", "ranking"]
        for text, flags, pair in [
            ("origin,source,target\ndb,a,b\n", [], "a b"),
            ("source_name,target_name,source_id,target_id\nA,B,1,2\n", [], "1 2"),
            ("child_name,child_id,parent_name,parent_id\nA,1,B,2\n", [], "1 2"),
            ("item\tscore\nscore\trank\n", [], "item rank"),
            ("a\nb\nc\nfirst second\na b\nb c\na c\n", [], "first second"),
            ("from to\n- =\n= b\n", [], "- b"),
            ("id,name\n1,fig\n2,pear\n", ranking, "fig pear"),
            ("id,name\n17,fig\n4,pear\n", ranking, "17 4"),
            ("rank,id,name\n1,f,fig\n2,p,pear\n", ranking, "f p"),
            ("rank,country,id\n1,Peru,7\n2,Chad,3\n", ranking, "Peru Chad"),
        ]:
            with self.subTest(text):
                index = self.build("g", "join", *flags, self.write("g.csv", text))
                self.assertEqual(self.pathdex("join", "reach", index, "--", *pair.split()).split(),
                                 [*pair.split(), "true"])

    def test_a_title_and_a_total_get_a_note(self) -> None:
        self.assertIn(":1: 'Trips' is a vertex that no arc touches",
                      self.said_by_build("join", "Trips\na b\nb c\n"))
        self.assertNotIn("note", self.said_by_build("join", "a\na b\nb c\n"))
        for text in ("a,b\nb,c\nTotal,2\n,\n", "from,to\na,b\nGrand Total,1\n", "a b\nb c\nSum:\n"):
            self.assertIn(":3: this row is read like any other", self.said_by_build("join", text))

    def test_a_table_of_glycans_with_only_its_header(self) -> None:
        for text in ("id\tglycan\n", "glytoucan_id,iupac\n\n", "glycan"):
            self.assertIn(":1: there is no glycan below this header",
                          self.said_by_build("paths", text))

    def test_a_text_that_starts_somewhat_like_records(self) -> None:
        for text in ("@@ -1 +1 @@\n-old\n+new\n", "@bob\nhello\nthere\n+1 from me\n",
                     "@bob\n+1\n@al\n+1\n", "#!/bin/sh\n>log\nls\n", "# a\n>log\nls\necho $x\n"):
            with self.subTest(text):
                index = self.build("t", "st", self.write("t.txt", text))
                self.assertEqual(self.pathdex("st", "contains", index, text[:-1], text[:2])[-5:],
                                 "true\n")

    def test_signs_that_are_queries(self) -> None:
        text = self.build("t", "st", self.write("t.txt", "a, b; #include 1.0"))
        graph = self.build("g", "join", self.write("g.tsv", "a\t;\n"))
        letters = self.build("l", "lcp", self.write("l.txt", "0 1 a\n1 2 #\n2 3 >\n"))
        for command, queries in [
            (["st", "nodes", text], ",\n5\n"),
            (["st", "reach", text], ", ;\n3 4\n"),
            (["st", "reach", text], "3 4\n1,000,000 1\n"),
            (["st", "contains", text], "0 5 1 2\n#include in\n"),
            (["join", "reach", graph], ";\t;\na\ta\n"),
            (["lcp", "ms", letters], "#a\n>a\n"),
        ]:
            with self.subTest(queries):
                words = queries.split()
                self.assertEqual(self.pathdex(*command, self.write("q", queries)),
                                 self.pathdex(*command, "--", *words))
        for queries, note in [("1.0 2.0\n", "q:1: '1.0'"), ("1 2\n3 4.0\n", "q:2: '4.0'"),
                              ("1 2\nTotal 2\n", "q:2: 'Total'")]:
            self.assertIn(note + " is taken as a pattern",
                          self.said("st", "reach", text, self.write("q", queries)))

    def test_reads(self) -> None:
        index = self.build("m", "mem", "--alphabet", "text", self.write("t.txt", "a #include b"))
        reads = self.write("r.fq", b"@caf\xe9\n#include\n+\nIIIIIIII\n")
        self.assertEqual(self.pathdex("mem", index, reads, "-l", "5").split()[:4],
                         ["café", "8", "0", "8"])
        self.assertIn("r.fq:1: bytes that are not UTF-8", self.said("mem", index, reads))

    def test_a_load_test_takes_tables_and_items(self) -> None:
        graph = self.build("g", "join", self.write("g.tsv", "a\tNew York\nNew York\tnode 1\n"
                                                            "a\tx,y\n"))
        text = self.build("t", "st", self.write("t.txt", "from a to b"))
        for index, job, queries, count in [
            (graph, "join.reach", "Trips;;\nkm;target;source\n# May\n1;New York;a\n2;a;a\n", 2),
            (graph, "join.reach", "from to\na a\n", 1),
            (graph, "join.reach", 'a,a\n"x,y",New York\n', 2),
            (graph, "join.reach", "a\ta\nNew York\tnode 1\n", 2),
            (graph, "join.reach", "'node 1' 'node 1'\n#a a\na x,y\na\ta\ta\ta\n", 4),
            (graph, "join.reach --ids", "u,v\n0,1.0\n", 1),
            (graph, "join.successors", "name\na\nNew York\n", 2),
            (graph, "join.successors", "a\na x,y\n'New York'\n", 4),
            (text, "st.contains", "start,end,start,end\n0,5,1,2\n", 1),
            (text, "st.reach", "from to\n1 2 3 4\n", 3),
        ]:
            with self.subTest(queries):
                # An unknown name at the end shows how many items come before it.
                last = ("zz" if "succ" in job else "99,99,99,99" if "cont" in job else
                        "99 99" if "st." in job else "99,99" if "ids" in job else
                        "a;zz;zz" if ";" in queries else "zz zz")
                path = self.write("q", queries + last + "\n")
                report = self.pathdex("bench", index, job, "--queries", path, "--json",
                                      "-n", str(3 * (count + 1)))
                result = json.loads(report)["jobs"][0]
                self.assertEqual((result["answered"], result["errors"]),
                                 (3 * count, {"bad_argument": 3}))
