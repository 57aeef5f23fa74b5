"""The Python client's protocol core, against a clock that the test sets."""
import math
import unittest

import msgpack

import pathdex
from pathdex.calls import Call
from pathdex.options import PATIENCE, RETRY, for_files
from pathdex.session import Session, Settings, State


class Clocks(unittest.TestCase):
    def start(self, *params, settings=Settings(None, RETRY, PATIENCE), **limits):
        """A session with two replicas, of which the first has been sent a call."""
        self.session, self.limits = Session(["first", "second"], settings), limits
        call = self.submit(*params)
        self.greet()
        return call

    def submit(self, *params):
        call = Call.of("work", *params)
        self.session.submit(call)
        return call

    def at(self, now):
        """The methods that are sent by then."""
        self.session.now = now
        self.session.check_clocks()
        self.session.dispatch()
        unpacker = msgpack.Unpacker()
        unpacker.feed(self.session.outgoing)
        self.session.wrote(len(self.session.outgoing))
        requests = list(unpacker)
        self.msgids = {**getattr(self, "msgids", {}), **{each[2]: each[1] for each in requests}}
        return [each[2] for each in requests]

    def answer(self, method, result=None, error=None):
        self.session.receive(msgpack.packb([1, self.msgids[method], error, result]))

    def greet(self):
        self.assertEqual(self.at(self.session.now), ["hello"])
        self.answer("hello", {"limits": self.limits})
        self.assertIn("work", self.at(self.session.now))

    def test_five_silent_seconds_bring_a_ping_and_five_more_the_next_replica(self):
        call = self.start()
        self.assertEqual((self.session.wake_at(), self.at(4.9), self.at(5)), (5, [], ["ping"]))
        self.answer("ping", "pong")
        self.assertEqual((self.at(9.9), self.at(10), self.at(14.9)), ([], ["ping"], []))
        self.session.now = 15
        self.greet()
        self.answer("work", 7)
        self.assertEqual((self.session.replica, call.result()), (1, 7))
        self.assertEqual(self.session.wake_at(), math.inf)

    def test_bytes_do_not_prolong_the_greeting(self):
        self.start()
        self.session.lose("gone")
        self.assertEqual((self.at(0), self.at(4), self.session.replica), (["hello"], [], 1))
        self.session.receive(b"\x94")
        self.at(5)
        self.assertEqual(self.session.replica, 0)

    def test_timeout_ms_ends_a_call_within_a_second_more(self):
        call = self.start({"timeout_ms": 500})
        self.assertTrue(0.5 < self.session.wake_at() <= 1.5)
        self.assertEqual(self.at(self.session.wake_at()), ["cancel"])
        self.assertRaises(pathdex.Timeout, call.result)

    def test_a_private_daemon_is_not_pinged(self):
        self.start(settings=for_files([], "pathdexd")[1])
        self.assertEqual((self.at(1e6), self.session.state), ([], State.READY))

    def test_a_place_in_the_pipeline_is_left_for_the_ping(self):
        self.start(max_pipeline=3)
        for _ in range(5):
            self.submit()
        self.assertEqual((self.at(0), self.at(5)), (["work"], ["ping"]))

    def restart_after(self, seconds):
        """The daemon goes after that long, and both replicas refuse a connection at first."""
        self.session.now += seconds
        for _ in range(3):
            self.session.lose("gone")
            self.session.now += 1
            self.session.dispatch()

    def test_the_time_of_a_query_does_not_count_against_its_retries(self):
        call = self.start()
        for _ in range(5):
            self.restart_after(100)
            self.greet()
        self.restart_after(100)
        self.assertRaisesRegex(pathdex.ConnectionFailed, "lost pathdexd", call.result)

    def test_nor_does_it_when_a_stopping_daemon_cancels_it(self):
        call = self.start()
        for _ in range(3):
            self.session.now += 100
            self.answer("work", error=[0, "cancelled: stopping"])
            self.session.now += 1
            self.greet()
        self.assertFalse(call.is_done)

    def test_an_outage_is_given_up_after_the_seconds_of_retry(self):
        call = self.start()
        while not call.is_done:
            self.session.lose("gone")
            self.at(self.session.now + 1)
        self.assertEqual(self.session.now, RETRY + 1)

    def test_a_busy_daemon_gets_fewer_calls_at_once(self):
        first = self.start(settings=Settings(None, 0, PATIENCE))
        running = self.msgids["work"]
        second = self.submit()
        self.at(0)
        self.answer("work", error=[0, "busy: full"])
        self.assertEqual(self.at(1), [])
        self.session.receive(msgpack.packb([1, running, None, 1]))
        self.assertEqual(self.at(1), ["work"])
        self.answer("work", 2)
        self.assertEqual((first.result(), second.result()), (1, 2))
