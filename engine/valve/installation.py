"""Checks on the lines to and from a valve, at its rated capacity (GOST 12.2.085-2017, 8.2)."""

from dataclasses import dataclass

from engine.constants import ATMOSPHERE
from engine.fluids import Fluid, State
from engine.pipe.line import Pipe, discharge_line, outlet_pressure
from engine.pipe.path import Adiabatic
from engine.valve.area import BALANCED_LIMIT, ValveType, gauge_set_pressure, overpressure_share

INLET_LIMIT = 0.03


@dataclass(frozen=True)
class Check:
    what: str
    drop: float  # along the line
    p_valve: float  # at the valve's flange
    share: float  # what is checked, as a fraction of the gauge set pressure
    limit: float | None
    remedy: str

    @property
    def verdict(self) -> str:
        found = f"{self.what} is {self.share:.1%} of the set pressure"
        if self.limit is None:
            return f"{found}; ask the maker for a pilot valve's limit"
        return (
            "OK" if self.share <= self.limit else f"{found}, above {self.limit:.0%}: {self.remedy}"
        )


def back_pressure_limit(valve_type: ValveType, overpressure: float) -> float | None:
    if valve_type is ValveType.CONVENTIONAL:
        return 0.15 if overpressure >= 0.15 else 0.10
    return BALANCED_LIMIT if valve_type is ValveType.BALANCED else None


def inlet_loss(fluid: Fluid, vessel: State, p_set: float, capacity: float, pipe: Pipe) -> Check:
    """The fall in static pressure, which is a little more than the loss of total pressure."""
    overpressure_share(p_set, vessel.p)
    p = outlet_pressure(fluid, vessel, capacity, pipe, Adiabatic).p2
    share = (vessel.p - p) / gauge_set_pressure(p_set)
    return Check("Inlet loss", vessel.p - p, p, share, INLET_LIMIT, "widen or shorten the line")


def back_pressure(
    fluid: Fluid,
    vessel: State,
    p_set: float,
    p2: float,
    capacity: float,
    pipe: Pipe,
    valve_type: ValveType,
) -> Check:
    """A conventional valve is checked on the built-up part, and the others on the total."""
    limit = back_pressure_limit(valve_type, overpressure_share(p_set, vessel.p))
    p = discharge_line(fluid, vessel, p2, capacity, pipe).inlet.p
    if valve_type is ValveType.CONVENTIONAL:
        what, datum, remedy = "Built-up back pressure", p2, "widen the line or use a balanced valve"
    else:
        what, datum, remedy = "Back pressure", ATMOSPHERE, "widen the line or use a pilot valve"
    return Check(what, p - p2, p, (p - datum) / gauge_set_pressure(p_set), limit, remedy)
