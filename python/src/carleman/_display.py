"""Pictures and notebook cards. Matplotlib and xarray are optional, and are imported only when they are used."""

import base64
import html
import io
from collections.abc import Callable, Iterable
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

import numpy as np

from carleman._arrays import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def require(library: str, method: str) -> None:
    """Raises ImportError unless an optional library is installed."""
    if find_spec(library) is None:
        raise ImportError(f"{method} needs {library}. Install it with `pip install {library}`.", name=library)


def axes_or_new(ax: "Axes | None") -> "Axes":
    """Returns the given axes, or those of a new figure."""
    if ax is not None:
        return ax
    require("matplotlib", "plot()")
    import matplotlib.pyplot as plt

    return plt.figure(layout="constrained").add_subplot()


def heat_map(ax: "Axes", values: Array, columns: Array, rows: Array, label: str, options: dict[str, Any]) -> None:
    """Draws values [row, column] at evenly spaced coordinates, with a colour bar."""

    def edges(centres: Array) -> list[float]:
        half = (centres[-1] - centres[0]) / (len(centres) - 1) / 2 if len(centres) > 1 else 0.5
        return [centres[0] - half, centres[-1] + half]

    placed: dict[str, Any] = {"origin": "lower", "extent": [*edges(columns), *edges(rows)]}
    picture = ax.imshow(values, **(placed | options))
    ax.figure.colorbar(picture, cax=ax.inset_axes((1.03, 0, 0.04, 1)), label=label)


def pick(values: Array, rank: int, frame: int) -> Array:
    """Returns one part of an array, counted over all axes before its last `rank`."""
    front = values.shape[: values.ndim - rank]
    part: Array = values[np.unravel_index(range(int(np.prod(front)))[frame], front)]
    return part


def card(headline: str, notes: Iterable[str], draw: "Callable[[Axes], object]") -> str:
    """Returns HTML with a headline, notes and, if Matplotlib is installed, a picture."""
    items = "".join(f"<li>{html.escape(note)}</li>" for note in notes)
    page = f"<p><strong>{html.escape(headline)}</strong></p>" + (f"<ul>{items}</ul>" if items else "")
    if find_spec("matplotlib") is None:
        return page
    from matplotlib.figure import Figure

    figure = Figure(figsize=(5.2, 4), layout="constrained")
    draw(figure.add_subplot())
    png = io.BytesIO()
    figure.savefig(png, format="png")
    source = "data:image/png;base64," + base64.b64encode(png.getvalue()).decode()
    return f'{page}<img alt="{html.escape(headline)}" src="{source}">'
