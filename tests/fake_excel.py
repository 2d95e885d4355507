"""Runs the built add-in's VBA in pyOpenVBA's interpreter, through xlwings' real CallUDF.

Only COM is faked: pywin32, and the DLL that starts Python and hands back its server. Faking them
changes xlwings for the whole process, so this runs in one of its own.
"""

import ctypes
import functools
import json
import re
import sys
from types import SimpleNamespace
from unittest import mock

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter import _values as vba
from pyopenvba.interpreter._objects import VBAObject, method

COM_ERRORS = -2146828288
FAKE_DLL = """
Public fakeServer As Object
Public Sub UseServer(server)
    Set fakeServer = server
End Sub
Public Function XLPyDLLActivateAuto(ByRef result As Variant, _
        ByVal command As String, ByVal mode As Long) As Long
    result = fakeServer.Start(command)
    If result = "" Then Set result = fakeServer Else XLPyDLLActivateAuto = -1
End Function
Public Function LoadLibraryW(ByVal fileName) As Long
    LoadLibraryW = 1
End Function
Public Function StrPtr(ByVal text)
    StrPtr = text
End Function
"""


def activate_windows_xlwings():
    import xlwings

    for name in [
        "pythoncom",
        "pywintypes",
        "win32api",
        "win32con",
        "win32event",
        "win32gui",
        "win32process",
        "win32timezone",
        "win32com",
        "win32com.client",
        "win32com.server",
        "win32com.server.dispatcher",
        "win32com.server.policy",
        "win32com.server.util",
        "xlwings._win32patch",
    ]:
        sys.modules[name] = mock.MagicMock(__file__="")
    client = sys.modules["win32com"].client = sys.modules["win32com.client"]
    for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
        setattr(client, name, type(name, (), {}))
    sys.modules["pywintypes"].TimeType = type("TimeType", (), {})
    sys.modules["win32com"].server.util.unwrap.side_effect = TypeError
    ctypes.oledll = ctypes.windll = mock.MagicMock(__file__="")
    with mock.patch("ctypes.PyDLL"):
        from xlwings import _xlwindows, com_server, udfs
    xlwings.engines.add(xlwings.Engine(impl=_xlwindows.engine))
    xlwings.engines.active = xlwings.engines["excel"]
    xlwings.func, xlwings.arg, xlwings.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret
    return com_server.XLPython()


def to_python(value):
    """As pywin32 passes a VARIANT."""
    if isinstance(value, vba.VBAArray):
        spans = [range(low, high + 1) for low, high in value.bounds]
        if len(spans) == 1:
            return tuple(to_python(value.get([i])) for i in spans[0])
        return tuple(tuple(to_python(value.get([i, j])) for j in spans[1]) for i in spans[0])
    if isinstance(value, vba.VBAErrorValue):
        return COM_ERRORS + value.number
    assert value is not vba.MISSING
    assert not isinstance(value, VBAObject)
    return None if value is vba.EMPTY else value


def to_vba(value):
    if not isinstance(value, list):
        return value
    if not isinstance(value[0], list):
        return vba.VBAArray([(0, len(value) - 1)], items=value)
    items = [row[j] for j in range(len(value[0])) for row in value]
    return vba.VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=items)


class Server(VBAObject):
    def __init__(self, python):
        self.python, self.commands, self.alive, self.start_error = python, [], False, ""

    @method
    def Start(self, command):
        self.commands.append(command)
        self.alive = not self.start_error
        return self.start_error

    @method
    def CallUDF(self, module, name, arguments):
        if not self.alive:
            raise vba.error(462, "The remote server machine is unavailable")
        return to_vba(self.python.CallUDF(module, name, to_python(arguments)))


class NewButton(VBAObject):
    enabled = True

    @method
    def Controls(self, index):
        return self

    @method
    def Enabled(self):
        return self.enabled


class Excel:
    def __init__(self, addin, python):
        self.app = ExcelApplication.open(addin, with_vba=False)
        with ExcelFile(addin) as book:
            modules = book.vba_modules()
        for name, source in modules.items():
            if name not in ("ThisWorkbook", "Sheet1"):
                source = re.sub(r".*Declare .*(XLPyDLLActivateAuto|LoadLibraryW).*\n", "", source)
                source = re.sub(r"(?m)^(\s*#.*?) *'.*", r"\1", source)  # it rejects comments there
                self.app.add_module(source, name=name)
        self.app.add_module(FAKE_DLL, name="FakeDll")
        self.server = Server(python)
        self.app.interpreter.run("UseServer", [self.server])
        self.app.add_workbook()
        self._next_row = 1
        # The interpreter has no command bars, calling cell or MacroOptions.
        self.new_button = button = NewButton()
        application = self.app.interpreter.host.application
        real = application.vba_get
        self.described = []

        def member(name, arguments=(), named=None):
            match name.lower():
                case "commandbars":
                    return button
                case "caller":
                    return real("ActiveCell")
                case "macrooptions":
                    self.described.append({k.lower(): to_python(v) for k, v in named.items()})
                    return vba.EMPTY
            return real(name, arguments, named)

        application.vba_get = member

    def run(self, statements):
        self._next_row += 1
        name = f"Step{self._next_row}"
        self.app.add_module(f"Function {name}()\n{statements}\nEnd Function", name=f"M{name}")
        return self.app.run(name)

    def range(self, rows):
        """Puts rows on the active sheet, and gives the VBA for their range."""
        top = self._next_row
        self._next_row += len(rows)
        for i, row in enumerate(rows):
            for j, value in enumerate(row):
                if value is not None:
                    self.run(f"ActiveSheet.Cells({top + i}, {j + 1}).Value = {literal(value)}")
        return f"ActiveSheet.Cells({top}, 1).Resize({len(rows)}, {len(rows[0])})"

    def call(self, name, values):
        texts = (self.range(v) if isinstance(v, list) else literal(v) for v in values)
        return plain(self.app.evaluate(f"{name}({', '.join(texts)})"))


def literal(value):
    if isinstance(value, dict):
        return f"CVErr({value['error']})"
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    return "" if value is None else repr(value) if isinstance(value, bool) else f"CDbl({value!r})"


def plain(value):
    if isinstance(value, list):
        return [plain(item) for item in value]
    return {"error": value.number} if isinstance(value, vba.VBAErrorValue) else value


def scenarios(addin, calls):
    python = activate_windows_xlwings()
    start = functools.partial(Excel, addin, python)
    excel = start()
    found = {"calls": [excel.call(name, values) for name, values in calls]}
    found["commands"] = list(excel.server.commands)

    excel.run("OnRibbonLoad Nothing")
    found["described"] = excel.described

    sample = "TO_UNIT", [2e5, "bar"]
    excel.server.alive = False
    found["after_death"] = [excel.call(*sample), len(excel.server.commands), len(excel.app.dialogs)]

    editing = start()
    editing.new_button.enabled = False
    found["in_wizard"] = [editing.call(*sample), editing.server.commands]

    broken = start()
    broken.server.start_error = "Could not create Python process."
    results = [broken.call(*sample) for _ in range(5)]
    found["no_python"] = [results, len(broken.server.commands), list(map(str, broken.app.dialogs))]
    broken.server.start_error = ""
    broken.run("AllowRestart")
    found["mended"] = broken.call(*sample)

    excel.app.add_module(
        "Public HasArray As Boolean\nPublic Sub Calculate()\n"
        'G_IDEAL_DIRECT "Metane", 1000000#, 100000#, 300#\nEnd Sub',
        name="BadCell",
        kind="class",
    )
    found["explained"] = excel.app.evaluate("ExplainCell(New BadCell)")

    from xlwings.udfs import generate_vba_wrapper

    import xlfuncs.udfs

    stock = []
    file = SimpleNamespace(write=stock.append)
    generate_vba_wrapper("xlfuncs.udfs", xlfuncs.udfs, file, SimpleNamespace(Name="Book.xlsm"))
    found["stock"] = "".join(stock)
    return found


if __name__ == "__main__":
    json.dump(scenarios(sys.argv[1], json.load(sys.stdin)), sys.stdout)
