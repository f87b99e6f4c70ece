"""Starts Java inside this process, and turns its exceptions into Python's."""

import functools
import os
import re
import shlex
import threading
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

import jpype

from carleman._installation import BUNDLE, OLDEST_JAVA, java_home, unusable

Java: TypeAlias = Any
"""An object or a class of Java, whose type Python cannot know."""

T = TypeVar("T")

_KERNELS = "*VectorKernels::*"
_OPTIONS = [
    # Signals stay with Python, so that Ctrl-C raises KeyboardInterrupt.
    "-Xrs",
    # This lets the kernels load the Vector API without the warning that --add-modules prints.
    "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
    # Without this, Java 24 and later warn of JPype's native library.
    "--enable-native-access=ALL-UNNAMED",
    "-Djava.awt.headless=true",
    "-XX:+IgnoreUnrecognizedVMOptions",
    "-XX:MaxRAMPercentage=75",
    "-XX:+UseTransparentHugePages",
    "-XX:-UsePerfData",
    # JPype asks for a full collection whenever Python's memory has grown, which takes longer than a frame.
    "-XX:+DisableExplicitGC",
    "-Xlog:disable",
    # As in the launcher, the kernels are compiled early and once, and their own helpers are inlined.
    "-XX:CompileCommand=quiet",
    f"-XX:CompileCommand=dontinline,{_KERNELS}",
    f"-XX:CompileCommand=CompileThresholdScaling,{_KERNELS},0.02",
    "-XX:CompileCommand=inline,*VectorKernels$*::*",
]
# Java's default collector is no faster for single frames, and its heap grows to gigabytes.
_COLLECTOR = ["-XX:+UseSerialGC"]
# This young generation holds the garbage of several frames. A smaller one made a ring's frame up to 30 % slower.
_HEAP = ["-Xmn256m", "-Xms320m"]
_DEBIAN_JAR = "/usr/share/java/org.jpype.jar"
_EXCEPTIONS = {"INPUT": ValueError, "MEMORY": MemoryError, "FILE": OSError, "PROGRAM": RuntimeError}

_starting = threading.Lock()
_process: int | None = None


def start() -> None:
    """Makes sure that Java is running in this process, with Carleman's classes."""
    global _process
    with _starting:
        if _process is None:
            _load()
            _process = os.getpid()
    if _process != os.getpid():
        raise RuntimeError(
            "Java does not survive a fork, and was started before this process was forked. "
            'Start workers with multiprocessing.get_context("spawn").'
        )


def is_running() -> bool:
    """Returns whether Java was started by this very process, and has not ended."""
    return _process == os.getpid() and bool(jpype.isJVMStarted())


def _load() -> None:
    if jpype.isJVMStarted():
        if jpype.getJVMVersion()[0] < OLDEST_JAVA:
            raise unusable("another library has already started an older one")
    else:
        home = java_home()
        libraries = [*home.glob("lib/server/libjvm.*"), *home.glob("bin/server/jvm.dll")]
        if not libraries:
            raise unusable(f"{home} lacks the library of its virtual machine")
        # Debian keeps JPype's own jar apart from it, where JPype does not look.
        support = [_DEBIAN_JAR] if jpype.__file__.startswith("/usr/lib/") and os.path.isfile(_DEBIAN_JAR) else []
        jpype.startJVM(*_options(), jvmpath=str(libraries[0]), classpath=support, interrupt=False)
        if threading.current_thread() is not threading.main_thread():
            # At exit Java would wait for the thread that started it. Its next call attaches it again, as a daemon.
            jpype.java.lang.Thread.detach()
    # Unlike the class path at the start, this takes any characters.
    jpype.addClassPath(str(BUNDLE / "carleman.jar"))
    jpype.JClass("carleman.app.internal.python.Session").keepSetups()


def _options() -> list[str]:
    """Returns ours and the user's. Java refuses two collectors or contradictory sizes, so ours give way."""
    own = shlex.split(os.environ.get("JAVA_OPTS", ""), posix=os.name == "posix")
    stated = " ".join([*own, os.environ.get("JAVA_TOOL_OPTIONS", ""), os.environ.get("_JAVA_OPTIONS", "")])
    if re.search(r"-XX:[+-]Use\w+GC\b|-XX:(Flags|VMOptionsFile)=", stated):
        return [*_OPTIONS, *own]
    return [*_OPTIONS, *_COLLECTOR, *([] if re.search(r"-Xm[nsx]|HeapSize|MaxRAM", stated) else _HEAP), *own]


def bridge(name: str) -> Java:
    """Returns one of the Java classes that serve this package."""
    start()
    return _class(f"carleman.app.internal.python.{name}")


@functools.cache
def _class(name: str) -> Java:
    return jpype.JClass(name)


def call(action: Callable[[], T]) -> T:
    """Runs an action that uses Java. A failure has the command line's message, and no trace of Java's stack."""
    start()
    try:
        return action()
    except jpype.JException as thrown:
        error = translated(thrown)
    raise error


def translated(thrown: Java) -> Exception:
    """Returns the Python exception for one of Java. With CARLEMAN_DEBUG, it also shows where that was thrown."""
    failure = _class("carleman.app.internal.cli.Failure").of(thrown)
    trace = f"\n{thrown.stacktrace()}" if "CARLEMAN_DEBUG" in os.environ else ""
    return _EXCEPTIONS[str(failure.kind())](f"{failure.message()}{trace}")
