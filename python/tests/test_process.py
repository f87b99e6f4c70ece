"""Java inside a Python process: finding it, progress, Ctrl-C, threads, and the end of the process."""

import os
import signal
import sys
import threading
from pathlib import Path

import jpype
import numpy as np
import pytest

import carleman
from support import ROOT, command_line, error, frame, on_pixels, python, scanner

TESTS = str(Path(__file__).parent)
PRELUDE = f"import sys; sys.path.insert(0, {TESTS!r}); import carleman; from support import *\n"

# This simulation takes many minutes, and is always stopped.
ENDLESS = {
    "domain": {"x": [-1, 1], "y": [-1, 1]},
    "medium": {"nonlinearity": "-w^3"},
    "simulate": {"source": "exp(-(x^2+y^2)/0.01)", "points": 1025, "duration": 10, "samples": 100},
}


@pytest.fixture
def ctrl_c():
    """Makes SIGINT raise KeyboardInterrupt, even if a shell has started the tests in the background and ignores it."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_the_package_and_its_jar_have_one_version():
    assert command_line("--version").stdout == f"carleman {carleman.__version__}\n"
    assert all(getattr(carleman, name).__doc__ for name in carleman.__all__)


def test_ctrl_c_stops_the_work_and_leaves_no_files(folder, ctrl_c):
    def interrupt(stage, done):
        if stage.startswith("Simulating"):
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        carleman.run(ENDLESS, out="out", progress=interrupt)
    assert not list(folder.iterdir())
    assert carleman.run(scanner(pressure=frame())).trusted


def test_a_reconstructor_works_after_ctrl_c(ctrl_c):
    def interrupt(stage, done):
        if stage.startswith("Frame") and "of 100000" in stage and not stage.startswith("Frame 1 "):
            os.kill(os.getpid(), signal.SIGINT)

    reconstruct = carleman.Reconstructor(scanner(), progress=interrupt)
    expected = reconstruct(frame()).image
    with pytest.raises(KeyboardInterrupt):
        reconstruct(np.broadcast_to(frame(), (100_000, 96, 200)))
    np.testing.assert_array_equal(reconstruct([frame()] * 4).image, [expected] * 4)


def test_other_threads_run_while_java_works():
    """With the longest switch interval, the other thread can run only if the GIL is released."""
    is_waiting = threading.Event()
    has_run = []
    other = threading.Thread(target=lambda: is_waiting.wait() and has_run.append(True))

    def watch(stage, done):
        is_waiting.set()
        if has_run:
            raise InterruptedError

    interval = sys.getswitchinterval()
    other.start()
    sys.setswitchinterval(1000)
    try:
        with pytest.raises(InterruptedError):
            carleman.simulate(ENDLESS, progress=watch)
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_progress_rises_to_one_and_the_bar_is_removed(capsys):
    fractions = []
    config = scanner(pressure=np.stack([frame()] * 20), axes=["frame", "sensor", "time"])
    carleman.run(config, progress=lambda stage, done: fractions.append(done))
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1
    carleman.run(config)
    assert capsys.readouterr() == ("", "")
    carleman.run(config, progress=True)
    bars = capsys.readouterr().err.split("\r")
    assert bars[1].startswith("[")
    assert not bars[-2].strip()


def test_many_calls_leave_nothing_behind_in_java():
    """The heap is small, so keeping even half of each frame would exhaust it."""
    script = """
reconstruct = carleman.Reconstructor(scanner())
traces = frame()
for call in range(400):
    assert reconstruct(traces).trusted
"""
    ended = python("-c", PRELUDE + script, JAVA_OPTS="-Xmx32m")
    assert (ended.returncode, ended.stdout, ended.stderr) == (0, "", "")


def test_finished_runs_leave_no_threads():
    carleman.run(scanner(pressure=frame()))
    threads = jpype.java.lang.Thread.getAllStackTraces
    before = set(threads().keySet())
    result = carleman.run(scanner(pressure=np.stack([frame()] * 6)))
    assert error(result.image[5], on_pixels(result)) < 2e-3
    for thread in set(threads().keySet()) - before:
        # An idle worker of a pool that was left open would end only after a minute.
        thread.join(20_000)
        assert not thread.isAlive()


def test_java_may_start_on_another_thread_and_a_fork_is_refused(folder):
    script = """
import multiprocessing, threading
thread = threading.Thread(target=lambda: print(carleman.run(scanner(pressure=frame())).trusted))
thread.start()
thread.join()
def work():
    try:
        carleman.run(scanner(pressure=frame()))
    except RuntimeError as error:
        print("spawn" in str(error))
child = multiprocessing.get_context("fork").Process(target=work)
child.start()
child.join()
"""
    ended = python(
        "-u", "-W", "ignore", "-c", PRELUDE + script, HOME=str(folder), XDG_CACHE_HOME=None, TMPDIR=str(folder)
    )
    assert (ended.returncode, ended.stdout, ended.stderr) == (0, "True\nTrue\n", "")
    assert not list(folder.iterdir())


def test_java_that_another_library_has_started_is_used():
    script = "import jpype; jpype.startJVM(); print(carleman.run(scanner(pressure=frame())).trusted)"
    assert python("-c", PRELUDE + script).stdout == "True\n"


def fake_java(home, release, printed):
    java = home / "bin/java"
    java.parent.mkdir(parents=True)
    java.write_text(f"#!/bin/sh\necho '{printed}' >&2\n")
    java.chmod(0o755)
    if release:
        (home / "release").write_text(release)
    return str(home)


@pytest.mark.parametrize(
    ("environment", "problem"),
    [
        (lambda home: {"JAVA_HOME": None, "PATH": str(home)}, "none was found"),
        (lambda home: {"JAVA_HOME": str(home)}, "which holds none"),
        (lambda home: {"JAVA_HOME": fake_java(home, 'JAVA_VERSION="11.0.2"', "")}, "is Java 11"),
        (lambda home: {"JAVA_HOME": None, "PATH": fake_java(home, "", 'java version "1.8.0"') + "/bin"}, "is Java 8"),
        (lambda home: {"JAVA_HOME": fake_java(home, "", "Unable to locate a Java Runtime")}, "does not run"),
    ],
)
def test_a_missing_or_old_java_gets_one_sentence(folder, environment, problem):
    variables = environment(folder / "jdk")
    command = python("-m", "carleman", "--version", **variables)
    assert command.returncode == 1
    assert command.stderr.startswith("error: Carleman needs Java 17 or later, but")
    assert problem in command.stderr
    assert command.stderr.count("\n") == 1
    library = python("-c", f"import carleman; carleman.run({str(ROOT / 'data/ring.yaml')!r})", **variables)
    assert library.stderr.endswith("JavaNotFoundError: " + command.stderr.removeprefix("error: "))
    assert library.stderr.count("Traceback") == 1
