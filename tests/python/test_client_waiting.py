"""The Python client while it waits: deadlines, several requests, cancelling and closing."""
import contextlib
import signal
import socket

import msgpack

import pathdex
from client_case import ARRAY, ClientCase, freeze, in_thread
from programs import BIN, PATIENCE, await_that

NEVER = 10 * PATIENCE


class Frozen(ClientCase):
    def connect_impatiently(self, address):
        """On a loaded machine even a live daemon may miss some of these deadlines."""
        for _ in range(PATIENCE // 2):
            with contextlib.suppress(pathdex.ConnectionFailed):
                return self.connect(address, retry=NEVER, patience=0.4)
        self.fail("it never answered in time")

    def test_timeout_ms_ends_a_call_and_its_late_answer_is_not_taken_for_another(self):
        daemon = self.serve(self.build("laugh"))
        client = self.connect(daemon.address, patience=NEVER)
        freeze(daemon)
        for call in (in_thread(client.lcp_matching_statistics, "laugh", ["x"], timeout_ms=50),
                     in_thread(client.call, "lcp.array", "laugh", {"timeout_ms": 50})):
            self.assertRaises(pathdex.Timeout, call.result, PATIENCE)
        daemon.process.send_signal(signal.SIGCONT)
        self.assertEqual(client.ping(), "pong")

    def test_connecting_has_a_deadline(self):
        daemon = self.serve(self.build("laugh"))
        freeze(daemon)
        for address in (daemon.address, "tls://" + daemon.address):
            with self.assertRaisesRegex(pathdex.ConnectionFailed, "cannot reach.*within 0.05 s"):
                in_thread(pathdex.connect, address, retry=0, patience=0.05).result(PATIENCE)
        self.assertRaisesRegex(ValueError, "patience", pathdex.connect, daemon.address, patience=0)

    def test_a_replica_is_failed_over(self):
        first, second = self.serve(self.build("laugh")), self.serve("laugh.pdx")
        freeze(second)
        client = self.connect_impatiently(f"{first.address},{second.address}")
        rows = client.lcp_array("laugh", page=1)
        next(rows)
        second.process.send_signal(signal.SIGCONT)
        freeze(first)
        self.assertEqual(in_thread(list, rows).result(PATIENCE), ARRAY[1:])

    def test_a_slow_query_brings_pings_and_goes_on(self):
        daemon = self.serve_endless()
        watcher = self.connect(daemon.address)
        running = in_thread(self.count_forever, self.connect_impatiently(daemon.address))
        await_that(lambda: watcher.stats()["methods"].get("ping", {}).get("calls", 0) >= 2)
        self.assertFalse(running.done())


class Running(ClientCase):
    def start_counting(self, *flags, **options):
        self.daemon = self.serve_endless(*flags, **options)
        self.client = self.connect(self.daemon.address, retry=PATIENCE)
        running = in_thread(self.count_forever, self.client)
        self.await_queries(self.daemon, 1)
        return running

    def test_close_does_not_wait(self):
        running = self.start_counting()
        in_thread(self.client.close).result(PATIENCE)
        self.assertRaisesRegex(pathdex.ConnectionFailed, "closed", running.result, PATIENCE)

    def test_close_ends_a_private_daemon_in_the_middle_of_a_query(self):
        self.serve_endless()
        client = self.enterContext(pathdex.open_files(self.folder / "x.pdx",
                                                      program=BIN / "pathdexd"))
        running = in_thread(self.count_forever, client)
        await_that(lambda: client.stats()["queries"] == 1)
        client.close()
        self.assertRaisesRegex(pathdex.ConnectionFailed, "closed", running.result, PATIENCE)

    def test_calls_pass_each_other_and_are_cancelled_at_the_daemon(self):
        calls = [self.start_counting("--timeout-ms=0"), in_thread(self.count_forever, self.client)]
        self.await_queries(self.daemon, 2)
        self.assertEqual(self.client.ping(), "pong")
        self.client.cancel()
        for call in calls:
            self.assertRaises(pathdex.Cancelled, call.result, PATIENCE)
        self.await_queries(self.daemon, 0)
        self.assertEqual(self.client.ping(), "pong")

    def test_cancel_reaches_rows_between_two_pages(self):
        client = self.connect(self.serve(self.build("laugh")).address)
        rows, other = client.lcp_array("laugh", page=1), client.lcp_array("laugh", page=1)
        next(rows)
        client.ping()
        client.cancel()
        self.assertRaises(pathdex.Cancelled, list, rows)
        next(other)
        other.close()
        self.assertEqual(list(other), [])


class Streaming(ClientCase):
    def test_both_workers_get_a_batch_and_the_rows_stay_in_order(self):
        def answer_two_backwards():
            held = []
            with listener.accept()[0] as link, link.makefile("rb", buffering=0) as requests:
                for _, msgid, method, params in msgpack.Unpacker(requests):
                    if method == "hello":
                        link.sendall(msgpack.packb([1, msgid, None, hello]))
                    elif method == "mem.find":
                        items = [[[0, 1, read[0], 1, 0]] for read in params[1]]
                        held.append(msgpack.packb([1, msgid, None, {"items": items, "next": None}]))
                    while len(held) == 2:
                        link.sendall(held.pop() + held.pop())

        hello = self.connect(self.serve(self.build("laugh"), "--threads=2").address).hello()
        listener = self.enterContext(socket.create_server(("127.0.0.1", 0)))
        in_thread(answer_two_backwards)
        client = self.connect(f"127.0.0.1:{listener.getsockname()[1]}", patience=NEVER)
        rows = in_thread(list, client.mem_find("x", ["A" * 200000, "C" * 200000]))
        self.assertEqual([(row.item, row.path) for row in rows.result(PATIENCE)],
                         [(0, "A"), (1, "C")])

    def test_a_short_queue_or_pipeline_only_slows_it(self):
        for flag in ("--max-queue=1", "--max-pipeline=1", "--max-pipeline=2"):
            client = self.connect(self.serve(self.build("fruit"), flag).address, retry=PATIENCE)
            rows = client.join_successors("fruit", ["lime"] * 40000)
            self.assertEqual([row.item for row in rows], list(range(40000)))

    def test_an_input_that_fails_does_so_after_the_batches_before_it(self):
        def failing():
            yield from ["lime"] * 10000
            raise KeyError("of the input")

        rows = self.connect(self.serve(self.build("fruit")).address).join_successors("fruit",
                                                                                     failing())
        self.assertEqual(next(rows).item, 0)
        self.assertRaises(KeyError, list, rows)
