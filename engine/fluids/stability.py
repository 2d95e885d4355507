"""Whether a mixture stays in one phase, and a first guess at its split if not.

The test is that of M. L. Michelsen, "The isothermal flash problem. Part I. Stability".
"""

import math
import threading
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from engine.constants import GAS_CONSTANT
from engine.fluids.coolprop import library
from engine.fluids.model import Constants
from engine.roots import find_root

_UNSTABLE = -1e-9  # tangent plane distance


class Trial(NamedTuple):
    """One phase at a known p and T."""

    fractions: Sequence[float]
    density: float  # mol/m³
    ln_phi: list[float]  # logarithms of the fugacity coefficients


class Phases(threading.local):
    """The equation of state at any composition, with one CoolProp state to a thread."""

    def __init__(self, new_state: Callable[[], Any], components: Sequence[Constants]) -> None:
        cp = library()
        self.components = components
        self.state = new_state()
        self.state.specify_phase(cp.iphase_gas)
        self._inputs, self._slope = cp.DmolarT_INPUTS, (cp.iP, cp.iDmolar, cp.iT)

    def at(self, fractions: Sequence[float], density: float, T: float) -> Any:
        self.state.set_mole_fractions(fractions)
        self.state.update(self._inputs, density, T)
        return self.state

    def root(self, fractions: Sequence[float], p: float, T: float, dense: bool) -> Trial | None:
        """The phase reached from the liquid's side or the gas's, or None if that branch ends first.

        These equations have false roots between the two branches, which this never jumps to.
        """
        state = self.state
        state.set_mole_fractions(fractions)
        reducing = state.rhomolar_reducing()
        rho = 3.3 * reducing if dense else min(p / (GAS_CONSTANT * T), 0.02 * reducing)
        last_slope, cold = math.inf, 0.97 * state.T_reducing() > T
        try:
            for _ in range(80):
                state.update(self._inputs, rho, T)
                excess, slope = state.p() - p, state.first_partial_deriv(*self._slope)
                approaching = (excess > 0) == dense
                if not slope > 0 or (cold and approaching and slope > 1.2 * last_slope):
                    return None
                step = -excess / slope
                if abs(step) < 1e-11 * rho:
                    # Fugacity itself, since a liquid's p is too noisy to divide by.
                    pairs = zip(state.fugacities(), fractions, strict=True)
                    return Trial(fractions, rho, [math.log(f / (x * p)) for f, x in pairs])
                last_slope = slope if approaching else math.inf
                longest = (0.3 if dense else 0.15) * reducing
                rho += max(-min(longest, rho / 2), min(step, longest))
        except (ValueError, RuntimeError, ZeroDivisionError):
            return None
        return None

    def either(self, fractions: Sequence[float], p: float, T: float, dense: bool) -> Trial | None:
        return self.root(fractions, p, T, dense) or self.root(fractions, p, T, not dense)

    def lowest(self, fractions: Sequence[float], p: float, T: float) -> Trial | None:
        """The root of least Gibbs energy."""
        roots = filter(None, (self.root(fractions, p, T, dense) for dense in (False, True)))
        return min(roots, key=lambda t: sum(map(float.__mul__, t.ln_phi, fractions)), default=None)

    def rival(self, known: Sequence[Trial], p: float, T: float) -> Trial | None:
        """A phase that would form beside the known ones, or None if they are stable."""
        z = known[0].fractions
        plane = [math.log(x) + f for x, f in zip(z, known[0].ln_phi, strict=True)]
        wilson = [
            c.pc / p * math.exp(5.373 * (1 + c.acentric) * (1 - c.Tc / T)) for c in self.components
        ]
        starts = [
            ([x / k for x, k in zip(z, wilson, strict=True)], True),
            ([x * k for x, k in zip(z, wilson, strict=True)], False),
        ]
        for polar in self.components:  # Wilson's ratios miss a phase of nearly pure water
            if polar.name == "Water" and polar.Tc > T > 240:
                starts.append(([1.0 if c is polar else 1e-6 for c in self.components], True))
        for amounts, dense in starts:
            if found := self._descend(amounts, dense, plane, known, p, T):
                return found
        return None

    def _descend(
        self,
        amounts: list[float],
        dense: bool,
        plane: list[float],
        known: Sequence[Trial],
        p: float,
        T: float,
    ) -> Trial | None:
        logs = [math.log(max(amount, 1e-200)) for amount in amounts]
        last = None
        for count in range(300):
            trial = self.either(_normalized(logs), p, T, dense)
            if trial is None or any(_same(trial, phase) for phase in known):
                return None
            new = [d - f for d, f in zip(plane, trial.ln_phi, strict=True)]
            distance = sum(w * (math.log(w) - n) for w, n in zip(trial.fractions, new, strict=True))
            change = [a - b for a, b in zip(new, logs, strict=True)]
            size = max(map(abs, change))
            if size < 1e-7 or (count > 2 and distance < -1e-2):
                break
            if last is not None and count % 4 == 3:  # extrapolate along the slowest direction
                rate = sum(c * c for c in change) / (sum(map(float.__mul__, change, last)) or 1)
                if 0 < rate < 1:
                    factor = min(rate / (1 - rate), 0.3 / size)
                    new = [n + factor * c for n, c in zip(new, change, strict=True)]
            logs, last = new, change
        return trial if distance < _UNSTABLE else None

    def substitute(
        self, z: Sequence[float], liquid: Trial, vapour: Trial, p: float, T: float, steps: int
    ) -> tuple[Trial, Trial, float]:
        """Improve a split by successive substitution; also gives the vapour's mole fraction."""
        share = 0.5
        for _ in range(steps):
            logs = zip(liquid.ln_phi, vapour.ln_phi, strict=True)
            ratios = [math.exp(max(-200, min(a - b, 200))) for a, b in logs]
            share = _rachford_rice(z, ratios)
            x = [math.log(zi / (1 - share + share * k)) for zi, k in zip(z, ratios, strict=True)]
            y = [xi + math.log(k) for xi, k in zip(x, ratios, strict=True)]
            liquid = self.either(_normalized(x), p, T, True) or liquid
            vapour = self.either(_normalized(y), p, T, False) or vapour
        return liquid, vapour, share


def _normalized(logs: Sequence[float]) -> list[float]:
    top = max(logs)
    amounts = [math.exp(max(value - top, -200)) for value in logs]
    total = sum(amounts)
    return [amount / total for amount in amounts]


def _same(a: Trial, b: Trial) -> bool:
    pairs = zip((a.density, *a.fractions), (b.density, *b.fractions), strict=True)
    return all(abs(x - y) < 2e-3 * y for x, y in pairs)


def _rachford_rice(z: Sequence[float], ratios: Sequence[float]) -> float:
    def excess(share: float) -> float:
        return sum(x * (k - 1) / (1 - share + share * k) for x, k in zip(z, ratios, strict=True))

    return 0.0 if excess(0) <= 0 else 1.0 if excess(1) >= 0 else find_root(excess, 0, 1)
