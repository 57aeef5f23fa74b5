"""Programs that know nothing of pathdex: two MessagePack-RPC clients, and a GFA library."""
import gc
import json
import re
import warnings

import gfapy
from pynvim import NvimError
from pynvim.msgpack_rpc import tcp_session

from programs import BIN, WITH_SNP, Case

# A query of every kind, and its answer.
QUERIES = [
    ("mem.find", ["gene", [WITH_SNP], {"mode": "smem"}], [[[0, 33, ">left>snp>right", 48, 5]]]),
    ("st.contains", ["banana", [[0, 4, 3, 6], [0, 3, 2, 4]]], [True, False]),
    ("paths.trees", ["glycans", [[["GlcNAc", "Gal", "Neu5Ac"], [-1, 0, 1]]]], [["sialyl_lewis_x"]]),
    ("join.reach", ["fruit", [["pear", "plum"], ["fig", "plum"]], []], [True, False]),
    ("lcp.matching_statistics", ["laugh", ["ahahhax"]], [[1, 2, 3, 4, 1, 2, 0]]),
]
MISTAKE = ("join.reach", ["fruit", [["pear", "kiwi"]]])
READABLE = r"bad_argument: item 0 of the batch: [^\n]*'kiwi'"

NEOVIM_SCRIPT = """
let s:daemon = sockconnect('tcp', $ADDRESS, {'rpc': v:true})
let s:results = []
for [s:method, s:params] in json_decode($CALLS)
  try
    call add(s:results, call('rpcrequest', [s:daemon, s:method] + s:params))
  catch
    call add(s:results, v:exception)
  endtry
endfor
call writefile([json_encode(s:results)], 'results.json')
"""


class StockClients(Case):
    def test_the_queries_cover_every_kind(self):
        methods = json.loads(self.pathdex("call", "methods", "--server", self.serve_demo().address))
        self.assertEqual({method["name"].split(".")[0] for method in methods
                          if "." in method["name"]}, {query[0].split(".")[0] for query in QUERIES})

    def test_neovim(self):
        calls = [MISTAKE] + [query[:2] for query in QUERIES]
        homes = {f"XDG_{kind}_HOME": str(self.folder) for kind in ("CACHE", "STATE", "DATA")}
        self.output("nvim", "--headless", "--clean", "-n", "-S",
                    self.write("ask.vim", NEOVIM_SCRIPT), "-c", "qall!",
                    env={"ADDRESS": self.serve_demo().address, "CALLS": json.dumps(calls), **homes})
        error, *answers = json.loads((self.folder / "results.json").read_text())
        self.assertRegex(error, READABLE)
        self.assertEqual(answers, [query[2] for query in QUERIES])

    def test_pynvim(self):
        daemon = self.serve_demo()
        session = tcp_session(daemon.host, daemon.port)
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore", ResourceWarning)  # pynvim never closes its socket
        self.addCleanup(gc.collect)
        self.addCleanup(session.close)
        # A bare session has no wrapper. This is the one that pynvim gives it for Neovim.
        session.error_wrapper = lambda error: NvimError(error[1])
        with self.assertRaisesRegex(NvimError, "^" + READABLE):
            session.request(MISTAKE[0], *MISTAKE[1])
        self.assertEqual([session.request(method, *params) for method, params, _ in QUERIES],
                         [query[2] for query in QUERIES])


class ExportedGfa(Case):
    def validated(self, text):
        graph = gfapy.Gfa(text.splitlines(), version="gfa1", vlevel=3)
        graph.validate()
        return graph

    def test_a_graph_with_inversions_loops_overlaps_and_walks(self):
        self.build("x", "mem", self.write("x.gfa", (
            "S a ACGTNacgu\nS b GGTTC\nS c TTCAA\nL a + b - *\nL b - a - 0M\nL b + c + 3M\n"
            "L c + c + 0M\nP p a+,b-,a- *\nW sample 1 chr 0 12 >b>c>c\n").replace(" ", "\t")))
        text = self.pathdex("export", "gfa", "x.pdx")
        graph = self.validated(text)
        self.assertEqual({segment.name: segment.sequence for segment in graph.segments},
                         {"a": "ACGTNACGT", "b": "GGTTC", "c": "TTCAA"})
        self.assertCountEqual([str(link.overlap) for link in graph.dovetails],
                              ["0M", "0M", "0M", "3M"])
        self.assertEqual({path.name: ",".join(map(str, path.segment_names))
                          for path in graph.paths},
                         {"p": "a+,b-,a-", "sample#1#chr": "b+,c+,c+"})
        with self.assertRaises(gfapy.Error):
            self.validated(text.replace("S\tc\tTTCAA\n", ""))

    def test_a_founder_graph_is_gfa_but_for_its_block_lines(self):
        lines = self.pathdex("export", "gfa", self.build("x", "mem", "--msa", "strains.fa"))
        graph = self.validated(re.sub(r"(?m)^[MXB]\t.*\n", "", lines))
        rows = (self.folder / "strains.fa").read_text().replace("-", "").split()
        self.assertEqual({">" + path.name: "".join(at.line.sequence for at in path.segment_names)
                          for path in graph.paths}, dict(zip(rows[::2], rows[1::2])))

    def test_the_plain_export_of_any_names_is_valid(self):
        names = ["Homo sapiens", "Homo erectus", "0", "*é", "=a+,b"]
        self.build("x", "mem", self.write("x.fa", "".join(f">{name}\nAC-T\n" for name in names)))
        with self.assertRaises(gfapy.Error):
            self.validated(self.pathdex("export", "gfa", "x.pdx"))
        graph = self.validated(self.pathdex("export", "gfa", "x.pdx", "--plain"))
        self.assertEqual({path.name: "".join(at.line.sequence for at in path.segment_names)
                          for path in graph.paths},
                         dict.fromkeys(["Homo%20sapiens", "Homo%20erectus", "path_0", "%2A%C3%A9",
                                        "%3Da+%2Cb"], "ACT"))
        self.build("x", "mem", "--alphabet", "protein", self.write("x.fa", ">p\nMK*\n"))
        self.assertIn(b"'p': plain GFA has only the letters A to Z",
                      self.start(BIN / "pathdex", "export", "gfa", "x.pdx", "--plain").stderr)
