"""Isentrope's cell functions, callable from Python as they are from a cell.

>>> round(G_IDEAL_DIRECT("Water", "10 bar", "1 atm", None, 0), 2)
6440.97
"""

from xlfuncs import functions as _functions  # noqa: F401 (importing it fills the registry)
from xlfuncs.cells import CellError
from xlfuncs.registry import FUNCTIONS, Function

globals().update(FUNCTIONS)
__all__ = ["FUNCTIONS", "CellError", *FUNCTIONS]


def __getattr__(name: str) -> Function:
    """Tells type checkers of the names above; at run time only unknown names get here."""
    raise AttributeError(f"module 'xlfuncs' has no attribute {name!r}")
