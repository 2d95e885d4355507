"""Closed forms over 10,000 rows beside bare numpy, and mixtures beside CoolProp's own flashes."""

import time
import timeit
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.optimize import minimize_scalar

import xlfuncs
from engine.fluids import Fluid, State, get_fluid
from engine.fluids.coolprop import library
from tests.support import reference

ROWS = 10_000


def best(call: Callable[[], object]) -> float:
    return min(timeit.repeat(call, number=1, repeat=15)) * 1e3


def closed_forms() -> None:
    p1 = [[p] for p in np.linspace(2e5, 9e6, ROWS).tolist()]
    n = [[n] for n in np.linspace(1.05, 1.6, ROWS).tolist()]

    def bare() -> object:
        """Lists of rows in and out, with no check of anything."""
        p, k = np.array(p1), np.array(n)
        eta = np.maximum(1e5 / p, (2 / (k + 1)) ** (k / (k - 1)))
        return np.sqrt(p * 10 * 2 * k / (k - 1) * (eta ** (2 / k) - eta ** (1 + 1 / k))).tolist()

    plain = best(bare)
    for function in (xlfuncs.G_IDEAL_N, xlfuncs.G_IDEAL_OMEGA):
        ours = best(partial(function, p1, 1e5, 10.0, n))
        print(f"{function.name}: {ours:.1f} ms, {ours / plain:.1f} times bare numpy's constant n")


def by_flashes(fluid: Fluid, inlet: State, p2: float) -> None:
    state, cp = fluid.equation.new_state(), library()

    def negative_flux(p: float) -> float:
        state.update(cp.PSmass_INPUTS, p, inlet.s)
        return -float(state.rhomass() * (2 * (inlet.h - state.hmass())) ** 0.5)

    minimize_scalar(negative_flux, bounds=(p2, inlet.p), method="bounded", options={"xatol": 10})


def mixtures() -> None:
    for row in reference("hard.csv"):
        if "&" in row["fluid"]:
            fluid, times = get_fluid(row["fluid"]), []
            for shift in range(5):  # a new inlet each time, so nothing is cached
                started = time.perf_counter()
                xlfuncs.G_IDEAL_DIRECT(
                    row["fluid"], row["p1"] + shift, row["p2"], row["T1"], row["x1"]
                )
                times.append(time.perf_counter() - started)
            inlet, started = fluid.state(row["p1"], row["T1"], row["x1"]), time.perf_counter()
            by_flashes(fluid, inlet, 0.3 * row["p1"])
            ratio = (time.perf_counter() - started) / min(times)
            print(
                f"{row['case']}: {min(times) * 1e3:.0f} ms, {ratio:.1f} times as fast as "
                "CoolProp's flashes"
            )


if __name__ == "__main__":
    closed_forms()
    mixtures()
