"""The isentrope of a mixture or blend, followed by flashes at falling pressures.

The steps depend on the inlet alone, so all cells with that inlet share them, in any order.
"""

import threading
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

from engine.errors import ConvergenceError, EngineError, bara
from engine.fluids import Fluid, Phase, State
from engine.fluids.blend import Blend
from engine.nozzle.critical import DIP_PROBES, beyond_dip
from engine.nozzle.one_phase import march
from engine.nozzle.point import SMALL_WORK, Point, Stop, work_between
from engine.roots import find_root

CACHED_ISENTROPES = 256
_NEAR_CRITICAL = 3.0  # the liquid's density over the vapour's


def expand(
    fluid: Fluid,
    p1: float,
    T1: float | None,
    x1: float | None,
    p2: float,
    choke: bool = True,
    crossings: list[Point] | None = None,
) -> Point:
    """The point at p2 or, with `choke`, the first maximum of flux if that comes sooner."""
    inlet = fluid.state(p1, T1, x1)
    if fluid.T_single < inlet.T:  # too hot to condense: the pure fluid's fast steps will do
        evaluate = fluid.equation.evaluate
        values = p1, *evaluate(inlet.rho, inlet.T)[1:]
        end = march(evaluate, inlet.rho, inlet.T, values, 0, p2, choke, 0, fluid.T_single, 0.3)
        if end and end[1] > fluid.T_single:
            return Point(
                *end[:3], inlet.x, end[3], False, Stop.SONIC if end[4] else Stop.BACK_PRESSURE
            )
    point = _follow(isentrope(fluid, inlet), p2, choke, [] if crossings is None else crossings)
    fluid.warn(point.T)
    return point


def _follow(path: "Isentrope", p2: float, choke: bool, crossings: list[Point]) -> Point:
    if p2 >= path.inlet.p:
        return _point(path.inlet, 0.0, Stop.BACK_PRESSURE)
    edge = None  # a maximum on a phase boundary, which a dip beside the critical point may undo
    for stretch in path:
        if stretch.crossed and stretch.start.p > p2:
            crossings.append(_point(stretch.start, stretch.work, Stop.BOUNDARY))
            if choke and stretch.excess(stretch.start) >= 0:
                edge = edge or crossings[-1]
                if stretch.subsonic_from is None:
                    return edge
        if choke and (throat := stretch.throat) and throat.p >= p2:
            return beyond_dip(edge, throat)
        if stretch.end.p <= p2:
            return beyond_dip(edge, stretch.point(min(p2, stretch.start.p), Stop.BACK_PRESSURE))
    raise AssertionError("an isentrope ends only by raising")


def _point(state: State, work: float, stop: Stop) -> Point:
    return Point(state.p, state.T, state.rho, state.x, work, state.phase is Phase.TWO_PHASE, stop)


@dataclass
class Stretch:
    """One step, with no phase boundary inside it."""

    path: "Isentrope"
    start: State
    end: State
    work: float  # from the inlet to its start
    crossed: bool  # whether it starts on a phase boundary

    def work_to(self, state: State) -> float:
        gain = self.start.h - state.h
        # A blend's lever rule does not obey dh = v dp, so there the integral itself is taken.
        if gain < SMALL_WORK or (isinstance(self.path.fluid, Blend) and _is_split(self.start)):
            a, b = self.start, state
            Ca, Cb = (1 / (one.n * one.p * one.rho) for one in (a, b))
            gain = work_between(a.p - b.p, 1 / a.rho, 1 / b.rho, Ca, Cb)
        return self.work + gain

    def excess(self, state: State) -> float:
        """The Mach number squared, less 1."""
        return 2 * self.work_to(state) * state.rho / (state.n * state.p) - 1

    def state(self, p: float) -> State:
        for known in (self.start, self.end):
            if p == known.p:
                return known
        nearer = self.start if 2 * p > self.start.p + self.end.p else self.end
        return self.path.flash(p, nearer)

    def point(self, p: float, stop: Stop) -> Point:
        state = self.state(p)
        self.path.fluid.confirm(state)
        return _point(state, self.work_to(state), stop)

    @cached_property
    def subsonic_from(self) -> float | None:
        """Its start or, past a dip beside the critical point, a pressure just below that."""
        start = self.start
        if self.excess(start) < 0:
            return start.p
        if start.phases[0].rho > _NEAR_CRITICAL * start.phases[-1].rho or not _is_split(start):
            return None
        probes = (max(start.p * (1 - drop), self.end.p) for drop in DIP_PROBES)
        return next((p for p in probes if self.excess(self.state(p)) < 0), None)

    @cached_property
    def throat(self) -> Point | None:
        if self.excess(self.end) < 0:
            return None
        high = self.subsonic_from or self.start.p
        p = find_root(lambda p: self.excess(self.state(p)), self.end.p, high, 1e-7)
        return self.point(p, Stop.SONIC)


class Isentrope:
    """The stretches from an inlet down, each worked out when first asked for."""

    def __init__(self, fluid: Fluid, inlet: State) -> None:
        self.fluid, self.inlet = fluid, inlet
        self._stretches: list[Stretch] = []
        self._next: tuple[State, float, bool] | EngineError = inlet, 0.0, False
        self._lock = threading.Lock()

    def __iter__(self) -> Iterator[Stretch]:
        index = 0
        while True:
            with self._lock:
                if index == len(self._stretches):
                    self._extend()
            yield self._stretches[index]
            index += 1

    def flash(self, p: float, near: State) -> State:
        s1, scale = self.inlet.s, self.inlet.phases[0].cp + 4 * self.fluid.R
        return self.fluid.flash(p, lambda rho, h, s: (s - s1) / min(scale, 2e4), near)

    def _attempt(self, p: float, near: State) -> State | EngineError:
        try:
            self.fluid.limits.check_vacuum(p)
            return self.flash(p, near)
        except EngineError as error:
            return error

    def _extend(self) -> None:
        if isinstance(self._next, EngineError):
            raise type(self._next)(self._next.reason)
        start, work, crossed = self._next
        ratio = 0.95 if _is_split(start) else 0.6 if start.n > 20 else 0.92
        if isinstance(self.fluid, Blend) and start.n < 20:
            ratio = 0.99
        low = start.p * ratio
        end, beyond = start, self._attempt(low, start)
        for retry in (0.997, 0.99):  # a flash may fail at a critical point, and only there
            if isinstance(beyond, ConvergenceError):
                beyond = self._attempt(low := low * retry, start)
        if isinstance(beyond, State) and _is_split(beyond) == _is_split(start):
            end = beyond
        # Otherwise a phase boundary or the end of the range lies within the step.
        while end is not beyond and end.p - low > 1e-8 * low:
            middle = (end.p + low) / 2
            found = self._attempt(middle, end)
            if isinstance(found, State) and _is_split(found) == _is_split(start):
                end = found
            elif isinstance(found, ConvergenceError) and isinstance(beyond, State):
                low = middle
            else:
                low, beyond = middle, found
        stretch = Stretch(self, start, end, work, crossed)
        self._stretches.append(stretch)
        if isinstance(beyond, EngineError):
            self._next = beyond
        elif beyond is not end and end.p - beyond.p > 1e-3 * end.p:
            self._next = ConvergenceError(
                f"the phase boundary near {bara(end.p)} was not found, as happens at a mixture's "
                "critical point; use G_IDEAL_TABLE on a simulator's densities"
            )
        else:
            gap = (end.p - beyond.p) * (1 / end.rho + 1 / beyond.rho) / 2
            self._next = (
                beyond,
                stretch.work_to(end) + gap,
                beyond is not end and end is not self.inlet,
            )


def _is_split(state: State) -> bool:
    return state.phase is Phase.TWO_PHASE


@lru_cache(maxsize=CACHED_ISENTROPES)
def isentrope(fluid: Fluid, inlet: State) -> Isentrope:
    return Isentrope(fluid, inlet)
