"""Runs formualizer on a workbook, with our functions and its own mended."""

from collections.abc import Callable
from functools import cache, partial
from itertools import chain
from typing import Any

import formualizer

from xlfuncs.files import Refusal
from xlfuncs.hosts.headless.mended import MENDED
from xlfuncs.hosts.headless.scratch import new_engine, repeat
from xlfuncs.hosts.headless.values import fitted, rows_of

EACH = "ISENTROPE.EACH"
MOST_REPEATS = 100_000  # each takes a formula of its own; a million would need gigabytes


def _each(name: str, kinds: str, *values: Any) -> Any:
    """A function of Excel's, repeated over its arguments of kind "v"; see `repeat`."""
    given = list(zip(kinds.replace("-", ""), values, strict=True))
    tables = [rows_of(value) for kind, value in given if kind == "v"]
    height, width = max(map(len, tables)), max(len(rows[0]) for rows in tables)
    columns = (chain.from_iterable(fitted(rows, height, width)) for rows in tables)
    cases = list(zip(*columns, strict=True))
    keys = list(map(repr, cases))
    distinct = dict(zip(keys, map(list, cases), strict=True))  # a whole column is mostly blank
    if len(distinct) > MOST_REPEATS:
        raise Refusal(f"{name} is given over the limit of {MOST_REPEATS} values; shorten its range")
    if name in MENDED:
        found = [
            MENDED[name](*(case.pop(0) if kind == "v" else None for kind in kinds))
            for case in distinct.values()
        ]
    else:
        ranges = [value for kind, value in given if kind == "r"]
        found = repeat(name, kinds, ranges, list(distinct.values()))
    if height == width == 1:
        return found[0]
    results = {key: rows_of(result)[0][0] for key, result in zip(distinct, found, strict=True)}
    return [[results[key] for key in keys[i : i + width]] for i in range(0, len(keys), width)]


@cache
def is_known(function: str) -> bool:
    """Whether a function of Excel's own can be evaluated."""
    if function in (EACH, *MENDED):
        return True
    book = new_engine()
    book.add_sheet("S")
    try:
        book.set_formula("S", 1, 1, f"={function}(1)")
        value = book.evaluate_cell("S", 1, 1)
    except formualizer.ExcelEvaluationError as error:
        return "#NAME?" not in str(error)
    return not (isinstance(value, dict) and value.get("kind") in ("Name", "NImpl"))


def evaluated(content: bytes, functions: dict[str, Callable[..., Any]]) -> Any:
    """The workbook, recalculated with these functions added."""
    stopped: list[BaseException] = []

    def guarded(function: Callable[..., Any], *values: Any) -> Any:
        try:
            return function(*values)
        except (KeyboardInterrupt, Refusal) as reason:  # formualizer would turn it into #VALUE!
            stopped.append(reason)
            engine.cancel()
            return None

    try:
        engine = new_engine(content)
        for name, function in (MENDED | {EACH: _each} | functions).items():
            engine.register_function(name, partial(guarded, function), allow_override_builtin=True)
        engine.evaluate_all()
    except Exception as error:
        if not stopped:
            reason = " ".join(str(error).split())[:200]
            raise Refusal(f"the workbook cannot be evaluated ({reason}); try Excel") from error
    if stopped:
        raise stopped[0]
    return engine
