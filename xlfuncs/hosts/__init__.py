"""The programs that run the cell functions: Excel, LibreOffice Calc and `isentrope calc`."""

from collections.abc import Sequence
from typing import Any

from xlfuncs import FUNCTIONS
from xlfuncs.cells import VALUE, CellError


def call(name: str, values: Sequence[Any]) -> Any:
    """A function's result, with a failure returned, since no host can take an exception."""
    try:
        return FUNCTIONS[name](*values)
    except CellError as error:
        return CellError(error.code, error.reason)
    except Exception as error:
        return CellError(VALUE, f"a fault in Isentrope ({error!r}); please report these inputs")
