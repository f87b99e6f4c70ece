"""Pictures, labelled arrays and notebook cards."""

import numpy as np
import pytest

import carleman
from carleman import _display
from support import CENTRE, RATE, SAMPLES, blob, exact, frame, scanner

pyplot = pytest.importorskip("matplotlib.pyplot")
pytest.importorskip("xarray")


@pytest.fixture(autouse=True)
def figures():
    yield
    pyplot.close("all")


@pytest.fixture(scope="module")
def result():
    light = {"wavelengths": [700, 850], "axes": ["wavelength", "sensor", "time"]}
    spectra = [["wavelength", "hbo2", "hb"], [700, 1, 3], [850, 2, 1]]
    return carleman.run(scanner(pressure=np.stack([2 * frame(), 1.5 * frame()]), **light), {"unmix.spectra": spectra})


def brightest(ax):
    """Returns the coordinates at which a picture shows its peak."""
    picture = ax.images[0]
    values = picture.get_array()
    left, right, bottom, top = picture.get_extent()
    assert picture.origin == "lower"
    row, column = (np.array(np.unravel_index(values.argmax(), values.shape)) + 0.5) / values.shape
    return left + column * (right - left), bottom + row * (top - bottom)


def test_a_picture_shows_the_source_where_it_is(result):
    ax = result.plot(1, cmap="gray")
    assert brightest(ax) == pytest.approx(1e3 * CENTRE[:2])
    assert (ax.get_xlabel(), ax.get_title()) == ("x (mm)", "frame 1")
    with pytest.raises(ValueError, match="Choose one of image, unmixed"):
        result.plot(name="speed")


@pytest.mark.parametrize(("side", "depth", "inverted"), [("y-", "y", True), ("y+", "y", False), ("x-", "x", True)])
def test_depth_runs_down_from_a_probe(side, depth, inverted):
    ax = carleman.run(scanner(pressure=frame()), {"method": "backprojection", "picture.probe": side}).plot()
    assert (ax.get_ylabel(), ax.yaxis_inverted()) == (f"{depth} (mm)", inverted)
    assert brightest(ax) == pytest.approx(1e3 * CENTRE[[0, 1] if depth == "y" else [1, 0]])


def test_a_volume_is_projected():
    volume = {"domain.z": [-0.002, 0.003], "image.points": [25, 21, 11], "method": "backprojection"}
    config = scanner(sensors={"sphere": {"radius": 0.012, "count": 400}})
    traces = exact(carleman.operator(config, volume, samples=SAMPLES).positions, np.arange(SAMPLES) / RATE)
    result = carleman.Reconstructor(config, volume)(traces)
    assert brightest(result.plot(along="y")) == pytest.approx(1e3 * CENTRE[[0, 2]])
    assert result.to_xarray().dims == ("z", "y", "x")


def test_labelled_arrays_have_their_coordinates(result):
    at_source = {"x": CENTRE[0], "y": CENTRE[1], "method": "nearest"}
    image = result.to_xarray()
    assert image.sel(**at_source).values == pytest.approx([2, 1.5], rel=2e-3)
    assert image.wavelength.values == pytest.approx([700e-9, 850e-9])
    assert result.to_xarray("unmixed").sel(component="hb").sel(**at_source).item() == pytest.approx(0.5, rel=2e-3)
    assert result.to_xarray("so2").sel(**at_source).item() == pytest.approx(0.5, rel=2e-3)


def test_a_scan_and_a_study_show_themselves():
    scan = carleman.open(scanner(pressure=frame()))
    assert scan.to_xarray().isel(sensor=24).y.item() == pytest.approx(0.012)
    assert scan.plot().get_xlabel() == "t (µs)"
    assert repr(scan) == "<carleman.Scan: 96 traces of 200 samples at 10 MHz>"

    sweep = {"noise.seed": [1, 2], "noise.level": [0.01, 0.1], "method": ["backprojection", "carleman"]}
    study = carleman.study(scanner(pressure=frame()), {"truth": blob, "sweep": sweep})
    errors = study.to_xarray().relative_error.sel({"method": "carleman"}).mean("noise.seed")
    curve = study.plot().lines[1]
    assert curve.get_label() == "method = carleman"
    np.testing.assert_allclose(curve.get_xydata().T, [[0.01, 0.1], errors.values])
    assert "<img" in scan._repr_html_()
    assert study._repr_html_().count("<tr>") == 9


def test_a_card_says_that_an_image_is_untrusted_and_opens_no_figure():
    with pytest.warns(carleman.UntrustedWarning):
        result = carleman.run(scanner(pressure=frame(1300)))
    assert "NOT TRUSTED" in repr(result)
    assert result.findings[0].message in repr(result)
    assert "NOT TRUSTED" in result._repr_html_()
    assert "<img" in result._repr_html_()
    assert not pyplot.get_fignums()


def test_without_the_libraries_a_card_is_text_and_the_methods_say_what_to_install(result, monkeypatch):
    monkeypatch.setattr(_display, "find_spec", lambda name: None)
    assert "trusted" in result._repr_html_()
    assert "<img" not in result._repr_html_()
    with pytest.raises(ImportError, match="pip install matplotlib"):
        result.plot()
    with pytest.raises(ImportError, match="pip install xarray"):
        result.to_xarray()
