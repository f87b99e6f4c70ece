"""The forward model, as a linear operator for SciPy."""

import math
import weakref
from operator import index
from typing import Any

import jpype
import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse.linalg import LinearOperator

from carleman._arrays import Array, real, to_java
from carleman._config import Config, ConfigReader, Overrides
from carleman._pixels import OnPixels
from carleman._session import Contents, Session


class ForwardOperator(LinearOperator, OnPixels):  # type: ignore[misc]  # SciPy has no type hints.
    """The linear map from ``image.ravel()`` to ``pressure.ravel()``. ``A.T`` is its exact transpose.

    Attributes:
        image_shape: That of an image, ``[y, x]`` or ``[z, y, x]``.
        pressure_shape: That of its traces, ``[sensor, time]``.
        x, y, z: The coordinates of the pixels. In 2-D, ``z`` is None.
        positions: The sensors, as ``[sensor, 2 or 3]``.
    """

    def __init__(self, session: Session, reader: ConfigReader, description: Contents) -> None:
        self._session = session
        self._callbacks = reader.callbacks
        self._set_pixels(description.fields["axes"])
        self.positions: Array = description.arrays["sensors"]
        self.image_shape = self._pixel_shape
        self.pressure_shape: tuple[int, int] = (len(self.positions), description.fields["samples"])
        super().__init__(np.dtype(np.float64), (math.prod(self.pressure_shape), math.prod(self.image_shape)))

    def forward(self, image: ArrayLike) -> Array:
        """Returns the traces ``[sensor, time]`` of an image of the `image_shape`."""
        return self._matvec(_shaped(image, "image", self.image_shape)).reshape(self.pressure_shape)

    def backward(self, pressure: ArrayLike) -> Array:
        """Returns the adjoint of traces ``[sensor, time]``, as an image. It is not a reconstruction."""
        return self._rmatvec(_shaped(pressure, "pressure", self.pressure_shape)).reshape(self.image_shape)

    def _matvec(self, x: ArrayLike) -> Array:
        return self._product("apply", real(x, "image"))

    def _rmatvec(self, x: ArrayLike) -> Array:
        return self._product("adjoint", real(x, "pressure"))

    def _product(self, method: str, vector: NDArray[Any]) -> Array:
        contents = self._session.run(lambda java: getattr(java, method)(to_java(vector)), False, self._callbacks)
        return contents.arrays["product"]

    def __repr__(self) -> str:
        return f"<carleman.ForwardOperator from an image {self.image_shape} to pressure {self.pressure_shape}>"


def _shaped(values: ArrayLike, name: str, shape: tuple[int, ...]) -> NDArray[Any]:
    array = real(values, name)
    if array.shape != shape:
        raise ValueError(f"{name}: the operator needs the shape {shape}, but got {array.shape}.")
    return array


def operator(
    config: Config, overrides: Overrides = None, *, samples: int | None = None, threads: int | None = None
) -> ForwardOperator:
    """Returns the forward operator of the scanner that a configuration describes.

    It takes an image on the pixels of `run` to traces as they are recorded. It models the medium, the start time, the
    impulse response, the width of the sensors and spherical spreading. Its first product makes the setup.

    Args:
        config: As for `run`. If it names no scan, it must state the number of sensors.
        overrides: Values by dotted key, as for `run`.
        samples: The length of each trace. It may be left out if the configuration names or simulates a scan.
        threads: How many to use. The default is all cores.

    Raises:
        ValueError: For bad input, or a nonlinear medium.
    """
    reader = ConfigReader(copies=True)
    session = Session("OperatorSession", threads)
    weakref.finalize(session, reader.close)
    read = reader.read(config, overrides)
    count = None if samples is None else jpype.java.lang.Integer(index(samples))
    description = session.run(lambda java: java.prepare(read, count), None, reader.callbacks)
    return ForwardOperator(session, reader, description)
