import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import xlfuncs as xl
from engine.exponents import one_phase, volume_fractions
from engine.fluids import get_fluid
from engine.fluids.coolprop import library, new_state
from tests.support import reference, refusal


@pytest.mark.parametrize("row", reference("exponents.csv"), ids=lambda row: row["fluid"])
def test_reference_exponents(row):
    state = row["fluid"], row["p"], row["T"], row["x"]
    assert xl.ISENTROPIC_N(*state) == pytest.approx(row["n"], rel=1e-5)
    assert xl.ISENTROPIC_LAMBDA(*state) == pytest.approx(row["Lambda"], rel=1e-5)


@pytest.mark.parametrize(
    ("name", "p", "T"), [("Methane", 1e7, 300), ("Water", 1e6, 277), ("CarbonDioxide", 1e7, 317.5)]
)
def test_properties_against_coolprops_own(name, p, T):
    cp, state = library(), new_state(name)
    state.update(cp.PT_INPUTS, p, T)
    expected = {
        "β": T * state.isobaric_expansion_coefficient(),
        "κ": p * state.isothermal_compressibility(),
        "k": state.cpmass() / state.cvmass(),
        "cv": state.cvmass(),
        "Z": state.compressibility_factor(),
        "Speed of sound": state.speed_sound(),
        "Joule-Thomson": state.first_partial_deriv(cp.iT, cp.iP, cp.iHmass),
        "viscosity": state.viscosity(),
        "omega": p / state.rhomass() / state.speed_sound() ** 2,
        "k_ideal": 1 / (1 - state.gas_constant() / state.cp0molar()),
    }
    assert {key: xl.FLUID_PROPERTY(key, name, p, T) for key in expected} == pytest.approx(
        expected, rel=1e-6
    )


def test_the_corrected_misprints_in_equations_8_and_17():
    cp, state, p, T = library(), new_state("Methane"), 1e7, 300
    state.update(cp.PT_INPUTS, p, T)
    f = {
        key: xl.FLUID_PROPERTY(key, "Methane", p, T)
        for key in ("cp", "cv", "Lambda", "beta", "kappa", "v")
    }
    slope = state.first_partial_deriv
    assert slope(cp.iUmass, cp.iT, cp.iDmass) == pytest.approx(f["cv"])
    assert -slope(cp.iUmass, cp.iDmass, cp.iT) / f["v"] == pytest.approx(
        p * f["v"] * (f["beta"] / f["kappa"] - 1)
    )
    assert p * slope(cp.iHmass, cp.iP, cp.iT) == pytest.approx(
        f["cp"] * T * f["Lambda"] * (1 / f["beta"] - 1)
    )


@pytest.mark.parametrize("name", ["cp", "k", "beta", "kappa"])
def test_what_is_undefined_in_two_phases_is_refused(name):
    assert "two phases" in str(
        refusal(xl.FLUID_PROPERTY, name, "Water", 1e6, None, 0.05, code="#NUM!")
    )


@given(st.floats(0.5, 3), st.floats(0.7, 2), st.floats(1500, 5000))
def test_the_conversions_are_inverses(beta, kappa, cp):
    forward = dict(row[:2] for row in xl.PHASE_EXPONENTS(1e6, 400, 30, cp, beta, kappa))
    back = dict(
        row[:2]
        for row in xl.PHASE_COEFFICIENTS(
            1e6, 400, 30, forward["n"], forward["Lambda"], forward["k"]
        )
    )
    assert [back["beta"], back["kappa"], back["cp"]] == pytest.approx([beta, kappa, cp])


boiling = (
    st.sampled_from(["Water", "Propane", "n-Octane", "Hydrogen"]),
    st.floats(0.12, 0.99),
    st.floats(0, 1),
)


@given(*boiling)
def test_equation_24_equals_equation_25_and_the_nozzles_form(name, reduced, x):
    fluid = get_fluid(name)
    both = fluid.saturated(reduced * fluid.pc, x)
    phases, total = (both.liquid, both.vapour), 0
    for share, phase in zip(volume_fractions(phases), phases, strict=True):
        own = one_phase(both.p, both.T, phase)
        total += share * (1 / own.n + phase.beta / own.Lambda * (both.Lambda - own.Lambda) ** 2)
    node = fluid.saturation(both.p)
    assert both.omega == pytest.approx(total, rel=1e-9)
    assert both.omega == pytest.approx(
        both.p * both.mixed.rho * (node.Cl + x * (node.Cg - node.Cl)), rel=1e-9
    )
    assert min(both.jump(both.liquid), both.jump(both.vapour)) >= 0


def test_the_change_of_quality_against_flashes():
    cp, state = library(), new_state("Water")
    state.update(cp.PQ_INPUTS, 1e6, 0.3)
    s = state.smass()
    x = [
        (state.update(cp.PSmass_INPUTS, 1e6 * math.exp(d), s), state.Q())[1] for d in (-1e-4, 1e-4)
    ]
    assert xl.SATURATED_EXPONENTS("Water", 1e6, 0.3, None, "dx_dlnp") == pytest.approx(
        (x[1] - x[0]) / 2e-4, rel=1e-6
    )


def test_water_at_20_mpa_by_name_and_from_phase_data():
    both = get_fluid("Water").saturated(20e6, 0.3)
    rows = [
        [f.rho, f.cp, f.beta, f.kappa, s]
        for f, s in ((both.liquid, 0), (both.vapour, both.entropy_gap))
    ]
    for phases, T in (("Water", None), (rows, both.T), (rows[::-1], both.T)):
        items = dict(row[:2] for row in xl.SATURATED_EXPONENTS(phases, 20e6, 0.3, T))
        assert [items["n"], 1 / items["omega_traditional"]] == pytest.approx(
            [0.613845, 0.181603], abs=1e-6
        )
        assert "half the critical" in xl.EXPLAIN(
            "SATURATED_EXPONENTS", phases, 20e6, 0.3, T, "omega_traditional"
        )
    assert xl.EXPLAIN("SATURATED_EXPONENTS", "Water", 5e6, 0.3, None, "omega_traditional") == "OK"


def test_nitrogen_in_water_by_name_and_by_numbers():
    named = [["Phase", "Mass fraction"], ["Nitrogen", "1 %"], ["Water", "99 %"]]
    own = [
        [f, x, *(xl.FLUID_PROPERTY(k, f, 1e6, 300) for k in ("rho", "cp", "beta", "kappa"))]
        for f, x in (("N2", 1), ("Water", 99))
    ]
    for phases in (named, own):
        items = dict(row[:2] for row in xl.FROZEN_EXPONENTS(phases, 1e6, 300))
        found = [items[key] for key in ("n", "n_tangren", "n_no_heat_exchange")]
        assert found == pytest.approx([2.114934, 2.115696, 2.992765], abs=1e-6)


def test_a_dusty_ideal_gas():
    # With particles of no volume, n is the mixture's cp/cv.
    phases = [[0.5, 1 / 0.9, 1050, 1, 1], [0.3, 1e12, 800, 0, 0], [0.2, 1e12, 4000, 0, 0]]
    expected = (525 + 240 + 800) / (375 + 240 + 800)
    for item in ("n", "n_tangren"):
        assert xl.FROZEN_EXPONENTS(phases, 1e5, 300, item) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("phases", "named"),
    [
        ([["N2", 0.5], ["Water", 0.4]], "sum to 0.9"),
        ([["N2", None], ["Water", 1]], "row 1"),
        ([["N2", 0.5, None, None, None, None], ["Sand", 0.5, 2650, None, 0, 0]], "row 2"),
        ([["Sand", 1, 2650, 0.75, 0, 0]], "kJ"),
    ],
)
def test_a_bad_table_of_phases_is_refused(phases, named):
    assert named in str(refusal(xl.FROZEN_EXPONENTS, phases, 1e6, 300, "n"))
