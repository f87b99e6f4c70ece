"""Passes arrays and functions to Java, and reads its arrays."""

import functools
import math
import threading
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

import jpype
import jpype.nio
import numpy as np
from numpy.typing import ArrayLike, NDArray

from carleman._jvm import Java, bridge

Array: TypeAlias = NDArray[np.float64]

# The number of values that are copied at once, so that a long series is never held twice in Java.
_SLAB = 1 << 21


def real(values: object, name: str) -> NDArray[Any]:
    """Returns values as an array of real numbers, without a copy if they are one. Masked values become NaN."""
    try:
        array = np.asanyarray(values)
    except ValueError:
        raise ValueError(f"{name}: its rows differ in length. Give an array of one shape.") from None
    if array.dtype.kind not in "fiub":
        raise ValueError(f"{name}: expected real numbers, but got the type {array.dtype}. Convert them to float.")
    if array.size == 0:
        raise ValueError(f"{name}: the array is empty: its shape is {array.shape}.")
    return np.ma.filled(array.astype(float), np.nan) if np.ma.is_masked(array) else np.asarray(array)


class _Staging:
    """Memory that Python and Java share. Copying through it is several times faster than JPype's conversion."""

    LENGTH = 1 << 16

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.numpy = np.empty(self.LENGTH)
        order = jpype.java.nio.ByteOrder.nativeOrder()
        self.java = jpype.nio.convertToDirectBuffer(self.numpy.view(np.uint8)).order(order).asDoubleBuffer()

    def parts(self, flat: NDArray[Any]) -> Iterator[tuple[int, NDArray[Any]]]:
        """Returns consecutive views of a vector that each fit, with the index at which they start."""
        return ((at, flat[at : at + self.LENGTH]) for at in range(0, len(flat), self.LENGTH))


_staging = functools.cache(_Staging)


def to_java(values: ArrayLike) -> Java:
    """Copies values into a flat Java array, with the last axis fastest."""
    flat = np.ravel(values)
    copy = jpype.JArray(jpype.JDouble)(len(flat))
    staging = _staging()
    with staging.lock:
        for at, part in staging.parts(flat):
            staging.numpy[: len(part)] = part
            staging.java.get(0, copy, at, len(part))
    return copy


def from_java(stored: Java) -> Array:
    """Copies a Java StoredArray."""
    shape = list(stored.shape())
    if not shape:
        return np.array(stored.read().values()[0], dtype=np.float64)
    array = np.empty(shape)
    staging = _staging()
    rows = max(1, _SLAB // math.prod(shape[1:]))
    for first in range(0, shape[0] if array.size else 0, rows):
        slab = array[first : first + rows]
        values = stored.read([first] + [0] * (len(shape) - 1), slab.shape).values()
        with staging.lock:
            for at, part in staging.parts(slab.reshape(-1)):
                staging.java.put(0, values, at, len(part))
                part[:] = staging.numpy[: len(part)]
    return array


class Callbacks:
    """The arrays and the functions of Python that Java reads while it works.

    Java would keep them alive until its next collection, so it refers to them only through this object, and `close`
    frees them at once. An exception in one of them stops the work, and is kept in `error`.
    """

    def __init__(self) -> None:
        self._targets: list[Callable[..., ArrayLike]] = []
        self.error: BaseException | None = None

    def array(self, values: NDArray[Any]) -> Java:
        """Returns a Java StoredArray that reads an array a block at a time."""
        return self._stored(values.shape, lambda block: values[block])

    def frames(self, values: NDArray[Any]) -> Java:
        """Likewise returns [frame, sensor, time], whose first axis counts over all axes before the last two."""
        front = values.shape[:-2]

        def read(block: tuple[slice, ...]) -> ArrayLike:
            places = [np.unravel_index(frame, front) for frame in range(block[0].start, block[0].stop)]
            parts = [values[place][block[1:]] for place in places]
            return parts[0] if len(parts) == 1 else parts

        return self._stored((math.prod(front), *values.shape[-2:]), read)

    def _stored(self, shape: tuple[int, ...], read: Callable[[tuple[slice, ...]], ArrayLike]) -> Java:
        def block(offset: Java, extent: Java) -> ArrayLike:
            return read(tuple(slice(int(at), int(at + length)) for at, length in zip(offset, extent, strict=True)))

        return bridge("Inputs").array(shape, self._proxy("BlockReader", "read", block))

    def function(self, function: Callable[..., ArrayLike], name: str) -> Java:
        """Returns a Java MemoryInput that evaluates a function of position on grids."""

        def sample(coordinates: Java) -> ArrayLike:
            grid = np.meshgrid(*(np.array(axis) for axis in coordinates), indexing="ij")
            values = real(function(*grid), name)
            if values.shape not in (grid[0].shape, ()):
                raise ValueError(
                    f"{name}: the function returned the shape {values.shape} for coordinates of the shape "
                    f"{grid[0].shape}. Return one value for each point."
                )
            if not np.isfinite(values).all():
                raise ValueError(f"{name}: the function returned NaN or an infinity. Make it finite in the domain.")
            return np.broadcast_to(values, grid[0].shape)

        return bridge("Inputs").function(name, self._proxy("Sampler", "sample", sample))

    def _proxy(self, interface: str, method: str, target: Callable[..., ArrayLike]) -> Java:
        index = len(self._targets)
        self._targets.append(target)

        def guarded(*arguments: Java) -> Java:
            try:
                return to_java(self._targets[index](*arguments))
            except BaseException as error:
                self.error = self.error or error
                return None

        return jpype.JProxy(getattr(bridge("Inputs"), interface), dict={method: guarded})

    def close(self) -> None:
        """Drops all references. Any later read by Java fails."""
        self._targets.clear()
        self.error = None
