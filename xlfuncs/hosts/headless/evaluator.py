"""formualizer: loading it, its form of errors, and the built-in functions that it gets wrong."""

from collections.abc import Callable
from functools import partial
from typing import Any

import formualizer

from xlfuncs.cells import NUM, VALUE, CellError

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
# Its own give one FALSE for a whole range, so SUMPRODUCT(--ISNUMBER(A1:A9)) would be silently 0.
_TESTS: dict[str, Callable[[Any], bool]] = {
    "ISNUMBER": lambda cell: type(cell) in (int, float),
    "ISTEXT": lambda cell: isinstance(cell, str),
    "ISNONTEXT": lambda cell: not isinstance(cell, str),
    "ISLOGICAL": lambda cell: isinstance(cell, bool),
    "ISBLANK": lambda cell: cell is None,
    "ISERROR": lambda cell: isinstance(cell, dict),
    "ISERR": lambda cell: isinstance(cell, dict) and cell.get("kind") != "Na",
    "ISNA": lambda cell: isinstance(cell, dict) and cell.get("kind") == "Na",
}


def _each(test: Callable[[Any], bool], value: Any) -> Any:
    return [list(map(test, row)) for row in value] if isinstance(value, list) else test(value)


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


def load(content: bytes) -> Any:
    settings = formualizer.EvaluationConfig()
    settings.enable_parallel = False  # its threads would only queue for Python
    config = formualizer.WorkbookConfig(eval_config=settings)
    engine = formualizer.Workbook.from_bytes(content, config=config)
    engine.set_temporal_egress("serial")
    for name, test in _TESTS.items():
        engine.register_function(name, partial(_each, test), allow_override_builtin=True)
    return engine
