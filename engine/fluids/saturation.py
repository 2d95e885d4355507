"""A pure fluid's saturation line, and where isentropes cross it."""

import math
from bisect import bisect_left
from collections.abc import Callable
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from engine.fluids.coolprop import library
from engine.fluids.equation import Equation, Values

LIQUID, VAPOUR = 0, 1


class Saturation(NamedTuple):
    """Both phases at one temperature. C is a phase's part in their −(∂v/∂p) at constant s."""

    T: float
    p: float
    vl: float
    vg: float
    sl: float
    sg: float
    hl: float
    hg: float
    Cl: float
    Cg: float
    liquid: Values
    vapour: Values

    def volume(self, side: int) -> float:
        return self.vg if side else self.vl

    def entropy(self, side: int) -> float:
        return self.sg if side else self.sl


class SaturatedEquation(Equation):
    """An equation with a saturation line: `saturation(T)` and `temperature(p)`."""

    saturation: Callable[[float], Saturation]
    temperature: Callable[[float], float]

    def __init__(self, new_state: Callable[[], Any]) -> None:
        super().__init__(new_state)
        cp, state, evaluate = library(), self.free, self.evaluate
        update, QT, PQ, iD = state.update, cp.QT_INPUTS, cp.PQ_INPUTS, cp.iDmass
        of_liquid = state.saturated_liquid_keyed_output
        of_vapour = state.saturated_vapor_keyed_output
        pressure, read_temperature = state.p, state.T
        new = tuple.__new__  # twice as fast as calling the class

        def saturation(T: float) -> Saturation:
            update(QT, 0.0, T)
            p, vl, vg = pressure(), 1 / of_liquid(iD), 1 / of_vapour(iD)
            pl, sl, hl, cvl, p_Tl, p_rhol = liquid = evaluate(1 / vl, T)
            _, sg, hg, cvg, p_Tg, p_rhog = vapour = evaluate(1 / vg, T)
            slope = (sg - sl) / (vg - vl)
            # Equation 24 of Korelshteyn's paper on saturated mixtures, as a sum of squares in cv:
            # cp and κ diverge at the critical point, and this form does not.
            dl, dg, square = (slope - p_Tl) * vl, (slope - p_Tg) * vg, slope * slope
            Cl = (cvl / T + dl * dl / p_rhol) / square
            Cg = (cvg / T + dg * dg / p_rhog) / square
            # The last digit of a liquid's density is worth more than a low vapour pressure.
            hl += (p - pl) * vl
            return new(Saturation, (T, p, vl, vg, sl, sg, hl, hg, Cl, Cg, liquid, vapour))

        def temperature(p: float) -> float:
            update(PQ, p, 0.0)
            return read_temperature()  # type: ignore[no-any-return]

        self.saturation, self.temperature = saturation, temperature


def entropy_slope(node: Saturation, side: int) -> float:
    """ds/dT along one side of the saturation line."""
    v = node.volume(side)
    cv, p_T, p_rho = (node.vapour if side else node.liquid)[3:]
    slope = (node.sg - node.sl) / (node.vg - node.vl)
    return cv / node.T - p_T * v * v * (slope - p_T) / p_rho


class Branch(NamedTuple):
    """A stretch of the line on which entropy is monotonic, in order of rising entropy."""

    side: int
    T_low: float
    entropies: list[float]
    nodes: list[Saturation]
    slopes: list[float]


# A crossing lies between nodes `index` − 1 and `index` of the branch.
Bracket = tuple[Branch, int]


class Dome:
    """The saturation line at some hundreds of temperatures, to bracket what is then solved exactly.

    A retrograde fluid's vapour entropy turns twice, so an isentrope may enter the two-phase
    region, leave it and enter it again.
    """

    def __init__(self, equation: SaturatedEquation, Tc: float, pc: float, T_min: float) -> None:
        self.equation = equation
        # Chlorine's curve rises a millionth above its stated critical pressure.
        nodes = self._nodes(Tc, T_min)
        self.p_highest = max(pc, nodes[0].p)
        nodes = self._with_turns([node for node in nodes if node.p < pc])
        self.top, self.bottom = nodes[0], nodes[-1]
        # A fitted saturation curve can part from its own equation at low pressure.
        unsound = (n.T for n in nodes if abs(n.hg - n.hl - n.T * (n.sg - n.sl)) > 1e-6 * n.p * n.vg)
        self.T_sound = 1.01 * next(unsound, 0.0)
        self.liquid = self._branch(LIQUID, nodes)
        self.entries: list[Branch] = []
        self.exits: list[Branch] = []
        for enters, pairs in groupby(pairwise(nodes), lambda pair: pair[1].sg > pair[0].sg):
            run = list(pairs)
            branch = self._branch(VAPOUR, [run[0][0], *(low for _, low in run)])
            (self.entries if enters else self.exits).append(branch)
        # Where the search for the first maximum of flux looks: closely near the critical point.
        self.stops = [nodes[0]]
        for node in nodes:
            if Tc * min(0.008, 0.002 + 0.1 * (1 - node.T / Tc)) < self.stops[-1].T - node.T:
                self.stops.append(node)
        self.stop_keys = [-node.T for node in self.stops]
        # The fundamental derivative is least on the dew line. Near zero, flux may have two maxima.
        self.anomalous = min(self._fundamental_derivative(node) for node in self.stops[1:]) < 0.15

    def at(self, T: float) -> Saturation:
        """The saturated phases, up to the critical point itself."""
        top = self.top
        if T <= top.T:
            return self.equation.saturation(T)
        try:
            node = self.equation.saturation(T)
        except (ValueError, RuntimeError, ZeroDivisionError):
            node = top
        if not (top.vl <= node.vl < node.vg <= top.vg and node.sl < node.sg):
            node = top
        return Saturation(T, *node[1:8], *top[8:])  # derivatives this close are rounding noise

    def entry(self, s: float, T: float, dense: bool) -> Bracket | None:
        """Where an isentrope, now one phase at T, next enters the two-phase region."""
        if s <= self.top.sg and (dense or self.top.T <= T):
            index = bisect_left(self.liquid.entropies, s)
            return (self.liquid, index) if index else None
        return self.first(self.entries, s, T)

    @staticmethod
    def first(branches: list[Branch], s: float, T: float) -> Bracket | None:
        for branch in branches:
            entropies = branch.entropies
            if entropies[0] < s <= entropies[-1] and branch.T_low < T:
                return branch, bisect_left(entropies, s)
        return None

    def crossing(self, bracket: Bracket, s: float) -> Saturation:
        """The saturated phases where one of them has entropy s."""
        (side, _, entropies, nodes, slopes), index = bracket
        if index == len(nodes):
            return self.top  # it passes through the critical point
        below, above = nodes[index - 1].T, nodes[index].T
        span = entropies[index] - entropies[index - 1]
        u, secant = (s - entropies[index - 1]) / span, span / (above - below)
        a, b = slopes[index - 1] / secant, slopes[index] / secant
        slope = secant
        if 0.5 < a < 2 and 0.5 < b < 2:  # cubic Hermite: as a rule, one evaluation confirms it
            slope *= a + u * (b - a)
            u += u * (1 - u) * ((1 / a - 1) * (1 - u) - (1 / b - 1) * u)
        T = below + u * (above - below)
        for _ in range(60):
            node = self.equation.saturation(T)
            excess = node.entropy(side) - s
            if abs(excess) < 1e-10 * abs(T * slope) or abs(above - below) < 1e-12 * T:
                break
            below, above = (T, above) if excess < 0 else (below, T)
            slope = entropy_slope(node, side) or secant
            T -= excess / slope
            if (T - below) * (T - above) >= 0:
                T = (below + above) / 2
        return node

    def _nodes(self, Tc: float, T_min: float) -> list[Saturation]:
        nodes = [self.equation.saturation(T_min)]
        gap = 1 - T_min / Tc
        while gap > 1e-8:
            gap -= min(0.003, gap * (0.06 if gap > 1e-4 else 0.3))
            try:
                node = self.equation.saturation(Tc * (1 - gap))
            except (ValueError, RuntimeError, ZeroDivisionError):
                break
            last = nodes[-1]
            sound = node.liquid[5] > 0 and node.vapour[5] > 0 and last.sl < node.sl < node.sg
            if gap < 1e-4 and not (sound and last.vl < node.vl < node.vg < last.vg):
                break
            nodes.append(node)
        return nodes[::-1]

    def _with_turns(self, nodes: list[Saturation]) -> list[Saturation]:
        turns = []
        for high, low in pairwise(nodes):
            sign = math.copysign(1, entropy_slope(high, VAPOUR))
            if sign * entropy_slope(low, VAPOUR) < 0:
                for _ in range(16):
                    node = self.equation.saturation((high.T + low.T) / 2)
                    high, low = (node, low) if sign * entropy_slope(node, 1) > 0 else (high, node)
                turns.append(node)
        return sorted(nodes + turns, reverse=True)

    @staticmethod
    def _branch(side: int, nodes: list[Saturation]) -> Branch:
        T_low = nodes[-1].T
        nodes = sorted(nodes, key=lambda node: node.entropy(side))
        entropies = [node.entropy(side) for node in nodes]
        return Branch(side, T_low, entropies, nodes, [entropy_slope(n, side) for n in nodes])

    def _fundamental_derivative(self, node: Saturation) -> float:
        self.equation.evaluate(1 / node.vg, node.T)
        return float(self.equation.imposed.fundamental_derivative_of_gas_dynamics())
