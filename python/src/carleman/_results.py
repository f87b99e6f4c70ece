"""Images and their findings."""

import warnings
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from carleman import _display
from carleman._arrays import Array
from carleman._errors import UntrustedWarning
from carleman._pixels import OnPixels
from carleman._session import Contents

if TYPE_CHECKING:
    import xarray
    from matplotlib.axes import Axes


class Finding(dict[str, Any]):
    """What the check has found, with the fields that it has in summary.json, such as its ``advice``."""

    @property
    def code(self) -> str:
        """The kind of finding, such as ``bad_channels``."""
        return str(self["code"])

    @property
    def message(self) -> str:
        """What is wrong and how to correct it."""
        return str(self["message"])

    @property
    def ruins(self) -> bool:
        """Whether it shows that the result cannot be trusted."""
        return bool(self["ruins"])


class Checked:
    """A result that has been checked.

    Attributes:
        summary: The fields of summary.json, such as ``misfit``, ``settings`` and ``fitted``.
        trusted: False where the command line would exit with 3.
        findings: What may be wrong, the worst first.
        warnings: The messages of the findings.
    """

    def __init__(self, summary: dict[str, Any]) -> None:
        self.summary = summary
        self.trusted: bool = summary["status"] == "ok"
        self.findings = [Finding(finding) for finding in summary["findings"]]
        self.warnings: list[str] = summary["warnings"]

    def _warn_if_untrusted(self) -> None:
        """The warning is attributed to the caller of the public function that calls this."""
        if not self.trusted:
            causes = [finding.message for finding in self.findings if finding.ruins] or self.warnings
            warnings.warn(" ".join(["This result cannot be trusted.", *causes]), UntrustedWarning, stacklevel=3)


class Result(Checked, OnPixels):
    """A reconstructed image, or the solution of an elliptic problem.

    Attributes:
        image: The initial pressure as ``[y, x]`` or ``[z, y, x]``, with any frames in front. For `solve` it is the
            solution, with the unknowns of a system in front.
        x, y, z: The coordinates of the pixels, ascending. In 2-D, ``z`` is None.
        trusted: Whether the image has passed its check.
        findings: What may be wrong, the worst first.
        warnings: The messages of the findings.
        summary: The fields of summary.json. With several frames, ``summary["frames"]`` has a row for each.
        arrays: All arrays, by the names of their files, such as ``so2``, ``deviation`` or ``internals/W``.
        regions: A dictionary for each row of regions.csv. A missing value is None.
    """

    def __init__(self, contents: Contents) -> None:
        super().__init__(contents.fields["summary"])
        self._set_pixels(contents.fields["axes"])
        self.arrays = contents.arrays
        self.regions: list[dict[str, Any]] = contents.fields.get("regions", [])
        self._main = "image" if "image" in self.arrays else "solution"
        self._unknowns: list[str] = contents.fields.get("unknowns", [])
        self._is_si: bool = contents.fields.get("si", False)
        self.image: Array = self.arrays[self._main]

    def _map(self, name: str | None) -> tuple[str, Array]:
        rank = len(self._pixel_shape)
        maps = [key for key, array in self.arrays.items() if array.shape[-rank:] == self._pixel_shape]
        if name is not None and name not in maps:
            raise ValueError(f"there is no map named {name!r} on these pixels. Choose one of {', '.join(maps)}.")
        return name or self._main, self.arrays[name or self._main]

    def _label(self, name: str) -> str:
        return str(self.summary["settings"].get("quantity", name)) if name == "image" else name

    def plot(
        self,
        frame: int = 0,
        *,
        name: str | None = None,
        along: Literal["x", "y", "z"] = "z",
        ax: "Axes | None" = None,
        **options: Any,
    ) -> "Axes":
        """Draws the image with Matplotlib, and returns the axes. Under a probe, depth runs down.

        Args:
            frame: Which frame, counted over all axes in front.
            name: Another of the `arrays` to draw, such as ``so2``.
            along: For a volume, the axis of the maximum projection.
            ax: Where to draw. The default is a new figure.
            **options: Passed to ``imshow``, such as ``cmap`` or ``vmax``.
        """
        name, array = self._map(name)
        values = _display.pick(array, len(self._axes), frame)
        shown = list(self._axes)
        title = [f"frame {frame}"] if array.ndim > len(shown) and name == "image" else []
        if len(shown) == 3:
            values = np.fmax.reduce(values, axis="zyx".index(along))
            del shown["xyz".index(along)]
            title.append(f"maximum along {along}")
        if shown[0]["probe"] != "none":
            values, shown = values.T, shown[::-1]
        ax = _display.axes_or_new(ax)
        columns, rows = (np.linspace(axis["shown"][0], axis["shown"][1], axis["points"]) for axis in shown)
        label = self._unknowns[frame] if name == "solution" else self._label(name)
        _display.heat_map(ax, values, columns, rows, label, options)
        if shown[1]["probe"] == "low":
            ax.yaxis.set_inverted(True)
        title += [] if self.trusted else ["NOT TRUSTED"]
        ax.set(xlabel=shown[0]["label"], ylabel=shown[1]["label"], title=", ".join(title))
        return ax

    def to_xarray(self, name: str | None = None) -> "xarray.DataArray":
        """Returns the image, or another of the `arrays`, with named axes, coordinates and the status."""
        _display.require("xarray", "to_xarray()")
        import xarray

        name, array = self._map(name)
        space = list("xyz"[: len(self._axes)])
        units = {"units": "m"} if self._is_si else {}
        coordinates: dict[str, Any] = {
            axis: (axis, points, units) for axis, points in zip(space, self._coordinates, strict=True)
        }
        front = self._front(name, array.ndim - len(space))
        if front == ["frame"]:
            rows = self.summary.get("frames", [{"frame": 0}])
            coordinates["frame"] = [row["frame"] for row in rows]
            if "wavelength" in rows[0]:
                coordinates["wavelength"] = ("frame", [row["wavelength"] for row in rows], {"units": "m"})
        if "component" in front:
            coordinates["component"] = self.summary["unmixing"]["components"]
        if "unknown" in front:
            coordinates["unknown"] = self._unknowns
        attributes = {"long_name": self._label(name), "status": self.summary["status"]}
        return xarray.DataArray(array, coordinates, [*front, *reversed(space)], name, attributes)

    def _front(self, name: str, count: int) -> list[str]:
        """Returns the names of the axes of an array that come before those of space."""
        if name == "image":
            return ["frame"] if count == 1 else [f"frame_{axis}" for axis in range(count)]
        if self._unknowns:
            return ["unknown"][:count]
        if name == "unmixed":
            return ["sweep", "component"][-count:]
        if name in ("fluence", "corrected", "average"):
            wavelengths = {row.get("wavelength") for row in self.summary.get("frames", [])}
            return ["sweep", "wavelength"][2 - count :] if len(wavelengths) > 1 else ["frame"][:count]
        return ["sweep" if name.startswith("so2") or name == "thb" else "n"][:count]

    def _headline(self) -> str:
        checked = "trusted" if self.summary["checked"] else "not checked"
        parts = [f"{self._main} {self.image.shape}", checked if self.trusted else "NOT TRUSTED"]
        if "method" in self.summary["settings"]:
            parts.append(f"method {self.summary['settings']['method']}")
        for figure in ("misfit", "relative_error"):
            if self.summary.get(figure) is not None:
                parts.append(f"{figure.replace('_', ' ')} {self.summary[figure]:.3g}")
        return ", ".join(parts)

    def __repr__(self) -> str:
        return "\n".join([f"<carleman.Result: {self._headline()}>", *(f"warning: {text}" for text in self.warnings)])

    def _repr_html_(self) -> str:
        return _display.card(f"Result: {self._headline()}", self.warnings, lambda ax: self.plot(ax=ax))
