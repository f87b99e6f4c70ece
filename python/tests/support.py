"""Exact waves, a small scanner, and the command line."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.special import j0

ROOT = Path(__file__).resolve().parents[2]
REFERENCE = Path(os.environ.get("REFERENCE_DATA", "missing"))
needs_reference = pytest.mark.skipif(not REFERENCE.is_dir(), reason="REFERENCE_DATA names no folder")

SPEED = 1500.0
RATE = 10e6
SAMPLES = 200
WIDTH = 1e-3
CENTRE = np.array([2e-3, -1e-3, 0.5e-3])


def blob(*coordinates):
    """The initial pressure of all exact waves: a Gaussian off the centre."""
    return np.exp(-sum((x - c) ** 2 for x, c in zip(coordinates, CENTRE, strict=False)) / WIDTH**2)


def on_pixels(holder):
    """Returns the blob on the pixels of a result or an operator."""
    axes = [holder.x, holder.y] + ([] if holder.z is None else [holder.z])
    return blob(*np.meshgrid(*axes, indexing="ij")).T


def exact(positions, times, speed=SPEED):
    """Returns the wave of the blob, [sensor, time]: d'Alembert's solution in 3-D, and a Hankel integral in 2-D."""
    r = np.linalg.norm(positions - CENTRE[: positions.shape[1]], axis=1)[:, None]
    travelled = speed * np.asarray(times)
    if positions.shape[1] == 3:
        wave = sum((r + s) * np.exp(-((r + s) ** 2) / WIDTH**2) for s in (travelled, -travelled)) / (2 * r)
    else:
        nodes, weights = np.polynomial.legendre.leggauss(400)
        k = 5 * (nodes + 1) / WIDTH
        spectrum = 2.5 * WIDTH * weights * k * np.exp(-((k * WIDTH) ** 2) / 4)
        wave = (j0(r * k) * spectrum) @ np.cos(np.outer(k, travelled))
    return wave * (travelled >= 0)


def ring(count=96, radius=0.012):
    angles = 2 * np.pi * np.arange(count) / count
    return radius * np.column_stack([np.cos(angles), np.sin(angles)])


def frame(speed=SPEED):
    """Returns the exact traces of the small scanner."""
    return exact(ring(), np.arange(SAMPLES) / RATE, speed)


def scanner(**data):
    """Returns the configuration of a small ring, with further keys under data."""
    return {
        "domain": {"x": ["-6 mm", "6 mm"], "y": [-0.005, 0.005]},
        "medium": {"sound_speed": SPEED},
        "data": {"sampling_rate": RATE, "sensors": {"ring": {"radius": "12 mm", "count": 96}}} | data,
        "image": {"points": [49, 41]},
    }


def error(values, expected):
    return np.linalg.norm(values - expected) / np.linalg.norm(expected)


def python(*arguments, **environment):
    """Runs this Python in a new process. An environment variable of None is removed."""
    merged = {key: value for key, value in (os.environ | environment).items() if value is not None}
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", env=merged, timeout=300)


def command_line(*arguments):
    return python("-m", "carleman", *arguments)


def read_json(path):
    return json.loads(Path(path).read_text("utf-8"))
