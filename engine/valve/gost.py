"""The method of GOST 12.2.085-2017, as published clause by clause in the GOST_PK program."""

import math

from engine.errors import require
from engine.nozzle.point import check_pressures
from engine.valve.area import (
    back_pressure_share,
    check_positive,
    coefficient,
    gauge_set_pressure,
    overpressure_share,
)


def full_lift_pressure(p_set: float) -> float:
    """Clause 5.4."""
    gauge = round(gauge_set_pressure(p_set), 3)  # so that a typed 3 barg is on the limit
    return p_set + (0.05e6 if gauge < 0.3e6 else 0.15 * gauge if gauge <= 6e6 else 0.10 * gauge)


def viscosity_factor(Re: float) -> float:
    """Kv (Д.12, Д.13). Д.12 is the formula of API 520's 7th edition."""
    from fluids.safety_valve import API520_Kv

    check_positive(Re=Re)
    if Re < 1e3:
        return 0.975 / math.sqrt(170 / Re + 0.98)
    return float(API520_Kv(Re, "7E")) if Re < 1e5 else 1.0


def balanced_factor(p_set: float, p1: float, p2: float, like_gas: bool) -> float:
    """Kw of a balanced valve: Д.22-Д.24 for gas and critical two-phase flow, else Д.21."""
    r, overpressure = back_pressure_share(p_set, p2), overpressure_share(p_set, p1)
    if not like_gas:
        if r <= 0.15:
            return 1.0
        return min(0.875 + 1.8333 * r - 6.6667 * r * r if r <= 0.25 else 1.149 - 0.988 * r, 1.0)
    at_10 = 1.0 if r <= 0.30 else min(1.1027 + 0.4007 * r - 2.4577 * r * r, 1.0)
    at_15 = 1.0 if r <= 0.377 else min(1.2857 - 0.7603 * r, 1.0)
    reason = "the overpressure is {:.1%}, and the curves start at 10 %; give the maker's Kb"
    require(overpressure >= 0.1 or at_10 == 1, "p1", reason, overpressure)
    u = min(max((overpressure - 0.10) / 0.05, 0.0), 2.0)
    return at_10 + u * (at_15 - at_10) if u <= 1 else at_15 + (u - 1) * (1 - at_15)


def throat_pressure(p1: float, p2: float, alpha1: float, alpha2: float) -> float:
    """The pressure to use in place of p2, keeping α1 in subcritical flow too (Д.5)."""
    check_pressures(p1, p2)
    q = (coefficient(alpha2=alpha2) / coefficient(alpha1=alpha1)) ** 2
    require(q <= 1, "alpha2", "{:g} is above alpha1; check their order", alpha2)
    return q * p2 + (1 - q) * p1
