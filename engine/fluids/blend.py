"""Air and the refrigerant blends that CoolProp treats as one substance.

Their bubble and dew lines are fitted curves. Between the two, at one pressure, the lever rule
stands in for the equilibrium of the components.
"""

import math

from engine.errors import NoSolution, bara
from engine.fluids.coolprop import library
from engine.fluids.equation import Values
from engine.fluids.model import SATURATION_BAND, Phase, State, phase_data, too_near_saturation
from engine.fluids.substance import Edge, Substance


class Blend(Substance):
    def __init__(self, name: str, backend: str) -> None:
        super().__init__(name, backend)
        self._cp = library()
        self.equation.free.update(self._cp.QT_INPUTS, 0.0, self.limits.T_min)
        # The fitted curves part from the equation of state near the critical point.
        self.p_triple, self.p_top = 1.001 * self.equation.free.p(), 0.97 * self.pc
        self._top, self._bottom = self.edges(self.p_top), self.edges(self.p_triple)

    def edges(self, p: float) -> tuple[Edge, Edge]:
        state, found = self.equation.free, []
        for quality in (0.0, 1.0):
            try:
                state.update(self._cp.PQ_INPUTS, p, quality)
            except (ValueError, RuntimeError):
                raise self._not_covered(p) from None
            T, rho = state.T(), state.rhomass()
            rho = self.equation.density(p, T, 0.99 * rho, 1.01 * rho, rho)
            _, s, h = self.equation.evaluate(rho, T)[:3]
            found.append((T, rho, h, s))
        return found[0], found[1]

    def one_phase_inlet(self, p: float, T: float) -> tuple[float, Values]:
        self.limits.check(p, T)
        low, high = 0.0, math.inf
        if self.T_single > T:
            if p >= self.p_top:
                low = self.liquid_floor(T)
            elif p < self.p_triple:
                high = 2 * self._bottom[1][1]
            else:
                (T_bubble, rhol, _, _), (T_dew, rhog, _, _) = self.edges(p)
                if T_bubble * (1 - SATURATION_BAND) <= T <= T_dew * (1 + SATURATION_BAND):
                    raise too_near_saturation(self.name, p, T, min(max(T, T_bubble), T_dew))
                low, high = (max(rhol, self.liquid_floor(T)), high) if T_bubble > T else (low, rhog)
        guess = max(min(p / (self.R * T), self.rhoc, high), low)
        rho = self.equation.density(p, T, low, high, guess)
        return rho, self.equation.evaluate(rho, T)

    def two_phase_state(self, p: float, x: float) -> State:
        liquid, vapour = self.edges(p)
        T, v, h, s = _lever(liquid, vapour, x)
        beside = []
        for factor in (1 - 1e-4, 1 + 1e-4):
            a, b = self.edges(p * factor)
            beside.append(_lever(a, b, (s - a[3]) / (b[3] - a[3])))
        dT, dv = (beside[1][i] - beside[0][i] for i in (0, 1))
        phases = tuple(
            phase_data(share, p, edge[0], edge[1], self.equation.evaluate(edge[1], edge[0]))
            for share, edge in ((1 - x, liquid), (x, vapour))
        )
        return State(p, T, 1 / v, h, s, x, Phase.TWO_PHASE, -2e-4 * v / dv, dT / T / 2e-4, phases)

    def liquid_floor(self, T: float) -> float:
        return super().liquid_floor(T) * (1 - 1e-6) if self._top[0][0] > T else 0.0

    def check_two_phase(self, p: float) -> None:
        if self.p_top <= p < self.pc:
            raise self._not_covered(p)
        super().check_two_phase(p)

    def _one_phase(self, p: float, T: float, rho: float, values: Values) -> State:
        if self.p_top <= p < 1.005 * self.pc and self._top[1][1] < rho < self._top[0][1]:
            raise self._not_covered(p)
        if p < self.p_triple and self._bottom[1][0] > T:
            self.equation.free.update(self._cp.QT_INPUTS, 1.0, T)
            if p > self.equation.free.p():
                raise self.limits.too_cold()
        return super()._one_phase(p, T, rho, values)

    def _not_covered(self, p: float) -> NoSolution:
        return NoSolution(
            f"at {bara(p)} {self.name} is so near its critical point that it is outside the range "
            "of its one-substance equation of state; give it as a mixture of its components"
        )


def _lever(liquid: Edge, vapour: Edge, x: float) -> tuple[float, float, float, float]:
    """T, v, h and s."""
    T, h, s = (liquid[i] + x * (vapour[i] - liquid[i]) for i in (0, 2, 3))
    return T, (1 - x) / liquid[1] + x / vapour[1], h, s
