"""Gives whole columns and rows one length, so that they can be combined cell by cell.

formualizer ends each at its own last value, so (A:A>0)*B:B would fail unless both end together.
"""

import re
from collections.abc import Callable, Iterable

from xlfuncs.hosts.headless.sheet import LAST, Place, column_letters

_LINES = re.compile(r"(?<![^! ])(?:(\$?[A-Za-z]+):(\$?[A-Za-z]+)|(\$?[0-9]+):(\$?[0-9]+))$")


def ended(reference: str, corner: Place = LAST) -> str:
    """With the corner H50, A:B is A$1:B$50 and 2:3 is $A2:$H3. Other references stay."""
    row, column = corner[0], column_letters(corner[1])
    return _LINES.sub(
        lambda m: f"{m[1]}$1:{m[2]}${row}" if m[1] else f"$A{m[3]}:${column}{m[4]}", reference
    )


class Extent:
    """The workbook's used cells and one empty row and column, found only if needed."""

    def __init__(self, used: Callable[[], Iterable[Place]]) -> None:
        self._used = used
        self._corner: Place | None = None

    def bounded(self, reference: str) -> str:
        if not _LINES.search(reference):
            return reference
        self._corner = self._corner or self._around(self._used())
        return ended(reference, self._corner)

    def grown(self, places: Iterable[Place]) -> bool:
        """Take in these cells, and say whether a reference was bounded short of any."""
        before = self._corner
        if before is not None:
            self._corner = self._around([*places, (before[0] - 1, before[1] - 1)])
        return self._corner != before

    @staticmethod
    def _around(places: Iterable[Place]) -> Place:
        rows, columns = zip((0, 0), *places, strict=True)
        return min(max(rows) + 1, LAST[0]), min(max(columns) + 1, LAST[1])
