"""The grid of an image."""

from typing import Any

import numpy as np

from carleman._arrays import Array


class OnPixels:
    """Something that has an image's grid.

    Attributes:
        x: The coordinate of each column, in metres or in the configuration's own unit.
        y: The coordinate of each row, ascending.
        z: The coordinate of each plane of a volume, or None in 2-D.
    """

    x: Array
    y: Array
    z: Array | None

    def _set_pixels(self, axes: list[dict[str, Any]]) -> None:
        self._axes = axes
        self._coordinates = [np.linspace(axis["low"], axis["high"], axis["points"]) for axis in axes]
        self.x, self.y = self._coordinates[:2]
        self.z = self._coordinates[2] if len(axes) == 3 else None

    @property
    def _pixel_shape(self) -> tuple[int, ...]:
        return tuple(len(points) for points in reversed(self._coordinates))
