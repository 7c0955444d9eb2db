"""The built add-in's VBA in pyOpenVBA's interpreter, with xlwings' real server code behind it."""

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._values import EMPTY, VBAArray, VBAErrorValue, error

from support import xlwings_host

# In place of the module that loads xlwings' DLL.
_HOST = """
Public server As Object
Public told As String
Public wizardOpen As Boolean
Public from1904 As Boolean
Public putOff As Long
Function XLPy()
    server.Start
    Set XLPy = server
End Function
Function InWizard() As Boolean
    InWizard = wizardOpen
End Function
Function CountsFrom1904() As Boolean
    CountsFrom1904 = from1904
End Function
Sub ComputeAgainLater()
    putOff = putOff + 1
End Sub
Sub Connect(given As Object)
    Set server = given
End Sub
Sub Tell(ByVal message As String)
    told = message
End Sub
"""


def to_com(value):
    if isinstance(value, VBAErrorValue):
        return xlwings_host.COM_ERROR + value.number
    if not isinstance(value, VBAArray):
        return None if value is EMPTY else value if isinstance(value, str | bool) else float(value)
    rows, *columns = (range(low, high + 1) for low, high in value.bounds)
    if not columns:
        return [to_com(value.get([i])) for i in rows]
    return [[to_com(value.get([i, j])) for j in columns[0]] for i in rows]


def from_com(value):
    if not isinstance(value, list | tuple):
        return EMPTY if value is None else value
    if not isinstance(value[0], list | tuple):
        return VBAArray([(0, len(value) - 1)], items=[from_com(item) for item in value])
    items = [from_com(item) for column in zip(*value, strict=True) for item in column]
    return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=items)


class Server(VBAObject):
    """`down` cannot be started. `failing` names a function whose calls raise an error."""

    def __init__(self, pool):
        self.pool, self.starts, self.calls, self.down, self.failing = pool, 0, 0, False, None

    @method
    def Start(self):
        self.starts += 1
        self.activate()

    def activate(self):
        if self.down:
            raise error(1000, "Could not activate Python COM server")

    @method
    def CallUDF(self, module, name, values):
        self.calls += 1
        if name == self.failing:
            raise error(440, "MemoryError: too many cells")
        return from_com(self.answer(module, name, *to_com(values)))

    def answer(self, module, name, *values):
        return self.pool.submit(xlwings_host.call_udf, name, *values, module=module).result()


class Excel:
    def __init__(self, addin, pool, server=Server):
        self.application, self.server = ExcelApplication(), server(pool)
        self.application.add_workbook()
        with ExcelFile(addin) as book:
            for name in book.module_names():
                if name.startswith("Weldlife"):
                    self.application.add_module(book.get_module(name), name=name)
        self.application.add_module(_HOST, name="xlwings")
        self.application.run("Connect", self.server)
        self._macros = 0

    def run(self, name, *values):
        """A procedure's result as COM would pass it on, so an error is a negative number."""
        return to_com(self.application.interpreter.run(name, [from_com(v) for v in values]))

    def wizard_help(self, addin, name):
        """The texts that the add-in would give to MacroOptions, which pyOpenVBA lacks."""
        with ExcelFile(addin) as book:
            source = book.get_module("WeldlifeHelp")
        body = source.split(f"Private Sub Describe_{name}()")[1].split("Application.Macro")[0]
        return [self.evaluate("about", body), self.evaluate("hints", body)]

    def evaluate(self, expression, before=""):
        self._macros += 1
        name = f"Trial{self._macros}"
        source = f"Function {name}()\n{before}\n{name} = {expression}\nEnd Function\n"
        self.application.add_module(source, name=f"Module{name}")
        return self.run(name)
