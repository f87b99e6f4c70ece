"""Recorded and simulated traces."""

import os
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from carleman import _display
from carleman._arrays import Array
from carleman._config import Config, ConfigReader, Overrides
from carleman._errors import CarlemanWarning
from carleman._pixels import OnPixels
from carleman._session import Contents, Session

if TYPE_CHECKING:
    import xarray
    from matplotlib.axes import Axes

# A rate above this is taken to be in hertz, and pictures then show microseconds.
_ULTRASONIC = 1e4


class Scan:
    """The traces of a scan as they were recorded, and what is known about them. Whatever is not known is None.

    ``scan[k]`` reads frame k, and a loop reads one frame at a time, so a scan may be larger than the memory.

    Attributes:
        positions: The sensors as ``[sensor, 2 or 3]``, in the coordinates of the image. It is None for data on the
            sides of a box.
        sampling_rate: The samples per second, or per unit of time.
        start_time: The time of the first sample, after the pulse.
        time: The time of each sample.
        sound_speed: The speed that is stated, if it is one number.
        wavelengths: The wavelength of each frame, in metres.
        energies: The energy of each frame's pulse.
        metadata: The ``format``, and the texts, attributes and single numbers in the files.
        config: A configuration that names these data, to complete and pass to `run`.
        warnings: Sentences about anything that is ambiguous or is not modelled.
    """

    def __init__(self, contents: Contents, read: Callable[[int], dict[str, Array]], resources: ExitStack) -> None:
        arrays, fields = contents
        self._read = read
        self._resources = resources
        self._count: int = fields["frames"]
        self._shape = tuple(fields["shape"])
        self.positions: Array | None = arrays.get("sensors")
        self.sampling_rate: float | None = fields.get("sampling_rate")
        self.start_time: float = fields.get("start_time", 0.0)
        self.time: Array | None = None
        if self.sampling_rate is not None:
            self.time = self.start_time + np.arange(self._shape[-1]) / self.sampling_rate
        self.sound_speed: float | None = fields.get("sound_speed")
        self.wavelengths: Array | None = arrays.get("wavelengths")
        self.energies: Array | None = arrays.get("energies")
        self.metadata: dict[str, Any] = fields.get("metadata", {})
        self.config: dict[str, Any] = fields["config"]
        self.warnings: list[str] = fields["warnings"]

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, frame: int) -> Array:
        return _pressure(self._read(range(self._count)[frame]))

    def __iter__(self) -> Iterator[Array]:
        return (self[frame] for frame in range(self._count))

    @cached_property
    def _all(self) -> dict[str, Array]:
        if self._count == 1:
            return self._read(0)
        stacks: dict[str, Array] = {}
        for frame in range(self._count):
            try:
                arrays = self._read(frame)
            except ValueError as error:
                # A frame that can be read shows that the fault is in this one, and not in the whole scan.
                if not stacks and frame == self._count - 1:
                    raise
                warnings.warn(f"Frame {frame} is left as NaN: {error}", CarlemanWarning, stacklevel=4)
                continue
            for key, array in arrays.items():
                if key not in stacks:
                    stacks[key] = np.full((self._count, *self._shape), np.nan)
                stacks[key][frame] = array
        return stacks

    @property
    def traces(self) -> Array:
        """All traces as ``[sensor, time]``, with the frames in front if there are several.

        On the sides of a box they are ``[side, point, time]``, or in 3-D ``[side, point, point, time]``.
        """
        return _pressure(self._all)

    @property
    def pressure(self) -> Array:
        """The same as `traces`, under the name of its key."""
        return self.traces

    @property
    def neumann(self) -> Array | None:
        """The outward normal derivative of Cauchy data, laid out as the `traces` are."""
        return self._all.get("neumann")

    def plot(self, frame: int = 0, *, ax: "Axes | None" = None, **options: Any) -> "Axes":
        """Draws the traces of a frame with Matplotlib, and returns the axes. The options are passed to ``imshow``."""
        values = self[frame].reshape(-1, self._shape[-1])
        if self.time is None or self.sampling_rate is None:
            times, label = np.arange(values.shape[1], dtype=float), "sample"
        else:
            times, label = (1e6 * self.time, "t (µs)") if self.sampling_rate > _ULTRASONIC else (self.time, "t")
        # A converter's offset, or the laser's spike at t = 0, would otherwise take up the whole scale.
        middle = float(np.median(values))
        reach = float(np.percentile(np.abs(values - middle), 99.5))
        usual = {"aspect": "auto", "cmap": "RdBu_r"}
        scale = {} if "norm" in options else {"vmin": middle - reach, "vmax": middle + reach}
        ax = _display.axes_or_new(ax)
        _display.heat_map(ax, values, times, np.arange(len(values), dtype=float), "pressure", usual | scale | options)
        ax.set(xlabel=label, ylabel="sensor", title=f"frame {frame}" if self._count > 1 else "")
        return ax

    def to_xarray(self) -> "xarray.DataArray":
        """Returns the `traces` with named axes, and with the times, positions and wavelengths as coordinates."""
        _display.require("xarray", "to_xarray()")
        import xarray

        across = {2: ["sensor"], 3: ["side", "point"], 4: ["side", "row", "point"]}[len(self._shape)]
        coordinates: dict[str, Any] = {} if self.time is None else {"time": self.time}
        if self.positions is not None:
            coordinates |= {axis: ("sensor", values) for axis, values in zip("xyz", self.positions.T, strict=False)}
        for name, values in (("wavelength", self.wavelengths), ("energy", self.energies)):
            if values is not None:
                coordinates[name] = ("frame", values) if self._count > 1 else values[0]
        front = ["frame"] if self._count > 1 else []
        return xarray.DataArray(self.traces, coordinates, [*front, *across, "time"], "pressure")

    def close(self) -> None:
        """Closes the files. That also happens when the scan is no longer used."""
        self._resources.close()

    def __enter__(self) -> "Scan":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _headline(self) -> str:
        frames = f"{self._count} frames of " if self._count > 1 else ""
        rate = self.sampling_rate
        at = "" if rate is None else f" at {rate / 1e6:.6g} MHz" if rate > _ULTRASONIC else f" at a rate of {rate:.6g}"
        return f"{type(self).__name__}: {frames}{np.prod(self._shape[:-1])} traces of {self._shape[-1]} samples{at}"

    def __repr__(self) -> str:
        return "\n".join([f"<carleman.{self._headline()}>", *(f"warning: {text}" for text in self.warnings)])

    def _repr_html_(self) -> str:
        return _display.card(self._headline(), self.warnings, lambda ax: self.plot(ax=ax))


class Simulation(Scan, OnPixels):
    """Synthetic data. ``carleman.run(simulation.config)`` reconstructs them.

    Attributes:
        truth: The source as ``[y, x]`` or ``[z, y, x]``, with any wavelengths in front.
        x, y, z: The coordinates of its pixels. In 2-D, ``z`` is None.
    """

    def __init__(self, contents: Contents) -> None:
        arrays, fields = contents
        wavelengths = fields["wavelengths"]
        count = max(1, len(wavelengths))
        data = {key: arrays[key] for key in ("pressure", "dirichlet", "neumann") if key in arrays}
        shape = _pressure(data).shape[count > 1 :]
        rate = (shape[-1] - 1) / fields["config"]["data"]["duration"]
        super().__init__(
            Contents(
                arrays | ({"wavelengths": np.array(wavelengths)} if wavelengths else {}),
                fields | {"frames": count, "shape": shape, "sampling_rate": rate},
            ),
            _Frames(data, count),
            ExitStack(),
        )
        self._all = data
        self._set_pixels(fields["axes"])
        self.truth: Array = arrays["truth"]


class _Frames:
    """Reads frames from arrays in memory. Unlike a closure, it can be pickled."""

    def __init__(self, data: dict[str, Array], count: int) -> None:
        self._data = data
        self._count = count

    def __call__(self, frame: int) -> dict[str, Array]:
        return self._data if self._count == 1 else {key: array[frame] for key, array in self._data.items()}


def _pressure(arrays: dict[str, Array]) -> Array:
    return arrays["pressure" if "pressure" in arrays else "dirichlet"]


def open(path: Config, overrides: Overrides = None) -> Scan:
    """Opens a scan in any format that Carleman reads.

    A data file or a folder is understood as `carleman inspect` understands it. A configuration, as a dictionary or a
    file that ends in ``.yaml``, ``.yml`` or ``.json``, opens the data that it names.

    Args:
        path: A data file, a folder, or a configuration.
        overrides: Values by dotted key for what the files do not say, such as ``{"data.sampling_rate": 40e6}``.

    Raises:
        ValueError: If the file cannot be read, or holds no traces.
    """
    with ExitStack() as resources:
        reader = ConfigReader()
        resources.callback(reader.close)
        if isinstance(path, Mapping) or os.fspath(path).lower().endswith((".yaml", ".yml", ".json")):
            config = reader.read(path, overrides)
        else:
            config = reader.draft(path, overrides)
        session = Session("ScanSession")
        resources.callback(session.close)
        contents = session.run(lambda java: java.open(config), False, reader.callbacks)
        contents.fields["config"] = reader.restored(contents.fields["config"], {})
        if "data.axes" in contents.fields["missing"]:
            doubt = (
                "It is in doubt which axis counts the sensors and which is time, so the last is taken to be time. "
                'Override "data.axes" to be sure.'
            )
            contents.fields["warnings"].append(doubt)
            warnings.warn(doubt, CarlemanWarning, stacklevel=2)

        def read(frame: int) -> dict[str, Array]:
            return session.run(lambda java: java.frame(frame), False, reader.callbacks).arrays

        return Scan(contents, read, resources.pop_all())
