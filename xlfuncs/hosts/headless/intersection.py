"""Implicit intersection: in an ordinary formula, Excel takes `flows*2` from the formula's own row.

formualizer would use the whole range and show its first value, unless it is marked with "@".
"""

import re
from collections.abc import Container

_CELL = r"\$?[A-Za-z]{1,3}\$?[0-9]+"
_TOKEN = re.compile(
    rf"""("(?:[^"]|"")*"|\[(?:[^\[\]]|\[[^\[\]]*\])*\])
      | (?P<close>\))
      | (?P<call>[\w.]*)\(
      | (?:(?:'(?:[^']|'')*'|[\w.]+)!)?
        (?:(?P<area>{_CELL}:{_CELL}|\$?[A-Za-z]{{1,3}}:\$?[A-Za-z]{{1,3}})(?![\w(])
          | (?P<word>[\w.$]+)(?![\w.$(]))""",
    re.VERBOSE,
)
_WORDS = re.compile(r"[\w.]+")
_OPERATORS = tuple("+-*/^&=<>%")
# These work on arrays in any formula.
_ON_ARRAYS = {"SUMPRODUCT", "LOOKUP", "INDEX", "AGGREGATE", "FREQUENCY", "LINEST", "TREND"}
_ON_ONE_NUMBER = {"ABS", "SQRT", "LN", "LOG", "LOG10", "EXP", "POWER", "ROUND"}


def intersected(formula: str, range_names: Container[str]) -> str:
    """The formula with "@" before each range that stands where one value goes."""
    if ":" not in formula and not any(w in range_names for w in _WORDS.findall(formula.upper())):
        return formula
    inside: list[str] = []

    def mark(match: re.Match[str]) -> str:
        if match["call"] is not None:
            inside.append(match["call"].upper().removeprefix("_XLFN."))
        elif match["close"] and inside:
            inside.pop()
        elif match["area"] or (match["word"] or "").upper() in range_names:
            before, after = formula[: match.start()].rstrip(), formula[match.end() :].lstrip()
            scalar = before.endswith(_OPERATORS) or after.startswith(_OPERATORS)
            scalar = scalar or not (before or after) or (inside[-1:] or [""])[0] in _ON_ONE_NUMBER
            if scalar and _ON_ARRAYS.isdisjoint(inside):
                return "@" + match[0]
        return match[0]

    return _TOKEN.sub(mark, formula)
