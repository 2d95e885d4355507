"""Calls formualizer's own functions from Python, on a workbook made for the purpose."""

from collections.abc import Sequence
from typing import Any

import formualizer

from xlfuncs.hosts.headless.sheet import address, column_letters
from xlfuncs.hosts.headless.values import rows_of


def new_engine(content: bytes | None = None) -> Any:
    settings = formualizer.EvaluationConfig()
    settings.enable_parallel = False  # its threads would only queue for Python
    config = formualizer.WorkbookConfig(eval_config=settings)
    if content is None:
        engine = formualizer.Workbook(config=config)
    else:
        engine = formualizer.Workbook.from_bytes(content, config=config)
    engine.set_temporal_egress("serial")
    return engine


def repeat(name: str, kinds: str, ranges: Sequence[Any], cases: list[list[Any]]) -> list[Any]:
    """The function's result for each case.

    `kinds` has a letter for each argument: "v" for the case's next value, "r" for the next of
    `ranges`, and "-" for one that is skipped.
    """
    engine, results = new_engine(), {}

    def keep(row: float, value: Any) -> None:
        results[int(row)] = value

    engine.register_function("KEEP", keep)
    engine.add_sheet("Cases")
    engine.set_values_batch("Cases", 1, 2, cases)
    arguments, tables, column = [], map(rows_of, ranges), 1
    for place, kind in enumerate(kinds):
        if kind == "r":
            rows, sheet = next(tables), f"Range{place}"
            engine.add_sheet(sheet)
            engine.set_values_batch(sheet, 1, 1, rows)
            arguments.append(f"{sheet}!A1:{address((len(rows), len(rows[0])))}")
        elif kind == "v":
            column += 1
            arguments.append(column_letters(column) + "{0}")
        else:
            arguments.append("")
    formula = f"=KEEP({{0}},{name}({','.join(arguments)}))"
    numbers = range(1, len(cases) + 1)
    engine.set_formulas_batch("Cases", 1, 1, [[formula.format(row)] for row in numbers])
    engine.evaluate_all()
    return [results[row] for row in numbers]


def builtin(name: str, *values: Any) -> Any:
    return repeat(name, "v" * len(values), (), [[rows_of(value)[0][0] for value in values]])[0]
