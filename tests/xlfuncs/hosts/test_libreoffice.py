import shutil

import openpyxl
import pytest
import xlsxwriter

from tests.libreoffice import convert
from xlfuncs.hosts.libreoffice import install
from xlfuncs.hosts.libreoffice.worker import MODULE, without_skipped
from xlfuncs.templates import template_folder


@pytest.mark.parametrize(
    ("name", "given", "meant"),
    [
        ("NOZZLE_FLOW", ["N2", 1e6, 1e5, 300.0, 0.0, "G"], ["N2", 1e6, 1e5, 300.0, None, "G"]),
        ("NOZZLE_FLOW", ["Water", 1e6, 1e5, 0.0, 0.0, "G"], ["Water", 1e6, 1e5, None, 0.0, "G"]),
        (
            "NOZZLE_FLOW",
            ["Water", 1e6, 1e5, [[""]], 0.0, "G"],
            ["Water", 1e6, 1e5, [[""]], 0.0, "G"],
        ),
        (
            "NOZZLE_FLOW",
            ["N2", 1e6, 1e5, 300.0, [[0.0]], "G"],
            ["N2", 1e6, 1e5, 300.0, [[0.0]], "G"],
        ),
        ("G_IDEAL_DIRECT", ["N2", 1e6, 0.0, 300.0], ["N2", 1e6, None, 300.0]),
        (
            "EXPLAIN",
            ["valve_area", 1.0, 9.0, 0.9, 0.0, 0.0],
            ["valve_area", 1.0, 9.0, 0.9, None, 0.0],
        ),
    ],
)
def test_a_typed_zero_is_kept_only_where_it_can_be_meant(name, given, meant):
    assert without_skipped(name, given) == meant


def test_cells_that_are_calculated_out_of_order_and_errors_in_ranges(profile, tmp_path):
    book = xlsxwriter.Workbook(tmp_path / "a.xlsx")
    sheet = book.add_worksheet()
    for row in range(30):  # each waits for the one below
        sheet.write_formula(row, 0, f'=TO_UNIT(A{row + 2},"m")+1')
    sheet.write(30, 0, 5)
    sheet.write_column("B1", [1e5, "=1/0", None])
    sheet.write_array_formula("C1:C3", '{=TO_UNIT(B1:B3,"bar")}')
    sheet.write_column("D1", [1e6, 8e5])
    sheet.write_column("E1", [1000, 1000])
    sheet.write_formula("F1", "=G_IDEAL_TABLE(D:D,E:E)")
    book.close()
    (done,) = convert(profile, [tmp_path / "a.xlsx"], tmp_path / "out")
    found = openpyxl.load_workbook(done, data_only=True).active
    assert [found[name].value for name in ("A1", "C1", "C2", "C3", "F1")] == [
        35,
        1,
        "#DIV/0!",
        "#VALUE!",
        20000,
    ]


def test_a_users_own_macros_are_left_alone(profile, isentrope, tmp_path):
    copy = tmp_path / "Мой профиль"
    shutil.copytree(profile, copy)
    library = install.index_path(copy).parent
    own = (library / "Module1.xba").read_bytes()
    assert (
        isentrope("install", "--profile", copy)[0] == isentrope("doctor", "--profile", copy)[0] == 0
    )
    assert install.index_path(copy).read_text().count('"Isentrope"') == 1
    assert "Removed" in isentrope("uninstall", "--profile", copy)[1]
    assert "Isentrope" not in install.index_path(copy).read_text()
    assert "Module1" in install.index_path(copy).read_text()
    assert (library / "Module1.xba").read_bytes() == own
    assert "FAILED macros" in isentrope("doctor", "--profile", copy)[1]
    install.module_path(copy).write_text("mine")
    assert isentrope("install", "--profile", copy)[0] == 2
    assert install.module_path(copy).read_text() == "mine"


def test_without_its_python_the_self_test_fails(profile, tmp_path):
    copy = tmp_path / "profile"
    shutil.copytree(profile, copy)
    module = install.module_path(copy)
    module.write_bytes(module.read_bytes().replace(b"libreoffice.worker", b"missing"))
    (done,) = convert(copy, [template_folder() / "self_test.xlsx"], tmp_path)
    assert openpyxl.load_workbook(done, data_only=True).active["A3"].value == "FAIL"


def test_it_recovers_when_the_worker_dies(profile, tmp_path):
    copy = tmp_path / "profile"
    shutil.copytree(profile, copy)
    # Workers that each die on their second call
    script = tmp_path / "mortal.py"
    script.write_text(
        "import os, subprocess, sys\n"
        "from xlfuncs.hosts.libreoffice import worker\n"
        "if sys.argv[1:]:\n"
        "    child = subprocess.Popen([sys.executable, __file__], stdout=subprocess.PIPE)\n"
        "    open(sys.argv[-1], 'wb').write(child.stdout.readline())\n"
        "else:\n"
        "    calls = iter([worker.call, lambda *_: os._exit(1)])\n"
        "    worker.call = lambda *a: next(calls)(*a)\n"
        "    worker.serve()\n"
    )
    module = install.module_path(copy)
    module.write_bytes(module.read_bytes().replace(f"-m {MODULE}".encode(), bytes(script)))
    book = xlsxwriter.Workbook(tmp_path / "a.xlsx")
    book.add_worksheet().write_column(0, 0, [f'=FROM_UNIT({n},"km")' for n in (1, 2, 3)])
    book.close()
    (done,) = convert(copy, [tmp_path / "a.xlsx"], tmp_path / "out")
    assert [c.value for c in openpyxl.load_workbook(done, data_only=True).active["A"]] == [
        1e3,
        2e3,
        3e3,
    ]
