"""The register of valve_sizing.xlsx: one relief case to a row."""

from collections.abc import Sequence
from typing import Any

from engine.valve.area import ValveType
from engine.valve.standards import STANDARDS
from workbooks import styles
from workbooks.page import Page, Template, area, cell, to_si, verdict

TOP = 4
# Each input's heading, width, and units or choices
_INPUTS: dict[str, tuple[str, float, Sequence[str]]] = {
    "tag": ("Tag", 10.5, ()),
    "case": ("Relief case", 20, ()),
    "standard": ("Method of", 15, list(STANDARDS)),
    "fluid": ("Fluid, or own properties", 30, ()),
    "load": ("Load", 9, styles.MASS_FLOWS),
    "p_set": ("Set\npressure", 8.5, styles.PRESSURES),
    "over": ("Over-\npressure", 8.5, ()),
    "p_back": ("Back\npressure", 8.5, styles.PRESSURES),
    "T": ("Temper-\nature", 8, styles.TEMPERATURES),
    "x": ("or vapour\nfraction", 9, ()),
    "Kd": ("Kd, Kdr\nor α1", 7.5, ()),
    "alpha2": ("α2", 6, ()),
    "type": ("Type", 13, list(ValveType)),
    "disc": ("Disc", 5, ("no", "yes")),
    "viscosity": ("Vis-\ncosity", 7, styles.VISCOSITIES),
    "valves": ("Valves", 7, ()),
    "seat": ("Own\nseat", 6.5, styles.AREAS),
    "Kb": ("Own\nKb", 6.5, ()),
}
_CONVERTED = ("load", "p_set", "p_back", "T", "viscosity", "seat")
_WORDS = ("tag", "case", "standard", "fluid", "type", "disc")
_RESULTS = {
    "Regime": 10,
    "G": 10,
    "Required\narea": 9.5,
    "Orifice": 8,
    "Margin": 8,
    "Governs": 10,
    "Status": 52,
}
_API = {"standard": "API 520", "over": 0.1, "p_back": 0}
EXAMPLES: list[dict[str, Any]] = [
    _API
    | {
        "tag": "PSV-101",
        "case": "Steam, blocked outlet",
        "fluid": "Water",
        "load": 69615,
        "p_set": 110.32,
        "x": 1,
    },
    _API
    | {
        "tag": "PSV-102",
        "case": "Gas, valve failure",
        "fluid": "Methane[0.92]&Ethane[0.05]&Nitrogen[0.03]",
        "load": 30000,
        "p_set": 60,
        "T": 25,
    },
    _API
    | {
        "tag": "PSV-102",
        "case": "Gas, fire",
        "fluid": "Methane",
        "load": 9000,
        "p_set": 60,
        "over": 0.21,
        "T": 120,
    },
    _API
    | {
        "tag": "PSV-103",
        "case": "Gas, own data",
        "fluid": "phase=gas; M=51 kg/kmol; Z=0.9; k=1.11",
        "load": 24270,
        "p_set": 5.17,
        "T": 74.85,
    },
    _API
    | {
        "tag": "PSV-104",
        "case": "Viscous liquid",
        "fluid": "phase=liquid; rho=899.1",
        "load": 367590,
        "p_set": 17.24,
        "p_back": 3.45,
        "type": "balanced",
        "viscosity": 388,
        "Kb": 0.97,
    },
    _API
    | {
        "tag": "PSV-105",
        "case": "Flashing LPG",
        "fluid": "Propane",
        "load": 11612,
        "p_set": 17.93,
        "p_back": 0.69,
        "T": 15.55,
    },
    _API
    | {
        "tag": "PSV-105",
        "case": "Two-phase LPG, fire",
        "fluid": "Propane[0.7]&n-Butane[0.3]",
        "load": 15000,
        "p_set": 17.93,
        "over": 0.21,
        "p_back": 0.69,
        "x": 0.3,
        "viscosity": 0.1,
    },
    _API
    | {
        "tag": "PSV-106",
        "case": "Two-phase, own data",
        "fluid": "phase=two-phase; rho=51.414; rho9=44.150",
        "load": 216560,
        "p_set": 4.137,
        "p_back": 1.032,
        "type": "balanced",
        "valves": 2,
        "viscosity": 0.3,
    },
    {
        "tag": "PSV-107",
        "case": "Air receiver",
        "standard": "GOST 12.2.085",
        "fluid": "Air",
        "load": 2500,
        "p_set": 10,
        "over": "GOST",
        "p_back": 0,
        "T": 40,
        "Kd": 0.8,
        "alpha2": 0.5,
        "seat": 491,
    },
    {
        "tag": "PSV-108",
        "case": "Superheated steam",
        "standard": "ISO 4126-7",
        "fluid": "Water",
        "load": 12000,
        "p_set": 40,
        "over": 0.1,
        "p_back": 0,
        "T": 400,
        "Kd": 0.84,
    },
]


def add_register(
    template: Template, cases: Sequence[dict[str, Any]] = EXAMPLES, rows: int = 100
) -> None:
    widths = [width for _, width, _ in _INPUTS.values()] + list(_RESULTS.values())
    page = Page(template, "Register", "Register of relief cases", widths, landscape=True)
    reach = max(rows, 2000)
    page.note(
        1,
        f"One case to a row; shaded cells are inputs. For more than {rows} cases, up to "
        f"{reach}, copy a whole row downward. Own properties are written as in the examples, "
        "in SI unless a unit is given.",
    )
    page.headers(2, 0, [heading for heading, _, _ in _INPUTS.values()] + list(_RESULTS))
    column = {key: index for index, key in enumerate(_INPUTS)}
    first, bottom = len(_INPUTS), TOP + rows - 1
    for key, (_, _, choices) in _INPUTS.items():
        cells = area(TOP, column[key], bottom, column[key])
        if key in _CONVERTED:
            place = page.put(3, column[key], choices[0], "words")
            page.offer(place, choices)
            page.define(f"register_{key}_unit", place)
            page.limit(cells)
        else:
            page.put(3, column[key], None, "header")
            if choices:
                page.offer(cells, choices)
            elif key in ("x", "Kd", "alpha2", "Kb"):
                page.limit(cells, 0, 1)
    units = [
        "",
        styles.FLUX.replace("(", "").replace(")", ""),
        "=register_seat_unit",
        "",
        "",
        "",
        "",
    ]
    for index, unit in enumerate(units, first):
        page.put(3, index, unit, "header")
    helpers = [*_CONVERTED, "p1", "explanation", "area"]
    for index, key in enumerate(helpers, page.side):
        page.put(3, index, key, "working")
    page.put(2, page.side, "Working values, in SI (not printed)", "working")
    for row in range(TOP, TOP + rows):
        case = cases[row - TOP] if row - TOP < len(cases) else {}
        for key, index in column.items():
            page.put(
                row,
                index,
                case.get(key),
                "long" if key == "fluid" else "words" if key in _WORDS else "input",
                "0%" if key == "over" else "",
            )
        if case:
            page.sheet.set_row(row, 26)
        _formulas(
            page,
            row,
            {key: cell(row, i) for key, i in column.items()},
            {key: cell(row, i) for i, key in enumerate(helpers, page.side)},
        )
    status = area(TOP, page.last, bottom, page.last)
    page.colour_verdicts(status.replace("$", ""))
    page.define("register_status", area(TOP, first, bottom, page.last))
    page.sheet.freeze_panes(TOP, 2)
    page.sheet.repeat_rows(2, 3)
    page.sheet.set_paper(8)
    page.sheet.set_header(f"&R&9Prepared by {'_' * 28}    Checked by {'_' * 28}")
    page.finish(bottom, pages=0)

    # One call for the whole column keeps the work in proportion to the rows. It has a sheet of its
    # own, since Excel will not sort or insert rows across an array formula.
    ranking = Page(template, "Governing", "Governing cases, for the register", [60])
    tags, areas = (
        f"Register!{area(TOP, i, TOP + reach - 1, i)}" for i in (0, page.side + len(helpers) - 1)
    )
    ranking.array(1, 0, reach, 1, f'=IFERROR(GOVERNING_CASE({tags},{areas}),"")')
    ranking.sheet.hide()


def _formulas(page: Page, row: int, given: dict[str, str], si: dict[str, str]) -> None:
    empty = f'IFERROR(TRIM({given["tag"]}&{given["fluid"]}&{given["load"]})="",FALSE)'
    arguments = [
        given["standard"],
        given["fluid"],
        si["load"],
        si["p_set"],
        si["p1"],
        si["p_back"],
        si["T"],
    ]
    arguments += [given[key] for key in ("x", "Kd", "alpha2", "type", "disc")]
    arguments += [si["viscosity"], given["valves"], si["seat"], given["Kb"]]
    listed, relieving = ",".join(arguments), f"{si['p_set']},{given['over']}"

    def item(name: str) -> str:
        return f'IF({si["p1"]}="","",IFERROR(VALVE_SIZING({listed},"{name}"),""))'

    explanation = (
        f'IF({si["p1"]}="",EXPLAIN("RELIEVING_PRESSURE",{relieving}),EXPLAIN("VALVE_SIZING",'
        f'{listed},"orifice"))'
    )
    working = [to_si(given[key], f"register_{key}_unit") for key in _CONVERTED]
    working += [
        f'IF({empty},"",IFERROR(RELIEVING_PRESSURE({relieving}),""))',
        f'IF({empty},"",{explanation})',
        item("area"),
    ]
    for index, formula in enumerate(working, page.side):
        page.put(row, index, f"={formula}", "working")
    conversions = [
        (
            _INPUTS[key][0].replace("-\n", "").replace("\n", " ").lower(),
            si[key],
            given[key],
            f"register_{key}_unit",
        )
        for key in _CONVERTED
    ]
    position = f"ROW()-ROW({cell(TOP - 1, 0, True)})+1"
    results = [
        (item("regime"), "result", ""),
        (item("G"), "result", "#,##0"),
        (
            f'IF({si["area"]}="","",IFERROR(TO_UNIT({si["area"]},register_seat_unit),""))',
            "answer",
            "[<100]0.000;#,##0.0",
        ),
        (item("orifice"), "answer", ""),
        (item("margin"), "result", "0%"),
        (f'IF({empty},"",INDEX(Governing!$A:$A,{position})&"")', "result", ""),
        (f'IF({empty},"",{verdict(si["explanation"], conversions)})', "status", ""),
    ]
    for index, (formula, style, number) in enumerate(results, len(_INPUTS)):
        page.put(row, index, f"={formula}", style, number)
