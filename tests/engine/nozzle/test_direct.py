import math
import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import xlfuncs as xl
from benchmarks.oracle import Oracle
from benchmarks.sweep import sweep
from engine.fluids import get_fluid
from engine.fluids.coolprop import library
from engine.fluids.names import all_fluids
from engine.nozzle import stepwise
from tests.support import published, read_table, reference, refusal


def inlet(row):
    return row["fluid"], row["p1"], row["p2"], row["T1"], row["x1"]


@pytest.mark.parametrize("row", reference("nozzle.csv"), ids=lambda row: row["case"])
def test_reference_nozzles(row):
    flow = {name: value for name, value, _ in xl.NOZZLE_FLOW(*inlet(row))}
    assert xl.G_IDEAL_DIRECT(*inlet(row)) == flow["G"] == pytest.approx(row["G"], rel=1e-5)
    assert flow["p_throat"] == pytest.approx(row["p_throat"], rel=1e-3)
    assert flow["regime"] == ("critical" if row["choked"] else "subcritical")
    assert flow["rho_throat"] * flow["w_throat"] == pytest.approx(row["G"], rel=1e-5)
    if "passes by the critical point" not in row["case"]:  # the table is unsure of that one
        assert flow["on_boundary"] == row["throat_on_phase_boundary"]


@pytest.mark.parametrize("row", reference("hard.csv"), ids=lambda row: row["case"])
def test_hard_inlets(row):
    if isinstance(row["G"], str):
        reason = str(refusal(xl.G_IDEAL_DIRECT, *inlet(row)))
        wanted = row["G"].removeprefix("error: ")
        words = [wanted] if "between" in wanted else wanted.replace(" or ", " and ").split(" and ")
        assert all(word in reason for word in words)
    else:
        rel = 1e-3 if "&" in row["fluid"] else 1e-4
        assert xl.G_IDEAL_DIRECT(*inlet(row)) == pytest.approx(row["G"], rel=rel)


def test_refprops_critical_flow_function():
    for row in read_table(published("cstar_refprop.csv")):
        G = xl.G_IDEAL_DIRECT(row["fluid"], row["P1_Pa"], 1000, row["T1_K"])
        found = G * math.sqrt(get_fluid(row["fluid"]).R * row["T1_K"]) / row["P1_Pa"]
        assert found == pytest.approx(row["Cstar_published"], rel=1e-5)


def test_nasa_measurements():
    for row in read_table(published("nasa_nozzles.csv")):
        ratio = xl.G_IDEAL_DIRECT("N2", row["P1_Pa"], 20000, row["T1_K"]) / row["G_measured"]
        low, high = (0.56, 1.05) if row["regime"] == "near_saturated" else (1.00, 1.07)
        assert low <= round(ratio, 2) <= high


def test_a_small_sweep_finds_no_fault():
    names = [
        "Water",
        "CO2",
        "n-Octane",
        "D6",
        "Helium",
        "R410A",
        *random.Random(0).sample(all_fluids(), 12),
    ]
    counts, _, _, faults = sweep([get_fluid(name).name for name in names], 7, seed=0)
    assert faults == []
    assert counts["agrees"] > 0.8 * counts["inlets"] > 700


@pytest.mark.parametrize(
    ("name", "p1", "T1"),
    [
        ("Water", 25289468.25559483, 658.1379176972565),
        ("CarbonDioxide", 9805172.054272035, 315.9919178096504),
        ("R161", 5207760.379574279, 378.5),
        ("HydrogenSulfide", 8999044.283658134, 373.1022),
    ],
)
def test_isentropes_that_touch_the_critical_point(name, p1, T1):
    flow = {key: value for key, value, _ in xl.NOZZLE_FLOW(name, p1, 1e5, T1)}
    oracle = Oracle(name, flow["rho1"], T1)
    assert flow["G"] == pytest.approx(
        oracle.flux(p1, flow["p_throat"], flow["rho_throat"]), rel=1e-5
    )


@pytest.mark.parametrize(("name", "T1"), [("Nitrogen", 130), ("CO2", 311.9), ("Water", 663.5)])
def test_no_jump_where_isentropes_pass_the_critical_point(name, T1):
    p1 = 1.2 * get_fluid(name).pc
    inlets = np.linspace(0.99 * T1, 1.01 * T1, 600)
    fluxes = np.array(xl.G_IDEAL_DIRECT(name, p1, 1e5, inlets)).ravel()
    assert np.abs(np.diff(np.log(fluxes))).max() < 2e-3
    assert any("dips" in text for (text,) in xl.EXPLAIN("G_IDEAL_DIRECT", name, p1, 1e5, inlets))


def test_a_later_higher_maximum_is_reported():
    assert "later maximum" in xl.EXPLAIN("G_IDEAL_DIRECT", "D4", 1077772, 101325, None, 0.6)


@given(st.sampled_from(reference("nozzle.csv")), st.floats(0.02, 1), st.floats(0.02, 1))
def test_flux_never_falls_as_the_back_pressure_falls(row, a, b):
    name, p1, _, T1, x1 = inlet(row)
    low, high = (xl.G_IDEAL_DIRECT(name, p1, r * p1, T1, x1) for r in sorted((a, b)))
    assert low >= high * (1 - 1e-7)


@given(st.sampled_from(reference("nozzle.csv")), st.floats(-12, -6))
def test_a_tiny_drop_follows_bernoulli(row, exponent):
    name, p1, _, T1, x1 = inlet(row)
    p2 = p1 * (1 - 10**exponent)
    assume(p2 < p1)
    rho = xl.FLUID_PROPERTY("density", name, p1, T1, x1)
    assert xl.G_IDEAL_DIRECT(name, p1, p2, T1, x1) == pytest.approx(
        math.sqrt(2 * rho * (p1 - p2)), rel=1e-4
    )


def test_threads_and_order_change_nothing():
    cases = [inlet(row) for row in reference("nozzle.csv")]
    cases += [("Propane[0.5]&n-Butane[0.5]", 1e6, p2, None, 0.1) for p2 in (1e5, 8.5e5, 9.5e5)]
    expected = {case: xl.G_IDEAL_DIRECT(*case) for case in cases}
    stepwise.isentrope.cache_clear()
    shuffled = random.Random(1).sample(cases * 4, len(cases) * 4)
    with ThreadPoolExecutor(6) as pool:
        found = list(pool.map(lambda case: xl.G_IDEAL_DIRECT(*case), shuffled))
    assert found == [expected[case] for case in shuffled]


@pytest.mark.parametrize("row", reference("nozzle.csv")[:32], ids=lambda row: row["case"])
def test_the_isentrope_table_integrates_to_the_reference(row):
    table = xl.ISENTROPE_TABLE(*inlet(row), 200)
    p, rho, _, _ = np.array(table).T
    assert len(table) == 200
    assert p[0] == row["p1"]
    assert np.all(np.diff(p) < 0)
    assert xl.G_IDEAL_TABLE(p, rho) == pytest.approx(row["G"], rel=1e-4)


def test_the_table_holds_the_phase_boundary_and_stops_at_the_triple_point():
    pressures = [row[0] for row in xl.ISENTROPE_TABLE("CO2", 1e7, 101325, 300, None, 5)]
    assert pytest.approx(5.74999e6, rel=1e-5) in pressures
    assert pressures[-1] == pytest.approx(517950, rel=1e-4)  # Span and Wagner's triple point
    assert [len(xl.ISENTROPE_TABLE("Water", 1e7, 1e5, 500, None, n)) for n in (2, 3, 7)] == [
        2,
        3,
        7,
    ]
    assert "rows" in str(refusal(xl.ISENTROPE_TABLE, "Water", 1e7, 1e5, 500, None, 1e9))


@pytest.mark.parametrize(("name", "T1"), [("R410A", 210), ("R407C", 230), ("Air", 70)])
def test_a_cold_liquid_blend_follows_bernoulli(name, T1):
    rho = library().PropsSI("D", "P", 3e6, "T", T1, name)
    assert xl.G_IDEAL_DIRECT(name, 3e6, 2.9e6, T1) == pytest.approx(math.sqrt(2e5 * rho), rel=2e-4)


def test_the_range_of_the_equation_is_kept():
    assert "extrapolated" in xl.EXPLAIN("G_IDEAL_DIRECT", "Methane", 1e6, 1e5, 700)
    assert "range" in str(refusal(xl.G_IDEAL_DIRECT, "Methane", 1e6, 1e5, 2000))
    assert "solid" in str(refusal(xl.G_IDEAL_DIRECT, "CO2", 1e8, 1e5, 225))


@pytest.mark.parametrize(
    ("bar", "low", "high"), [(1, 0.58, 0.64), (100, 0.58, 0.64), (150, 0.52, 0.62)]
)
def test_the_steam_coefficient_lies_on_the_standards_charts(bar, low, high):
    assert low < xl.STEAM_COEFFICIENT(bar * 1e5, None, 0.9) < high
