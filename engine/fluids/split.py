"""A mixture's liquid and vapour in equilibrium, by Newton's method.

The unknowns are the logarithms of each phase's molar concentrations and of T, and the vapour's
mole fraction. No density is solved for on the way, any closing condition may be used, and the
same Jacobian gives the isentropic exponents.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.constants import GAS_CONSTANT
from engine.fluids.stability import Phases, Trial

Vector = NDArray[np.float64]
# Zero at the state sought, from its T, ρ, h, s and vapour mass fraction.
Condition = Callable[[float, float, float, float, float], float]
_NUDGE = 1e-7


@dataclass(frozen=True)
class Split:
    unknowns: tuple[float, ...]
    liquid: Trial
    vapour: Trial
    T: float
    rho: float
    h: float
    s: float
    x: float
    n: float
    Lambda: float


def first_guess(liquid: Trial, vapour: Trial, T: float, share: float) -> tuple[float, ...]:
    logs = (math.log(max(x * t.density, 1e-200)) for t in (liquid, vapour) for x in t.fractions)
    return (*logs, math.log(T), share)


def solve_split(
    phases: Phases, z: Sequence[float], p: float, condition: Condition, guess: Sequence[float]
) -> Split | None:
    """The split at p that meets the condition, or None. x may come out below 0 or above 1."""
    try:
        with np.errstate(all="raise", under="ignore"):
            return _Newton(phases, z, p, condition).solve(np.array(guess))
    except (ValueError, RuntimeError, ArithmeticError):
        return None


class _Newton:
    def __init__(self, phases: Phases, z: Sequence[float], p: float, condition: Condition) -> None:
        self.phases, self.z, self.p, self.condition = phases, z, p, condition
        self.size = len(z)
        self.largest = z.index(max(z))

    def phase(self, logs: Vector, ln_T: float) -> list[float]:
        """Mole fractions, ln fugacities, then p and the molar density, mass, h and s."""
        amounts = [math.exp(value) for value in logs]
        total = sum(amounts)
        fractions = [amount / total for amount in amounts]
        state = self.phases.at(fractions, total, math.exp(ln_T))
        molar = state.p(), total, state.molar_mass(), state.hmolar(), state.smolar()
        return [*fractions, *map(math.log, state.fugacities()), *molar]

    def residuals(self, a: list[float], b: list[float], ln_T: float, share: float) -> Vector:
        """The equations, the closing condition last; then T, ρ, h, s and x."""
        size, T = self.size, math.exp(ln_T)
        mass, h, s = (a[i] + share * (b[i] - a[i]) for i in (-3, -2, -1))
        rho = mass / ((1 - share) / a[-4] + share / b[-4])
        state = T, rho, h / mass, s / mass, share * b[-3] / mass
        balances = [(a[i] + share * (b[i] - a[i])) / self.z[i] - 1 for i in range(size)]
        del balances[self.largest]
        fugacities = [a[i] - b[i] for i in range(size, 2 * size)]
        pressures = [(one[-5] - self.p) / (one[-4] * GAS_CONSTANT * T) for one in (a, b)]
        return np.array([*balances, *fugacities, *pressures, self.condition(*state), *state])

    def linearize(self, u: Vector) -> tuple[Vector, Vector, list[float], list[float]]:
        size = self.size
        a, b = self.phase(u[:size], u[-2]), self.phase(u[size:-2], u[-2])
        values = self.residuals(a, b, u[-2], u[-1])
        columns = []
        for index in range(len(u)):
            v = u.copy()
            nudge = _NUDGE
            if index == 2 * size + 1:  # a low-pressure vapour's share acts on a finer scale
                nudge *= max(min(abs(u[-1]), 1), b[-4] / a[-4], 1e-3)
            v[index] += nudge
            a2 = self.phase(v[:size], v[-2]) if index < size or index == 2 * size else a
            b2 = self.phase(v[size:-2], v[-2]) if size <= index <= 2 * size else b
            columns.append((self.residuals(a2, b2, v[-2], v[-1]) - values) / nudge)
        return values, np.array(columns).T, a, b

    def solve(self, u: Vector) -> Split | None:
        count, size = len(u), self.size
        for _ in range(40):
            values, jacobian, a, b = self.linearize(u)
            if np.abs(u[:size] - u[size:-2]).max() < 1e-3:
                return None  # the phases have become one
            step = np.linalg.solve(jacobian[:count], -values[:count])
            if np.abs(values[:count]).max() < 1e-10:
                return self.result(u, values, jacobian, a, b)
            # Densities move little at a time, so that neither phase leaves its branch.
            liquid = abs(float(np.dot(a[:size], step[:size])))
            excess = max(
                np.abs(step[:-2]).max(), 10 * liquid, 20 * abs(step[-2]), 3 * abs(step[-1])
            )
            u = u + step / max(1.0, excess)
        return None

    def result(
        self, u: Vector, values: Vector, jacobian: Vector, a: list[float], b: list[float]
    ) -> Split | None:
        count, size = len(u), self.size
        T, rho, h, s, x = map(float, values[count:])
        if a[-4] * a[-3] <= b[-4] * b[-3]:
            return None  # past the critical point, where the phases change places
        matrix = jacobian[:count].copy()
        matrix[-1] = jacobian[-2]  # hold entropy, whatever the condition was
        push = np.zeros(count)
        push[-3:-1] = [self.p / (one[-4] * GAS_CONSTANT * T) for one in (a, b)]
        along = np.linalg.solve(matrix, push)
        n = rho / float(jacobian[-4] @ along)
        liquid, vapour = (
            Trial(m[:size], m[-4], [m[size + i] - math.log(m[i] * self.p) for i in range(size)])
            for m in (a, b)
        )
        if not n > 0:
            return None
        return Split(tuple(map(float, u)), liquid, vapour, T, rho, h, s, x, n, float(along[-2]))
