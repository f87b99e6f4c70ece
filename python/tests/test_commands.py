"""run, simulate, solve and study, against the command line and exact solutions."""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest

import carleman
from support import (
    REFERENCE,
    ROOT,
    SPEED,
    blob,
    command_line,
    error,
    frame,
    needs_reference,
    on_pixels,
    read_json,
    ring,
)
from support import scanner as small_ring

SYNTHETIC = {
    "domain": {"x": [-0.006, 0.006], "y": [-0.006, 0.006]},
    "medium": {"sound_speed": SPEED},
    "simulate": {"source": blob, "points": 41, "sensors": ring(), "duration": 19.9e-6, "samples": 200},
}


def stable(summary):
    """Returns a summary without the fields that depend on the clock or on the folder."""
    kept = {key: value for key, value in summary.items() if key not in ("timings", "files", "seconds")}
    return kept | {"frames": [stable(row) for row in summary["frames"]]} if "frames" in summary else kept


def test_a_series_with_faults_gets_the_images_and_the_summary_of_the_command_line(folder):
    frames = np.stack([frame(), 2 * frame(), frame(), frame(1300)])
    frames[1, 7] = 0
    frames[2, 5, 50] = np.nan
    np.save("scan.npy", frames)
    Path("job.yaml").write_text(json.dumps(small_ring(pressure="scan.npy") | {"output": {"report": False}}))
    assert command_line("run", folder / "job.yaml", "--out", "out").returncode == 3
    before = set(folder.rglob("*"))

    with pytest.warns(carleman.UntrustedWarning, match="cannot be trusted") as caught:
        result = carleman.run("job.yaml")

    assert caught[0].filename == __file__
    np.testing.assert_array_equal(result.image, np.load("out/image.npy"))
    assert stable(result.summary) == stable(read_json("out/summary.json"))
    assert result.findings == result.summary["findings"]
    assert {"bad_channels", "bad_frame"} <= {finding.code for finding in result.findings}
    assert not result.trusted
    assert error(result.image[0], on_pixels(result)) < 2e-3
    assert set(folder.rglob("*")) == before


def test_a_folder_holds_the_usual_files_and_reproduces_a_run_on_arrays():
    config = small_ring(pressure=frame(), sensors={"file": 1e3 * ring(), "unit": "mm"})
    result = carleman.run(config, {"output.formats": ["hdf5", "tiff"]}, out="out")
    assert {"image.npy", "image.png", "image.h5", "report.html", "config.yaml"} <= set(result.summary["files"])
    assert result.summary == read_json("out/summary.json")
    assert set(result.arrays) == {"image"}
    assert carleman.run(config, {"truth": "out/image.tif"}).summary["relative_error"] < 1e-6
    np.testing.assert_array_equal(result.image, np.load("out/image.npy"))
    np.testing.assert_array_equal(result.image, carleman.run(config).image)
    np.testing.assert_allclose(carleman.run("out/config.yaml", out="out").image, result.image, atol=1e-9)


def test_files_of_the_user_are_replaced_only_by_force():
    Path("out").mkdir()
    Path("out/image.npy").write_text("mine")
    config = small_ring(pressure=frame()) | {"output": {"report": False}}
    with pytest.raises(ValueError, match="did not write"):
        carleman.run(config, out="out")
    assert Path("out/image.npy").read_text() == "mine"
    carleman.run(config, out="out", force=True)
    assert np.load("out/image.npy").shape == (41, 49)


def test_a_function_is_a_source_and_its_simulation_can_be_run():
    simulation = carleman.simulate(SYNTHETIC)
    assert error(simulation.traces, frame()) < 1e-3
    np.testing.assert_allclose(simulation.positions, ring())
    np.testing.assert_allclose(simulation.time[[1, -1]], [1e-7, 19.9e-6])
    np.testing.assert_allclose(simulation.truth, on_pixels(simulation), atol=1e-12)
    result = carleman.run(pickle.loads(pickle.dumps(simulation)).config)
    assert result.summary["relative_error"] < 2e-3
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(result)).image, result.image)


def test_a_function_equals_its_formula_and_is_saved_as_samples():
    small = {"domain": {"x": [-1, 1], "y": [-1, 1]}, "output": {"report": False}, "method": "time-reversal"}
    formulas = {
        "simulate.source": "exp(-((x-0.2)^2+y^2)/0.04)",
        "medium.sound_speed": "1+0.1*exp(-(x^2+(y-0.1)^2)/0.1)",
    }
    functions = {
        "simulate.source": lambda x, y: np.exp(-((x - 0.2) ** 2 + y**2) / 0.04),
        "medium.sound_speed": lambda x, y: 1 + 0.1 * np.exp(-(x**2 + (y - 0.1) ** 2) / 0.1),
    }
    small["simulate"] = {"points": 33}
    result = carleman.run(small, functions, out="out")
    assert error(result.image, carleman.run(small, formulas).image) < 1e-6
    assert error(carleman.run("out/config.yaml").image, result.image) < 1e-3


def test_an_exception_in_a_function_is_raised_again():
    def broken(x, y):
        raise KeyError("mine")

    with pytest.raises(KeyError, match="mine"):
        carleman.simulate(SYNTHETIC, {"simulate.source": broken})


def test_cauchy_data_of_a_nonlinear_wave_pass_through_arrays():
    overrides = {"simulate.points": 33, "simulate.source.amplitude": 2, "output.internals": True}
    simulation = carleman.simulate(ROOT / "data/nonlinear.yaml", overrides)
    assert simulation.traces.shape[:2] == simulation.neumann.shape[:2] == (4, 33)
    result = carleman.run(simulation.config)
    assert result.trusted
    assert result.summary["iterations"] > 1
    series = np.tensordot(result.arrays["internals/basis"][:, 0], result.arrays["internals/W"], 1)
    assert error(series, result.image) < 1e-6


def test_unmixed_maps_stay_in_memory():
    overrides = {"simulate.points": 33, "image.points": 33, "method": "backprojection", "output.report": False}
    in_memory = carleman.run(ROOT / "data/spectra.yaml", overrides)
    carleman.run(ROOT / "data/spectra.yaml", overrides, out="out")
    assert set(in_memory.arrays) == {"image", "unmixed", "thb", "so2"}
    for name, array in in_memory.arrays.items():
        np.testing.assert_array_equal(array, np.load(f"out/{name}.npy"))


def test_an_elliptic_problem_is_solved():
    config = {"domain": {"x": [-1, 1], "y": [0, 1]}, "points": [41, 21], "equation": {"F": "u^2"}, "exact": "x^2 - y"}
    result = carleman.solve(config)
    assert result.trusted
    assert error(result.image, result.x**2 - result.y[:, None]) < 1e-6


def test_a_study_sweeps_arrays_and_reuses_cases_by_their_content():
    config = small_ring() | {"truth": blob, "method": "backprojection", "output": {"report": False}}
    config["sweep"] = {"data.pressure": [frame(), 2 * frame()], "noise": {"level": np.array([0, 0.05])}}
    study = carleman.study(config)
    assert study.sweep["noise.level"] == [0, 0.05]
    np.testing.assert_allclose([row["relative_error"] for row in study.rows], [0, 0, 1, 1], atol=0.06)

    config["truth"] = "0.001 + x"
    assert carleman.study(config, out="out").summary["computed"] == 4
    config["sweep"]["data.pressure"][1] = 3 * frame()
    assert carleman.study(config, out="out").summary["reused"] == 2
    assert carleman.study("out/config.yaml", out="out").summary["reused"] == 4


def test_bad_input_has_the_message_of_the_command_line(folder):
    Path("job.yaml").write_text("domain: {x: [-1, 1], y: [-1, 1]}\nmedium: {sound_sped: 1}\n")
    with pytest.raises(ValueError) as caught:
        carleman.run(Path("job.yaml"))
    assert f"error: {caught.value}\n" == command_line("run", folder / "job.yaml").stderr
    assert caught.value.__context__ is None


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"medium.speed": np.ones((3, 3))}, "medium.speed: unknown key"),
        ({"method": np.ones(3)}, "method: expected a value of the form"),
        ({"data.pressure": blob}, "data.pressure: a function cannot stand here"),
        ({"data.pressure": frame() + 0j}, "data.pressure: expected real numbers"),
        ({"data.pressure": [[1, 2], [3]]}, "data.pressure: its rows differ"),
        ({"data.pressure": np.ones((96, 0))}, "data.pressure: the array is empty"),
        ({"data.pressure": frame()[:50]}, "there are 96 sensors, but no axis"),
        ({"data.pressure": frame() * np.nan}, "holds NaN"),
        ({"data.pressure": "absent.npy"}, "absent.npy does not exist"),
        ({"data.sampling_rate": None}, "data.sampling_rate: the sampling in time is not known"),
        ({"data.sampling_rate": float("nan")}, "data.sampling_rate: "),
        ({"image.points": object()}, "image.points: expected real numbers"),
        ({"truth": lambda x, y: x[0]}, "truth: the function returned the shape"),
        ({"truth": lambda x, y: x * np.nan}, "truth: the function returned NaN"),
    ],
)
def test_a_mistake_in_a_dictionary_names_its_key(overrides, message):
    with pytest.raises(ValueError, match=message):
        carleman.run(small_ring(pressure=frame()), overrides)


def test_lists_and_numbers_may_be_of_numpy():
    plain = small_ring(pressure=frame(), dead_channels=[3, 4], sensors=ring().tolist())
    varied = small_ring(pressure=frame().tolist(), dead_channels=np.arange(3, 5), sensors=list(ring()))
    varied |= {"image": {"points": np.array([49, 41])}, "medium": {"sound_speed": np.float32(SPEED)}, "check": np.True_}
    varied["domain"]["y"] = (np.float64(-0.005), np.array(0.005))
    np.testing.assert_array_equal(carleman.run(varied, threads=1).image, carleman.run(plain).image)


@needs_reference
@pytest.mark.filterwarnings("ignore::carleman.UntrustedWarning")
@pytest.mark.parametrize("name", ["layouts/line", "mistakes/wrong-speed"])
def test_reference_scans_get_the_results_of_the_command_line(name):
    job = REFERENCE / name / "job.yaml"
    status = command_line("run", job, "--out", "out", "--set", "output.report=false").returncode
    result = carleman.run(job)
    assert status == (0 if result.trusted else 3)
    np.testing.assert_array_equal(result.image, np.load("out/image.npy"))
    assert stable(result.summary) == stable(read_json("out/summary.json"))
