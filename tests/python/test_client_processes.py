"""The Python client in other processes than the one that opened it."""
import asyncio
import multiprocessing
import os
import pickle

import pathdex
import pathdex.aio
from client_case import ARRAY, ClientCase, in_thread
from programs import BIN, PATIENCE

TOKEN = "query-0123456789abcdef"
inherited = {}


def ask(client, length):
    return client.lcp_matching_statistics("laugh", ["x" * length])


def ask_inherited(length):
    return ask(inherited["client"], length)


class Processes(ClientCase):
    def clients(self):
        """One of each sort."""
        index = self.build("laugh")
        certificate = self.certify("ours", "DNS:localhost")
        guarded = self.serve(index, "--token-file", self.write("tokens", TOKEN),
                             "--tls-certificate=ours.pem", "--tls-key=ours.key")
        return [self.connect(self.serve(index).address, retry=0),
                self.connect(f"tls://localhost:{guarded.port}", token=TOKEN, tls_ca=certificate,
                             retry=0),
                self.enterContext(pathdex.open_files(self.folder / index,
                                                     program=BIN / "pathdexd"))]

    def in_child(self, function):
        """What it returns in a forked process."""
        context = multiprocessing.get_context("fork")
        ours, theirs = context.Pipe()
        child = context.Process(target=lambda: theirs.send(function()))
        with ours:
            with theirs:
                child.start()
            self.addCleanup(child.join)
            self.addCleanup(child.kill)
            self.assertTrue(ours.poll(PATIENCE))
            return ours.recv()

    def test_each_process_of_a_pool_gets_its_own_answers(self):
        self.addCleanup(inherited.clear)
        for client in self.clients():
            inherited["client"] = client
            with multiprocessing.get_context("fork").Pool(4) as pool:
                answers = pool.map_async(ask_inherited, range(200), 1).get(PATIENCE)
            self.assertEqual(answers, [[[0] * length] for length in range(200)])
            self.assertEqual(ask(client, 2), [[0, 0]])

    def test_a_child_that_closes_leaves_the_parent_its_connection(self):
        for client in self.clients()[::2]:
            ask(client, 1)
            before = client.stats()["methods"]
            self.in_child(client.close)
            after = client.stats()["methods"]
            for method in ("hello", "lcp.matching_statistics"):
                self.assertEqual(after[method]["calls"], before[method]["calls"])

    def test_rows_go_on_in_both_processes(self):
        def rest():
            with client:
                return list(rows)

        for client in self.clients():
            rows = client.lcp_array("laugh", page=2)
            next(rows)
            self.assertEqual(self.in_child(rest), ARRAY[1:])
            self.assertEqual(list(rows), ARRAY[1:])

    def test_a_call_of_another_thread_stays_with_the_parent(self):
        daemon = self.serve_endless()
        client = self.connect(daemon.address)
        running = in_thread(self.count_forever, client)
        self.await_queries(daemon, 1)
        self.assertEqual(self.in_child(lambda: client.stats()["queries"]), 1)
        self.assertFalse(running.done())

    def test_a_pickled_copy_connects_by_itself(self):
        for client in self.clients():
            pickled = pickle.dumps(client)
            client.close()
            with pickle.loads(pickled) as copy:
                self.assertEqual(ask(copy, 2), [[0, 0]])

    def test_a_copy_that_is_dropped_ends_its_private_daemon(self):
        with pathdex.open_files(self.folder / self.build("laugh"),
                                program=BIN / "pathdexd") as client:
            self.assertEqual(ask(pickle.loads(pickle.dumps(client)), 1), [[0]])
        self.assertRaises(ChildProcessError, os.waitpid, -1, os.WNOHANG)

    def test_the_asyncio_client(self):
        client = asyncio.run(pathdex.aio.connect(self.serve(self.build("laugh")).address, retry=0))
        self.assertEqual(self.in_child(lambda: asyncio.run(ask(client, 1))), [[0]])
        for each in (client, pickle.loads(pickle.dumps(client))):
            self.assertEqual(asyncio.run(ask(each, 2)), [[0, 0]])
            asyncio.run(each.close())
