"""The Redlich-Kwong equation with the constants of Zmysłowska's paper on isothermal lines."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from engine.constants import GAS_CONSTANT
from engine.errors import NoSolution, bara, require
from engine.fluids.model import Constants, Fluid, Phase

# CoolProp lacks it. From the `chemicals` package, which takes Tc, pc and vc from IUPAC.
ACETYLENE = Constants("Acetylene", 0.026037, 308.3, 6.138e6, 0.026037 / 112.2e-6, 0.184)


def _molar_constants(gas: Constants) -> tuple[float, float]:
    """a and b (equations 7 and 8). Outside the paper's range of ω, the classical factors."""
    RTc, vc = GAS_CONSTANT * gas.Tc, gas.molar_mass / gas.rhoc
    factor_a, factor_b = 0.42748, 0.08664
    if 0 <= gas.acentric < 0.6:
        factor_b = 0.0867 - 0.0125 * gas.acentric + 0.011 * gas.acentric**2
        b = factor_b * RTc / gas.pc
        factor_a = (RTc / (vc - b) - gas.pc) * gas.pc * vc * (vc + b) / RTc**2
    return factor_a * RTc**2 * math.sqrt(gas.Tc) / gas.pc, factor_b * RTc / gas.pc


@dataclass(frozen=True)
class Isotherm:
    """p = R T ρ/(1 − b ρ) − a ρ²/(1 + b ρ), per unit mass, with sqrt(T) taken into a."""

    RT: float
    a: float
    b: float

    @classmethod
    def of(cls, components: Sequence[tuple[Constants, float]], T: float) -> "Isotherm":
        """Mixtures by the classical rules: sqrt(a) and b add by mole fraction."""
        M = sum(z * gas.molar_mass for gas, z in components)
        pairs = [(_molar_constants(gas), z) for gas, z in components]
        a = sum(z * math.sqrt(a) for (a, _), z in pairs) ** 2
        b = sum(z * b for (_, b), z in pairs)
        return cls(GAS_CONSTANT * T / M, a / (M * M * math.sqrt(T)), b / M)

    def pressure(self, rho: float) -> float:
        return self.RT * rho / (1 - self.b * rho) - self.a * rho**2 / (1 + self.b * rho)

    def slope(self, rho: float) -> float:
        """∂p/∂ρ, the square of the isothermal speed of sound."""
        y = self.b * rho
        return self.RT / (1 - y) ** 2 - self.a * rho * (2 + y) / (1 + y) ** 2

    def integral(self, rho: float) -> float:
        """∫ ρ dp from zero: the paper's equation 12, regrouped so that nothing cancels."""
        y = self.b * rho
        repulsion = 1 / (1 - y) - _log_remainder(-y, 2)
        attraction = 1 / (1 + y) - _log_remainder(y, 3)
        return self.RT * rho**2 * repulsion - self.a * rho**3 * attraction

    def gas_density(self, p: float) -> float:
        """The density at p on the branch that runs unbroken down to zero pressure."""
        import numpy as np

        # Roots in y = b ρ
        A, B = self.a / (self.b * self.RT), self.b * p / self.RT
        reason = "{:bara} is far beyond the range of Redlich-Kwong; check p1 and T"
        require(1e-30 < B < 100 and A < 1e3, "p1", reason, p)
        roots = np.roots([A, 1 - A + B, 1, -B])
        rho = min(r.real for r in roots if abs(r.imag) < 1e-9 and 0 < r.real < 1) / self.b
        if min(self.slope(rho * i / 64) for i in range(1, 65)) <= 0:
            raise NoSolution(
                f"by Redlich-Kwong the fluid is liquid at {bara(p)}, or condenses in the line; "
                "use PIPE_OUTLET_PRESSURE, or check p1 and T"
            )
        return float(rho - (self.pressure(rho) - p) / self.slope(rho))


def _log_remainder(y: float, order: int) -> float:
    """Σ (−y)^k/(k + order): what is left of ln(1 + y)'s series from that order, over y^order."""
    if abs(y) < 0.1:
        return sum((-y) ** k / (k + order) for k in range(17))
    head = sum(-((-y) ** k) / k for k in range(1, order))
    return (head - math.log1p(y)) / (-y) ** order


def check_constants(gas: Constants) -> None:
    values = {"M": gas.molar_mass, "Tc": gas.Tc, "pc": gas.pc, "vc": gas.rhoc}
    for name, value in values.items():
        require(value > 0, "fluid", "{} is not above zero; give the gas's constant", name)
    Zc = gas.pc * gas.molar_mass / (gas.rhoc * GAS_CONSTANT * gas.Tc)
    reason = "pc·vc/(R·Tc) is {:.3g}, not near 0.27; check the units (vc is per mole)"
    require(0.15 < Zc < 0.45, "fluid", reason, Zc)


def gas_isotherm(gas: Fluid | Constants, p: float, T: float) -> Isotherm:
    """The isotherm of a fluid or of a gas known by its constants. Refuses a liquid."""
    require(p > 0, "p1", "{:bara} is not above zero; give the absolute pressure", p)
    if isinstance(gas, Constants):
        check_constants(gas)
        # Edmister's estimate of the vapour pressure, from the definition of the acentric factor
        p_sat = gas.pc * 10 ** (7 / 3 * (1 + gas.acentric) * (1 - gas.Tc / T))
        phase = Phase.LIQUID if gas.Tc > T and p > p_sat else Phase.GAS
    else:
        phase = Phase.GAS if gas.T_single < T else gas.state(p, T).phase
    if phase in (Phase.LIQUID, Phase.TWO_PHASE):
        raise NoSolution(
            f"{gas.name} is {phase} at {bara(p)} and {T:g} K, and this method is for a gas; "
            "check p1 and T (a bare T is in K), or use PIPE_OUTLET_PRESSURE"
        )
    return Isotherm.of([(gas, 1.0)] if isinstance(gas, Constants) else gas.components, T)
