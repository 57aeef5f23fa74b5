"""What the tests of the Python client share."""
import os
import signal
import threading
from concurrent.futures import Future

import pathdex
from programs import Case, await_that

ARRAY = [0, 0, 3, 0, 2, 0, 1]  # the LCP array of the index "laugh"


def in_thread(function, *arguments, **options):
    """A future. Unlike a pool's, a thread that hangs does not keep a failed test from ending."""
    future = Future()

    def run():
        try:
            future.set_result(function(*arguments, **options))
        except Exception as failure:
            future.set_exception(failure)

    threading.Thread(target=run, daemon=True).start()
    return future


def freeze(daemon):
    daemon.process.send_signal(signal.SIGSTOP)
    os.waitpid(daemon.process.pid, os.WUNTRACED)


class ClientCase(Case):
    def connect(self, *arguments, **options):
        return self.enterContext(pathdex.connect(*arguments, **options))

    def certify(self, name, subject):
        self.output("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                    "ec_paramgen_curve:P-256", "-nodes", "-days", "2", "-subj", "/CN=" + name,
                    "-addext", "subjectAltName=" + subject, "-keyout", name + ".key",
                    "-out", name + ".pem")
        return self.folder / (name + ".pem")

    def serve_endless(self, *flags, **options):
        """On this graph, the count that `count_forever` asks for takes minutes."""
        links = "".join(f"L\t{a}\t+\t{b}\t+\n" for a in "ab" for b in "ab")
        self.write("x.gfa", f"S\ta\tA\nS\tb\tA\n{links}S\tc\t{'GC' * 300000}\n")
        self.build("x", "mem", "x.gfa")
        return self.serve("x.pdx", *flags, **options)

    def count_forever(self, client, **options):
        return client.mem_find("x", ["GN" * 30000], min_length=1, **options).counts()

    def await_queries(self, daemon, count):
        """Until the daemon has that many that wait or run."""
        with pathdex.connect(daemon.address) as watcher:
            await_that(lambda: watcher.stats()["queries"] == count)
