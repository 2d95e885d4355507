"""Rewrites formulas so that formualizer calls our functions as Excel would."""

import re

from xlfuncs import FUNCTIONS
from xlfuncs.files import Refusal
from xlfuncs.hosts.headless.evaluator import is_known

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
_SEVERAL_SHEETS = re.compile(r"(?<![\w$!.'])(?:(?![A-Z]{1,3}[0-9]+:)[\w.]+:[\w.]+|'[^']+:[^']+')!$")
_OTHER_AGGREGATE = re.compile(r"(?:_xlfn\.)?AGGREGATE\(\s*1[2-9]\s*,", re.IGNORECASE)
_EMPTY = re.compile(r"\s*[,)]")


def rewritten(formula: str, index: int, where: str) -> tuple[str, int, bool]:
    """The formula, how many calls to us it holds, and whether it is one call and no more.

    Each call gains its sheet's index, row and column as first arguments, so a failure can be
    placed. A skipped argument becomes "", since formualizer would pass it as 0.
    """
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
            return ',""' if mark == "," and match["gap"] is not None and ours and ours[-1] else mark
        if not word:
            return match[0]
        upper = word.upper()
        if match["call"] and (name := _HOST_PREFIX.sub("", upper)) in FUNCTIONS:
            ours.append(True)
            calls += 1
            skipped = '""' if _EMPTY.match(formula, match.end()) else ""
            return f"{name}({index},ROW(),COLUMN(),{skipped}"
        if match["prefix"] and _EXTERNAL.match(match["prefix"]):
            raise Refusal(
                f"{where} reads another workbook, whose values may be stale; "
                "paste them in, or break the link"
            )
        if match["prefix"] and _SEVERAL_SHEETS.search(formula[: match.end("prefix")]):
            raise Refusal(
                f"{where} reads a run of sheets, which cannot be evaluated here; "
                "name each sheet's cell, or recalculate in Excel"
            )
        if match["call"]:
            ours.append(False)
            if upper == "_XLFN.SINGLE":
                return "@("
            local = upper.startswith("_XLPM.")
            partly = _OTHER_AGGREGATE.match(formula, match.start())
            if partly or not (local or is_known(upper)):
                raise Refusal(
                    f"{where} calls {_HOST_PREFIX.sub('', upper)}, which cannot be evaluated "
                    "here; check its spelling, or recalculate in Excel"
                )
        return match[0]

    text = _TOKEN.sub(replace, formula)
    return (
        text,
        calls,
        closes == [len(formula.rstrip())] and text.lstrip("+ ").partition("(")[0] in FUNCTIONS,
    )
