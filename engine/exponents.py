"""Isentropic exponents n = −(∂ln p/∂ln v) and Λ = (∂ln T/∂ln p), both at constant entropy.

Equation numbers are those of L. B. Korelshteyn's two papers on isentropic exponents: "saturated"
is the one on a one-component vapour-liquid mixture, "frozen" the one on a multiphase mixture with
no mass transfer. No form here divides by β or Λ, which vanish for water at 4 °C.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.errors import NoSolution, require

GAS_KAPPA = 0.1  # κ is near 1 for a gas, and far below this for a liquid or solid


@dataclass(frozen=True, slots=True)
class PhaseData:
    """One phase: β = (∂ln v/∂ln T) at constant p, κ = −(∂ln v/∂ln p) at constant T."""

    x: float  # its share of the mass
    rho: float
    cp: float
    beta: float
    kappa: float


@dataclass(frozen=True, slots=True)
class Exponents:
    n: float
    Lambda: float
    k: float  # cp/cv


def check_conditions(p: float, T: float) -> None:
    require(p > 0, "p", "{:bara} is not above zero; give the absolute pressure", p)
    require(T > 0, "T", "{:g} K is not above absolute zero; check its unit", T)


def check_phase(phase: PhaseData) -> None:
    require(phase.rho > 0, "rho", "{:g} kg/m³ is not above zero; give the density", phase.rho)
    reason = '{:g} J/(kg·K) is too small; a bare number is SI, so type "4.2 kJ/(kg·K)" or 4200'
    require(phase.cp > 30, "cp", reason, phase.cp)
    require(
        phase.kappa >= 0, "kappa", "{:g} is negative; give p times the compressibility", phase.kappa
    )


def _inverse_n(p: float, T: float, phase: PhaseData) -> tuple[float, float]:
    Lambda = p * phase.beta / (phase.rho * T * phase.cp)
    return phase.kappa - Lambda * phase.beta, Lambda


def one_phase(p: float, T: float, phase: PhaseData) -> Exponents:
    """Λ = Z R β/cp and 1/n = κ − Λ β = κ/k, with Z R = p v/T (equation 12).

    >>> round(one_phase(1e5, 300, PhaseData(1, 1e5 / (300 * 287), 1004.5, 1, 1)).n, 6)
    1.4
    """
    inverse_n, Lambda = _inverse_n(p, T, phase)
    if not inverse_n > 0:
        raise NoSolution(
            f"κ = {phase.kappa:g} is not above Λ·β = {Lambda * phase.beta:g}, so cv would be "
            "negative; β and κ are dimensionless (T·α and p·χ) and cp is in J/(kg·K)"
        )
    return Exponents(1 / inverse_n, Lambda, phase.kappa / inverse_n)


def from_exponents(p: float, T: float, rho: float, exponents: Exponents) -> PhaseData:
    """β = (k − 1)/(n Λ) and κ = k/n (equation 14), and cp from equation 12."""
    n, Lambda, k = exponents.n, exponents.Lambda, exponents.k
    check_conditions(p, T)
    require(rho > 0, "rho", "{:g} kg/m³ is not above zero; give the density", rho)
    require(n > 0, "n", "{:g} is not above zero; give the isentropic exponent", n)
    require(k > 1, "k", "{:g} is not above 1, so β and cp cannot be found; give cp/cv", k)
    require(Lambda != 0, "Lambda", "it is zero, so β and cp cannot be found; start from them")
    beta = (k - 1) / (n * Lambda)
    return PhaseData(1.0, rho, p * beta / (rho * T * Lambda), beta, k / n)


def joule_thomson(phase: PhaseData) -> float:
    """(∂T/∂p) at constant enthalpy = Z R (β − 1) T/(cp p), in K/Pa (equation 10)."""
    return (phase.beta - 1) / (phase.rho * phase.cp)


def volume_fractions(phases: Sequence[PhaseData]) -> list[float]:
    v = sum(phase.x / phase.rho for phase in phases)
    return [phase.x / phase.rho / v for phase in phases]


def blend(phases: Sequence[PhaseData]) -> PhaseData:
    """Phases at one temperature as one: v and cp add by mass, β and κ by volume (frozen, 19-22)."""
    shares = list(zip(volume_fractions(phases), phases, strict=True))
    return PhaseData(
        x=1.0,
        rho=sum(share * phase.rho for share, phase in shares),
        cp=sum(phase.x * phase.cp for phase in phases),
        beta=sum(share * phase.beta for share, phase in shares),
        kappa=sum(share * phase.kappa for share, phase in shares),
    )


@dataclass(frozen=True)
class Saturated:
    """One component's liquid and vapour in equilibrium. Each phase's x is its share."""

    p: float
    T: float
    liquid: PhaseData
    vapour: PhaseData
    entropy_gap: float  # s of the vapour less s of the liquid

    @property
    def volume_gap(self) -> float:
        return 1 / self.vapour.rho - 1 / self.liquid.rho

    @property
    def mixed(self) -> PhaseData:
        return blend((self.liquid, self.vapour))

    @property
    def Lambda(self) -> float:
        """The slope of the saturation line in logarithms (saturated, 19)."""
        return self.p * self.volume_gap / (self.T * self.entropy_gap)

    @property
    def _heat(self) -> float:
        return self.T * self.mixed.cp * self.mixed.rho / self.p

    @property
    def dx_dlnp(self) -> float:
        """The change of vapour mass fraction along the isentrope (saturated, 22)."""
        mixed, Lambda = self.mixed, self.Lambda
        return Lambda / (mixed.rho * self.volume_gap) * (mixed.beta - Lambda * self._heat)

    @property
    def omega(self) -> float:
        """1/n = Λ² T cp/(p v) − 2 Λ β + κ of the blended phases (saturated, 24)."""
        mixed, Lambda = self.mixed, self.Lambda
        omega = Lambda**2 * self._heat - 2 * Lambda * mixed.beta + mixed.kappa
        require(omega > 0, None, "these phase data give a negative n; check their units")
        return omega

    @property
    def traditional_omega(self) -> float:
        """Equation 24 for an ideal gas and an incompressible liquid."""
        liquid = replace(self.liquid, beta=0.0, kappa=0.0)
        return replace(self, liquid=liquid, vapour=replace(self.vapour, beta=1.0, kappa=1.0)).omega

    def n_alone(self, side: PhaseData) -> float:
        return one_phase(self.p, self.T, side).n

    def jump(self, side: PhaseData) -> float:
        """How far n drops as this phase, alone, enters the two-phase region (saturated, 25)."""
        x = float(side is self.vapour)
        edge = replace(self, liquid=replace(self.liquid, x=1 - x), vapour=replace(self.vapour, x=x))
        return self.n_alone(side) - 1 / edge.omega


@dataclass(frozen=True)
class Frozen:
    """Phases with no mass transfer between them. The gas, if there is one, is the lightest."""

    p: float
    T: float
    phases: tuple[PhaseData, ...]

    @property
    def exponents(self) -> Exponents:
        """With the phases at one temperature (frozen, 24-26)."""
        return one_phase(self.p, self.T, blend(self.phases))

    @property
    def sound_speed(self) -> float:
        return math.sqrt(self.exponents.n * self.p / blend(self.phases).rho)

    @property
    def n_insulated(self) -> float:
        """With no heat exchange between phases: 1/n = Σ ε/n_phase (frozen, 25, first term)."""
        shares = zip(volume_fractions(self.phases), self.phases, strict=True)
        # A phase given as incompressible (κ = 0) adds nothing, whatever its β.
        return 1 / sum(e * max(_inverse_n(self.p, self.T, phase)[0], 0) for e, phase in shares)

    @property
    def n_tangren(self) -> float:
        """The generalised Tangren formula, for one gas among other phases (frozen, 27, 28)."""
        shares = zip(volume_fractions(self.phases), self.phases, strict=True)
        gases = [
            (share, phase) for share, phase in shares if phase.x > 0 and phase.kappa > GAS_KAPPA
        ]
        if len(gases) != 1:
            raise NoSolution(
                f"Tangren's formula needs exactly one gas phase, and there are {len(gases)}; "
                "use the exact n"
            )
        share, gas = gases[0]
        own = one_phase(self.p, self.T, gas)
        others = 1 - gas.x * gas.cp / blend(self.phases).cp
        return own.n / (share * (1 + (own.k - 1) * others))


TWO_POINT_RATIO = 0.9


def two_point_omega(rho1: float, rho2: float, ratio: float = TWO_POINT_RATIO) -> float:
    """ω from the density at p1 and, on the same isentrope, at ratio × p1.

    At the usual ratio it is 9 (ρ1/ρ2 − 1): GOST 12.2.085-2017, Е.3.11, and API 520 Annex C.
    """
    require(rho2 > 0, "rho2", "{:g} kg/m³ is not above zero; give the density", rho2)
    require(rho1 > rho2, "rho2", "{:g} kg/m³ is not below rho1; swap them, or check both", rho2)
    require((ratio > 0) & (ratio < 1), "ratio", "{:g} is not between 0 and 1; give p/p1", ratio)
    return (rho1 / rho2 - 1) * ratio / (1 - ratio)
