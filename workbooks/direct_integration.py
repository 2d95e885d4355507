"""direct_integration.xlsx: the worksheet method from a fluid or from tables, and the shortcuts."""

from collections.abc import Sequence

import xlfuncs
from engine.nozzle.methods import Method
from workbooks.page import Form, Page, Template, area, cell, sign_off
from workbooks.steps import METHOD, Steps
from workbooks.styles import DENSITIES, FLUX, NUMBER_FORMAT, PRESSURES, TEMPERATURES
from xlfuncs.units import parse_unit

_TOP = 21  # the first row of each table
_INPUTS = "Shaded cells with blue text are inputs."


def inlet(form: Form, fluid: str, p1: float, T1: float | None, x1: float | None) -> list[str]:
    """The inputs of a nozzle, as the arguments of G_IDEAL_DIRECT."""
    form.section("Inputs: give the temperature or the vapour fraction")
    return [
        form.fluid(fluid),
        form.quantity("Inlet pressure", "p_inlet", p1, PRESSURES, "bara"),
        form.quantity("Back pressure", "p_back", 1.01325, PRESSURES, "bara"),
        form.quantity("Inlet temperature", "T_inlet", T1, TEMPERATURES),
        form.number("Vapour mass fraction", "x_inlet", x1, 0, 1),
    ]


def _from_fluid(template: Template) -> None:
    page = Page(
        template, "Fluid", "Ideal nozzle by direct integration: from a fluid name", [12] * 10
    )
    page.note(1, f"Densities along the isentrope come from the add-in. {_INPUTS}")
    form = Form(page, 2, label_span=3)
    arguments = inlet(form, "Water", 10, None, 0)
    listed, rows = ",".join(arguments), 41
    page.headers(_TOP - 1, 0, ["p\nPa", "ρ\nkg/m³", "T\nK", "x\n"])
    table = f'=IFERROR(ISENTROPE_TABLE({listed},{rows}),"")'
    page.table(_TOP, rows, table, ["#,##0", "0.0000", "0.00", "0.0000"])
    steps = Steps(page, _TOP, rows, 4, 0, 1, arguments[2])
    form.section("Results")
    G = steps.answers(form, "status", "p_inlet_unit", "TO_UNIT({},p_inlet_unit)")
    direct = form.result(
        "Mass flux, G_IDEAL_DIRECT", "G_direct", f"G_IDEAL_DIRECT({listed})", "#,##0.0", FLUX
    )
    form.result("Worksheet's difference", "", f"{G}/{direct}-1", "+0.000%;-0.000%")
    steps.chart((2, 5), (420, 250))
    page.status(15, "status", page.explained("G_IDEAL_DIRECT", *arguments))
    sign_off(page, 17, [(0, 2, 3), (5, 7, 3)])
    page.note(19, METHOD, 2)
    page.finish(steps.bottom)


class _Pasted:
    """A sheet that needs no add-in: pasted columns, sorted by pressure into working ones."""

    def __init__(
        self,
        page: Page,
        prefix: str,
        rows: int,
        headers: Sequence[str],
        data: Sequence[Sequence[float]],
    ) -> None:
        self.page, self.rows, self.width = page, rows, len(headers)
        self.form = form = Form(page, 2, label_span=3, prefix=prefix)
        page.note(
            1,
            "This sheet needs no add-in. Paste values alone, in any order; the highest "
            f"pressure is the inlet. {_INPUTS}",
        )
        units = (*PRESSURES, *DENSITIES)
        first = page.reserve(len(units))
        page.put(first - 1, page.side, "Unit, its size in SI, and its zero", "working")
        for row, name in enumerate(units, first):
            for column, value in enumerate((name, parse_unit(name).scale, parse_unit(name).zero)):
                page.put(row, page.side + column, value, "working")
        self._units = area(first, page.side, first + len(units) - 1, page.side + 2)
        form.section("Inputs")
        self.p_unit = form.words("Unit of the pressures", "p_unit", "bara", PRESSURES)
        self.p_scale, self.p_zero = self._size(self.p_unit, 2), self._size(self.p_unit, 3)
        self.rho_scale = self._size(
            form.words("Unit of the densities", "rho_unit", "kg/m³", DENSITIES), 2
        )
        back, unit = form.entry("Back pressure", "p_back", 1.01325, PRESSURES, "bara")
        self.p2 = page.work(
            "Back pressure",
            f"=IF(ISNUMBER({back}),IFERROR({back}*{self._size(unit, 2)}+{self._size(unit, 3)},"
            '""),"")',
        )
        page.headers(_TOP - 1, 0, [*headers, "Row\nused", "p\nPa"])
        for k, row in enumerate(range(_TOP, _TOP + rows), 1):
            for column in range(self.width):
                page.put(
                    row,
                    column,
                    float(f"{data[k - 1][column]:.7g}") if k <= len(data) else None,
                    "input",
                )
            pressures, rank = self.given(0), f"ROWS({cell(_TOP, 0, True)}:{cell(row, 0)})"
            page.put(
                row,
                self.width,
                f'=IFERROR(MATCH(LARGE({pressures},{rank}),{pressures},0),"")',
                "result",
                "0",
            )
            self.derive(row, 1, f"{self.pick(row, 0)}*{self.p_scale}+{self.p_zero}", "#,##0")
        self.block = page.define(prefix + "data", area(_TOP, 0, _TOP + rows - 1, self.width - 1))
        page.limit(area(_TOP, 0, _TOP + rows - 1, self.width - 1))

    def _size(self, unit: str, column: int) -> str:
        return self.page.work(unit, f'=IFERROR(VLOOKUP({unit},{self._units},{column},FALSE),"")')

    def given(self, column: int) -> str:
        return area(_TOP, column, _TOP + self.rows - 1, column)

    def pick(self, row: int, column: int) -> str:
        return f"INDEX({self.given(column)},{cell(row, self.width)})"

    def derive(self, row: int, offset: int, formula: str, number: str) -> None:
        guarded = f'=IF({cell(row, self.width)}="","",IFERROR({formula},""))'
        self.page.put(row, self.width + offset, guarded, "result", number)

    def complete(
        self, rho: int, densities: Sequence[int], more: Sequence[tuple[str, str]], short: str
    ) -> None:
        """Adds the steps, results and checks, given the column of ρ in SI."""
        page, p, last = self.page, self.width + 1, _TOP + self.rows - 1
        steps = Steps(page, _TOP, self.rows, rho + 1, p, rho, self.p2)
        count, beyond = f"COUNT({self.given(0)})", area(last + 1, 0, last + 2000, self.width - 1)

        def pairs(column: int, test: str) -> str:
            upper, lower = (
                area(_TOP, column, last - 1, column),
                area(_TOP + 1, column, last, column),
            )
            return f"SUMPRODUCT(ISNUMBER({upper})*ISNUMBER({lower})*({lower}{test}{upper}))>0"

        uneven = "+".join(
            f"SUMPRODUCT(--(ISNUMBER({self.given(0)})<>ISNUMBER({self.given(i)})))"
            for i in range(1, self.width)
        )
        checks = [
            (f"COUNTA({beyond})>0", f"there are more than {self.rows} rows; thin the table out"),
            (
                f"COUNTA({self.block})>COUNT({self.block})",
                "the table holds text; paste numbers alone, with no header",
            ),
            (f"{uneven}>0", "a row is half empty; fill it in or clear it"),
            (f"{count}<2", "paste at least two rows"),
            (
                f"MIN({','.join(map(self.given, densities))})<=0",
                "a density is not above zero; correct it",
            ),
            (
                f"COUNT({self.p2},{self.p_scale},{self.rho_scale})<3",
                "give the back pressure, and choose each unit from its list",
            ),
            (
                f"MIN({self.given(p)},{self.p2})<0",
                "a pressure is below a full vacuum; check the units",
            ),
            (
                f"{self.p2}>={cell(_TOP, p)}",
                "the back pressure is not below the highest pressure; check the units",
            ),
            (pairs(p, "="), "two rows have the same pressure; delete one"),
            *more,
            (
                pairs(rho, ">"),
                "the density rises as the pressure falls; check for a slip, or for specific "
                "volumes",
            ),
            (steps.ends_early, short),
        ]
        first = page.reserve(len(checks))
        for row, (test, text) in enumerate(checks, first):
            page.put(row, page.side, f"Error: {text}.", "working")
            page.put(row, page.side + 1, f"=IFERROR({test},TRUE)", "working")
        texts, tests = (
            area(first, page.side + i, first + len(checks) - 1, page.side + i) for i in (0, 1)
        )
        status = self.form.prefix + "status"
        page.status(15, status, f'=IFERROR(INDEX({texts},MATCH(TRUE,{tests},0)),"OK")', 1)
        self.form.section("Results")
        steps.answers(self.form, status, self.p_unit, f"({{}}-{self.p_zero})/{self.p_scale}")
        steps.chart((2, 5), (420, 250))
        sign_off(page, 17, [(0, 2, 3), (5, 7, 3)])
        page.finish(steps.bottom)


def _from_table(template: Template) -> None:
    page = Page(
        template,
        "Table",
        "Ideal nozzle by direct integration: from a p-ρ table",
        [11.5] * 7 + [13] + [12] * 3,
    )
    example = [
        (p / 1e5, rho)
        for p, rho, _, _ in xlfuncs.ISENTROPE_TABLE("Propane", 20e5, 101325, None, 0.2, 25)
    ]
    sheet = _Pasted(page, "table_", 80, ["Pasted\npressure", "Pasted\ndensity"], example)
    page.put(_TOP - 1, 4, "ρ\nkg/m³", "header")
    for row in range(_TOP, _TOP + sheet.rows):
        sheet.derive(row, 2, f"{sheet.pick(row, 1)}*{sheet.rho_scale}", "0.0000")
    short = "the table ends above the back pressure with the flux still rising; add rows"
    sheet.complete(4, [1], [], short)
    page.note(
        19,
        f"{METHOD} Include the phase boundaries. The example is propane at 20 bara with x = 0.2.",
        2,
    )


def _from_saturation(template: Template) -> None:
    title = "Ideal nozzle by direct integration: from the saturation line"
    page = Page(
        template, "Saturation", title, [11] * 5 + [6, 12, 9, 11, 12, 11, 13, 12, 11, 8], True
    )
    example = [
        [
            bar,
            *(
                xlfuncs.FLUID_PROPERTY(name, "Water", bar * 1e5, None, x) / size
                for name, size in (("density", 1), ("entropy", 1e3))
                for x in (0, 1)
            ),
        ]
        for bar in (*(10 - 0.1 * i for i in range(16)), 8, 7, 6, 5, 4, 3, 2, 1)
    ]
    headers = ["Pasted\npressure", "ρ\nliquid", "ρ\nvapour", "s\nliquid", "s\nvapour"]
    sheet = _Pasted(page, "sat_", 40, headers, example)
    x1 = sheet.form.number("Inlet vapour mass fraction", "x_inlet", 0, 0, 1)
    sl, sg = sheet.pick(_TOP, 3), sheet.pick(_TOP, 4)
    s1 = page.work("Inlet entropy", f'=IFERROR({sl}+{x1}*({sg}-{sl}),"")')
    page.headers(_TOP - 1, 7, ["x\n", "ρ\nkg/m³"])
    for row in range(_TOP, _TOP + sheet.rows):
        liquid, vapour, sl, sg = (sheet.pick(row, column) for column in range(1, 5))
        x = cell(row, 7)
        sheet.derive(row, 2, f"({s1}-{sl})/({sg}-{sl})", "0.0000")
        mixed = f"{sheet.rho_scale}/((1-{x})/{liquid}+{x}/{vapour})"
        sheet.derive(row, 3, f'IF(ABS({x}-0.5)>0.500001,"",{mixed})', "0.0000")
    swapped = (
        f"SUMPRODUCT(({sheet.given(1)}<{sheet.given(2)})+({sheet.given(3)}>{sheet.given(4)}))>0"
    )
    checks = [
        (
            f"IF(ISNUMBER({x1}),ABS({x1}-0.5)>0.5,TRUE)",
            "give the inlet vapour fraction, from 0 to 1",
        ),
        (swapped, "the liquid must be the denser, with the lower entropy; check the columns"),
    ]
    short = (
        "the table or the two-phase region ends with the flux still rising; add rows, or use the "
        "Table sheet"
    )
    sheet.complete(8, [1, 2], checks, short)
    page.note(
        19,
        f"x = (s1 − s liquid)/(s vapour − s liquid), with entropy in any one unit. {METHOD} "
        "The example is water.",
        2,
    )


def _methods(template: Template) -> None:
    page = Page(
        template, "Methods", "Simplified methods against direct integration", [30, 16, 16, 20, 16]
    )
    page.note(1, f"A flux that is too high gives a valve that is too small. {_INPUTS}")
    form = Form(page, 2, prefix="compare_")
    arguments = inlet(form, "Ethane", 200, 126.85, None)
    listed = ",".join(arguments)
    doubt = form.number("Uncertainty of n or ω", "uncertainty", 0.1, 0, 0.9, "0%")
    page.status(10, "compare_status", page.explained("NOZZLE_METHOD", *arguments, '"method"'))
    form.row = 12
    form.section("Choice of method", page.last)
    for label, item in (
        ("Type of flow", "flow_type"),
        ("Class of fluid", "fluid_class"),
        ("Simplified method for it", "simplified"),
        ("Recommended", "method"),
    ):
        page.put(form.row, 0, label)
        formula = f'=IFERROR(NOZZLE_METHOD({listed},"{item}"),"")'
        page.define(f"compare_{item}", page.put(form.row, 1, formula, "label", span=2))
        form.row += 1
    page.headers(18, 0, ["Method", f"Mass flux\n{FLUX}", "Against direct\nintegration", "Verdict"])
    page.table(
        19,
        len(Method),
        f'=IFERROR(NOZZLE_COMPARISON({listed}),"")',
        ["", "#,##0.0", "+0.0%;-0.0%;0.0%", ""],
    )
    page.colour_verdicts(area(19, 3, 18 + len(Method), 3).replace("$", ""))
    row = 20 + len(Method)
    page.section(row, "Bounds for an uncertain n or ω")
    page.headers(
        row + 1, 0, ["Model", "n or ω", f"Mass flux\n{FLUX}", "Against direct\nintegration"]
    )
    n, rho, G = (
        page.work(item, f'=IFERROR(NOZZLE_FLOW({listed},"{item}"),"")')
        for item in ("n1", "rho1", "G")
    )
    row += 2
    for model, function, value, sign in (
        ("Constant n", "G_IDEAL_N", n, 1),
        ("Omega", "G_IDEAL_OMEGA", f"1/{n}", -1),
    ):
        for bound, step in (
            ("lower bound", -sign),
            ("at the inlet's value", 0),
            ("upper bound", sign),
        ):
            page.put(row, 0, f"{model}, {bound}", "label")
            varied = f"{value}*(1{'+' if step > 0 else '-'}{doubt})" if step else value
            page.put(row, 1, f'=IFERROR({varied},"")', "result", NUMBER_FORMAT)
            flux = f"{function}({arguments[1]},{arguments[2]},{rho},{cell(row, 1)})"
            page.put(row, 2, f'=IFERROR({flux},"")', "result", "#,##0.0")
            page.put(row, 3, f'=IFERROR({cell(row, 2)}/{G}-1,"")', "result", "+0.0%;-0.0%;0.0%")
            row += 1
    page.note(
        row,
        "The bounds cover doubt about the number alone. Where the model itself does not "
        "suit, as for a liquid that flashes, direct integration lies outside them.",
        2,
    )
    sign_off(page, row + 2, [(0, 1, 2), (3, 4, 1)])
    page.finish(row + 3)


def build(template: Template) -> None:
    for sheet in (_from_fluid, _from_table, _from_saturation, _methods):
        sheet(template)
