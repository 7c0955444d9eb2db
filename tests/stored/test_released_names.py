"""The Python names that earlier releases offered can still be imported, and called as they were.

The first release did not say what was internal, so all of its `names.txt` holds. Of a later
release, `offered.txt` holds: the names in an `__all__` or in the manual, with their members.
`3/names.txt` also has that release's internal names, which may change.
"""

import re
import subprocess
import sys
from functools import reduce
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from support.names import members, parameters
from weldlife.cracks.material import DESIGN_STEEL
from weldlife.released import resolve
from weldlife.released.moved import MOVED

STORED = Path(__file__).parent
RELEASES = [STORED / "1/names.txt", *sorted(STORED.glob("*/offered.txt"))]


def imported(module, name):
    scope = {}
    exec(f"from {module} import {name}", scope)
    return scope[name]


def breaks(line):
    module, names, signature = re.fullmatch(r"(.*):([^(]*)(?:\((.*)\))?", line).groups()
    import_module(module)
    for name in names.split():
        first, *rest = name.split(".")
        try:
            value = imported(module, first)
            if rest and signature is None and rest[0] in members(value):
                continue
            value = reduce(getattr, rest, value)
        except (ImportError, AttributeError):
            yield f"{module}:{name} is gone"
            continue
        if signature is not None and not accepts(
            parameters(value), signature.split(",") if signature else []
        ):
            yield f"{line} is now {parameters(value)}"


def accepts(new, old):
    kept = all(now in (was, f"{was}=") for was, now in zip(old, new, strict=False))
    added = all(name.endswith("=") or name.startswith("*") for name in new[len(old) :])
    return len(new) >= len(old) and kept and added


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.parent.name)
def test_names_and_signatures_hold(release):
    lines = release.read_text("utf-8").splitlines()
    assert len(lines) > 1000
    assert [each for line in lines for each in breaks(line)] == []


def test_importing_installs_no_import_hook():
    script = (
        "import sys; hooks = list(sys.meta_path); import weldlife.probability;"
        "sys.exit(sys.meta_path != hooks)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


@pytest.mark.parametrize(
    "line",
    [
        "weldlife.iiw:no_such_name",
        "weldlife.iiw:life_factor(n)",
        "weldlife.iiw:life_factor(cycles=)",
        "weldlife.iiw:life_factor()",
        "weldlife.iiw:life_factor(cycles,slope=)",
        "weldlife.validity:Finding.colour",
    ],
)
def test_a_break_is_noticed(line):
    assert list(breaks(line))


def test_a_moved_name_is_the_same_object():
    for old, new in MOVED.items():
        assert resolve(old) is resolve(new)


def test_the_wrappers_give_the_released_values():
    """The published checks: K of a round embedded crack, and a surface crack's 907,717 cycles."""
    from weldlife.cracks.growth import Plates, grow
    from weldlife.cracks.intensity import ligament, unit_intensity
    from weldlife.cracks.lives import Defects

    one, wide = np.ones(1), np.full(1, np.inf)
    assert ligament([True, False], 30).tolist() == [15, 30]
    k, _ = unit_intensity(one == 1, one, one, 1e3 * one, wide)
    assert k == approx(2 * (1e-3 / np.pi) ** 0.5, rel=1e-3)
    plates = Plates(one == 0, 80 * one, 20 * one, wide, 10 * one)
    assert grow(plates, 2 * one, 5 * one, DESIGN_STEEL).cycles == approx(907_717, abs=1)
    defects = Defects(one == 0, 2 * one, 2 * one, 5 * one, 20 * one, wide, 0 * one)
    for each in (defects, Defects.of("surface", [2], 5, 20)[:1]):
        assert each.grown(80 * one, 10 * one, DESIGN_STEEL).cycles == approx(907_717, abs=1)
