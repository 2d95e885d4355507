"""Rewrites formulas so that formualizer calls our functions as Excel would."""

import re
from collections.abc import Mapping
from functools import cache

import formualizer

from xlfuncs import FUNCTIONS
from xlfuncs.files import Refusal

FIT = "ISENTROPE.FIT"  # cuts or pads a result to the cells that its formula occupies
_TOKEN = re.compile(
    r"""(?P<text>"(?:[^"]|"")*")
      | (?P<prefix>(?:'(?:[^']|'')*'|\[[0-9]+\][\w.]*|[\w.]+)!)?
        (?P<word>[\w.$\\]+)(?P<call>\()?
      | \[(?:[^\[\]]|\[[^\[\]]*\])*\]
      | (?P<mark>[(){},])(?P<gap>(?=\s*[,)]))?""",
    re.VERBOSE,
)
_EXTERNAL = re.compile(r"'?[^\[]*\[[^\]]+\]")
_HOST_PREFIX = re.compile(r"^(?:_XLUDF\.|_XLL\.|_XLFN\.)+")
_EMPTY = re.compile(r"\s*[,)]")


@cache
def _is_known(function: str) -> bool:
    book = formualizer.Workbook()
    book.add_sheet("S")
    try:
        book.set_formula("S", 1, 1, f"={function}(1)")
        value = book.evaluate_cell("S", 1, 1)
    except formualizer.ExcelEvaluationError as error:
        return "#NAME?" not in str(error)
    return not (isinstance(value, dict) and value.get("kind") in ("Name", "NImpl"))


class Rewriter:
    """For one sheet. `inlined` holds the defined names that call us, which formualizer drops."""

    def __init__(self, index: int, names: set[str], inlined: Mapping[str, str]) -> None:
        self.index, self.names, self.inlined = index, names, inlined

    def rewrite(self, formula: str, where: str, depth: int = 0) -> tuple[str, int, bool]:
        """The formula, how many calls to us it holds, and whether it is one call and no more.

        Each call gains its sheet, row and column as first arguments, so that a failure can be
        placed. A skipped argument becomes "", since formualizer would pass it as 0.
        """
        if depth > 8:
            raise Refusal(f"{where} uses a name that is defined by itself; correct the name")
        ours: list[bool] = []  # for each open bracket
        calls, closes = 0, []

        def replace(match: re.Match[str]) -> str:
            nonlocal calls
            word, mark = match["word"], match["mark"]
            if mark:
                if mark in "({":
                    ours.append(False)
                elif mark != "," and ours and ours.pop() and not ours:
                    closes.append(match.end())
                return (
                    ',""'
                    if mark == "," and match["gap"] is not None and ours and ours[-1]
                    else mark
                )
            if not word:
                return match[0]
            upper = word.upper()
            if match["call"] and (name := _HOST_PREFIX.sub("", upper)) in FUNCTIONS:
                ours.append(True)
                calls += 1
                skipped = '""' if _EMPTY.match(formula, match.end()) else ""
                return f"{name}({self.index},ROW(),COLUMN(),{skipped}"
            if match["prefix"] and _EXTERNAL.match(match["prefix"]):
                raise Refusal(
                    f"{where} reads another workbook, whose values may be stale; "
                    "paste them in, or break the link"
                )
            if match["call"]:
                ours.append(False)
                if upper == "_XLFN.SINGLE":
                    return "@("
                local = upper in self.names or upper.startswith("_XLPM.")
                if not local and not _is_known(upper):
                    raise Refusal(
                        f"{where} calls {_HOST_PREFIX.sub('', upper)}, which cannot be evaluated "
                        "here; check its spelling, or recalculate in Excel"
                    )
            elif upper in self.inlined and not match["prefix"]:
                inner, count, _ = self.rewrite(self.inlined[upper], where, depth + 1)
                calls += count
                return f"({inner})"
            return match[0]

        text = _TOKEN.sub(replace, formula)
        return (
            text,
            calls,
            closes == [len(formula.rstrip())] and text.lstrip("+ ").partition("(")[0] in FUNCTIONS,
        )


def calls_us(formula: str) -> bool:
    words = (match["word"].upper() for match in _TOKEN.finditer(formula) if match["call"])
    return any(_HOST_PREFIX.sub("", word) in FUNCTIONS for word in words)
