"""The formulas of Excel's own that stand around ours in a calc sheet, in `isentrope calc`."""

import io

import openpyxl
import pytest
import xlsxwriter

from tests.libreoffice import convert
from xlfuncs.cells import CellError
from xlfuncs.hosts.headless.book import recalculated

COLUMNS = {
    "flows": [4, 9, 16, 25],
    "weights": [1, 2, 3, 5],
    "phases": ["gas", "liquid", "gas", "two phase"],
    "mixed": [3, "x", None, "5"],
}
NAMES = {
    "tbl": "Data!$A$1:$C$4",
    "first_two": "OFFSET(Data!$A$1,0,0,2)",
    "letters": "SUM(LEN(phases))",
    "same": "flows",
    "pair": "{1,2}",
    "Data!own": "Data!$A$3",
    "column": "Data!$A:$A",
    "tags": "Cases[tag]",
}
# Each stands in row 2 of a sheet, and the values are worked from COLUMNS. Real LibreOffice agrees.
CASES = [
    # A range where one value goes is read in the formula's row.
    ("flows*2", 18),
    ("flows", 9),
    ("IF(Data!A:A>5,1,0)", 1),
    ("SQRT(Data!A1:A4)", 3),
    ("LEN(phases)", 6),
    ("VLOOKUP(flows,tbl,2,FALSE)", 2),
    ("INDEX(weights,MATCH(flows,flows,0))", 2),
    ("COUNTIF(phases,phases)", 1),
    ("first_two*2", 18),
    ("SUM(flows)*2", 108),
    ('"A1:A3*"&flows', "A1:A3*9"),
    # Where an array is read, a function of one value is repeated.
    ("SUMPRODUCT(--(flows>5))", 3),
    ("SUMPRODUCT(SQRT(flows),weights)", 45),
    ("SUMPRODUCT(LEN(TRIM(phases)))", 21),
    ("SUMPRODUCT(VALUE(flows))", 54),
    ('SUMPRODUCT(--(LEFT(phases,1)="g"))', 2),
    ('SUMPRODUCT(LEN(SUBSTITUTE(phases,"a",)))', 18),
    ("SUMPRODUCT(1/COUNTIF(phases,phases))", 3),
    ('SUMPRODUCT(SUMIFS(flows,phases,phases,weights,">1"))', 66),
    ("SUMPRODUCT(--ISNUMBER(MATCH(flows,{4,9},0)))", 2),
    ("SUMPRODUCT(--ISNUMBER(mixed))+10*SUMPRODUCT(--ISTEXT(mixed))", 21),
    ("SUMPRODUCT(--ISBLANK(mixed))+10*SUMPRODUCT(--ISERROR(1/(flows-4)))", 11),
    ("SUMPRODUCT(--(LEN(Data!C:C)>3))", 2),
    ("SUMPRODUCT(SQRT(first_two))", 5),
    ('SUMPRODUCT(ROW(INDIRECT("1:4")))', 10),
    ("SLOPE(LN(flows),LN(SQRT(flows)))", 2),
    ("SUM(LARGE(flows,{1,2}))", 41),
    ('SUM(COUNTIF(phases,{"gas","liquid"}))', 3),
    ("{MAX(ABS(flows-20))}", 16),
    ("{INDEX(phases,MATCH(MIN(ABS(flows-8)),ABS(flows-8),0))}", "liquid"),
    ("{SUM(INDEX(weights,MATCH(flows,flows,0)))}", 11),
    ("{SUM(INDEX(tbl,0,MATCH(2,weights,0)))}", 11),
    ("{SUM(Data!A1:INDEX(flows,MATCH(16,flows,0)))}", 29),
    ("{SUM(VLOOKUP(flows,tbl,2,))}", 11),
    ("{SUM(POWER(weights,{1,2}))}", 50),
    ("{SUM(CHOOSE({1,2},flows,weights))}", 65),
    ('{SUM(_xlfn.SWITCH(phases,"gas",1,2))}', 6),
    ('{MAX(ROW(flows)*(phases="gas"))}', 3),
    ("{SUM(COLUMN(tbl))}", 6),
    ("{SUM(CEILING(flows,10))}", 70),
    # Whole columns and rows that end at different cells
    ("SUMPRODUCT(Data!A:A,Data!G:G)", 191),
    ("SUMPRODUCT(column,Data!$G:$G)", 191),
    ("SUMPRODUCT(Data!2:2,Data!4:4)", 235),
    ("SUMPRODUCT(--(Data!G:G=8),SQRT(Data!A:A))", 4),
    ("SUMPRODUCT((MOD(ROW(Data!A:A),2)=0)*Data!A:A)", 34),
    ('{MAX(ROW(Data!G:G)*(Data!G:G<>""))}', 3),
    ('{MATCH(TRUE,Data!A:A="",0)}', 5),
    ("{MAX(IF(Data!G:G=7,Data!A:A))}", 9),
    ("{INDEX(Data!C:C,MATCH(1,(Data!G:G=7)*(Data!A:A=9),0))}", "liquid"),
    ("{ROWS(column)+INDEX(Data!A:A,500)}", 2**20),
    ("SUM(Data!A1:INDEX(Data!A:A,ROWS(Data!A:A)))+INDEX(Data!2:2,500)", 54),
    ("SUMPRODUCT(LEN(INDEX(Data!A:C,0,3)),Data!A:A)", 339),
    ("{SUM(INDEX(Data!A:A,weights))}", 29),
    ("ISBLANK(INDEX(Data!A:A,500))*1", 1),
    # Names and tables
    ("SUM(same)+SUM(pair)+Data!own+SUM(column)", 127),
    ("SUM(first_two)+INDEX(first_two,2)+ROWS(first_two)", 24),
    ('SUMIF(first_two,">5")', 9),
    ("SUMPRODUCT(LEN(Cases[tag]))", 5),
    ("Cases[[#This Row],[load, kg/h]]*2", 14),
    ('VLOOKUP("cde",Cases[[tag]:[load, kg/h]],2,FALSE)', 8),
    ("Cases[[#Headers],[tag]]", "tag"),
    # Comparisons
    ("IF(1.1*3<=3.3,1,0)", 1),
    ("IF(1.0000000000001>1,1,0)", 1),
    ('IF("азот"="АЗОТ",1,0)', 1),
    ('(Data!D3=0)+(Data!D3="")+(Data!D3<1)', 3),
    # Functions that formualizer lacks or gets wrong
    ("SUMPRODUCT(mixed,weights)", 3),
    ("SUMPRODUCT(flows,1/(weights-2))", "#DIV/0!"),
    ("SUMPRODUCT(flows,tbl)", "#VALUE!"),
    ("CEILING(2.1,0.3)+FLOOR(0.3,0.1)+CEILING(2.2,0.5)", 4.9),
    ('TEXT(0.00012,"0.00E+00")&TEXT(-1234.56,"0.0")', "1.20E-04-1234.6"),
    ('UPPER("азот")&SEARCH("З","азот")', "АЗОТ2"),
    ('CONVERT(1,"in","mm")', 25.4),
    ("{SUM(MMULT(TRANSPOSE(flows),weights))}", 195),
    ("MDETERM(Data!A1:B2)+INDEX(MINVERSE(Data!A1:B2),2,1)", 8),
]
# LibreOffice cannot confirm these, which follow Microsoft's definitions or call us.
EXCEL_ONLY = [
    ('TO_UNIT(flows+1,"mm")', 10000),
    ('_xlfn.SINGLE(TO_UNIT(flows,"mm"))', 4000),
    ('{SUM(ROUND(TO_UNIT(flows,"km"),2))}', 0.06),
    ("letters", 21),
    ("SUM(Cases[])", 18),
    ("ROWS(Cases)", 2),  # a table's name means its data; LibreOffice counts the header too
    ("ROWS(Cases[#All])&COLUMNS(Cases[#Data])", "33"),
    ("SUMPRODUCT(flows>5,weights)", 0),
    ("{_xlfn.LET(_xlpm.x,flows,SUM(SQRT(_xlpm.x)*(_xlpm.x>5)))}", 12),
    ('TO_UNIT(Cases[[#This Row],[load, kg/h]],"mm")', 7000),
    ("SUMPRODUCT(LEN(tags))", 5),
    ("SUM(Cases[a'#'[b']])", 3),
]


def workbook(formulas):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet, data = book.add_worksheet("Calc"), book.add_worksheet("Data")
        for letter, (name, values) in zip("ABCD", COLUMNS.items(), strict=True):
            data.write_column(f"{letter}1", values)
            book.define_name(name, f"=Data!${letter}$1:${letter}$4")
        for name, formula in NAMES.items():
            book.define_name(name, f"={formula}")
        columns = [{"header": header} for header in ("tag", "load, kg/h", "a#[b]")]
        rows = [["ab", 7, 1], ["cde", 8, 2]]
        data.add_table("F1:H3", {"name": "Cases", "columns": columns, "data": rows})
        for column, formula in enumerate(formulas):
            if formula.startswith("{"):
                sheet.write_array_formula(1, column, 1, column, "{=" + formula[1:])
            else:
                sheet.write_formula(1, column, formula)
    return buffer.getvalue()


@pytest.mark.parametrize(("formula", "expected"), CASES + EXCEL_ONLY)
def test_a_formula_gives_what_excel_defines(formula, expected):
    found = recalculated(workbook([formula]))["Calc!A2"]
    assert (found.code if isinstance(found, CellError) else found) == pytest.approx(expected)


def test_libreoffice_confirms_the_expected_values(profile, tmp_path):
    (tmp_path / "a.xlsx").write_bytes(workbook(formula for formula, _ in CASES))
    (done,) = convert(profile, [tmp_path / "a.xlsx"], tmp_path / "out")
    row = openpyxl.load_workbook(done, data_only=True)["Calc"][2]
    found = {formula: cell.value for (formula, _), cell in zip(CASES, row, strict=True)}
    assert [(f, found[f]) for f, expected in CASES if found[f] != pytest.approx(expected)] == []
