"""The Python examples of the README and the manual."""

import re
import shutil

import numpy as np
import pytest

import carleman
from support import ROOT, error

pytest.importorskip("matplotlib")
pytest.importorskip("xarray")


def run_examples(page, **names):
    """Runs the Python blocks of a page in turn, and returns their variables."""
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)
    assert blocks
    for block in blocks:
        exec(compile(block, page, "exec"), names)
    return names


def test_the_readme(folder):
    shutil.copytree(ROOT / "data", folder / "data")
    names = run_examples("README.md")
    assert error(names["result"].image, names["scan"].truth) < 0.03


def test_the_python_page():
    names = run_examples("docs/python.md")
    truth = names["scan"].truth
    assert error(names["result"].image, truth) < 1e-3
    assert error(names["series"].image[1], 2 * truth) < 1e-3
    assert 1e-3 < error(names["slower"].image, truth) < 0.05
    assert names["errors"].shape == (3,)
    assert names["errors"].max() < 0.05
    assert error(names["nonnegative"], truth) < error(names["tikhonov"], truth) < 0.2
    assert names["again"].trusted


def test_the_results_page():
    quick = {"medium.nonlinearity": 0, "simulate.points": 33, "image.points": 33, "output.report": False}
    carleman.run(ROOT / "data/disc.yaml", quick, out="results/disc")
    shutil.copytree("results/disc", "results/scan")
    names = run_examples("docs/results.md", plt=pytest.importorskip("matplotlib.pyplot"))
    np.testing.assert_allclose(names["p"], names["image"], atol=1e-6)


def test_the_gas_challenge(folder):
    shutil.copy(ROOT / "data/light.yaml", folder)
    run_examples("docs/gas-challenge.md")
    blocks = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/gas-challenge.md").read_text("utf-8"), re.DOTALL)
    (folder / "job.yaml").write_text("".join(blocks), "utf-8")
    study = carleman.study("job.yaml", out="challenge")
    assert [row["message"] for row in study.rows] == [""] * 3
    truths = [so2 for last in (0.8, 0.85, 0.9) for so2 in (0.6, 0.6, last, last) for _ in ("deep", "shallow")]
    np.testing.assert_allclose([row["so2"] for row in study.regions], truths, atol=0.05)
    assert study.regions[-1]["case"] == "mouse3"
    assert study.regions[-1]["time"] == 180
    assert (folder / "challenge/regions.png").exists()

    first = carleman.run("challenge/runs/mouse1/config.yaml", {"data.frames": [0, 1, 2]})
    assert first.regions[0]["so2"] == pytest.approx(study.regions[0]["so2"], abs=1e-6)
    assert first.to_xarray("fluence").dims == ("wavelength", "y", "x")
