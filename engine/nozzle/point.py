"""A point on the way through an ideal nozzle."""

from dataclasses import dataclass
from enum import Enum
from math import sqrt
from typing import Any, NamedTuple

from engine.errors import require

# Below this much work, in J/kg, rounding spoils a difference of enthalpies, so v dp is integrated.
SMALL_WORK = 0.01


def check_pressures(p1: float, p2: float) -> None:
    require(p1 > 0, "p1", "{:bara} is not above zero; give the absolute pressure", p1)
    require(p2 >= 0, "p2", "{:bara} is negative; give the absolute pressure", p2)
    reason = (
        "the back pressure, {:bara}, is above the inlet pressure p1, {:bara}; "
        "check their order, and which is gauge"
    )
    require(p2 <= p1, "p2", reason, p2, p1)


def work_between(drop: float, va: float, vb: float, Ca: float, Cb: float) -> float:
    """∫ v dp over a short drop in pressure, from v and C = −dv/dp at its two ends."""
    return drop * ((va + vb) / 2 + drop * (Ca - Cb) / 12)


@dataclass(frozen=True)
class Throat:
    """The outcome of a method that knows no temperature. Closed forms may fill it with arrays."""

    G: Any
    p: Any
    choked: Any


class Stop(Enum):
    """Why an expansion ended where it did."""

    BACK_PRESSURE = "it reached the pressure asked for"
    SONIC = "the flow reached the speed of sound"
    BOUNDARY = "the speed of sound dropped below the flow's at a phase boundary"


class Point(NamedTuple):
    p: float
    T: float
    rho: float
    x: float  # vapour mass fraction; in one phase, 0 if liquid-like and 1 if gas-like
    work: float  # ∫ dp/ρ from p to the inlet, which is w²/2
    two_phase: bool
    stop: Stop

    @property
    def velocity(self) -> float:
        return sqrt(2 * self.work)

    @property
    def G(self) -> float:
        """The mass flux: equation 3 of Korelshteyn's paper on the ideal nozzle."""
        return self.rho * sqrt(2 * self.work)

    @property
    def choked(self) -> bool:
        return self.stop is not Stop.BACK_PRESSURE
