"""Values as formualizer passes them: an error is a dict, and a range a list of rows."""

from typing import Any

from xlfuncs.cells import NUM, VALUE, CellError, Rows

_CODES = {
    "Null": "#NULL!",
    "Div": "#DIV/0!",
    "Value": VALUE,
    "Ref": "#REF!",
    "Name": "#NAME?",
    "Num": NUM,
    "Na": "#N/A",
}
_KINDS = {code: kind for kind, code in _CODES.items()}
# Errors that have no code in a file, or that only formualizer raises
_OTHERS = {
    "Circ": CellError("#REF!", "it is part of a circular reference"),
    "Spill": CellError(VALUE, "its result cannot spill, since other cells are in the way"),
    "NImpl": CellError("#NAME?", "it uses something that cannot be evaluated here"),
}


def from_engine(value: Any) -> Any:
    if isinstance(value, list):
        return [
            [from_engine(cell) if type(cell) is dict else cell for cell in row] for row in value
        ]
    if isinstance(value, dict):
        kind = value.get("kind", "")
        return _OTHERS.get(kind) or CellError(_CODES.get(kind, VALUE))
    return value


def to_engine(value: Any) -> Any:
    if isinstance(value, list):
        return [[to_engine(cell) for cell in row] for row in value]
    if isinstance(value, CellError):
        return {"type": "Error", "kind": _KINDS.get(value.code, "Value")}
    return value


NOT_AVAILABLE, NOT_A_NUMBER, WRONG_VALUE = (to_engine(CellError(c)) for c in ("#N/A", NUM, VALUE))


def rows_of(value: Any) -> Rows:
    return value if isinstance(value, list) else [[value]]


def fitted(rows: Rows, height: int, width: int) -> Rows:
    """As in Excel: one row or column repeats, and other cells beyond the rows are #N/A."""
    rows = rows * height if len(rows) == 1 else rows + [[NOT_AVAILABLE]] * (height - len(rows))
    return [
        row * width if len(row) == 1 else (row + [NOT_AVAILABLE] * (width - len(row)))[:width]
        for row in rows[:height]
    ]
