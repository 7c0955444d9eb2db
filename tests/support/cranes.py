"""A folder with a crane whose nodes fall due on known days, and a clock to move."""

from datetime import date

from support import fleet
from support.books import xlsx
from weldlife_workbooks.assessment import settings
from weldlife_workbooks.runs import addresses
from weldlife_workbooks.runs.run import run_workbooks

HEADER = ["Node", "FAT", "Stress range", "Cycles per year", "Years in service", "Assessment date"]
# At its class, a joint reaches 0.05 after 2e6 cycles: at 20 years. For a node of 15, that is DUE.
DUE = date(2020, 3, 16)
EARLY, SOON, LATE = date(2018, 5, 23), date(2019, 11, 14), date(2020, 3, 17)


def node(name="Boom", years=15, stress=71):
    return [name, 71, stress, 1e5, years, date(2015, 3, 17)]


def crane(*nodes):
    return xlsx([HEADER, *(nodes or [node()])])


class Site:
    def __init__(self, folder, monkeypatch):
        self.inputs, self.out, self.today = folder / "in", folder / "out", EARLY
        monkeypatch.setattr(settings, "date", type("Clock", (), {"today": lambda: self.today}))
        monkeypatch.setenv("LOCALAPPDATA", str(folder / "local"))
        self.put(crane())

    def put(self, data, name="crane.xlsx"):
        fleet.write(self.inputs, {name: data})

    def run(self, *servers, on=None, **chosen):
        self.today = on or self.today
        notify = addresses.checked(server.url for server in servers)
        return run_workbooks([self.inputs], self.out, settings.Settings(**chosen), notify=notify)
