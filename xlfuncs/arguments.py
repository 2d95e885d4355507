"""Arguments that many functions share, so that each has one name and one help text."""

from typing import Annotated, Any

from engine.errors import InputError
from engine.fluids import Fluid, get_fluid, get_mixture
from xlfuncs import cells
from xlfuncs.cells import CellError, Kind, Rows, is_blank, read_text
from xlfuncs.registry import Arg


def _is_fraction(cell: object) -> bool:
    if not isinstance(cell, str):
        return cell is not None and not isinstance(cell, CellError)
    try:
        cells.NUMBER.read(cell)
    except InputError:
        return False
    return True


def _composition(rows: Rows) -> Rows | None:
    """Rows of name and fraction, if that is what the range holds, down or across."""
    for table in (rows, [list(column) for column in zip(*rows, strict=True)]):
        if len(table[0]) == 2 and not any(_is_fraction(name) for name, _ in table):  # noqa: SIM102
            if any(_is_fraction(fraction) for _, fraction in table):
                return table
    return None


def read_composition(rows: Rows) -> list[tuple[str, float]]:
    """Names and mole fractions from a range, which may have a header and empty rows."""
    parts: list[tuple[str, float]] = []
    for number, (name, fraction) in enumerate(_composition(rows) or [], 1):
        for cell in (name, fraction):
            if isinstance(cell, CellError):
                raise CellError(cell.code, f"fluid: row {number} holds the error {cell.code}")
        if is_blank(name) and is_blank(fraction):
            continue
        if is_blank(name) or is_blank(fraction):
            raise InputError(f"row {number} is half empty; give a name and a mole fraction")
        if number == 1 and not any(c.isdigit() for c in str(fraction)):
            continue
        try:
            parts.append((read_text(name), cells.NUMBER.read(fraction)))
        except InputError as error:
            raise InputError(f"row {number}: {error.reason}") from error
    return parts


def _read_fluid(value: Any) -> Fluid:
    if isinstance(value, str):
        return get_fluid(value)
    if isinstance(value, list):
        return get_mixture(read_composition(value))
    raise InputError(f'{str(value)[:40]} is not a name; type one in double quotes, as in "Water"')


FLUID = Kind(_read_fluid, whole=lambda rows: _composition(rows) is not None)

FluidArg = Annotated[
    Fluid,
    Arg(
        FLUID,
        'Fluid name, a mixture such as "Methane[0.9]&Ethane[0.1]", '
        "or a range of names and mole fractions",
    ),
]
Pressure = Annotated[float, Arg(cells.PRESSURE, "Pressure")]
StateTemperature = Annotated[
    float | None, Arg(cells.STATE_TEMPERATURE, "Temperature; leave it out if x is given")
]
Quality = Annotated[
    float | None, Arg(cells.QUALITY, "Vapour mass fraction, 0 to 1; leave it out if T is given")
]
InletPressure = Annotated[float, Arg(cells.PRESSURE, "Inlet pressure")]
BackPressure = Annotated[float, Arg(cells.PRESSURE, "Back pressure")]
InletTemperature = Annotated[
    float | None, Arg(cells.STATE_TEMPERATURE, "Inlet temperature; leave it out if x1 is given")
]
InletQuality = Annotated[
    float | None,
    Arg(cells.QUALITY, "Inlet vapour mass fraction, 0 to 1; leave it out if T1 is given"),
]
