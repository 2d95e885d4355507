"""Excel's own functions that formualizer lacks or gets wrong."""

import math
import re
from collections.abc import Callable
from functools import partial
from typing import Any

from xlfuncs.files import Refusal
from xlfuncs.hosts.headless.scratch import builtin
from xlfuncs.hosts.headless.values import NOT_A_NUMBER, NOT_AVAILABLE, WRONG_VALUE, rows_of

COMPARED = "ISENTROPE.COMPARED"
_SCIENTIFIC = re.compile(r"0(?:\.(0+))?E\+(0+)", re.IGNORECASE)


def _is_number(cell: Any) -> bool:
    return type(cell) in (int, float)


def _to_multiple(name: str, number: Any, *rest: Any) -> Any:
    """Its own takes 2.1 / 0.3 for a little over 7."""
    step = rest[0] if rest else 1
    usual = _is_number(number) and _is_number(step) and step > 0
    if usual and math.isclose(number / step, round(number / step), rel_tol=1e-15):
        return number
    return builtin(name, number, *rest)


def _text(value: Any, form: Any) -> Any:
    """Its own drops an exponent."""
    if not (_is_number(value) and re.search(r"[0#]E[+-][0#]", str(form), re.IGNORECASE)):
        return builtin("TEXT", value, form)
    match = _SCIENTIFIC.fullmatch(form)
    if match is None:
        raise Refusal(f"TEXT's format {form} cannot be evaluated here; use one like 0.00E+00")
    digits, exponent = f"{value:.{len(match[1] or '')}E}".split("E")
    return f"{digits}E{int(exponent):+0{len(match[2]) + 1}}"


def _convert(value: Any, *units: Any) -> Any:
    result = builtin("CONVERT", value, *units)
    if _is_number(value) and isinstance(result, dict) and result["kind"] == NOT_AVAILABLE["kind"]:
        raise Refusal(
            f"CONVERT from {units[0]} to {units[1]} cannot be evaluated here; "
            "use FROM_UNIT and TO_UNIT"
        )
    return result


def _cased(name: str, value: Any) -> Any:
    """Its own change Latin letters only."""
    if not isinstance(value, str):
        return builtin(name, value)
    return value.upper() if name == "UPPER" else value.lower()


def _search(*values: Any) -> Any:
    return builtin("SEARCH", *(v.lower() if isinstance(v, str) else v for v in values))


def _sum_of_products(*values: Any) -> Any:
    """Its own counts TRUE, and numbers stored as text."""
    tables = list(map(rows_of, values))
    if len({(len(rows), len(rows[0])) for rows in tables}) > 1:
        return WRONG_VALUE
    terms = list(zip(*([cell for row in rows for cell in row] for rows in tables), strict=True))
    error = next((cell for term in terms for cell in term if isinstance(cell, dict)), None)
    return error or math.fsum(math.prod(term) for term in terms if all(map(_is_number, term)))


def _matrix(name: str, *values: Any) -> Any:
    import numpy as np

    tables = list(map(rows_of, values))
    for cell in (cell for rows in tables for row in rows for cell in row):
        if not _is_number(cell):
            return cell if isinstance(cell, dict) else WRONG_VALUE
    if len(tables[0][0]) != len(tables[-1]):
        return WRONG_VALUE
    operations: dict[str, Any] = {
        "MMULT": np.matmul,
        "MINVERSE": np.linalg.inv,
        "MDETERM": np.linalg.det,
    }
    try:
        return operations[name](*(np.array(rows, float) for rows in tables)).tolist()
    except np.linalg.LinAlgError:
        return NOT_A_NUMBER


def _compared(value: Any) -> Any:
    """What Excel compares: 15 digits, so that 1.1 * 3 = 3.3, and no letter case in any script."""
    if isinstance(value, list):
        return [list(map(_compared, row)) for row in value]
    if isinstance(value, float):
        return float(f"{value:.15g}")
    return value.lower() if isinstance(value, str) else value


_ROUNDINGS = [way + kind for way in ("CEILING", "FLOOR") for kind in ("", ".MATH", ".PRECISE")]
MENDED: dict[str, Callable[..., Any]] = {
    **{name: partial(_to_multiple, name) for name in (*_ROUNDINGS, "ISO.CEILING")},
    **{name: partial(_cased, name) for name in ("UPPER", "LOWER")},
    **{name: partial(_matrix, name) for name in ("MMULT", "MINVERSE", "MDETERM")},
    COMPARED: _compared,
    "TEXT": _text,
    "CONVERT": _convert,
    "SEARCH": _search,
    "SUMPRODUCT": _sum_of_products,
}
