"""Isentropes that pass close to the critical point."""

from engine.errors import caution
from engine.fluids.equation import Values
from engine.fluids.pure import PureFluid
from engine.nozzle.one_phase import End
from engine.nozzle.point import Point
from engine.roots import find_root

# Where to look for subsonic flow, as shares of the boundary's pressure below it
DIP_PROBES = (0.0005, 0.002, 0.005, 0.01, 0.02, 0.035, 0.05, 0.08)


def beyond_dip(edge: Point | None, later: Point) -> Point:
    """The higher of a maximum on the phase boundary and the throat that follows it.

    Close to the critical point, the two-phase speed of sound is lowest on the boundary and
    recovers just inside it, so the flux can dip and rise again. Real nozzles pass that dip (NASA
    TP-1484, nitrogen at 130 K), and stopping at it would make the flux jump between neighbours.
    """
    if edge is None:
        return later
    if later.G <= edge.G:
        return edge
    caution(
        "The flow passes close to the critical point, where its flux dips and rises again. The "
        "higher value is used, as measurements support. The first maximum, before the dip, is "
        f"{edge.G:.6g} kg/(m²·s), {1 - edge.G / later.G:.1%} lower, and gives a larger valve."
    )
    return later


def bracketed(
    fluid: PureFluid,
    rho1: float,
    T1: float,
    values: Values,
    work1: float,
    p2: float,
    supersonic: bool,
    boundary: End,
) -> End:
    """The point in one phase at p2 or, if the boundary is supersonic and this is sooner, at w = c.

    By the critical point cv diverges and the two-phase region is a hair's breadth below, so fast
    steps can land in it unnoticed. This solves for each point within a bracket.
    """
    p1, s, h1 = values[:3]
    evaluate, (p_edge, T_edge, rho_edge) = fluid.equation.evaluate, boundary[:3]

    def entropy(rho: float, T: float) -> float:
        if fluid.Tc > T:
            _, _, vl, vg, sl, sg = fluid.dome.at(T)[:6]
            if vl < 1 / rho < vg:
                return sl + (sg - sl) * (1 / rho - vl) / (vg - vl)
        return evaluate(rho, T)[1]

    def at(rho: float) -> tuple[float, float, float, float]:
        """p, T, the work done and w² − c²."""
        T = find_root(lambda T: entropy(rho, T) - s, T_edge * (1 - 1e-6), T1 * (1 + 1e-6), 1e-15)
        p, _, h, cv, p_T, p_rho = evaluate(rho, T)
        work = work1 + max(h1 - h, 0.0)
        return p, T, work, 2 * work - p_rho - T * (p_T / rho) ** 2 / cv

    rho, sonic = rho_edge, False
    if supersonic:
        rho = find_root(lambda r: at(r)[3] if r > rho_edge else 1.0, rho_edge, rho1, 1e-9)
        sonic = at(rho)[0] >= p2
    if sonic:
        p, T, work, _ = at(rho)
        return p, T, rho, work, True
    ends = {rho_edge: min(p_edge, p2), rho1: p1}
    rho = find_root(lambda r: (ends[r] if r in ends else at(r)[0]) - p2, rho_edge, rho1)
    _, T, work, _ = at(rho)
    if p1 - p2 < 1e-7 * p1:
        work = work1 + (p1 - p2) * (1 / rho1 + 1 / rho) / 2
    return p2, T, rho, work, False
