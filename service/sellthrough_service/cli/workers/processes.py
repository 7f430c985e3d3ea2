"""Workers on this machine.

A `ProcessPoolExecutor` would lose every job with one process, and may hang if that process was
half way through its answer. So each process has its own pipe, and a thread that tends it.
"""

import multiprocessing
import os
import pickle
import signal
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from multiprocessing.connection import Connection
from queue import LifoQueue

# A fork would copy the locks that other threads hold.
_SPAWN = multiprocessing.get_context("spawn")


class Processes:
    """Each starts with its first job."""

    def __init__(self, count: int) -> None:
        self._threads = ThreadPoolExecutor(count)
        self._workers = [_Worker() for _ in range(count)]
        self._idle: LifoQueue[_Worker] = LifoQueue()
        for worker in self._workers:
            self._idle.put(worker)

    def submit(self, parcel: bytes) -> Future[bytes]:
        return self._threads.submit(self._run, parcel)

    def receive(self, future: Future[bytes]) -> bytes | None:
        return future.result() or None

    def size(self) -> int:
        return len(self._workers)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._workers:
            worker.interrupt()
        self._threads.shutdown()
        for worker in self._workers:
            worker.stop()

    def _run(self, parcel: bytes) -> bytes:
        worker = self._idle.get()
        try:
            return worker.run(parcel)
        finally:
            self._idle.put(worker)


class _Worker:
    def __init__(self) -> None:
        self._process: multiprocessing.process.BaseProcess | None = None

    def run(self, parcel: bytes) -> bytes:
        """Empty if the process was lost."""
        if not (self._process and self._process.is_alive()):
            self._start()
        try:
            self._pipe.send_bytes(parcel)
            return self._pipe.recv_bytes()
        except (EOFError, OSError):
            self.stop()
            return b""

    def interrupt(self) -> None:
        if process := self._process:
            process.kill()

    def stop(self) -> None:
        if process := self._process:
            self._process = None
            process.kill()
            process.join()
            self._pipe.close()

    def _start(self) -> None:
        self.stop()
        # The cores are shared out already.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        self._pipe, theirs = _SPAWN.Pipe()
        with theirs:
            process = _SPAWN.Process(target=_work, args=(theirs,), daemon=True)
            process.start()
        self._process = process


def _work(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The command hears it too, and ends us.
    with suppress(EOFError, ConnectionError):  # The command has gone.
        while True:
            pipe.send_bytes(pickle.loads(pipe.recv_bytes()))
