"""The Python client for asyncio, against a real daemon."""
import asyncio
import inspect

import pathdex
import pathdex.aio
from client_case import ARRAY, ClientCase, freeze
from programs import BIN, PATIENCE
from test_client_queries import SAMPLES


def run(coroutine):
    return asyncio.run(asyncio.wait_for(coroutine, PATIENCE))


class Asyncio(ClientCase):
    def test_it_has_every_method_with_the_same_arguments(self):
        for name, method in vars(pathdex.Client).items():
            if not name.startswith("_"):
                self.assertEqual(
                    list(inspect.signature(getattr(pathdex.aio.AsyncClient, name)).parameters),
                    list(inspect.signature(method).parameters))

    def test_it_answers_as_the_blocking_client_does(self):
        async def compare():
            async with await pathdex.aio.connect(address) as client:
                self.assertEqual(await client.info("gene"), blocking.info("gene"))
                for method, arguments in SAMPLES.items():
                    ours, theirs = (getattr(each, method.replace(".", "_"))
                                    for each in (client, blocking))
                    expected = theirs(*arguments)
                    if isinstance(expected, list):
                        self.assertEqual(repr(await ours(*arguments)), repr(expected))
                        continue
                    self.assertEqual([row async for row in ours(*arguments)], list(expected))
                    self.assertEqual(await ours(*arguments).counts(), theirs(*arguments).counts())
                with self.assertRaisesRegex(pathdex.BadArgument, "item 20000 of the input"):
                    await client.join_names("fruit", [0] * 20000 + [99])

        address = self.serve_demo().address
        blocking = self.connect(address)
        run(compare())

    def test_tasks_share_a_client_through_tls_or_on_files(self):
        async def ask(opening):
            async with await opening as client:
                return await asyncio.gather(*(client.lcp_matching_statistics("laugh", ["x" * n])
                                              for n in lengths))

        lengths = [3000000, *range(400)]
        certificate = self.certify("ours", "IP:127.0.0.1")
        daemon = self.serve(self.build("laugh"), "--tls-certificate=ours.pem", "--tls-key=ours.key")
        for opening in (
                pathdex.aio.connect("tls://" + daemon.address, tls_ca=certificate),
                pathdex.aio.open_files(self.folder / "laugh.pdx", program=BIN / "pathdexd")):
            self.assertTrue(run(ask(opening)) == [[[0] * n] for n in lengths])

    def test_cancelling_a_task_stops_its_query_and_closing_ends_the_rest(self):
        async def queries_become(client, count):
            while (await client.stats())["queries"] != count:
                await asyncio.sleep(0.005)

        async def cancel():
            async with await pathdex.aio.connect(address) as client:
                tasks = [asyncio.create_task(self.count_forever(client)) for _ in range(2)]
                await queries_become(client, 2)
                tasks[0].cancel()
                await queries_become(client, 1)
            with self.assertRaisesRegex(pathdex.ConnectionFailed, "closed"):
                await tasks[1]

        address = self.serve_endless("--timeout-ms=0").address
        run(cancel())

    def test_a_frozen_daemon_times_out_and_a_dead_one_is_failed_over(self):
        async def ask():
            async with await pathdex.aio.connect(f"{first.address},{second.address}",
                                                 patience=10 * PATIENCE) as client:
                freeze(first)
                with self.assertRaises(pathdex.Timeout):
                    await client.lcp_array("laugh", timeout_ms=50).counts()
                first.kill()
                return [value async for value in client.lcp_array("laugh", page=2)]

        first, second = self.serve(self.build("laugh")), self.serve("laugh.pdx")
        self.assertEqual(run(ask()), ARRAY)
