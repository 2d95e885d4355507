"""Follows an isentrope in one phase, by density-temperature steps, to the throat.

Each step assumes c² ∝ ρ^m, with m taken from the last two points, and aims at whichever comes
first: w = c or the back pressure. The assumption only steers. The answer rests on the equation of
state at the last point, from which it is a step of less than 1e-4 in ln ρ.
"""

from collections.abc import Callable
from math import exp, inf, log, log1p

from engine.errors import ConvergenceError, bara
from engine.fluids.equation import Values

# p, T, ρ, ∫ dp/ρ from the inlet, and whether the flow is sonic there
End = tuple[float, float, float, float, bool]
_LAST_STEP = 1e-4


def march(
    evaluate: Callable[[float, float], Values],
    rho: float,
    T: float,
    values: Values,
    work: float,
    p2: float,
    choke: bool,
    floor: float,
    T_min: float,
    longest: float,
    probe: float = 0.0,
) -> End | None:
    """Go down from a subsonic state to p2 or, with `choke`, to the speed of sound if it is first.

    The end is known to lie above the density `floor`. Gives None rather than step below the
    density `probe`. Stops early below T_min. No step is longer than `longest` in ln ρ.
    """
    p, s, h, cv, p_T, p_rho = values
    h0 = h + work
    gamma = p_T / (rho * cv)  # dln T/dln ρ
    c2 = p_rho + gamma * T * p_T / rho
    m = rho * c2 / p - 1
    if m > 9.0:
        m = 9.0  # a liquid's usual value; its n says nothing of it
    bend = error = 0.0
    before, beyond = rho, floor
    for count in range(400):
        if m < -1.9:
            m = -1.9
        elif -1e-6 < m < 1e-6 or -1e-6 < m + 1 < 1e-6:
            m += 2e-6
        reach = (m + 1) * (p2 - p) / (rho * c2)
        step = log1p(reach) / (m + 1) if reach > -1 else (-inf if p2 < p else inf)
        sonic = False
        if choke:
            reach = m * (2 * work / c2 - 1) / (m + 2)
            to_sonic = log1p(reach) / m if reach > -1 else inf
            if to_sonic > step:
                step, sonic = to_sonic, True
        size = abs(step)
        if error < 1e-6 and (size < _LAST_STEP or before - beyond < 1e-10 * rho):
            if size >= _LAST_STEP:
                step = 0.0
            end = rho * exp(step)
            if end < probe:
                return None
            p_end = p + rho * c2 * step * (1 + (m + 1) * step / 2) if sonic else p2
            work += (p - p_end) * (1 / rho + 1 / end) / 2
            return p_end, T * exp(gamma * step), end, work, sonic
        # A point whose temperature is still far off cannot say on which side the end lies.
        if count and error < 1e-6 + 1e-3 * size:
            if step > 0:
                beyond = rho
            elif T_min > T:
                return p, T, rho, work, False
            else:
                before = rho
        if size > longest:
            step = longest if step > 0 else -longest
        target = rho * exp(step)
        if target < probe:
            return None
        if size >= _LAST_STEP and (not beyond < target < before or (count > 12 and count % 2)):
            target = (before + beyond) / 2 if beyond > before * exp(-longest) else target
            if not beyond < target < before:
                target = before * exp(-longest / 2)
            step = log(target / rho)
        T_new = T * exp(step * (gamma + bend * step))
        for _ in range(30):
            p_new, s_new, h, cv, p_T, p_rho = evaluate(target, T_new)
            shift = (s - s_new) / cv
            if not (abs(shift) > 2e-3 and cv > 0):
                break
            T_new *= exp(max(-0.2, min(shift, 0.2)))
        gamma_new = p_T / (target * cv)
        c2_new = (p_rho + gamma_new * T_new * p_T / target) * (1 + shift)
        if not (c2_new > 0 and cv > 0 and abs(shift) <= 2e-3):
            beyond = target  # unstable, so past the phase boundary
            if before - beyond < 1e-9 * rho:
                break
            continue
        if abs(step) > 1e-3 or (abs(step) > 1e-6 and error < 1e-7):
            m = log(c2_new / c2) / step
            bend = (gamma_new - gamma) / (2 * step)
        # Slide onto the isentrope at this density.
        dT = T_new * shift * (1 + shift / 2)
        rho, T, p, c2, gamma = target, T_new + dT, p_new + p_T * dT, c2_new, gamma_new
        work = h0 - h - dT * (cv + p_T / target)
        error = abs(shift)
    raise ConvergenceError(
        f"the equation of state is not stable near {bara(p)} and {T:g} K on this isentrope, which "
        "is outside its range; check the inlet"
    )
