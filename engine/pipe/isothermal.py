"""K. Zmysłowska, "Calculation of pressure drop in an isothermal pipeline for real gases".

w1 is the inlet velocity and fL_D the Darcy friction factor times length over bore.
"""

import math
from functools import cached_property

from engine.errors import NoSolution, require
from engine.fluids import Constants, Fluid
from engine.fluids.redlich_kwong import gas_isotherm
from engine.roots import find_root


def _check(w1: float, fL_D: float) -> None:
    require(w1 >= 0, "w1", "{:g} m/s is negative; give the inlet velocity", w1)
    require(fL_D >= 0, "fL_D", "{:g} is negative; give the friction factor times L/D", fL_D)


def short_line_drop(rho1: float, w1: float, fL_D: float) -> float:
    """p1 − p2 at constant density (equation 1)."""
    _check(w1, fL_D)
    require(rho1 > 0, "rho1", "{:g} kg/m³ is not above zero; give the inlet density", rho1)
    return fL_D * rho1 * w1**2 / 2


def _too_long(fL_D: float, longest: float, outcome: str) -> NoSolution:
    return NoSolution(
        f"{fL_D:g} is too long for this flow: {outcome} at fL_D = {longest:.6g}, the longest "
        "possible; shorten or widen the line, or lower w1",
        "fL_D",
    )


class GasLine:
    """One inlet of a gas, which may be known only by its critical constants."""

    def __init__(
        self,
        gas: Fluid | Constants,
        p1: float,
        T: float,
        w1: float,
        fL_D: float,
        v1: float | None = None,
    ) -> None:
        """`v1`, from tables, is for the two simpler formulas alone."""
        _check(w1, fL_D)
        require(v1 is None or v1 > 0, "v1", "it is not above zero; give it, or leave it blank")
        self.p1, self.w1, self.fL_D, self.v1 = p1, w1, fL_D, v1
        self.isotherm = gas_isotherm(gas, p1, T)

    @cached_property
    def rho1(self) -> float:
        return self.isotherm.gas_density(self.p1)

    def _remainder(self, rho1: float, times: int, formula: str) -> float:
        share = (
            times * short_line_drop(1 / self.v1 if self.v1 else rho1, self.w1, self.fL_D) / self.p1
        )
        if share > 1:
            raise _too_long(self.fL_D, self.fL_D / share, f"the {formula} formula reaches zero")
        return 1 - share

    @property
    def ideal_ratio(self) -> float:
        """p2/p1 for an ideal gas with no acceleration (equation 2a)."""
        return math.sqrt(self._remainder(self.p1 / self.isotherm.RT, 2, "ideal-gas"))

    @property
    def short_ratio(self) -> float:
        return self._remainder(self.rho1, 1, "short-line")

    def _length(self, rho: float) -> float:
        """The fL_D at which the density has fallen to rho (equation 12)."""
        push = self.isotherm.integral(self.rho1) - self.isotherm.integral(rho)
        return 2 * push / (self.rho1 * self.w1) ** 2 - 2 * math.log(self.rho1 / rho)

    @cached_property
    def rho_choked(self) -> float:
        """Where the flow first reaches the isothermal speed of sound."""
        require(self.w1 > 0, "w1", "it is zero, so the line never chokes; give the velocity")

        def margin(rho: float) -> float:
            return self.isotherm.slope(rho) * (rho / (self.rho1 * self.w1)) ** 2 - 1

        if margin(self.rho1) <= 0:
            raise NoSolution(
                f"{self.w1:g} m/s is not below {math.sqrt(self.isotherm.slope(self.rho1)):.4g} "
                "m/s, the isothermal speed of sound, so the longest possible fL_D is 0; lower it",
                "w1",
            )
        high = self.rho1
        while margin(low := 0.95 * high) > 0:  # near the critical point there can be three roots
            high = low
        return find_root(margin, low, high)

    @property
    def longest(self) -> float:
        return self._length(self.rho_choked)

    @cached_property
    def rho2(self) -> float:
        if self.w1 == 0:
            return self.rho1
        if self.fL_D > self.longest:
            raise _too_long(self.fL_D, self.longest, "it chokes")
        return find_root(lambda rho: self._length(rho) - self.fL_D, self.rho_choked, self.rho1)

    @property
    def ratio(self) -> float:
        """p2/p1 by Redlich-Kwong (equation 13)."""
        return self.isotherm.pressure(self.rho2) / self.isotherm.pressure(self.rho1)
