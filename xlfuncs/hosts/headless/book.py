"""One workbook: its inputs set, every formula recalculated from scratch, and a copy written."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from xlfuncs import FUNCTIONS
from xlfuncs.cells import CellError, Rows
from xlfuncs.files import Refusal
from xlfuncs.hosts import call
from xlfuncs.hosts.headless.evaluator import evaluated
from xlfuncs.hosts.headless.extent import Extent
from xlfuncs.hosts.headless.formulas import FIT, rewritten
from xlfuncs.hosts.headless.names import Names
from xlfuncs.hosts.headless.package import Corrupt, Name, Package, serialize
from xlfuncs.hosts.headless.sheet import Area, Place, Sheet, address, parse_area, quoted
from xlfuncs.hosts.headless.values import fitted, from_engine, rows_of, to_engine
from xlfuncs.registry import Function

MOST_ARRAY_CELLS = 2_000_000
_REFERENCE = re.compile(r"(?:'((?:[^']|'')+)'|([^'!]+))!([^!]+)")


@dataclass(slots=True)
class Formula:
    area: Area  # the cells that show its result
    calls: int
    bare: bool  # it is one call to us and no more
    dynamic: bool
    unit: str = ""
    cut: bool = False  # its result is larger than its area
    reasons: list[tuple[Place, CellError]] = field(default_factory=list)


class Book:
    def __init__(self, content: bytes) -> None:
        self.package = Package(content)
        self.sheet_names = list(self.package.sheets)
        self.formulas: dict[str, dict[Place, Formula]] = {name: {} for name in self.sheet_names}
        self._inputs: dict[tuple[str, Place], Any] = {}
        self._engine: Any = None

    def area_of(self, reference: str) -> tuple[str, Area] | None:
        """The sheet and cells of text such as 'Sheet 1'!$B$3."""
        match = _REFERENCE.fullmatch(reference.strip())
        if match is None or (area := Area.parse(match[3])) is None:
            return None
        wanted = (match[2] or match[1].replace("''", "'")).casefold()
        return next(((s, area) for s in self.sheet_names if s.casefold() == wanted), None)

    def named_areas(self) -> Iterator[tuple[Name, str, Area]]:
        for name in self.package.names:
            found = self.area_of(name.element.text or "")
            if found and not name.hidden and not name.name.startswith("_xlnm."):
                yield name, *found

    def find(self, target: str) -> tuple[str, Area]:
        """The cells of a name, of Sheet!name, or of Sheet!B3."""
        scope, _, wanted = target.casefold().rpartition("!")
        named = [entry for entry in self.named_areas() if entry[0].name.casefold() == wanted]
        matches = [e for e in named if (e[0].sheet or "").casefold() == scope.strip("'")]
        if len(matches := matches or ([] if scope else named)) > 1:
            raise Refusal(f"several sheets define {target}; write it as Sheet!{target}")
        found = matches[0][1:] if matches else self.area_of(target)
        if found is None:
            known = ", ".join(sorted({name.name for name, _, _ in self.named_areas()})) or "none"
            raise Refusal(f"{target} is not a name or a cell such as Sheet1!B3; the names: {known}")
        return found

    def set(self, target: str, value: Any) -> None:
        sheet, area = self.find(target)
        if area.shape != (1, 1):
            raise Refusal(f"{target} is a range; set one cell, as in {sheet}!{address(area.first)}")
        self._inputs[sheet, area.first] = value

    def recalculate(self, progress: Callable[[int, int], None] = lambda done, total: None) -> None:
        """`progress` hears how many calls to us are done, and of about how many."""
        extent = Extent(self._used)
        names = Names(self.package, extent)
        for _ in range(3):  # again if a result spills below where whole columns were ended
            self._evaluate(names, progress)
            formulas = (f for sheet in self.formulas.values() for f in sheet.values())
            if not extent.grown(f.area.last for f in formulas if f.dynamic):
                return
        raise Refusal("a formula spills a whole column or row; give it a range such as A1:A500")

    def _evaluate(self, names: Names, progress: Callable[[int, int], None]) -> None:
        changed = {
            part: serialize(self._prepare(index, name, names).root)
            for index, (name, part) in enumerate(self.package.sheets.items())
        }
        total = sum(f.calls for sheet in self.formulas.values() for f in sheet.values())
        done = 0

        def run(function: Function, sheet: float, row: Any, column: Any, *values: Any) -> Any:
            nonlocal done
            progress(done := done + 1, total)
            return self._call(function, self._formula_at(sheet, row, column), values)

        ours = {function.name: partial(run, function) for function in FUNCTIONS.values()}
        content = self.package.pack(changed, compress=False)
        self._engine = evaluated(content, {**ours, FIT: self._fit})
        self._measure_spills()

    def value(self, sheet: str, place: Place) -> Any:
        return from_engine(self._engine.get_value(sheet, *place))

    def rows(self, sheet: str, area: Area) -> Rows:
        values, width = [self.value(sheet, place) for place in area], area.shape[1]
        return [values[start : start + width] for start in range(0, len(values), width)]

    def __getitem__(self, target: str) -> Any:
        """The value of a name or cell, or the rows of a range."""
        sheet, area = self.find(target)
        return self.value(sheet, area.first) if area.shape == (1, 1) else self.rows(sheet, area)

    def saved(self) -> bytes:
        """The file with new values, and all else as it was."""
        changed = {}
        for name, part in self.package.sheets.items():
            if self.formulas[name] or any(sheet == name for sheet, _ in self._inputs):
                sheet = self._sheet(name)
                for place, element in list(sheet.formulas()):
                    formula = self.formulas[name][place]
                    if formula.dynamic:
                        for old in parse_area(element.get("ref", "")):
                            sheet.clear(old)
                        element.set("ref", str(formula.area))
                    for cell in formula.area:
                        value = self.value(name, cell)
                        sheet.write(cell, 0 if value is None else value, computed=True)
                changed[part] = serialize(sheet.root)
        return self.package.pack(changed)

    def _sheet(self, name: str) -> Sheet:
        sheet = Sheet(self.package.parse(self.package.sheets[name]))
        for (owner, place), value in self._inputs.items():
            if owner == name:
                sheet.write(place, value, computed=False)
        return sheet

    def _used(self) -> Iterator[Place]:
        for sheet in map(self._sheet, self.sheet_names):
            yield from sheet.cells
            arrays = (element for _, element in sheet.formulas() if element.get("t") == "array")
            yield from (parse_area(element.get("ref", "")).last for element in arrays)

    def _prepare(self, index: int, name: str, names: Names) -> Sheet:
        """The sheet for formualizer, with no old result left in it."""
        sheet, formulas = self._sheet(name), self.formulas[name]
        shared, size = {}, 0
        for place, element in sheet.formulas():
            where, kind = f"{name}!{address(place)}", element.get("t")
            if kind == "dataTable":
                raise Refusal(f"{where} is a data table, which cannot be evaluated here; use Excel")
            area = parse_area(element.get("ref", "")) if kind == "array" else Area(place, place)
            size += area.shape[0] * area.shape[1] - 1
            if size > MOST_ARRAY_CELLS:
                raise Refusal(f"{name} has over the limit of {MOST_ARRAY_CELLS} array cells")
            dynamic = kind == "array" and "cm" in sheet.cells[place].attrib
            if element.text:
                text = names.read(element.text.removeprefix("="), name, place, kind == "array")
                text, calls, bare = rewritten(text, index, where)
                if not dynamic and (calls or kind == "array"):
                    text = f"{FIT}({index},ROW(),COLUMN(),{text})"
                element.text = text
                shared[element.get("si")] = calls, bare
            elif kind == "shared" and element.get("si") in shared:
                calls, bare = shared[element.get("si")]
            else:
                raise Corrupt(f"the formula in {where} is empty")
            if kind == "array":
                element.attrib.clear()
                sheet.cells[place].attrib.pop("cm", "")
            formulas[place] = Formula(area, calls, bare, dynamic)
            for cell in area:
                if (name, cell) in self._inputs:
                    raise Refusal(f"{name}!{address(cell)} holds a formula; set an input cell")
                sheet.clear(cell)
        return sheet

    def _formula_at(self, sheet: float, row: Any, column: Any) -> Formula:
        return self.formulas[self.sheet_names[int(sheet)]][int(row), int(column)]

    @staticmethod
    def _call(function: Function, formula: Formula, values: tuple[Any, ...]) -> Any:
        arguments = [from_engine(value) for value in values]
        result = call(function.name, arguments)
        if formula.bare:
            formula.unit = function.unit_of(*arguments)
        top, left = formula.area.first
        for i, row in enumerate(rows_of(result)):
            for j, cell in enumerate(row):
                if isinstance(cell, CellError):
                    reason = CellError(cell.code, f"{function.name}: {cell}")
                    formula.reasons.append(((top + i, left + j), reason))
        return to_engine(result)

    def _fit(self, sheet: float, row: Any, column: Any, value: Any) -> Any:
        formula, rows = self._formula_at(sheet, row, column), rows_of(value)
        height, width = formula.area.shape
        formula.cut = len(rows) > height or len(rows[0]) > width
        rows = [[0.0 if cell is None else cell for cell in r] for r in fitted(rows, height, width)]
        return rows[0][0] if height == width == 1 else rows

    def _measure_spills(self) -> None:
        for name, formulas in self.formulas.items():
            for place, formula in formulas.items():
                if formula.dynamic:
                    spill = self._engine.inspect_cell(quoted(name) + address(place)).cell.spill
                    extent = spill and spill.extent
                    formula.area = (
                        parse_area(extent.rpartition("!")[2]) if extent else Area(place, place)
                    )


def recalculated(content: bytes, inputs: Mapping[str, Any] | None = None) -> Book:
    book = Book(content)
    for target, value in (inputs or {}).items():
        book.set(target, value)
    book.recalculate()
    return book
