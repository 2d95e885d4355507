"""One phase on an isentrope that all but touches the critical point.

There cv diverges and the two-phase region is a hair's breadth below, so fast steps can land in it
unnoticed. This solves for each point within a bracket.
"""

from engine.fluids.equation import Values
from engine.fluids.pure import PureFluid
from engine.nozzle.one_phase import End
from engine.roots import find_root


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
    """The point at p2 or, if the flow is supersonic at the boundary and this is sooner, w = c."""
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
