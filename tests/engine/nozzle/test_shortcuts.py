import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar

import xlfuncs as xl
from engine.fluids.coolprop import library as coolprop
from engine.fluids.coolprop import new_state
from tests.support import refusal

P1 = 1e6


def by_quadrature(density, p2, kinks=()):
    """The first maximum of flux above p2, or the flux there."""

    def flux(p):
        points = [kink for kink in kinks if p < kink < P1] or None
        return density(p) * math.sqrt(2 * quad(lambda q: 1 / density(q), p, P1, points=points)[0])

    grid = np.unique([*np.linspace(p2, P1, 40), *(k for k in kinks if k > p2)])[::-1]
    fluxes = [flux(p) for p in grid]
    top = next((i for i in range(len(grid) - 1) if fluxes[i + 1] < fluxes[i]), len(grid) - 1)
    bounds = grid[min(top + 1, len(grid) - 1)], grid[max(top - 1, 0)]
    best = minimize_scalar(lambda p: -flux(p), bounds=bounds, options={"xatol": 1e-3})
    return max(-best.fun, fluxes[top])


@pytest.mark.parametrize(
    ("model", "value", "rho", "p_sat", "G", "throat"),
    [
        ("n", 0.7, 10, None, 1669.4342, 684401),
        ("n", 1, 10, None, 1918.0184, 606531),
        ("n", 2.5, 10, None, 2602.7090, 393493),
        ("omega", 0.5, 500, None, 16292.655, 515219),
        ("omega", 8, 500, None, 6571.4069, 831225),
        ("omega", 8, 500, 0.97e6, 6884.7613, 857699),
        ("omega", 8, 500, 0.6e6, 20000.000, 600000),
    ],
)
def test_check_values(model, value, rho, p_sat, G, throat):
    found = (
        xl.G_IDEAL_N(P1, 1e5, rho, value)
        if model == "n"
        else xl.G_IDEAL_OMEGA(P1, 1e5, rho, value, p_sat)
    )
    assert found == pytest.approx(G, rel=1e-7)
    items = dict(row[:2] for row in xl.NOZZLE_COEFFICIENT(model, 0.1, value, p_sat and p_sat / P1))
    assert items["critical_ratio"] * P1 == pytest.approx(throat, rel=2e-6)
    assert items["K_critical"] * math.sqrt(P1 * rho) == pytest.approx(G, rel=1e-7)
    assert (items["Kb"], items["regime"]) == (1, "critical")


back = st.floats(0.05e6, 0.99e6)


@given(st.floats(0.1, 20) | st.floats(1 - 1e-9, 1 + 1e-9), back)
def test_constant_n_equals_its_quadrature(n, p2):
    expected = by_quadrature(lambda p: 10 * (p / P1) ** (1 / n), p2)
    assert xl.G_IDEAL_N(P1, p2, 10, n) == pytest.approx(expected, rel=1e-7)


@given(st.floats(0.01, 100), back, st.floats(0.3e6, P1))
def test_omega_equals_its_quadrature(omega, p2, p_sat):
    expected = by_quadrature(lambda p: 500 / (1 + omega * max(p_sat / p - 1, 0)), p2, [p_sat])
    assert xl.G_IDEAL_OMEGA(P1, p2, 500, omega, p_sat) == pytest.approx(expected, rel=1e-6)


@given(st.floats(1.1, 1.6), st.floats(0.5, 1.1), st.floats(0.4e6, 0.98e6), back)
def test_a_condensing_chain_equals_its_quadrature(first, second, p_dew, p2):
    def density(p):
        return 10 * (max(p, p_dew) / P1) ** (1 / first) * min(p / p_dew, 1) ** (1 / second)

    segments = [["Model", "n", "Ends at"], ["n", first, p_dew], ["n", second, None], [None] * 3]
    assert xl.G_IDEAL_CHAIN(P1, p2, 10, segments) == pytest.approx(
        by_quadrature(density, p2, [p_dew]), rel=1e-6
    )


@given(st.floats(1e-6, 1e6), back, back)
def test_flux_never_falls_as_the_back_pressure_falls(value, a, b):
    low, high = sorted((a, b))
    for function in (xl.G_IDEAL_N, xl.G_IDEAL_OMEGA):
        assert function(P1, low, 10, value) >= function(P1, high, 10, value) * (1 - 1e-9)


def test_the_back_pressure_factor_is_the_ratio_of_fluxes():
    expected = xl.G_IDEAL_N(P1, 8e5, 10, 1.4) / xl.G_IDEAL_N(P1, 1e5, 10, 1.4)
    assert xl.NOZZLE_COEFFICIENT("n", 0.8, 1.4, None, "Kb") == pytest.approx(expected)
    assert xl.NOZZLE_COEFFICIENT("liquid", 0.5, None, None, "K") == pytest.approx(1)
    assert xl.G_IDEAL_OMEGA(P1, 5e5, 1000, 0) == pytest.approx(xl.G_IDEAL_LIQUID(P1, 5e5, 1000))


@pytest.mark.parametrize(
    ("function", "values", "named"),
    [
        (xl.G_IDEAL_N, (P1, 1e5, 10, 0), "n:"),
        (xl.G_IDEAL_N, (P1, 1e5, -1, 1.4), "rho1:"),
        (xl.G_IDEAL_LIQUID, (P1, 2e6, 1000), "p2:"),
        (xl.G_IDEAL_OMEGA, (P1, 1e5, 500, 8, 2e6), "p_sat:"),
        (xl.G_IDEAL_CHAIN, (P1, 1e5, 500, [["liquid", None, 2e6], ["omega", 8, None]]), "row 1"),
        (xl.G_IDEAL_CHAIN, (P1, 1e5, 500, [["liquid", None, 9e5], ["omega", None, None]]), "row 2"),
    ],
)
def test_refusals_name_the_argument(function, values, named):
    assert named in str(refusal(function, *values))


def test_the_unsafe_shortcuts_are_flagged():
    ethane = {row[0]: row[2:] for row in xl.NOZZLE_COMPARISON("Ethane", "200 bar", "1 atm", 400)}
    assert ethane["constant n"] == [pytest.approx(0.09, abs=0.005), "UNSAFE: too high"]
    assert xl.ISENTROPIC_N("Ethane", "200 bar", 400) == pytest.approx(2.46, abs=0.005)
    assert (
        xl.NOZZLE_METHOD("Ethane", "200 bar", "1 atm", 400, None, "method") == "direct integration"
    )
    rows = {
        row[0]: row[2] for row in xl.NOZZLE_COMPARISON("IsoButene", "2763 kPa", "1 atm", None, 1)
    }
    assert rows["real cp/cv"] == pytest.approx(0.36, abs=0.005)
    assert rows["ideal-gas k"] == pytest.approx(0.135, abs=0.0005)
    assert rows["constant n"] == pytest.approx(-0.03, abs=0.005)
    assert xl.SATURATED_EXPONENTS("IsoButene", "2763 kPa", 1, None, "n_vapour") == pytest.approx(
        0.716, abs=5e-4
    )


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        (("Water", P1, 1e5, 293, None), ["liquid", "regular", "incompressible"]),
        (("Nitrogen", P1, 1e5, 300, None), ["gas", "regular", "constant n"]),
        (("Water", P1, 1e5, 470, None), ["condensing gas", "regular", "two constant-n segments"]),
        (
            ("Water", 1e7, 1e5, 500, None),
            ["flashing liquid", "regular", "incompressible, then omega"],
        ),
        (("Water", P1, 1e5, None, 0.1), ["two-phase", "regular", "omega"]),
        (("Water", P1, 1e5, None, 0.9), ["two-phase", "regular", "constant n"]),
        (("n-Octane", 5e5, 1e5, None, 0.7), ["two-phase", "retrograde", "omega"]),
        (("Methane", 1e7, 1e5, 300, None), ["supercritical", "regular", "constant n"]),
    ],
)
def test_choice_of_method(case, expected):
    items = dict(row[:2] for row in xl.NOZZLE_METHOD(*case))
    assert [items["flow_type"], items["fluid_class"], items["simplified"]] == expected
    assert abs(items["deviation"]) < 0.03


def saturation_table(name, pressures):
    state, cp, rows = new_state(name), coolprop(), []
    for p in pressures:
        sides = [
            (state.update(cp.PQ_INPUTS, p, x), state.rhomass(), state.smass())[1:] for x in (0, 1)
        ]
        rows.append([p, sides[0][0], sides[1][0], sides[0][1], sides[1][1]])
    return rows


def test_the_flux_from_a_saturation_table():
    table = saturation_table("Water", np.linspace(7.2e6, 3e6, 160).tolist())
    assert xl.G_IDEAL_SATURATION(table, 7e6, 101325, 0.3) == pytest.approx(15535.0725, rel=1e-4)
    assert xl.G_IDEAL_SATURATION(table[::-1], 7e6, 101325, 0.3, "regime") == "critical"
    assert "outside the table" in str(refusal(xl.G_IDEAL_SATURATION, table, 8e6, 101325, 0.3))
    drying = saturation_table("n-Octane", np.linspace(1.2e6, 5e5, 20).tolist())
    assert "no longer two-phase" in str(refusal(xl.G_IDEAL_SATURATION, drying, 1.2e6, 101325, 1))


def test_a_frozen_mixture_conserves_its_summed_entropy_and_energy():
    cp, parts = coolprop(), [(new_state("Nitrogen"), 0.01), (new_state("Water"), 0.99)]

    def totals(p, T):
        for state, _ in parts:
            state.update(cp.PT_INPUTS, p, T)
        return np.sum(
            [x * np.array([s.smass(), s.hmass(), 1 / s.rhomass()]) for s, x in parts], axis=0
        )

    def negative_flux(p):
        T = brentq(lambda T: totals(p, T)[0] - s1, 290, 301, xtol=1e-12)
        _, h, v = totals(p, T)
        return -math.sqrt(2 * (h1 - h)) / v

    s1, h1, _ = totals(P1, 300)
    expected = -minimize_scalar(negative_flux, bounds=(2e5, 9e5)).fun
    assert xl.G_IDEAL_FROZEN([["N2", 0.01], ["Water", 0.99]], P1, 1e5, 300) == pytest.approx(
        expected, rel=1e-6
    )
    own = [
        [x, *(xl.FLUID_PROPERTY(k, f, P1, 300) for k in ("rho", "cp", "beta", "kappa"))]
        for f, x in (("N2", 0.01), ("Water", 0.99))
    ]
    assert xl.G_IDEAL_FROZEN(own, P1, 1e5, 300) == pytest.approx(expected, rel=1e-3)
    assert "flashes" in xl.EXPLAIN("G_IDEAL_FROZEN", [["N2", 0.01], ["Water", 0.99]], P1, 1e5, 440)
