"""Prints what the Python package adds to Java's time, and whether its memory grows. It takes about two minutes.

Usage, on Linux and with the package installed: python benchmark.py REFERENCE_DATA
"""

import os
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import jpype
import numpy as np

import carleman

SCANNER = {
    "domain": {"x": [-1, 1], "y": [-1, 1]},
    "data": {"duration": 4, "sensors": {"ring": {"radius": 1, "count": 360}}},
}


def milliseconds(action: Callable[[], object]) -> float:
    """Returns the time that an action takes."""
    start = time.perf_counter()
    action()
    return 1e3 * (time.perf_counter() - start)


def resident_megabytes() -> float:
    """Returns the memory that this process holds now."""
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def main(folder: Path) -> None:
    """Prints the table for the data of a ring."""
    pressure = np.load(folder / "accurate_full_data.npy").T.copy()
    reconstruct = carleman.Reconstructor(SCANNER)
    frame = partial(reconstruct, pressure)
    rows = {"the first frame, with Java's compiling": f"{milliseconds(frame):.0f} ms"}

    memory = []
    for calls in (200, 1000):
        for _ in range(calls):
            frame()
        memory.append(resident_megabytes())
    rows["memory after 200 frames, and after 1000 more"] = f"{memory[0]:.0f} MB, {memory[1]:.0f} MB"

    # The two take turns, so that the machine's load affects both alike. A dictionary's text is valid YAML.
    java = jpype.JClass("carleman.app.job.Job").parse(str(SCANNER)).reconstructor()
    java_frame = partial(java.run, jpype.JArray.of(pressure))
    ours, javas = np.median([(milliseconds(frame), milliseconds(java_frame)) for _ in range(200)], axis=0)
    rows["a warm frame, one at a time"] = f"{ours:.1f} ms, {ours / javas:.2f} times that of Java's `Reconstructor`"

    # Each ρ needs a whole setup, of the same size.
    whole = [carleman.Reconstructor(SCANNER, {"carleman.rho": 1 + k / 1000}) for k in range(1, 8)]
    rows["a frame with a whole setup"] = f"{median(milliseconds(partial(r, pressure)) for r in whole):.0f} ms"
    speeds = [milliseconds(partial(frame, sound_speed=1 + k / 10_000)) for k in range(1, 9)]
    rows["a frame at another sound speed"] = f"{median(speeds[1:]):.0f} ms"

    a = carleman.operator(SCANNER, samples=pressure.shape[1])
    truth = np.load(folder / "micro_two_257.npy")
    error = np.linalg.norm(a.forward(truth) - pressure) / np.linalg.norm(pressure)
    forward = median(milliseconds(partial(a.forward, truth)) for _ in range(50))
    backward = median(milliseconds(partial(a.backward, pressure)) for _ in range(50))
    rows["the forward operator, and its adjoint"] = f"{forward:.0f} ms, {backward:.0f} ms"
    rows["the operator's traces against the data"] = f"an error of {error:.1e}"

    print("| ring of 360 sensors, 257² pixels | figure |\n| --- | --- |")
    for name, figure in rows.items():
        print(f"| {name} | {figure} |")


if __name__ == "__main__":
    main(Path(sys.argv[1], "ring"))
