"""The table of a study."""

import html
from typing import TYPE_CHECKING, Any

import numpy as np

from carleman import _display
from carleman._config import typed
from carleman._results import Checked
from carleman._session import Contents

if TYPE_CHECKING:
    import xarray
    from matplotlib.axes import Axes

_SEED = "noise.seed"
_MOST_SHOWN = 30


class Study(Checked):
    """The results of all cases of a sweep. ``pandas.DataFrame(study.rows)`` makes a table of them.

    Attributes:
        sweep: The values of each swept key.
        rows: A dictionary for each case, with the columns of results.csv. A missing figure is None.
        groups: Likewise those of summary.csv, for the cases that differ only in their seed.
        regions: Likewise the rows of regions.csv, which joins the regions of all cases.
        trusted: Whether no case has failed. Each row has its own ``status``.
        findings: The failed and the untrusted cases.
        summary: The fields of summary.json.
    """

    def __init__(self, contents: Contents) -> None:
        fields = contents.fields
        super().__init__(fields["summary"])
        self.sweep: dict[str, list[Any]] = {key: typed(values) for key, values in fields["sweep"].items()}
        self.rows: list[dict[str, Any]] = [self._typed(row) for row in fields["rows"]]
        self.groups: list[dict[str, Any]] = [self._typed(row) for row in fields["groups"]]
        self.regions: list[dict[str, Any]] = [self._typed(row) for case in fields["regions"] for row in case]

    def _typed(self, row: dict[str, Any]) -> dict[str, Any]:
        return {column: typed(value) if column in self.sweep else value for column, value in row.items()}

    def _usual_figure(self) -> str:
        return "relative_error" if any(row["relative_error"] is not None for row in self.rows) else "misfit"

    def plot(self, key: str | None = None, figure: str | None = None, *, ax: "Axes | None" = None) -> "Axes":
        """Draws a figure against a swept key, with a curve for each combination of the others, and returns the axes.

        Args:
            key: The default is the first key other than the seed. Cases that differ only in the seed are averaged.
            figure: A column of `rows`. The default is ``relative_error``, or without a truth ``misfit``.
            ax: Where to draw. The default is a new figure.
        """
        key = key or min(self.sweep, key=lambda name: name == _SEED)
        if key not in self.sweep:
            raise ValueError(f"{key} was not swept. Choose one of {', '.join(self.sweep)}.")
        figure = figure or self._usual_figure()
        curves: dict[str, dict[Any, list[float]]] = {}
        places = dict(zip(map(str, self.sweep[key]), _labels(self.sweep[key]), strict=True))
        for row in self.rows:
            others = ", ".join(f"{name} = {row[name]}" for name in self.sweep if name not in (key, _SEED))
            if row[figure] is not None:
                curves.setdefault(others, {}).setdefault(places[str(row[key])], []).append(row[figure])
        ax = _display.axes_or_new(ax)
        for others, points in curves.items():
            ax.plot(list(points), [np.mean(values) for values in points.values()], "o-", label=others)
        if any(curves):
            ax.legend()
        ax.set(xlabel=key, ylabel=figure.replace("_", " "))
        return ax

    def to_xarray(self) -> "xarray.Dataset":
        """Returns the columns as variables, with a dimension for each swept key."""
        _display.require("xarray", "to_xarray()")
        import xarray

        shape = [len(values) for values in self.sweep.values()]
        variables = {
            column: (list(self.sweep), np.reshape([_or_nan(row[column]) for row in self.rows], shape))
            for column in self.rows[0]
            if column not in self.sweep
        }
        return xarray.Dataset(variables, {key: _labels(values) for key, values in self.sweep.items()})

    def _headline(self) -> str:
        return "{cases} cases, {untrusted} untrusted, {failed} failed".format_map(self.summary)

    def __repr__(self) -> str:
        return f"<carleman.Study of {', '.join(self.sweep)}: {self._headline()}>"

    def _repr_html_(self) -> str:
        columns = [*self.sweep, "status", self._usual_figure(), "seconds"]
        head = "".join(f"<th>{html.escape(column)}</th>" for column in columns)
        body = "".join(
            "<tr>" + "".join(f"<td>{_cell(row[column])}</td>" for column in columns) + "</tr>"
            for row in self.rows[:_MOST_SHOWN]
        )
        rest = f"<p>and {len(self.rows) - _MOST_SHOWN} more cases</p>" if len(self.rows) > _MOST_SHOWN else ""
        card = _display.card(f"Study: {self._headline()}", self.warnings, lambda ax: self.plot(ax=ax))
        return f"{card}<table><tr>{head}</tr>{body}</table>{rest}"


def _labels(values: list[Any]) -> list[Any]:
    """Returns the values of a key as numbers if they all are, and otherwise as texts."""
    return values if all(type(value) in (int, float) for value in values) else [str(value) for value in values]


def _or_nan(value: object) -> object:
    return np.nan if value is None else value


def _cell(value: object) -> str:
    return "" if value is None else f"{value:.3g}" if isinstance(value, float) else html.escape(str(value))
