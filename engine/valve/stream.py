"""What is relieved: a fluid by direct integration, or the engineer's own numbers in closed form."""

from dataclasses import dataclass, fields

from engine.constants import GAS_CONSTANT
from engine.errors import InputError, NoSolution, require
from engine.exponents import two_point_omega
from engine.fluids import Fluid, Phase
from engine.nozzle.closed import ConstantN, Incompressible, Segment, chain, flashing
from engine.nozzle.direct import NozzleFlow, nozzle_flow
from engine.valve.area import Service, check_positive


@dataclass(frozen=True)
class OwnProperties:
    """At the relieving pressure. Which are needed depends on the phase."""

    phase: Service
    rho: float | None = None
    M: float | None = None
    Z: float | None = None
    n: float | None = None
    omega: float | None = None
    rho9: float | None = None  # on the isentrope at 90 % of p1, or of p_sat
    p_sat: float | None = None

    def need(self, name: str, instead: str = "") -> float:
        value: float | None = getattr(self, name)
        if value is None:
            raise InputError(f'for phase "{self.phase}", give {name}{instead}', "fluid")
        return value


_USED = {
    Service.GAS: {"rho", "M", "Z", "n"},
    Service.STEAM: {"rho", "M", "Z", "n"},
    Service.LIQUID: {"rho", "p_sat"},
    Service.TWO_PHASE: {"rho", "omega", "rho9"},
    Service.FLASHING: {"rho", "omega", "rho9", "p_sat"},
}


@dataclass(frozen=True)
class Stream:
    service: Service
    inlet_phase: str
    method: str
    rho1: float
    T1: float | None
    G: float
    p_throat: float
    choked: bool
    source: NozzleFlow | OwnProperties


def from_fluid(fluid: Fluid, p1: float, p2: float, T1: float | None, x1: float | None) -> Stream:
    flow = nozzle_flow(fluid, p1, p2, T1, x1)
    inlet, throat = flow.inlet, flow.throat
    if inlet.phase is Phase.TWO_PHASE:
        service = Service.TWO_PHASE if inlet.x < 1 else Service.GAS
    elif inlet.x == 0 or (flow.crossings and flow.crossings[0].x < 0.5):
        service = Service.FLASHING if flow.crossings else Service.LIQUID
        if inlet.phase is Phase.SUPERCRITICAL and throat.choked and not flow.crossings:
            service = Service.GAS
    else:
        service = Service.GAS if throat.x > 0.85 else Service.TWO_PHASE
    if service is Service.GAS and fluid.name == "Water":
        service = Service.STEAM
    phase = "saturated liquid" if x1 == 0 else "saturated vapour" if x1 == 1 else inlet.phase
    method = "direct integration"
    return Stream(
        service, phase, method, inlet.rho, inlet.T, throat.G, throat.p, throat.choked, flow
    )


def from_own(own: OwnProperties, p1: float, p2: float, T1: float | None) -> Stream:
    for field in fields(own)[1:]:
        if getattr(own, field.name) is not None and field.name not in _USED[own.phase]:
            reason = (
                f'{field.name} is not used for phase "{own.phase}"; clear it, or check the phase'
            )
            raise InputError(reason, "fluid")
    if own.phase in (Service.GAS, Service.STEAM):
        rho = own.rho if own.rho is not None else _gas_density(own, p1, T1)
        method, segments = "constant n", [Segment(ConstantN(own.need("n", " (or k)")))]
    elif own.phase is Service.LIQUID:
        rho, method, segments = own.need("rho"), "incompressible", [Segment(Incompressible())]
        if own.p_sat is not None and own.p_sat > p2:
            raise NoSolution('p_sat is above the back pressure; use "flashing liquid"', "fluid")
    else:
        rho, omega = own.need("rho"), own.omega
        if omega is None:
            omega = two_point_omega(rho, own.need("rho9", " or omega"))
        p_sat = own.need("p_sat") if own.phase is Service.FLASHING else None
        method, segments = "omega method", flashing(p1, omega, p_sat)
    flow = chain(p1, p2, rho, segments)
    G, p_throat = float(flow.G), float(flow.p)
    return Stream(own.phase, own.phase, method, rho, T1, G, p_throat, bool(flow.choked), own)


def _gas_density(own: OwnProperties, p1: float, T1: float | None) -> float:
    M, Z = own.need("M", " and Z, or rho"), own.need("Z", " as well as M")
    check_positive(M=M, Z=Z)
    if T1 is None:
        raise InputError("it is blank; a density from M and Z needs the temperature", "T1")
    require(T1 > 0, "T1", "{:g} K is not above absolute zero; check its unit", T1)
    return p1 * M / (Z * GAS_CONSTANT * T1)
