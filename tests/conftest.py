import os

import pytest
from hypothesis import HealthCheck, Phase, settings

from support.slow import is_slow

# Some tests patch the XML that openpyxl writes, which differs if it finds lxml.
os.environ["OPENPYXL_LXML"] = "False"
collect_ignore = [] if os.name == "nt" else ["support/windows.py"]

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    phases=[Phase.explicit, Phase.generate],
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the tests marked slow")


@pytest.hookimpl(tryfirst=True)  # before `-m` reads the marks
def pytest_collection_modifyitems(config, items):
    for test in filter(is_slow, items):
        test.add_marker("slow")
    if config.getoption("quick"):
        config.hook.pytest_deselected(items=[t for t in items if t.get_closest_marker("slow")])
        items[:] = [test for test in items if not test.get_closest_marker("slow")]


@pytest.fixture(scope="session")
def libreoffice(tmp_path_factory):
    from support.libreoffice import LibreOffice

    return LibreOffice(tmp_path_factory.mktemp("libreoffice"))
