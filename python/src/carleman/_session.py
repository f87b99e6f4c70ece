"""Waits for Java's work, while showing its progress and listening for Ctrl-C."""

import json
import sys
import threading
import time
import weakref
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

from carleman._arrays import Array, Callbacks, from_java
from carleman._jvm import Java, bridge, call, is_running, translated

Progress: TypeAlias = bool | Callable[[str, float], object] | None

_POLL_MILLISECONDS = 50
# Unless the bar was asked for, work that ends within this many seconds shows none.
_QUIET_SECONDS = 0.5


class Contents(NamedTuple):
    """What Java has computed: arrays by name, and a tree of everything else."""

    arrays: dict[str, Array]
    fields: dict[str, Any]


class Session:
    """A Java object with its own threads. Calls from several Python threads take turns."""

    def __init__(self, kind: str, threads: int | None = None) -> None:
        if threads is not None and threads < 1:
            raise ValueError(f"threads={threads}: must be at least 1.")
        self._java = call(lambda: bridge(kind)(int(threads or 0)))
        self._lock = threading.Lock()
        self._closer = weakref.finalize(self, _close, self._java)

    def run(self, start: Callable[[Java], Java], progress: Progress, *callbacks: Callbacks) -> Contents:
        """Starts a Java Task on the object, and returns its results. The GIL is released while it runs."""
        with self._lock:
            if not self._closer.alive:
                raise ValueError("this object has been closed. Make another.")
            task = call(lambda: start(self._java))
            _wait(task, _Display(progress), callbacks)
            if (thrown := task.error()) is not None:
                raise translated(thrown)
            return call(
                lambda: Contents(
                    {str(name): from_java(array) for name, array in task.arrays().items()},
                    json.loads(str(task.fields())),
                )
            )

    def close(self) -> None:
        """Ends the threads, and closes any files."""
        self._closer()


def _close(java: Java) -> None:
    if is_running():
        java.close()


def _wait(task: Java, display: "_Display", callbacks: tuple[Callbacks, ...]) -> None:
    try:
        has_ended = False
        while not has_ended:
            display.update(task)
            has_ended = task.waitFor(_POLL_MILLISECONDS)
            for each in callbacks:
                if each.error is not None:
                    raise each.error
        display.finish()
    except BaseException:
        task.cancel()
        while not task.waitFor(_POLL_MILLISECONDS):
            pass
        for each in callbacks:
            each.error = None
        raise
    finally:
        display.clear()


class _Display:
    """Draws a bar on standard error, or passes the progress to a function."""

    def __init__(self, progress: Progress) -> None:
        self._function = progress if callable(progress) else None
        is_watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self._draws = self._function is None and (is_watched if progress is None else bool(progress))
        self._shown_from = time.monotonic() + (_QUIET_SECONDS if progress is None else 0)
        self._line = ""

    def update(self, task: Java) -> None:
        if self._function is not None:
            latest = task.progress()
            self._function(str(latest.message()), float(latest.fraction()))
        elif self._draws and time.monotonic() >= self._shown_from:
            line = str(task.bar())
            if line != self._line:
                self._line = line
                print("\r" + line, end="", file=sys.stderr, flush=True)

    def finish(self) -> None:
        if self._function is not None:
            self._function("Finished", 1.0)

    def clear(self) -> None:
        if self._line:
            print("\r" + " " * len(self._line) + "\r", end="", file=sys.stderr, flush=True)
