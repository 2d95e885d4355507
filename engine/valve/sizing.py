"""One relief case, from load to orifice, with the source of each coefficient."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from engine.constants import ATMOSPHERE
from engine.errors import InputError, NoSolution, caution, cautions_wanted, require
from engine.fluids import Fluid
from engine.nozzle.direct import DELAYED_BOILING, NEAR_SATURATION, NozzleFlow
from engine.valve import api520, installation, iso4126
from engine.valve.area import (
    RUPTURE_DISC,
    Service,
    ValveType,
    capacity,
    check_positive,
    overpressure_share,
    required_area,
    reynolds,
)
from engine.valve.orifices import orifice_area, orifice_letter
from engine.valve.simplified import simplified_flux
from engine.valve.standards import GOST, ISO, Standard
from engine.valve.stream import OwnProperties, Stream, from_fluid, from_own


@dataclass(frozen=True)
class ReliefCase:
    standard: Standard
    fluid: Fluid | OwnProperties
    mass_flow: float
    p_set: float
    p1: float
    p2: float
    T1: float | None
    x1: float | None
    Kd: float | None  # GOST's α1, ISO's Kdr
    Kd_subcritical: float | None  # GOST's α2
    valve_type: ValveType
    rupture_disc: bool
    viscosity: float | None
    valves: int
    seat_area: float | None
    Kb: float | None


@dataclass(frozen=True)
class Factor:
    value: float
    source: str


class Sizing:
    """Areas are for each valve; the capacity is for all together."""

    def __init__(self, case: ReliefCase) -> None:
        self.case = case
        check_positive(mass_flow=case.mass_flow, valves=case.valves)
        reason = "it is not above zero; give it, or leave it blank"
        require(case.viscosity is None or case.viscosity > 0, "viscosity", reason)
        reason = (
            'it is not a seat\'s area; a bare number is in m², so type its unit, as in "830 mm2"'
        )
        require(case.seat_area is None or 0 < case.seat_area < 1, "seat_area", reason)
        self.overpressure = overpressure_share(case.p_set, case.p1)
        reason = "the back pressure, {:bara}, is not below the set pressure; check which is gauge"
        require(case.p2 < case.p_set, "p2", reason, case.p2)
        self.stream = self._stream()
        self.Kd, self.Kb = self._discharge_factor(), self._back_pressure_factor()
        self.Kc = (
            Factor(RUPTURE_DISC, "rupture disc") if case.rupture_disc else Factor(1, "no disc")
        )
        self._factors = {"Kd": self.Kd.value, "Kb": self.Kb.value, "Kc": self.Kc.value}
        load = case.mass_flow / case.valves
        self.area = bare = required_area(load, self.stream.G, **self._factors)
        self.viscosity, source = self._viscosity()
        if self.viscosity is not None:
            self.area, Re = case.standard.viscous_area(load, bare, self.viscosity, case.seat_area)
            source = f"{case.standard.viscosity_source}; Re = {Re:.0f}"
        self.Kv = Factor(bare / self.area, source)
        self._warn()

    def _stream(self) -> Stream:
        case = self.case
        if not isinstance(case.fluid, OwnProperties):
            return from_fluid(case.fluid, case.p1, case.p2, case.T1, case.x1)
        return from_own(case.fluid, case.p1, case.p2, case.T1)

    def _discharge_factor(self) -> Factor:
        case, stream = self.case, self.stream
        if case.standard is GOST and not stream.choked:
            if case.Kd_subcritical is None:
                reason = "the flow is subcritical, so GOST needs the maker's α2; give it"
                raise InputError(reason, "Kd_subcritical")
            return Factor(case.Kd_subcritical, "maker's α2, subcritical flow (GOST Д.5)")
        if case.Kd is not None:
            names = {GOST: "maker's α1, critical flow (GOST Д.5)", ISO: "maker's certified Kdr"}
            return Factor(case.Kd, names.get(case.standard, "given"))
        if not case.standard.api:
            name = "α1" if case.standard is GOST else "certified Kdr"
            raise InputError(f"it is blank; {case.standard.name} needs the maker's {name}", "Kd")
        return Factor(
            api520.PRELIMINARY_KD[stream.service], f"API 520 preliminary, {stream.service}"
        )

    def _back_pressure_factor(self) -> Factor:
        case, stream = self.case, self.stream
        if case.Kb is not None:
            return Factor(case.Kb, "given")
        if case.valve_type is not ValveType.BALANCED:
            return Factor(1, f"{case.valve_type} valve; the flux allows for back pressure")
        if case.p2 <= ATMOSPHERE:
            return Factor(1, "no back pressure")
        like_gas = stream.service in (Service.GAS, Service.STEAM) or (
            stream.choked and (stream.service is Service.TWO_PHASE or case.standard is GOST)
        )
        value = case.standard.balanced_factor(case.p_set, case.p1, case.p2, like_gas)
        return Factor(
            value, f"{case.standard.name}, balanced valve, {'gas' if like_gas else 'liquid'} curve"
        )

    def _viscosity(self) -> tuple[float | None, str]:
        """The viscosity that Kv is to use; or None, and why Kv is 1."""
        case, stream = self.case, self.stream
        gas = stream.service in (Service.GAS, Service.STEAM)
        if gas and case.standard is not GOST:
            return None, "not applied to a gas"
        if case.viscosity is not None:
            return case.viscosity, ""
        try:
            if isinstance(stream.source, NozzleFlow):
                return stream.source.fluid.viscosity(stream.source.inlet), ""
        except NoSolution:
            pass
        if stream.service is Service.LIQUID:
            raise InputError(
                "it is not known for this liquid, and Kv needs it; give it", "viscosity"
            )
        if not gas:
            caution("No viscosity is known, so Kv is taken as 1; give it if the liquid is viscous.")
        return None, "no viscosity known"

    def _warn(self) -> None:
        case, stream = self.case, self.stream
        if case.standard is ISO:
            if stream.service in (Service.TWO_PHASE, Service.FLASHING):
                caution("ISO 4126-7 does not cover two-phase flow; check that Kdr holds for it.")
            elif isinstance(stream.source, NozzleFlow) and stream.service is not Service.LIQUID:
                iso4126.warn_near_critical(stream.source.fluid, stream.source.inlet)
        p_sat = case.fluid.p_sat if isinstance(case.fluid, OwnProperties) else None
        if stream.service is Service.FLASHING and (p_sat or 0) > NEAR_SATURATION * case.p1:
            caution(DELAYED_BOILING)
        if case.valve_type is ValveType.CONVENTIONAL:
            share = (case.p2 - ATMOSPHERE) / (case.p_set - ATMOSPHERE)
            limit = installation.back_pressure_limit(case.valve_type, self.overpressure)
            if limit is not None and share > limit + 1e-9:
                caution(
                    f"The back pressure is {share:.0%} of the set pressure, above the {limit:.0%} "
                    "that a conventional valve stands unless it is constant and allowed for."
                )

    @property
    def orifice(self) -> str:
        seat = self.case.seat_area
        if seat is None:
            return orifice_letter(self.area)
        reason = "it is too small for the load, which needs {:.5g} mm²; enlarge it or add a valve"
        require(seat >= self.area * (1 - 1e-9), "seat_area", reason, self.area * 1e6)
        return "own seat"

    @property
    def chosen_area(self) -> float:
        return self.case.seat_area or orifice_area(self.orifice)

    @cached_property
    def rated_capacity(self) -> float:
        flow = bare = capacity(self.chosen_area, self.stream.G, **self._factors)
        if self.viscosity is not None:
            for _ in range(200):
                Re = reynolds(flow, self.viscosity, self.chosen_area)
                last, flow = flow, bare * self.case.standard.viscosity_factor(Re)
                if last - flow <= 1e-13 * flow or flow < 1e-9 * bare:
                    break
        return flow * self.case.valves

    @cached_property
    def simplified(self) -> tuple[str, float]:
        """The name of the standard's own formula, and the area that it gives."""
        name, G = simplified_flux(self.case.standard, self.stream, self.case.p1, self.case.p2)
        return name, self.area * self.stream.G / G


_remembered = lru_cache(maxsize=256)(Sizing)


def size(case: ReliefCase) -> Sizing:
    """The cells of one sheet ask for many items of one case, so recent cases are remembered."""
    return Sizing(case) if cautions_wanted() else _remembered(case)
