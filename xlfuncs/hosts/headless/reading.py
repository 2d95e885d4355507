"""Rewrites a formula so that its ranges and comparisons are read as Excel reads them.

In an ordinary formula Excel takes `flows*2` from the formula's own row. In an array formula it
repeats LEN(tags) for each cell. formualizer would silently use the range's first value in both.
"""

import re
from dataclasses import dataclass, field

from xlfuncs.hosts.headless.evaluator import EACH, is_known
from xlfuncs.hosts.headless.extent import Extent, ended
from xlfuncs.hosts.headless.mended import COMPARED
from xlfuncs.hosts.headless.parameters import ARRAYS, CONDITIONS, ONE_VALUE, TOTALS

ARRAY = "ISENTROPE.ARRAY"  # brackets a name's formula, which Excel reads as an array formula
_CELL = r"\$?[A-Za-z]{1,3}\$?[0-9]+"
_LINE = r"\$?[A-Za-z]{1,3}:\$?[A-Za-z]{1,3}|\$?[0-9]+:\$?[0-9]+"
_TOKEN = re.compile(
    rf"""(?P<constant>\{{(?:"(?:[^"]|"")*"|[^"}}])*\}})
      | "(?:[^"]|"")*" | \#N/A
      | (?P<mark>[),])
      | (?P<relation>[<>=]+)
      | (?P<call>[\w.]*)\(
      | (?:(?:'(?:[^']|'')*'|[\w.]+)!)?
        (?:(?P<area>{_CELL}:{_CELL}|{_LINE})(?![\w(]) | (?P<word>[\w.$]+)(?![\w.$(]))
      | '(?:[^']|'')*' | .""",
    re.VERBOSE | re.DOTALL,
)
_WORDS = re.compile(r"[\w.]+")
# A range, or a comparison with anything but Latin text, which formualizer gets right
_SUSPECT = re.compile(r'[:{]|[<>=](?![<>=]|"[ !#-~]*"[,)])')
_ON_ARRAYS = {ARRAY, *ARRAYS}
_ANY_LENGTH = {"INDEX", "OFFSET", "COUNTBLANK", *TOTALS} - {"SUMPRODUCT"}
_OPERATORS = tuple("+-*/^&=<>%")


@dataclass
class _Call:
    """A function call, or a plain bracket, whose arguments are being read."""

    written: str
    on_arrays: bool
    start: int = 0  # in the formula
    arguments: list[str] = field(default_factory=lambda: [""])
    many: set[int] = field(default_factory=set)  # the arguments that may be arrays
    compares: bool = False  # the argument being read is a comparison

    @property
    def name(self) -> str:
        return self.written.upper().removeprefix("_XLFN.")

    @property
    def place(self) -> int:
        return len(self.arguments) - 1

    def reads_array(self) -> bool:
        return self.on_arrays or self.place in ARRAYS.get(self.name, ())

    def reads_one(self) -> bool:
        first = self.name in CONDITIONS and self.place == 0
        return first or self.place in ONE_VALUE.get(self.name, ())

    def add(self, text: str, many: bool = False) -> None:
        self.arguments[-1] += text
        if many:
            self.many.add(self.place)

    def compare(self, relation: str) -> None:
        opening = "" if self.compares else f"{COMPARED}("
        self.arguments[-1] = f"{opening}{self.arguments[-1]}){relation}{COMPARED}("
        self.compares = True

    def end_argument(self) -> None:
        self.add(")" if self.compares else "")
        self.compares = False

    def closed(self, extent: Extent) -> tuple[str, bool]:
        """Its text, and whether its result may be an array."""
        self.end_argument()
        if self.name == "INDEX":  # its own gives #REF! below a whole column's last value
            table, *indices = self.arguments
            line = self.on_arrays and any(index.strip() in ("", "0") for index in indices)
            self.arguments[0] = (extent.bounded if line or self.many - {0} else ended)(table)
        name, inner = self.name, ",".join(self.arguments)
        single = ONE_VALUE.get(name, ())
        if any(place in single for place in self.many) and is_known(self.written.upper()):
            if name == "CHOOSE":  # its choices are then repeated over too
                single = range(len(self.arguments))
            kinds = "".join(
                "-" if not text.strip() else "v" if place in single else "r"
                for place, text in enumerate(self.arguments)
            )
            given = ",".join(text for text in self.arguments if text.strip())
            return f'{EACH}("{name}","{kinds}",{given})', True
        if name in ("ROW", "COLUMN") and self.many and self.on_arrays:
            shape = f"ROWS({inner}),1" if name == "ROW" else f"1,COLUMNS({inner})"
            return f"SEQUENCE({shape},{name}({inner}))", True
        if name in TOTALS or (single and name not in ("INDEX", "CHOOSE", "XLOOKUP")):
            many = False
        elif name in ("", "ROW", "COLUMN", *CONDITIONS):
            many = bool(self.many)
        else:
            many = self.on_arrays
        return f"{self.written}({inner})", many


def as_excel_reads(formula: str, is_array: bool, range_names: set[str], extent: Extent) -> str:
    """With "@" on each range read in its row, EACH on each repeated call, and COMPARED."""
    if not (is_array or _SUSPECT.search(formula)):
        words = _WORDS.findall(formula.upper())
        if range_names.isdisjoint(words) and _ON_ARRAYS.isdisjoint(words):
            return formula
    calls = [_Call("", is_array)]

    def add_range(text: str, start: int, end: int) -> None:
        call, before, after = calls[-1], formula[:start].rstrip(), formula[end:].lstrip()
        one = before.endswith(_OPERATORS) or after.startswith(_OPERATORS) or not (before or after)
        joined = before.endswith(":") or after.startswith(":")
        if call.reads_array() and (one or call.name not in _ANY_LENGTH):
            text = extent.bounded(text)
        one = (one or call.reads_one()) and not (joined or call.reads_array())
        call.add("@" + text if one else text, not one)

    for match in _TOKEN.finditer(formula):
        call, word = calls[-1], (match["word"] or "").upper()
        if match["call"] is not None:
            named = match["call"] == ARRAY
            calls.append(_Call(match["call"], named or call.reads_array(), match.start()))
        elif match["mark"] == ",":
            call.end_argument()
            call.arguments.append("")
        elif match["relation"]:
            call.compare(match[0])
        elif match["mark"] and len(calls) > 1:
            text, many = calls.pop().closed(extent)
            if call.written == ARRAY:
                add_range(text.removeprefix(ARRAY), call.start, match.end())
            else:
                calls[-1].add(text, many)
        elif match["area"] or word in range_names:
            add_range(match[0], *match.span())
        else:
            local = word.startswith("_XLPM.")
            unknown = call.reads_array() and (local or match[0] == ":")
            call.add(match[0], bool(match["constant"] or unknown))
    calls[0].end_argument()
    return ",".join(calls[0].arguments) if len(calls) == 1 else formula
