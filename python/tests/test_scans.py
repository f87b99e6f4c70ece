"""open, on each kind of file."""

from pathlib import Path

import numpy as np
import pytest
from scipy.io import savemat

import carleman
from support import RATE, REFERENCE, SAMPLES, SPEED, error, frame, needs_reference, on_pixels, ring, scanner


def test_a_bare_array_has_only_traces_until_it_is_described():
    np.save("scan.npy", frame().T)
    scan = carleman.open("scan.npy")
    np.testing.assert_array_equal(scan.traces, frame())
    assert scan.positions is scan.sampling_rate is scan.time is scan.sound_speed is scan.neumann is None
    assert "sensors" not in scan.config["data"]

    scan = carleman.open("scan.npy", {"data.sensors": ring(), "data.sampling_rate": "10 MHz", "data.start_time": 1e-6})
    np.testing.assert_array_equal(scan.positions, ring())
    np.testing.assert_allclose(scan.time, 1e-6 + np.arange(SAMPLES) / RATE)


@pytest.mark.parametrize("save", [lambda arrays: np.savez("scan.npz", **arrays), lambda a: savemat("scan.mat", a)])
def test_a_workspace_gives_a_configuration_that_runs(folder, save):
    save({"traces": frame(), "positions": ring(), "fs": RATE, "sound_speed": SPEED, "mouse": 7})
    with carleman.open(next(folder.iterdir())) as scan:
        np.testing.assert_array_equal(scan.traces, frame())
        np.testing.assert_array_equal(scan.positions, ring())
        assert (scan.sampling_rate, scan.sound_speed) == pytest.approx((RATE, SPEED))
        assert scan.metadata["mouse"] == 7
    result = carleman.run(scan.config, {"image.points": 65})
    assert error(result.image, on_pixels(result)) < 2e-3


def test_a_column_of_times_gives_the_sampling():
    header = ",".join(["time (us)", *(f"CH{sensor}" for sensor in range(96))])
    np.savetxt(
        "scan.csv", np.column_stack([2 + np.arange(SAMPLES) / 10, frame().T]), delimiter=",", header=header, comments=""
    )
    scan = carleman.open("scan.csv")
    np.testing.assert_allclose(scan.traces, frame())
    assert (scan.sampling_rate, scan.start_time) == pytest.approx((RATE, 2e-6))


def test_an_ipasc_file_gives_its_frames_one_at_a_time():
    frames = np.stack([frame(), 2 * frame()])
    light = {"wavelengths": [700, 850], "axes": ["wavelength", "sensor", "time"]}
    carleman.run(scanner(pressure=frames, **light), {"output": {"formats": "ipasc", "report": False}}, out="out")
    scan = carleman.open("out/pressure.hdf5")
    assert len(scan) == 2
    np.testing.assert_allclose(list(scan), frames, atol=1e-6)
    np.testing.assert_array_equal(scan[-1], scan.traces[1])
    np.testing.assert_allclose(scan.wavelengths, [700e-9, 850e-9])
    np.testing.assert_allclose(scan.positions, ring(), atol=1e-12)
    assert scan.sound_speed == SPEED


def test_cauchy_data_keep_their_sides():
    random = np.random.default_rng(1)
    f, g = random.normal(size=(2, 4, 17, 40))
    np.savez("box.npz", dirichlet=f, neumann=g)
    scan = carleman.open("box.npz")
    np.testing.assert_array_equal(scan.traces, f)
    np.testing.assert_array_equal(scan.neumann, g)
    alone = carleman.open("box.npz", {"data.neumann": None})
    np.testing.assert_array_equal(alone.traces, f)
    assert alone.positions is alone.neumann is None


def test_doubtful_axes_and_unreadable_frames_are_warned_of():
    noise = np.random.default_rng(1).normal(size=(3, 30, 40))
    noise[1, 0, 0] = np.nan
    np.save("one.npy", noise[0])
    with pytest.warns(carleman.CarlemanWarning, match="in doubt which axis"):
        np.testing.assert_array_equal(carleman.open("one.npy").traces, noise[0])
    scan = carleman.open({"data": {"pressure": noise, "axes": ["frame", "sensor", "time"]}})
    with pytest.warns(carleman.CarlemanWarning, match="Frame 1 is left as NaN"):
        np.testing.assert_array_equal(scan.traces[[0, 2]], noise[[0, 2]])
    assert np.isnan(scan.traces[1]).all()


def test_a_file_without_traces_is_refused():
    np.save("positions.npy", ring())
    Path("broken.npy").write_bytes(b"\x93NUMPY")
    for name, message in (("positions.npy", "no traces"), ("broken.npy", "broken.npy"), ("absent.h5", "absent.h5")):
        with pytest.raises(ValueError, match=message):
            carleman.open(name)


@needs_reference
@pytest.mark.parametrize("job", sorted(job.name for job in REFERENCE.glob("files/*.yaml")))
def test_one_scan_in_many_formats_gives_the_same_traces(job):
    expected = carleman.open(REFERENCE / "files/plain.yaml")
    scan = carleman.open(REFERENCE / "files" / job)
    common = expected.traces[:, -scan.traces.shape[1] :]
    # The files differ in their scale and precision, and a mask has its own order of sensors.
    nearest = np.linalg.norm(scan.positions[:, None] - expected.positions, axis=2).argmin(axis=1)
    assert np.corrcoef(scan.traces.ravel(), common[nearest].ravel())[0, 1] > 0.99
    assert scan.time[-1] == pytest.approx(expected.time[-1])


@needs_reference
@pytest.mark.parametrize(
    ("name", "shape", "rate"),
    [
        ("ithera/Scan_9", (256, 2030), 40e6),
        ("mouse/test_data.hdf5", (2, 256, 2030), 40e6),
        ("ipasc/CompletePipelineExample_4711_ipasc.hdf5", (128, None), None),
        ("kwave", (320, None), None),
    ],
)
def test_files_of_instruments_describe_themselves(name, shape, rate):
    scan = carleman.open(REFERENCE / name)
    assert scan.traces.shape == (*shape[:-1], shape[-1] or len(scan.time))
    assert scan.positions.shape == (shape[-2], 2)
    assert rate is None or scan.sampling_rate == pytest.approx(rate)
    assert np.ptp(scan.traces) > 0
