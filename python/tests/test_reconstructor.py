"""Frames in memory, on one setup."""

import gc
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import carleman
from support import SPEED, error, frame, on_pixels, ring, scanner


@pytest.fixture(scope="module")
def reconstruct():
    with carleman.Reconstructor(scanner()) as reconstructor:
        reconstructor(frame())
        yield reconstructor


def test_frames_get_the_results_of_a_run(reconstruct):
    frames = np.stack([scale * frame() for scale in range(1, 7)])
    frames[4, 11] *= -1
    expected = carleman.run(scanner(pressure=frames))
    result = reconstruct(frames.reshape(2, 3, 96, -1))
    np.testing.assert_array_equal(result.image, expected.image.reshape(2, 3, 41, 49))
    assert result.findings == expected.findings
    assert result.findings[0]["frames"] == [4]
    assert result.summary.keys() == expected.summary.keys() - {"timings"}
    assert error(result.image[0, 1], 2 * on_pixels(result)) < 2e-3
    assert reconstruct(frames[:1]).image.shape == (1, 41, 49)


@pytest.mark.parametrize("dtype", ["f2", "f4", ">f8", np.longdouble, "i2", ">i4", "i8", "u2", "u8"])
def test_any_real_type_order_and_stride_gives_the_same_image(reconstruct, dtype):
    counts = np.rint(4000 * frame()) + 1000
    expected = reconstruct(counts).image
    typed = counts.astype(dtype)
    spaced = np.zeros((192, 600), dtype)[::-2, 1::3]
    spaced[:] = typed
    unaligned = np.frombuffer(b"-" + typed.tobytes(), dtype, offset=1).reshape(typed.shape)
    for array in (typed, np.asfortranarray(typed), spaced, unaligned):
        np.testing.assert_array_equal(reconstruct(array).image, expected)
        np.testing.assert_array_equal(array, counts)


def with_value(value):
    traces = frame()
    traces[7, 20] = value
    return traces


BAD_FRAMES = {
    "transposed": (frame().T, "sensors"),
    "fewer sensors": (frame()[1:], "sensors"),
    "one trace": (frame()[0], r"\[sensor, time\]"),
    "a number": (3.0, r"\[sensor, time\]"),
    "no frames": (np.ones((0, 96, 200)), "empty"),
    "text": ("scan.npy", "real numbers"),
    "complex": (frame() + 0j, "real numbers"),
    "NaN": (with_value(np.nan), r"NaN at index \[7, 20\]"),
    "infinity": (with_value(np.inf), "Infinity at index"),
    "masked": (np.ma.masked_equal(with_value(9), 9), r"NaN at index \[7, 20\]"),
    "NaN in a series": (np.stack([frame()] * 5 + [with_value(np.nan)] + [frame()] * 3), "frame 5.* NaN"),
}


@pytest.mark.parametrize(("bad", "message"), BAD_FRAMES.values(), ids=BAD_FRAMES)
def test_a_bad_frame_is_refused_and_the_next_call_works(reconstruct, bad, message):
    for reconstructor in (reconstruct, carleman.Reconstructor(scanner())):
        with pytest.raises(ValueError, match=message) as caught:
            reconstructor(bad)
        assert caught.value.__context__ is None
        assert "java" not in str(caught.value).lower()
        result = reconstructor(frame())
        assert error(result.image, on_pixels(result)) < 2e-3


def test_only_a_trusted_image_fixes_the_shape():
    reconstruct = carleman.Reconstructor(scanner(sensors={"ring": {"radius": 0.012}}))
    with pytest.warns(carleman.UntrustedWarning):
        assert not reconstruct(frame().T).trusted
    assert reconstruct(frame()).trusted
    with pytest.raises(ValueError, match="prepared for 96 sensors and 200 samples"):
        reconstruct(frame()[:, :150])


def test_the_sound_speed_may_change_between_calls(reconstruct):
    for speed in (1480, 1520.0, "1490 m/s"):
        number = float(str(speed).split()[0])
        result = reconstruct(frame(number), sound_speed=speed)
        assert result.summary["settings"]["sound_speed"] == number
        assert error(result.image, on_pixels(result)) < 2e-3
    with pytest.raises(ValueError, match="medium.sound_speed"):
        reconstruct(frame(), sound_speed=-1)
    assert reconstruct(frame()).summary["settings"]["sound_speed"] == SPEED


def test_the_first_frames_determine_what_is_auto():
    reconstruct = carleman.Reconstructor(scanner(), {"medium.sound_speed": "auto"})
    found = reconstruct(frame(1470)).summary["fitted"]
    assert found["medium.sound_speed"] == pytest.approx(1470, abs=3)
    assert reconstruct(frame(1472)).summary["fitted"] == found


def test_arrays_of_the_configuration_are_copied_and_frames_are_not_kept():
    positions = ring()
    reconstruct = carleman.Reconstructor(scanner(sensors=positions))
    positions[:] = 0
    traces = frame()
    result = reconstruct(traces)
    assert error(result.image, on_pixels(result)) < 2e-3
    kept = weakref.ref(traces)
    del traces
    gc.collect()
    assert kept() is None


def test_threads_may_share_a_reconstructor(reconstruct):
    frames = [scale * frame() for scale in range(1, 9)]
    with ThreadPoolExecutor(4) as pool:
        images = [result.image for result in pool.map(reconstruct, frames)]
    np.testing.assert_array_equal(images, reconstruct(frames).image)


def test_a_closed_reconstructor_says_so():
    with carleman.Reconstructor(scanner()) as reconstruct:
        pass
    with pytest.raises(ValueError, match="closed"):
        reconstruct(frame(), sound_speed=1480)
