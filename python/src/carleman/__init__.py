"""Thermo- and photoacoustic tomography for linear and nonlinear waves.

`run`, `simulate`, `solve` and `study` are the commands of the same names, with NumPy arrays in and out. A
`Reconstructor` is prepared once for many frames, `operator` gives the forward model, and `open` reads a scan.

A configuration is the path of a YAML file, or a dictionary with the same keys. In a dictionary, an array may stand
wherever a file may, and a function of ``x, y`` or ``x, y, z`` for a source or a property of the medium.

The numerics run in Java, which starts inside this process when it is first needed.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from carleman._errors import CarlemanWarning, JavaNotFoundError, UntrustedWarning

if TYPE_CHECKING:
    from carleman._commands import run, simulate, solve, study
    from carleman._operator import ForwardOperator, operator
    from carleman._reconstructor import Reconstructor
    from carleman._results import Finding, Result
    from carleman._scan import Scan, Simulation, open
    from carleman._study import Study

__version__ = "1.8.0"

__all__ = [
    "CarlemanWarning",
    "Finding",
    "ForwardOperator",
    "JavaNotFoundError",
    "Reconstructor",
    "Result",
    "Scan",
    "Simulation",
    "Study",
    "UntrustedWarning",
    "open",
    "operator",
    "run",
    "simulate",
    "solve",
    "study",
]

# Modules are imported on first use, so that the carleman command starts without NumPy and SciPy.
_MODULES = {
    "_commands": ("run", "simulate", "solve", "study"),
    "_operator": ("ForwardOperator", "operator"),
    "_reconstructor": ("Reconstructor",),
    "_results": ("Finding", "Result"),
    "_scan": ("Scan", "Simulation", "open"),
    "_study": ("Study",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names:
                return getattr(import_module(f"carleman.{module}"), name)
        raise AttributeError(f"module 'carleman' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
