"""What `isentrope calc` prints of a recalculated workbook."""

import re
from collections.abc import Iterator
from typing import Any

from engine.errors import InputError
from xlfuncs.cells import CellError
from xlfuncs.hosts.headless.book import Book
from xlfuncs.hosts.headless.sheet import Area, address
from xlfuncs.units import parse_unit

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_MOST_SHOWN = 20_000  # cells of one name


def _show(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.0f}" if 1e6 <= abs(value) < 1e12 else f"{value:.6g}"
    if isinstance(value, CellError):
        return value.code
    return "" if value is None else _CONTROL.sub(" ", str(value))


def _unit(book: Book, sheet: str, area: Area) -> str:
    """That of the function which gave the value, or else the one in the next cell."""
    formula = book.formulas[sheet].get(area.first)
    if formula and formula.unit:
        return formula.unit
    beside = book.value(sheet, (area.first[0], area.last[1] + 1))
    try:
        return parse_unit(beside).text.strip("-") if isinstance(beside, str) else ""
    except InputError:
        return ""


def _named_results(book: Book) -> Iterator[tuple[str, str, Area]]:
    arrays = {
        sheet: [f.area for f in formulas.values() if f.area.shape != (1, 1)]
        for sheet, formulas in book.formulas.items()
    }
    for name, sheet, area in book.named_areas():
        if area.first in book.formulas[sheet] or any(area.first in a for a in arrays[sheet]):
            yield f"{name.sheet}!{name.name}" if name.sheet else name.name, sheet, area


def results(book: Book) -> Iterator[str]:
    """The named cells that hold formulas or, if there are none, the cells that call us."""
    order = book.sheet_names.index
    found = sorted(_named_results(book), key=lambda entry: (order(entry[1]), entry[2].first)) or [
        (f"{sheet}!{formula.area}", sheet, formula.area)
        for sheet, formulas in book.formulas.items()
        for formula in formulas.values()
        if formula.calls
    ]
    if not found:
        yield "No cell calls Isentrope, and no formula is named."
    width = max((len(label) for label, _, _ in found), default=0)
    for label, sheet, area in found:
        unit = _unit(book, sheet, area)
        if area.shape == (1, 1):
            value = book.value(sheet, area.first)
            unit = unit if isinstance(value, float | int) else ""
            if value != "":
                yield f"{label:{width}} = {_show(value)} {unit}".rstrip()
        elif area.shape[0] * area.shape[1] > _MOST_SHOWN:
            yield f"{label:{width}} = (too large to print; use -o)"
        else:
            yield f"{label} ({unit}):" if unit else f"{label}:"
            rows = [list(map(_show, row)) for row in book.rows(sheet, area)]
            widths = [min(30, max(map(len, column))) for column in zip(*rows, strict=True)]
            for number, row in enumerate(rows, area.first[0]):
                if any(row):
                    yield (
                        f"  row {number}:".ljust(12)
                        + "  ".join(map(str.ljust, row, widths)).rstrip()
                    )


def notes(book: Book) -> Iterator[str]:
    for sheet, formulas in book.formulas.items():
        for formula in formulas.values():
            if formula.cut and formula.bare:
                yield (
                    f"{sheet}!{formula.area} shows only part of its result; "
                    "enter it as an array formula over more cells to see all"
                )


def failures(book: Book) -> Iterator[str]:
    """Each cell that shows an error, and each cell named "status" that reports one in words."""
    for sheet, formulas in book.formulas.items():
        for formula in formulas.values():
            # The innermost failure comes first, and is the cause of the others.
            reasons = dict(reversed(formula.reasons))
            for place in formula.area:
                value = book.value(sheet, place)
                if isinstance(value, CellError):
                    cause = reasons.get(place) or reasons.get(formula.area.first) or value
                    reason = (
                        cause.reason or "it comes from this formula or a cell that it refers to"
                    )
                    yield f"{sheet}!{address(place)}: {value.code} {_show(reason)}"
    for label, sheet, area in _named_results(book):
        if label.casefold().endswith("status") and area.shape[0] * area.shape[1] <= 2**20:
            for place in area:
                value = book.value(sheet, place)
                if isinstance(value, str) and value.startswith(("Error", "FAIL")):
                    yield f"{sheet}!{address(place)}: {_show(value)}"
