"""What every fluid model offers, and the states it returns. SI, per unit mass."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from enum import StrEnum

from engine.errors import InputError, NoSolution

# Closer than this to the saturation temperature, p and T do not tell liquid from vapour.
SATURATION_BAND = 2.5e-4


class Phase(StrEnum):
    LIQUID = "liquid"
    GAS = "gas"
    SUPERCRITICAL = "supercritical"  # above both the critical pressure and temperature
    TWO_PHASE = "two-phase"


@dataclass(frozen=True, slots=True)
class PhaseState:
    """One phase of a state. β and κ are the dimensionless, logarithmic coefficients."""

    x: float  # this phase's share of the mass
    rho: float
    h: float
    s: float
    cp: float
    cv: float
    beta: float
    kappa: float


@dataclass(frozen=True, slots=True)
class State:
    """An equilibrium state. With x given, 0 and 1 too, it is on the two-phase side."""

    p: float
    T: float
    rho: float
    h: float
    s: float
    x: float  # vapour mass fraction; in one phase, 0 if liquid-like and 1 if gas-like
    phase: Phase
    n: float
    Lambda: float
    phases: tuple[PhaseState, ...]  # one phase, or (liquid, vapour)


@dataclass(frozen=True, slots=True)
class Constants:
    """The constants of one substance."""

    name: str
    molar_mass: float  # kg/mol
    Tc: float
    pc: float
    rhoc: float
    acentric: float


class Fluid(ABC):
    """A pure fluid or a mixture. Safe to share between threads; no call affects a later one."""

    name: str
    molar_mass: float  # kg/mol
    R: float  # specific gas constant
    components: tuple[tuple[Constants, float], ...]  # each with its mole fraction

    @abstractmethod
    def state(self, p: float, T: float | None = None, x: float | None = None) -> State:
        """The state at p and either T or the vapour mass fraction x."""

    @abstractmethod
    def state_ps(self, p: float, s: float) -> State:
        """The equilibrium state at a pressure and entropy."""

    @abstractmethod
    def state_ph(self, p: float, h: float) -> State:
        """The equilibrium state at a pressure and enthalpy."""

    @abstractmethod
    def viscosities(self, state: State) -> tuple[float, ...]:
        """The dynamic viscosity of each of `state.phases`; NoSolution where there are no data."""

    @abstractmethod
    def ideal_gas_k(self, T: float) -> float:
        """cp/cv of the ideal gas."""


def check_state_arguments(p: float, T: float | None, x: float | None) -> None:
    """Refuse anything but a positive pressure with one of T and x."""
    if T is None and x is None:
        raise InputError(
            "give either the temperature T or the vapour mass fraction x "
            '(a T of 0 counts as omitted: for the freezing point type "0 °C")'
        )
    if T is not None and x is not None:
        raise InputError(
            "give the temperature T or the vapour mass fraction x, not both: leave one blank"
        )
    if not p > 0:
        raise NoSolution(f"{p:g} Pa is not above zero; give the absolute pressure", "p")
    if x is not None and not 0 <= x <= 1:
        raise NoSolution(
            f'{x:g} is not between 0 and 1; type a vapour mass fraction as 0.5 or "50 %"', "x"
        )
