"""Which tests get the mark `slow`, and so are left out by `--quick`."""

import inspect
from fnmatch import fnmatchcase

import weldlife

# Fixtures that start LibreOffice, a browser or worker processes.
FIXTURES = {"libreoffice", "stranger", "browser", "pool", "server"}
# Names by which a test, or a helper in its file, starts another program. `weldlife` is the
# command of support.commands, and not the package.
PROGRAMS = {"subprocess", "weldlife", "started", "LibreOffice", "sync_playwright"}
# Folders, files and tests that take seconds for another reason, below tests/.
LISTED = (
    # Servers, workers and whole runs
    "addin/*",
    "flows/*",
    "windows/*",
    # Whole workbooks of formulas, built and computed
    "formulas/test_trusted_functions.py*",
    "stored/test_stored_formats.py*",
    "workbooks/test_one_verdict.py*template*",
    "workbooks/test_result_charts.py*",
    "workbooks/test_standalone.py*",
    "workbooks/*template*",
    # Many random or simulated inputs
    "engine/test_evidence_properties.py*",
    "engine/test_simulated_fleets.py*",
    "methods/*_per_cent*",
    "methods/*measuring_noise*",
    "methods/*brute_force*",
    "udfs/*test_no_bad_input_is_explained_in_english*",
    "udfs/*test_no_input_crashes_or_gives_nan*",
    "workbooks/test_every_row.py*",
    "workbooks/test_nothing_lost.py*",
    "workbooks/*never_improves_a_verdict*",
    "workbooks/*workbooks_of_earlier_releases*",
)


def is_slow(test):
    return (
        any(fnmatchcase(test.nodeid, f"tests/{pattern}") for pattern in LISTED)
        or not FIXTURES.isdisjoint(getattr(test, "fixturenames", ()))
        or _starts_a_program(getattr(test, "function", None), set())
    )


def _starts_a_program(function, seen):
    if not inspect.isfunction(function) or function in seen:
        return False
    seen.add(function)
    used = {name: function.__globals__.get(name) for name in function.__code__.co_names}
    helpers = [v for v in used.values() if getattr(v, "__globals__", None) is function.__globals__]
    starts = any(used.get(name) not in (None, weldlife) for name in PROGRAMS)
    return starts or any(_starts_a_program(helper, seen) for helper in helpers)
