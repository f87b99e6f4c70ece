"""The forward operator, against exact waves and another solver's data."""

import numpy as np
import pytest
from scipy.signal import fftconvolve
from scipy.sparse.linalg import LinearOperator

import carleman
from support import (
    RATE,
    REFERENCE,
    SAMPLES,
    SPEED,
    WIDTH,
    blob,
    error,
    exact,
    needs_reference,
    on_pixels,
    ring,
    scanner,
)

TIMES = np.arange(SAMPLES) / RATE
SPAN = [-0.006, 0.006]
LAYOUTS = {
    "ring": {"ring": {"radius": 0.012, "count": 96}},
    "arc": {"ring": {"radius": 0.012, "count": 51, "first_angle": "-45 deg", "last_angle": "225 deg"}},
    "line": {"line": {"from": [-0.01, -0.007], "to": [0.01, -0.007], "count": 64}},
    "plane": {"plane": {"x": SPAN, "y": SPAN, "z": -0.005, "count": [12, 9]}},
    "bowl": {"bowl": {"radius": 0.012, "count": 100}},
}


def assert_adjoint(a):
    random = np.random.default_rng(1)
    x, y = random.normal(size=a.shape[1]), random.normal(size=a.shape[0])
    # Random data alone are nearly orthogonal to Ax, and the test would then divide by almost nothing.
    y += (a @ x) / np.std(a @ x)
    assert (a @ x) @ y == pytest.approx(x @ (a.T @ y), rel=1e-5)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_exact_wave_and_has_an_exact_adjoint(layout):
    volume = {"domain.z": [-0.003, 0.004], "image.points": [41, 34, 24]} if layout in ("plane", "bowl") else {}
    a = carleman.operator(scanner(sensors=LAYOUTS[layout]), volume, samples=SAMPLES)
    assert isinstance(a, LinearOperator)
    assert error(a @ on_pixels(a).ravel(), exact(a.positions, TIMES).ravel()) < 3e-3
    assert_adjoint(a)


@pytest.mark.parametrize("start", [3.37e-6, -1e-6])
def test_the_start_time_the_response_and_dead_channels_are_modelled(start):
    response = np.array([0.5, 0.3, 0.2])
    keys = {"start_time": start, "impulse_response": response, "impulse_response_origin": 0, "dead_channels": [2]}
    a = carleman.operator(scanner(**keys), samples=150)
    expected = sum(weight * exact(ring(), start + TIMES[:150] - lag / RATE) for lag, weight in enumerate(response))
    expected[2] = 0
    assert error(a.forward(on_pixels(a)), expected) < 1e-3
    assert_adjoint(a)


def test_each_sensor_may_have_its_own_response():
    responses = np.zeros((96, 9))
    responses[np.arange(96), 3 + np.arange(96) % 3] = 1
    a = carleman.operator(scanner(impulse_response=responses), samples=SAMPLES)
    assert error(a.forward(on_pixels(a)), fftconvolve(exact(ring(), TIMES), responses, "same", axes=1)) < 3e-3
    assert_adjoint(a)


def test_spherical_waves_come_from_the_integral_across_the_plane():
    far = ring(32, 0.04)
    a = carleman.operator(scanner(sensors=far, propagation="spherical", start_time=20e-6), samples=150)
    in_space = exact(np.column_stack([far, np.full(32, 0.5e-3)]), 20e-6 + TIMES[:150])
    assert error(a.forward(np.sqrt(np.pi) * WIDTH * on_pixels(a)), in_space) < 0.03
    assert_adjoint(a)


def test_a_simulated_scanner_in_tissue_gives_its_simulated_data():
    config = scanner()
    del config["data"]
    config["medium"]["sound_speed"] = lambda x, y: SPEED + 60 * np.exp(-(x**2 + y**2) / 2e-3**2)
    config["simulate"] = {"source": blob, "points": 49, "sensors": ring(24, 0.008), "band": ["0.1 MHz", "0.6 MHz"]}
    a = carleman.operator(config)
    assert error(a.forward(on_pixels(a)), carleman.simulate(config).traces) < 0.03
    assert_adjoint(a)


def test_matrices_and_any_scale_work():
    a = carleman.operator(scanner(), samples=SAMPLES)
    x = on_pixels(a).ravel()
    both = a @ np.column_stack([x, 1e-30 * x])
    np.testing.assert_allclose(both[:, 1], 1e-30 * both[:, 0], atol=1e-36)
    np.testing.assert_array_equal(a.backward(both[:, 0].reshape(96, -1)).ravel(), a.H @ both[:, 0])


@pytest.mark.parametrize(
    ("overrides", "samples", "message"),
    [
        ({}, None, "number of samples"),
        ({}, 0, "at least 8 samples"),
        ({"data.sensors.ring.count": None}, 200, "data.sensors: .* count"),
        ({"medium.sound_speed": "auto"}, 200, "medium.sound_speed: without a scan"),
        ({"data.start_time": {"fit": [0, 1e-6]}}, 200, "data.start_time: without a scan"),
        ({"data.impulse_response": "auto"}, 200, "data.impulse_response: "),
        ({"medium.nonlinearity": "-w^3"}, 200, "medium: a nonlinear wave"),
        ({"data.sampling_rate": 10}, 200, "Check the units"),
    ],
)
def test_an_operator_that_cannot_be_made_is_refused(overrides, samples, message):
    with pytest.raises(ValueError, match=message):
        carleman.operator(scanner(), overrides, samples=samples)


def test_a_bad_vector_is_refused_and_the_next_product_works():
    a = carleman.operator(scanner(), samples=SAMPLES)
    with pytest.raises(ValueError, match="the image holds NaN"):
        a @ np.full(a.shape[1], np.nan)
    with pytest.raises(ValueError, match="the pressure holds Infinity"):
        a.T @ np.full(a.shape[0], np.inf)
    with pytest.raises(ValueError, match=r"needs the shape \(41, 49\)"):
        a.forward(np.ones((49, 41)))
    with pytest.raises(ValueError):
        a @ np.ones(5)
    assert not np.any(a @ np.zeros(a.shape[1], dtype=int))


@needs_reference
def test_the_operator_gives_the_data_of_another_solver():
    config = {
        "domain": {"x": [-1, 1], "y": [-1, 1]},
        "data": {"duration": 4, "sensors": {"ring": {"radius": 1, "count": 360}}},
    }
    a = carleman.operator(config, samples=513)
    predicted = a.forward(np.load(REFERENCE / "ring/micro_two_257.npy"))
    assert error(predicted, np.load(REFERENCE / "ring/accurate_full_data.npy").T) < 1e-4
    assert_adjoint(a)
