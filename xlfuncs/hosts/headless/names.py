"""Writes out the tables and defined names in a formula, which formualizer leaves as #NAME?."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from xlfuncs.files import Refusal
from xlfuncs.hosts.headless.extent import Extent
from xlfuncs.hosts.headless.package import Package
from xlfuncs.hosts.headless.reading import ARRAY, as_excel_reads
from xlfuncs.hosts.headless.sheet import Area, Place, address, column_letters, parse_area, quoted

_SHEET = r"(?:'(?:[^']|'')*'|[\w.]+)!"
_INSIDE = r"(?:'.|[^\[\]'])*"  # in a table's brackets, an apostrophe escapes what follows
_TOKEN = re.compile(
    rf"""\"(?:[^"]|"")*" | \#N/A
      | (?P<sheet>{_SHEET}|\[[0-9]+\][\w.]*!)?(?P<word>[\w.$\\]+)
        (?:(?P<call>\()|\[(?P<part>{_INSIDE}(?:\[{_INSIDE}\]{_INSIDE})*)\])?""",
    re.VERBOSE,
)
_FIXED_CELL = rf"{_SHEET}\$[A-Z]+\$[0-9]+"
_ONE_VALUE = re.compile(rf'{_FIXED_CELL}|[-+.0-9]+|"[^"]*"')
_FIXED_RANGE = re.compile(rf"{_FIXED_CELL}:\$[A-Z]+\$[0-9]+")
_FIXED_LINES = re.compile(rf"{_SHEET}(?:\$[A-Z]+:\$[A-Z]+|\$[0-9]+:\$[0-9]+)")
_MOVING = re.compile(r"[A-Z]{1,3}\$?[0-9]+|\$[A-Z]{1,3}[0-9]+")
_WORDS = re.compile(r"[\w.\\]+")
_DEEPEST = 50
_LONGEST = 100_000  # characters, since names made of names can double at each step


@dataclass(frozen=True)
class _Table:
    sheet: str
    area: Area
    headers: int
    totals: int
    columns: list[str]

    def cells(self, part: str, row: int) -> str:
        """The reference for what stands in the brackets of Table[...], in a formula on this row."""
        (top, left), (bottom, right) = self.area.first, self.area.last
        data = range(top + self.headers, bottom - self.totals + 1)
        spans = {
            "#all": range(top, bottom + 1),
            "#data": data,
            "#headers": range(top, data.start),
            "#totals": range(data.stop, bottom + 1),
            "#this row": range(row, row + (row in data)),
        }
        items = [item.lower() for item in re.findall(rf"\[({_INSIDE})\]", part) or [part] if item]
        chosen = [spans[item] for item in items if item in spans] or [data]
        labels = [re.sub("'(.)", r"\1", item) for item in items if item not in spans]
        if not any(chosen) or not set(labels) <= set(self.columns):
            return "#REF!"
        columns = [left + self.columns.index(label) for label in labels] or [left, right]
        rows = [number for span in chosen if span for number in (span[0], span[-1])]
        corners = (min(rows), min(columns)), (max(rows), max(columns))
        anchor = "" if "#this row" in items else "$"  # a shared formula moves the row
        ends = dict.fromkeys(f"${column_letters(c)}{anchor}{r}" for r, c in corners)
        return quoted(self.sheet) + ":".join(ends)


def _tables(package: Package) -> Iterator[tuple[str, _Table]]:
    for sheet, root in package.tables():
        labels = (c.get("name", "") for c in root.iterfind("{*}tableColumns/{*}tableColumn"))
        columns = [re.sub("_x([0-9a-f]{4})_", _character, label.lower()) for label in labels]
        headers, totals = root.get("headerRowCount") != "0", root.get("totalsRowCount") == "1"
        table = _Table(sheet, parse_area(root.get("ref", "")), headers, totals, columns)
        yield root.get("displayName", "").upper(), table


def _character(match: re.Match[str]) -> str:
    return chr(int(match[1], 16))


class Names:
    def __init__(self, package: Package, extent: Extent) -> None:
        self._extent = extent
        self._tables = dict(_tables(package))
        self._texts = {
            (name.sheet and name.sheet.upper(), name.name.upper()): name.element.text or ""
            for name in package.names
        }
        self._ranges = {k[1] for k, text in self._texts.items() if _FIXED_RANGE.fullmatch(text)}
        local = {word for sheet, word in self._texts if sheet}
        unusual = {k[1] for k, text in self._texts.items() if not self._is_plain(text)}
        self._wanted = {*self._tables, *local, *unusual}

    @staticmethod
    def _is_plain(text: str) -> bool:
        return bool(_ONE_VALUE.fullmatch(text) or _FIXED_RANGE.fullmatch(text))

    def read(self, formula: str, sheet: str, place: Place, is_array: bool) -> str:
        """The formula of a cell, in terms that formualizer evaluates as Excel would."""
        if not self._wanted.isdisjoint(_WORDS.findall(formula.upper())):
            formula = self._written_out(formula, sheet, place, ())
        return as_excel_reads(formula, is_array, self._ranges, self._extent)

    def _written_out(self, formula: str, sheet: str, place: Place, within: tuple[str, ...]) -> str:
        def refusal(name: str, cause: str) -> Refusal:
            return Refusal(f"{sheet}!{address(place)} uses the name {name}, {cause}")

        def replace(match: re.Match[str]) -> str:
            word, prefix = (match["word"] or "").upper(), match["sheet"] or ""
            if within and not match["call"] and _MOVING.fullmatch(word):
                raise refusal(within[-1], "whose cells move with the formula; fix them with $")
            if word in self._tables and not (prefix or match["call"]):
                return self._tables[word].cells(match["part"] or "", place[0])
            if word not in self._wanted or re.search(r"\[(?!0\])", prefix):
                return match[0]
            scope = prefix.removesuffix("!").strip("'").replace("''", "'") or sheet
            text = self._texts.get((scope.upper(), word), self._texts.get((None, word)))
            if text is None or match["call"]:  # a named LAMBDA is refused with other unknown calls
                return match[0]
            if self._is_plain(text) or _FIXED_LINES.fullmatch(text):
                return text
            if len(within) > _DEEPEST:
                raise refusal(match["word"], "which is defined by itself; correct the name")
            text = self._written_out(text, sheet, place, (*within, word))
            if len(text) > _LONGEST:
                raise refusal(match["word"], "which is made of too many others; use cells")
            return text if self._is_plain(text) else f"{ARRAY}({text})"

        return _TOKEN.sub(replace, formula)
