"""G_IDEAL_DIRECT beside HydDown and a PropsSI loop, on the reference table, in one run.

No result is cached for a pure fluid or for air. HydDown is given its CoolProp state ready made,
and is timed with the update that sets its inlet, since ours includes that too.
"""

import math
import sys
import timeit
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from statistics import fmean, geometric_mean
from types import FrameType
from typing import Any

import CoolProp.CoolProp as cp  # first, so that HydDown has every fluid's saturation curves
from hyddown.transport import hem_release_rate

from engine.fluids import Fluid, get_fluid
from engine.nozzle.direct import nozzle_flow
from engine.nozzle.methods import flow_type
from tests.support import reference
from xlfuncs import G_IDEAL_DIRECT

TARGET = 10


def hyddown(state: Any, p1: float, p2: float, T1: float | None, x1: float | None) -> object:
    state.update(*((cp.PT_INPUTS, p1, T1) if x1 is None else (cp.PQ_INPUTS, p1, x1)))
    return hem_release_rate(p1, p2, 1, 1, state)


def spreadsheet(name: str, p1: float, p2: float, T1: float | None, x1: float | None) -> object:
    """100 rows of equation 5, each with a (p, s) flash."""
    inlet: Any = ("P", p1, *(("T", T1) if x1 is None else ("Q", x1)), name)
    s, v = cp.PropsSI("S", *inlet), 1 / cp.PropsSI("D", *inlet)
    total, fluxes = 0.0, []
    for row in range(1, 101):
        try:
            last, v = v, 1 / cp.PropsSI("D", "P", p1 - (p1 - p2) * row / 100, "S", s, name)
        except ValueError:
            break
        total += (last + v) * (p1 - p2) / 100
        fluxes.append(math.sqrt(total) / v)
    return max(fluxes)


def seconds(call: Callable[[], object], number: int) -> float:
    return min(timeit.repeat(call, number=number, repeat=5)) / number


def evaluations(fluid: Fluid, case: tuple[float | None, ...]) -> int:
    """Calls of the equation of state, with CoolProp's own (p, T) search counted as one."""
    count = 0
    wanted = fluid.equation.evaluate.__code__

    def watch(frame: FrameType, event: str, argument: object) -> None:
        nonlocal count
        count += event == "call" and frame.f_code is wanted

    sys.setprofile(watch)
    G_IDEAL_DIRECT(fluid.name, *case)
    sys.setprofile(None)
    return count + (case[3] is None)


def main() -> bool:
    groups = defaultdict(list)
    for row in reference("nozzle.csv"):
        name, case = row["fluid"], (row["p1"], row["p2"], row["T1"], row["x1"])
        fluid = get_fluid(name)
        ours = seconds(partial(G_IDEAL_DIRECT, name, *case), 40)
        peer = seconds(partial(hyddown, cp.AbstractState("HEOS", name), *case), 4)
        loop = min(timeit.repeat(partial(spreadsheet, name, *case), number=1, repeat=2))
        error = abs(G_IDEAL_DIRECT(name, *case) / row["G"] - 1)
        for group in (str(flow_type(nozzle_flow(fluid, *case))), "all"):
            groups[group].append(
                (ours * 1e6, peer / ours, loop / ours, evaluations(fluid, case), error)
            )
    print(
        "| Flow | Cases | Time, µs | × HydDown | Least × HydDown | × PropsSI loop | "
        "Evaluations | Largest error |"
    )
    print("|---|---|---|---|---|---|---|---|")
    for group in sorted(groups, key=lambda name: (name == "all", name)):
        time, peers, loops, calls, errors = zip(*groups[group], strict=True)
        cells = [f"{geometric_mean(time):.0f}", f"{geometric_mean(peers):.1f}", f"{min(peers):.1f}"]
        cells += [f"{geometric_mean(loops):.0f}", f"{fmean(calls):.1f}", f"{max(errors):.0e}"]
        print(f"| {group} | {len(time)} | {' | '.join(cells)} |")
    return geometric_mean(peers) >= TARGET and bool(min(peers) > 1)


if __name__ == "__main__":
    sys.exit(not main())
