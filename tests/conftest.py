import os

import pytest
from hypothesis import HealthCheck, Phase, settings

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


@pytest.fixture(scope="session")
def libreoffice(tmp_path_factory):
    from support.libreoffice import LibreOffice

    return LibreOffice(tmp_path_factory.mktemp("libreoffice"))
