"""Files as people save them give the answers of their clean twins."""
import gzip
import os
import struct
import subprocess
import threading
import zlib

from programs import BIN, PATIENCE, Case

GRAPH = "café\tNew York\nNew York\tOslo\n#1\tOslo\n"
PAIRS = "café\tOslo\nOslo\tNew York\n"
ANSWERS = "café\tOslo\ttrue\nOslo\tNew York\tfalse\n"


def bgzip_block(data: bytes) -> bytes:
    packed = zlib.compress(data)[2:-4]
    return (b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0" + struct.pack("<H", len(packed) + 25)
            + packed + struct.pack("<II", zlib.crc32(data), len(data)))


def savings(text: str) -> list[bytes]:
    data = text.encode()
    return [text.encode(encoding) for encoding in
            ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "latin-1")] + [
        data.replace(b"\n", b"\r\n"), data.replace(b"\n", b"\r"), data.rstrip(),
        data.replace(b"\n", b"  \n \n\n"),
        gzip.compress(data[:4]) + gzip.compress(data[4:]),
        bgzip_block(data[:4]) + bgzip_block(data[4:]) + bgzip_block(b"")]


class InputFiles(Case):
    def build_graph(self) -> str:
        return self.build("g", "join", self.write("g.tsv", GRAPH.replace("#1", '"#1"')))

    def assert_twins(self, command: list[str], clean: str, twins: list[str]) -> None:
        wanted = self.pathdex(*command, "-", given=clean.encode())
        self.assertGreaterEqual(wanted.count("\n"), clean.count("\n"))
        for twin in twins:
            with self.subTest(twin):
                self.assertEqual(self.pathdex(*command, "-", given=twin.encode()), wanted)

    def assert_says(self, command: list[str], text: str | bytes, part: str,
                    status: int) -> None:
        ended = self.start(BIN / "pathdex", *command, self.write("q", text))
        self.assertIn(part, ended.stderr.decode())
        self.assertEqual(ended.returncode, status)

    def test_a_graph_and_its_queries_in_every_encoding_under_a_misleading_name(self) -> None:
        for graph, pairs in zip(savings("café\tNew York\nNew York\tOslo\n"), savings(PAIRS)):
            with self.subTest(graph):
                index = self.build("g", "join", self.write("my graph.xz", graph))
                self.assertEqual(
                    self.pathdex("join", "reach", index, self.write("my pairs.gz", pairs)), ANSWERS)

    def test_pipes(self) -> None:
        index = self.build_graph()
        data = gzip.compress(PAIRS.encode("utf-16"))
        for path in ("-", "/dev/fd/0"):
            self.assertEqual(self.pathdex("join", "reach", index, path, given=data), ANSWERS)
        os.mkfifo(self.folder / "fifo")
        threading.Thread(target=self.write, args=("fifo", data), daemon=True).start()
        self.assertEqual(self.pathdex("join", "reach", index, "fifo"), ANSWERS)

    def test_pairs_of_names(self) -> None:
        command = ["join", "reach", self.build_graph()]
        self.assert_twins(command, PAIRS, [
            "from,to\ncafé,Oslo\nOslo,New York\n",
            'Trips;;\n;;\nkm;Target;Source\n-;;\n0,5;Oslo;café\n;;\n1;"New York";"Oslo"\n',
            "# trips\n#from to\ncafé;Oslo;0,5\n## more\nOslo;New York;1,5\n",
            ",source,target\n0,café,Oslo\n,source,target\n1,Oslo,New York\n",
            "Node pairs\ngene_a\tgene_b\tweight\n" + PAIRS,
            PAIRS.replace("\t", "\t\t"),
            "My trips of May\n" + PAIRS,
            "```\ncafé Oslo\nOslo,New York\n```\n",
        ])
        self.assertEqual(self.pathdex(*command, "-", given=b"#1 Oslo\n"), "#1\tOslo\ttrue\n")
        self.assert_says(command, "#2\tOslo\n" + PAIRS, "q:1: this line is no query", 0)
        self.assert_says(command, "cafe\tOslo\n" + PAIRS, "there is no vertex 'cafe'", 1)
        self.assert_says(command, "cafe\tOlso\n" + PAIRS, "q:1: if this line is a header", 1)
        self.assert_says(command, "from,to\ncafe,Olso\n", "there is no vertex 'cafe'", 1)

    def test_queries_from_a_data_frame(self) -> None:
        index = self.build_graph()
        self.assert_twins(["join", "reach", index], PAIRS, [
            "from\tto\n1\tcafé\tOslo\n2\tOslo\tNew York\n",
            "to\tfrom\n7\tOslo\tcafé\n3\tNew York\tOslo\n",
            '"V1" "V2"\n"1" "café" "Oslo"\n"2" "Oslo" "New York"\n',
            '"left" "right"\n"1" "café" "Oslo"\n"2" "Oslo" "New York"\n',
            '"","left","right"\n"1","café","Oslo"\n"2","Oslo","New York"\n',
            ",0,1\n0,café,Oslo\n1,Oslo,New York\n", "0,1\ncafé,Oslo\nOslo,New York\n",
            ",Unnamed: 0,a,b\n0,0,café,Oslo\n1,1,Oslo,New York\n",
            "from\tto\ncafé\tOslo\t0.5\nOslo\tNew York\t2\n"])
        self.assert_twins(["join", "successors", index], "New York\ncafé\n", [
            '"x"\n"1" "New York"\n"2" "café"\n', '"","x"\n"1","New York"\n"2","café"\n',
            "name\n1\tNew York\n2\tcafé\n", ",0\n0,New York\n1,café\n",
            '"x"\n"New York"\n"café"\n', ",pvalue\nNew York,0.1\ncafé,0.2\n",
            "stat\tpvalue\nNew York\t2\t0.1\ncafé\t1\t0.2\n"])
        for command in (["join", "reach", "--ids", index], ["st", "reach", self.build("banana")]):
            self.assert_twins(command, "2 3\n3 1\n", [
                "from to\n1 2 3\n2 3 1\n", '"V1" "V2"\n"1" 2 3\n"2" 3 1\n',
                ",0,1\n0,2,3\n1,3,1\n", "\t0\t1\n0\t2\t3\n1\t3\t1\n"])
        self.assert_says(["join", "reach", index], "from to\n1 café Oslo\n",
                         "q:1: the header is one heading short", 0)

    def test_entities_of_xml_have_a_limit(self) -> None:
        bodies = {"xml": "<a>&e0;</a>", "kgml": "<pathway><entry id='1' name='&e0;'/></pathway>",
                  "graphml": "<graphml><graph><node id='&e0;'/></graph></graphml>"}
        for name, body in bodies.items():
            command = ["build", "join" if name == "graphml" else "paths", "-o", "x.pdx"]
            for count, part, status in ((5000, "", 0), (5001, "more than 5000 entities", 1),
                                        (30000, "q:5002:", 1)):
                with self.subTest(f"{count} in {name}"):
                    chain = "".join(f"<!ENTITY e{i} '&e{i + 1};'>\n" for i in range(count - 1))
                    text = f"<!DOCTYPE a [\n{chain}<!ENTITY e{count - 1} 'x'>]>{body}"
                    self.assert_says(command, text, part, status)

    def test_a_vertex_is_never_a_heading(self) -> None:
        index = self.build("g", "join", self.write("g.tsv", "from\tto\nto\tname\n"))
        self.assertEqual(self.pathdex("join", "reach", index, "-", given=b"from,to\n"),
                         "from\tto\ttrue\n")
        self.assertEqual(self.pathdex("join", "successors", index, "-", given=b"name\n"),
                         "name\tname\n")

    def test_single_names(self) -> None:
        command = ["join", "successors", self.build_graph()]
        self.assert_twins(command, "New York\ncafé\n", [
            "vertex\nNew York\ncafé\n", "score,name\n1,New York\n2,café\n", "New York;1\ncafé;2\n"])
        self.assert_says(command, "New Yrok\ncafé\n", "there is no vertex 'New Yrok'", 1)

    def test_numbers(self) -> None:
        banana = self.build("banana")
        for command in (["join", "reach", "--ids", self.build_graph()], ["st", "reach", banana]):
            self.assert_twins(command, "1 2\n3 1\n", [
                "u\tv\n1\t2\n3\t1\n", "# pairs\n1,2,0.5\n,,\n# more\n3,1,2\n",
                'Pairs\nto;from\n"2";"1"\n1.0;3.0\n'])
        for command in (["paths", "nodes", self.build("glycans")], ["st", "nodes", banana]):
            self.assert_twins(command, "1\n3\n", ["id\n1\n3\n", "weight,id\n0.5,1\n2,3\n"])
        self.assert_twins(["st", "contains", banana], "0 4 1 3\n", ["a,b,c,d\n-,-,-,-\n0,4,1,3\n"])
        self.assert_says(["paths", "nodes", "glycans.pdx"], "1,000\n", "not '1,000'", 1)
        self.assert_says(["st", "reach", banana], "1 2 3 4\n", "q:1: a query is two nodes", 1)

    def test_nodes_with_sides(self) -> None:
        index = self.build("l", "lcp", self.write("l.tsv", "a\té\tx\né\ta\ty\n"))
        self.assert_twins(["lcp", "between", index], "a inf é sup\n", [
            "# pairs\nu,side,v,side,weight\na,inf,é,sup,1\n#end\n", "a;inf;é;sup;0,5\n"])

    def test_patterns_of_a_text_stay_as_they_are(self) -> None:
        index = self.build("t", "st", self.write("t.txt", b'a, b # "c" \xe9 \0'))
        patterns = b'a, b\n, \n# "c"\n\xe9 \n \0'
        found = self.pathdex("st", "locus", "--json", index, "-", given=patterns)
        self.assertEqual((found.count("\n"), found.count("null")), (5, 0))
        self.assertEqual(self.pathdex("st", "reach", index, "-", given=b"a, a\n# #\n1 1\n"),
                         "a,\ta\ttrue\n#\t#\ttrue\n1\t1\ttrue\n")
        self.assert_says(["st", "locus", index], "pattern\na\n", "q:1: 'pattern' is taken as", 0)
        self.assert_says(["build", "st", "-o", "w.pdx"], "\ufeffab".encode("utf-16-le"),
                         "starts as UTF-16", 0)

    def test_patterns_of_sequences_are_cells(self) -> None:
        index = self.build("s", "st", self.write("s.fa", ">s\nGATTACA\n"))
        self.assert_twins(["st", "locus", index], "GATT\nACA\n",
                          ['# motifs\nGATT \n  \n"ACA"\n', "GATT,1\n,\nACA,2\n"])
        self.assert_twins(["st", "reach", index], "GATT TT\n",
                          ['"GATT";"TT"\n', "outer,inner\nGATT,TT\n"])

    def test_the_configuration_names_a_file_in_any_encoding(self) -> None:
        os.rename(self.folder / self.build("banana"), self.folder / "café au lait.pdx")
        for saved in savings("# café\nindex = café au lait.pdx\n"):
            with self.subTest(saved):
                daemon = self.serve("-c", self.write("d.conf", saved))
                self.assertIn("café au lait",
                              self.pathdex("call", "indexes", "--server", daemon.address))

    def test_an_endless_line_is_refused(self) -> None:
        self.write("part.gz", gzip.compress(b"a" * (8 << 20), 1))
        endless = "while cat part.gz; do :; done | "
        cases = {f"pathdex join reach {self.build_graph()} -": "longer than 64 MiB",
                 "pathdexd -c /dev/stdin": "longer than 8 KiB",
                 "pathdex status --token-file /dev/stdin": "longer than 1 MiB"}
        for command, part in cases.items():
            ended = subprocess.run(["sh", "-c", f"{endless}'{BIN}'/{command}"], cwd=self.folder,
                                   capture_output=True, timeout=PATIENCE,
                                   env={**os.environ, "PATHDEX_SERVER": "unix:absent.sock"})
            self.assertIn(":1: the line is " + part, ended.stderr.decode())
            self.assertNotEqual(ended.returncode, 0)
