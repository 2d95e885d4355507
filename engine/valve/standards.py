"""What differs between the standards, in one table."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from engine.errors import InputError
from engine.valve import api520, gost
from engine.valve.area import check_positive, required_area, reynolds
from engine.valve.orifices import orifices, smallest_sufficient


def _makers_factor(p_set: float, p1: float, p2: float, like_gas: bool) -> float:
    raise InputError("no curve of ISO 4126 is built in; give the maker's Kb for a balanced valve")


@dataclass(frozen=True)
class Standard:
    name: str
    viscosity_factor: Callable[[float], float]
    viscosity_source: str
    balanced_factor: Callable[[float, float, float, bool], float]
    # API takes Re on the orifice chosen; the others on the area required.
    api: bool = False

    def viscous_area(
        self, mass_flow: float, bare_area: float, viscosity: float, seat: float | None = None
    ) -> tuple[float, float]:
        """The area that one valve needs once Kv is applied to `bare_area`, and Re."""
        check_positive(viscosity=viscosity, mass_flow=mass_flow)
        area, Re = bare_area, 0.0
        for _ in range(200):
            letter = smallest_sufficient(area) if self.api else None
            basis = seat if self.api and seat else orifices()[letter] if letter else area
            Re = reynolds(mass_flow, viscosity, basis)
            last, area = area, required_area(bare_area, 1.0, Kv=self.viscosity_factor(Re))
            if area - last <= 1e-13 * area:
                break
        return area, Re


API = Standard(
    "API 520",
    partial(api520.viscosity_factor, edition=api520.LATEST),
    "API 520, 10th edition",
    api520.balanced_factor,
    api=True,
)
API_EARLIER = Standard(
    "API 520 9th",
    partial(api520.viscosity_factor, edition=api520.EARLIER),
    "API 520, 7th to 9th editions",
    api520.balanced_factor,
    api=True,
)
GOST = Standard("GOST 12.2.085", gost.viscosity_factor, "GOST Д.12, Д.13", gost.balanced_factor)
ISO = Standard("ISO 4126-7", API_EARLIER.viscosity_factor, "ISO 4126-7", _makers_factor)
STANDARDS = {standard.name: standard for standard in (API, API_EARLIER, GOST, ISO)}
