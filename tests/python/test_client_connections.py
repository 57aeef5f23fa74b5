"""How the Python client reaches a daemon, proves itself, and gets over losing it."""
import os
import signal
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import msgpack

import pathdex
from client_case import ARRAY, ClientCase
from programs import BIN, PATIENCE, Case, await_that

QUERY_TOKEN, ADMIN_TOKEN = "query-0123456789abcdef", "admin-0123456789abcdef"


class Access(ClientCase):
    def serve_guarded(self, *flags):
        self.write("tokens", f"{QUERY_TOKEN}\nadmin {ADMIN_TOKEN}\n")
        return self.serve(self.build("laugh"), "--token-file", "tokens", *flags).address

    def serve_tls(self, name):
        return "tls://" + self.serve_guarded(f"--tls-certificate={name}.pem",
                                             f"--tls-key={name}.key")

    def test_tokens_and_roles(self):
        address = self.serve_guarded()
        with self.assertRaises(pathdex.Denied):
            self.connect(address).info("laugh")
        with self.assertRaises(pathdex.Denied) as caught:
            self.connect(address, token="wrong-0123456789abcdef")
        self.assertNotIn("0123456789", str(caught.exception))
        client = self.connect(address, token=QUERY_TOKEN)
        self.assertEqual(list(client.lcp_array("laugh")), ARRAY)
        self.assertRaises(pathdex.Denied, client.reload)
        self.assertEqual(client.auth(ADMIN_TOKEN), "admin")
        self.assertEqual(client.stats()["methods"]["lcp.array"]["calls"], 1)
        self.assertIsInstance(client.slowlog(), list)
        self.assertIn("changed", client.reload())

    def test_the_environment_and_token_files(self):
        address = self.serve_guarded()
        text = f"# ours\r\nmetrics {'m' * 20}\r\n\r\nQuery\xa0{QUERY_TOKEN}  # lab\r\n"
        for encoding in ("utf-8", "utf-8-sig", "utf-16"):
            path = str(self.folder / self.write("mine", text.encode(encoding)))
            with mock.patch.dict(os.environ, PATHDEX_SERVER=address, PATHDEX_TOKEN_FILE=path,
                                 PATHDEX_TOKEN="the file wins"):
                self.assertEqual(self.connect().info("laugh")["kind"], "lcp")
        with mock.patch.dict(os.environ, PATHDEX_TOKEN=QUERY_TOKEN):
            self.assertEqual(self.connect(address).info("laugh")["kind"], "lcp")
        for content, cause in (("# none\n", "holds no token"), ("\nsecret words\n", "mine:2: exp")):
            with self.assertRaisesRegex(ValueError, cause) as caught:
                self.connect(address, token_file=self.folder / self.write("mine", content))
            self.assertNotIn("secret", str(caught.exception))

    def test_tls(self):
        ours = self.certify("ours", "IP:127.0.0.1")
        address = self.serve_tls("ours")
        client = self.connect(address, token=QUERY_TOKEN, tls_ca=ours)
        self.assertEqual(client.lcp_matching_statistics("laugh", ["x" * 300000]), [[0] * 300000])
        with mock.patch.dict(os.environ, PATHDEX_TLS_CA=str(ours), PATHDEX_TOKEN=QUERY_TOKEN):
            self.assertEqual(self.connect(address).ping(), "pong")
        with self.assertRaisesRegex(pathdex.Denied, "put tls:// before"):
            self.connect(address.removeprefix("tls://"), retry=0)
        with self.assertRaisesRegex(ValueError, "tls_ca needs a server like tls://"):
            self.connect(address.removeprefix("tls://"), tls_ca=ours)
        with self.assertRaisesRegex(ValueError, "gone.pem"):
            self.connect(address, tls_ca=self.folder / "gone.pem")

    def test_a_certificate_of_another_issuer_or_host_is_refused(self):
        other = self.certify("other", "DNS:other.invalid")
        self.certify("ours", "IP:127.0.0.1")
        for served, trusted in (("ours", None), ("ours", other), ("other", other)):
            with self.assertRaisesRegex(pathdex.Denied, "certificate is not trusted"):
                self.connect(self.serve_tls(served), token=QUERY_TOKEN, tls_ca=trusted)

    def test_addresses(self):
        address = f"unix:{self.folder}/socket"
        self.serve(self.build("laugh"), listen=address)
        self.assertEqual(self.connect(f"{address}.gone, {address}", retry=0).ping(), "pong")
        with self.assertRaisesRegex(pathdex.ConnectionFailed, "cannot reach pathdexd at unix:"):
            self.connect(f"unix:{self.folder}/gone", retry=0)
        for wrong in ("localhost", "127.0.0.1:70000", "http://127.0.0.1:1", address + ","):
            with self.assertRaisesRegex(ValueError, "is not HOST:PORT"):
                self.connect(wrong)
        with self.assertRaisesRegex(ValueError, "use pathdex.open_files"):
            self.connect("gene.pdx")

    def test_threads_share_a_client(self):
        client = self.connect(self.serve(self.build("laugh")).address)
        with ThreadPoolExecutor(4) as pool:
            answers = pool.map(lambda n: client.lcp_matching_statistics("laugh", ["x" * n]),
                               range(200))
            self.assertEqual(list(answers), [[[0] * n] for n in range(200)])
        client.close()
        self.assertRaisesRegex(pathdex.ConnectionFailed, "closed", client.ping)

    def test_files_get_a_private_daemon(self):
        files = [self.folder / self.build(name) for name in ("laugh", "banana")]
        with pathdex.open_files(*files, program=BIN / "pathdexd") as client:
            self.assertEqual(list(client.lcp_array("laugh")), ARRAY)
            self.assertEqual(client.st_locus("banana", ["ana"]), [8])
        with self.assertRaises(ChildProcessError):
            os.waitpid(-1, os.WNOHANG)
        with self.assertRaisesRegex(pathdex.ConnectionFailed, "bad.pdx.*not a"):
            pathdex.open_files(self.folder / self.write("bad.pdx", "x" * 999),
                               program=BIN / "pathdexd")
        with self.assertRaisesRegex(pathdex.ConnectionFailed, "cannot start.*program="):
            pathdex.open_files("x.pdx", program=self.folder / "gone")


class Losses(ClientCase):
    def test_paging_goes_on_at_a_replica(self):
        first, second = self.serve(self.build("laugh")), self.serve("laugh.pdx")
        with pathdex.connect(f"{first.address},{second.address}", retry=0) as client:
            rows = client.lcp_array("laugh", page=2)
            values = [next(rows) for _ in range(3)]
            first.kill()
            self.assertEqual(values + list(rows), ARRAY)
            second.kill()
            self.assertRaises(pathdex.ConnectionFailed, client.ping)

    def test_a_restart_is_waited_for_and_the_token_sent_again(self):
        arguments = (self.build("laugh"), "--token-file", self.write("tokens", QUERY_TOKEN))
        address = f"unix:{self.folder}/socket"
        daemon = self.serve(*arguments, listen=address)
        with pathdex.connect(address, token=QUERY_TOKEN, retry=PATIENCE) as client:
            daemon.kill()
            with ThreadPoolExecutor(1) as pool:
                answer = pool.submit(list, client.lcp_array("laugh"))
                self.serve(*arguments, listen=address)
                self.assertEqual(answer.result(), ARRAY)

    def test_an_index_that_changes_between_pages_is_stale(self):
        admin = ("--token-file", self.write("tokens", "admin " + ADMIN_TOKEN))
        with pathdex.connect(self.serve(self.build("laugh"), *admin).address,
                             token=ADMIN_TOKEN) as client:
            rows = client.lcp_array("laugh", page=1)
            next(rows)
            self.build("laugh", "lcp", self.write("other.tsv", "a\tb\tx\n"))
            client.reload()
            self.assertRaises(pathdex.StalePage, list, rows)

    def test_a_deadline(self):
        with pathdex.connect(self.serve_endless().address) as client:
            with self.assertRaises(pathdex.Timeout) as caught:
                self.count_forever(client, timeout_ms=1)
        self.assertFalse(caught.exception.fault)

    def test_ctrl_c_leaves_the_client_usable(self):
        def interrupt():
            await_that(lambda: watcher.stats()["queries"] > 0)
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

        address = self.serve_endless().address
        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        with pathdex.connect(address) as client, pathdex.connect(address) as watcher:
            with ThreadPoolExecutor(1) as pool, self.assertRaises(KeyboardInterrupt):
                pool.submit(interrupt)
                self.count_forever(client)
            self.assertEqual(client.ping(), "pong")
            await_that(lambda: watcher.stats()["queries"] == 0)


class Scripted(Case):
    """States in which a real daemon cannot be held."""

    def connect(self, *errors, **options):
        """To a server that answers ping with those errors, and then with "pong"."""
        listener = self.enterContext(socket.create_server(("127.0.0.1", 0)))
        listener.settimeout(PATIENCE)
        left = list(errors)

        def answer():
            with listener.accept()[0] as link, link.makefile("rb", buffering=0) as requests:
                for _, msgid, method, _ in msgpack.Unpacker(requests):
                    error = left.pop(0) if left and method == "ping" else None
                    result = "pong" if method == "ping" else {"limits": {}}
                    link.sendall(error if isinstance(error, bytes) else
                                 msgpack.packb([1, msgid, error, None if error else result]))

        self.enterContext(ThreadPoolExecutor(1)).submit(answer)
        address = f"127.0.0.1:{listener.getsockname()[1]}"
        return self.enterContext(pathdex.connect(address, **options))

    def test_loading_and_busy_are_waited_out(self):
        client = self.connect([0, "loading: x"], [0, "busy: x"], retry=PATIENCE)
        self.assertEqual(client.ping(), "pong")

    def test_without_retries_each_is_raised(self):
        kinds = (pathdex.Loading, pathdex.Busy, pathdex.Cancelled, pathdex.Internal)
        client = self.connect(*([0, kind.code + ": why"] for kind in kinds), [1, "novel: why"],
                              b"HTTP/1.1 400 Bad Request\r\n", retry=0)
        for kind in kinds:
            self.assertRaisesRegex(kind, f"^{kind.code}: why$", client.ping)
        self.assertRaisesRegex(pathdex.ServerError, "^novel: why$", client.ping)
        self.assertRaisesRegex(pathdex.ConnectionFailed, "does not answer as pathdexd", client.ping)
