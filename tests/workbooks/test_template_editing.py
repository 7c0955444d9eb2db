"""No template can mislead: each is edited in LibreOffice as a new user would, and printed."""

import shutil
import subprocess
from datetime import date, timedelta

import pytest
from pytest import approx

from support.books import opened, recalc
from support.data import need
from support.libreoffice import LibreOffice
from support.templates import built, header_row, user_of
from weldlife import __version__
from weldlife_workbooks.templates import LANGUAGES, TEMPLATES

STOPPED = "NOT COMPUTED."
TODAY = date.today()
# At its class a joint has Q = 0.05 by definition.
AT_CLASS = {"node": "N1", "fat": 71, "stress_range": 71, "cycles": 2e6, "allowed": 0.07}
SPECTRUM = {"spectrum": "Crane", "stress_range": 71, "cycles_per_year": 1e5}
CRACK = {"kind": "toe", "initial_depth": 1, "initial_half_length": 4, "depth": 9, "thickness": 20}
CRACK |= {"crack": "a", "stress_range": 70, "years": 30, "required_years": 0.05}
MEASURED = {"crack": "a", "thickness": 16, "kind": "surface", "required_years": 0.5}
MEASURED |= {"limit_depth": 12}
STEEL = {"sigma_1": 120, "ultimate_strength": 514, "yield_strength": 317}
ROWS = {
    "nodes": [AT_CLASS | {"node": node} for node in "ABCD"],
    "residual": [STEEL | {"joint": "a", "residual_stress": 150, "stress_amplitude": 40}] * 4,
    "cracks": [CRACK | {"crack": name} for name in "abcd"],
    "growth": [
        MEASURED | {"date": TODAY - timedelta(days), "depth": depth, "length": 5 * depth}
        for days, depth in ((1100, 1.8), (750, 2.3), (385, 3), (20, 4))
    ],
    "tests": [
        {"stress": stress, "cycles": cycles, "counts": 4, "s_within": 0.08}
        for stress, cycles in ((160, 67393), (140, 147570), (120, 289109), (100, 1014613))
    ],
    "defects": [{"defect": "a", "radius": 0.8, "sigma_1": 247, "stress_amplitude": 90}] * 4,
    "plan": [{"node": node, "fat": 71, "years": 12} for node in "ABCD"],
    "crane": [{"node": node, "fat": 71, "stress_at_rated_load": 64} for node in "ABCD"],
    "bridge": [{"node": node, "curve": "EN 71", "influence_line": "Mid"} for node in "ABCD"],
}
ON_NEXT_SHEETS = {
    "cracks": [{"material": "Steel", "paris_c": 1.65e-11, "paris_m": 3, "threshold": 2}],
    "plan": [SPECTRUM],
    "crane": [{"load_share": 0.8, "cycles_per_year": 6000}],
    "bridge": [
        {"vehicle": "FLM4 local", "cycles_per_year": 30_000},
        {"influence_line": "Mid", "span": 18, "section_modulus": 31_000},
    ],
}
SINCE = {"since": TODAY - timedelta(7000)}
FIELDS = {"plan": {"date": TODAY}, "crane": SINCE | {"duty_group": "A5"}, "bridge": SINCE}


@pytest.fixture(scope="module")
def user(libreoffice):
    with user_of(libreoffice) as editing:
        yield editing


@pytest.fixture(scope="module")
def stranger(tmp_path_factory):
    """Somebody who has no add-in."""
    with user_of(LibreOffice(tmp_path_factory.mktemp("desk")).as_on_another_desk()) as editing:
        yield editing


def fill_in(user, name, rows=None, language="en"):
    user.start(name, language)
    for number, row in enumerate(ON_NEXT_SHEETS.get(name, []), 1):
        user.select(number)
        user.paste(1, row)
    user.select(0)
    for key, value in FIELDS.get(name, {}).items():
        user.type(user.field(key), value)
    user.paste(1, *(rows or ROWS[name]))


def is_sound(user):
    return user.verdict.startswith("Computed." if user.template is TEMPLATES["tests"] else "OK.")


def summary(user):
    fields = (f for f in user.template.fields if f.is_computed and f.key != "today")
    return {user.read(user.field(field.key)) for field in fields}


def assert_stopped(user):
    assert user.verdict.startswith(STOPPED)
    assert summary(user) <= {"—", "error"}
    if any(output.key == "status" for output in user.listing.outputs):
        assert "ok" not in user.column("status", 6)


@pytest.mark.parametrize("name", TEMPLATES)
def test_an_inserted_row_stops_the_page_once_it_has_inputs(user, name):
    fill_in(user, name)
    user.do("insert_row", user.top + 2)
    assert is_sound(user)
    user.paste(2, ROWS[name][0])
    assert_stopped(user)
    assert user.verdict.endswith(f"row {user.top + 2}.")
    user.do("delete_row", user.top + 2)
    assert is_sound(user)


def test_an_inserted_row_counts_once_an_empty_row_is_copied_over_it(user):
    fill_in(user, "nodes", [AT_CLASS, AT_CLASS | {"node": "N2"}])
    user.do("insert_row", user.top + 2)
    user.do("copy", user.whole_row(6), user.cell(2, "node"))
    user.paste(2, AT_CLASS)
    assert user.verdict.startswith("EXCEEDS.")
    assert user.column("sum", 3) == [approx(1 - 0.95**2), "", approx(0.05)]


def insert_above_the_first_row(user):
    user.do("insert_row", user.top + 1)
    user.paste(1, AT_CLASS)


def paste_a_row_as_values_and_edit_it(user):
    user.do("paste_as_values", user.whole_row(2))
    user.type(user.cell(2, "stress_range"), 140)


MISHAPS = {
    "insert above the first row": insert_above_the_first_row,
    "paste as values": paste_a_row_as_values_and_edit_it,
    "cut a row's inputs": lambda user: user.do("cut", user.inputs(2), user.cell(6, "node")),
    "clear a whole row": lambda user: (
        user.do("clear", user.whole_row(2)),
        user.paste(2, AT_CLASS),
    ),
    "type over a result": lambda user: user.type(user.cell(2, "sum"), 0.001),
    "type over a status": lambda user: user.type(user.cell(2, "status"), "fine"),
    "type below the table": lambda user: user.paste(230, AT_CLASS),
}


@pytest.mark.parametrize("mishap", MISHAPS)
def test_other_mishaps_stop_the_page(user, mishap):
    fill_in(user, "nodes")
    MISHAPS[mishap](user)
    assert user.verdict.startswith(STOPPED)
    assert summary(user) == {"—"}


def test_a_row_inserted_in_the_spectrum_counts(user):
    fill_in(user, "plan")
    user.select(1)
    user.do("insert_row", user.top + 2)
    user.paste(2, SPECTRUM)
    user.select(0)
    assert user.column("left", 1) == [approx(20 / 2 - 12)]


def test_a_row_inserted_in_the_log_stops_the_plan(user):
    fill_in(user, "plan")
    user.select(2)
    user.do("insert_row", user.top + 2)
    user.paste(2, {"node": "A", "date": TODAY, "result": "crack"})
    user.select(0)
    assert_stopped(user)


@pytest.mark.parametrize(
    ("name", "room", "key"), [("nodes", 200, "sum"), ("plan", 200, "left"), ("cracks", 50, "safe")]
)
def test_the_room_can_be_filled_and_one_more_row_stops_the_page(user, name, room, key):
    rows = [ROWS[name][0] | {"node": f"N{n}", "crack": f"c{n}"} for n in range(room + 1)]
    fill_in(user, name, rows[:room])
    assert is_sound(user)
    first, *others = user.column(key, room)
    assert first > 0 and others == approx([first] * (room - 1))
    assert "hidden" in user.read(f"A{user.top - 1}")
    user.paste(room + 1, rows[room])
    assert_stopped(user)


def test_the_plan_gives_each_node_its_own_years(user):
    """The spectrum uses up the class's 2·10⁶ cycles in 20 years, where Q is 0.05."""
    joint = {"fat": 71, "years": 12}
    fill_in(user, "plan", [joint | {"node": "A"}, {}, joint | {"node": "B", "stress_factor": 2}])
    assert user.column("left", 3) == [approx(20 - 12), "", approx(20 / 2**3 - 12)]
    assert user.column("status", 3) == ["ok", "", "exceeds"]


@pytest.mark.parametrize("name", ["nodes", "plan"])
def test_a_trailing_space_does_not_split_a_node(user, name):
    joint = AT_CLASS | {"years": 20}
    fill_in(user, name, [joint, joint | {"node": "N1 "}])
    assert user.column("sum", 2) == [approx(1 - 0.95**2), ""]
    assert user.verdict.startswith("EXCEEDS.")


@pytest.mark.parametrize("name", ["nodes", "residual", "cracks", "defects", "plan", "crane"])
def test_a_row_that_has_only_a_name_is_an_error(user, name):
    fill_in(user, name, [ROWS[name][0], {TEMPLATES[name].listing.inputs[0].key: "forgotten"}])
    assert user.column("status", 2) == ["incomplete" if name == "cracks" else "ok", "error"]
    assert user.verdict.startswith("ERROR.")


def test_an_example_says_when_it_has_been_changed(user):
    user.start("nodes", example=True)
    assert "WORKED EXAMPLE" in user.read("A2")
    user.type(user.cell(1, "fat"), 45)
    assert "CHANGED EXAMPLE" in user.read("A2") and "table 4" not in user.read("A2")


def charted(user):
    """The numbers in the cells from which the chart takes its y values."""
    book = opened(user.saved().read_bytes())
    columns = list(book["#Workings"].iter_cols(min_row=4, values_only=True))
    ordinates = columns[1 : 2 * len(user.template.plot.curves) : 2]
    return [y for column in ordinates for y in column if isinstance(y, int | float)]


@pytest.mark.parametrize("name", ["plan", "growth", "crane", "bridge"])
def test_without_the_add_in_a_page_that_depends_on_today_says_so_at_once(stranger, name):
    stranger.start(name, example=True)
    assert "add-in is missing" in stranger.verdict
    assert_stopped(stranger)


def test_an_input_column_may_be_inserted_among_the_others(user):
    fill_in(user, "nodes", [AT_CLASS | {"stress_range": 50}])
    user.do("insert_column", 3)
    user.type(f"C{user.top}", "SCF")
    user.type(f"C{user.top + 1}", 1.42)
    assert user.verdict.startswith("OK.")
    assert approx(0.05) in user.do("read", f"A{user.top + 1}:V{user.top + 1}")[0]


def test_an_input_column_outside_the_inputs_stops_the_page(user):
    fill_in(user, "nodes")
    user.type(f"BA{user.top}", "SCF")
    assert_stopped(user)


def test_the_status_follows_an_edit_after_saving_and_reopening(user):
    fill_in(user, "nodes", [AT_CLASS])
    for stress, status in ((90, "exceeds"), (52, "ok")):
        user.do("open", user.saved().as_uri())
        user.do("enter", user.cell(1, "stress_range"), str(stress))
        assert user.verdict.startswith(status.upper())
        assert user.column("status", 1) == [status]


@pytest.mark.parametrize("name", ["nodes", "cracks", "residual", "tests", "defects"])
def test_without_the_add_in_an_example_reads_well_until_it_is_edited(stranger, name):
    stranger.start(name, example=True)
    page = [cell for row in stranger.do("read", "A1:Z50") for cell in row]
    assert not [cell for cell in page if cell in ("#NAME?", "#N/A", "#VALUE!")]
    assert not stranger.verdict.startswith(STOPPED) and charted(stranger)
    key = next(k for k in ("depth", "stress", "sigma_1", "fat") if k in ROWS[name][0])
    stranger.type(stranger.cell(2, key), 63)
    assert "add-in is missing" in stranger.verdict
    assert_stopped(stranger)
    assert charted(stranger) == []


def test_without_the_add_in_a_clean_template_is_filled_in_for_recalc(stranger):
    fill_in(stranger, "nodes", [AT_CLASS, AT_CLASS])
    assert "add-in is missing" in stranger.verdict
    result = recalc(stranger.saved().read_bytes())
    assert result.node_q == {"N1": approx(1 - 0.95**2)}
    assert opened(result.output).active["A3"].value.startswith("EXCEEDS.")


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", TEMPLATES)
def test_four_rows_print_on_two_pages_at_most_with_version_and_limits(user, name, language):
    need(shutil.which("pdftotext"), "pdftotext")
    fill_in(user, name, language=language)
    command = ["pdftotext", "-enc", "UTF-8", user.saved("pdf"), "-"]
    pages = subprocess.check_output(command, encoding="utf-8").split("\f")[:-1]
    template = TEMPLATES[name]
    other_sheets = len(template.more) + any(block.printed for block in template.blocks)
    assert 1 <= len(pages) - other_sheets <= 2
    assert all(f"weldlife {__version__}" in page for page in pages)
    assert template.limits.of(language)[:40] in pages[0]
    assert not [page for page in pages if "#" in page or "Err:" in page]
    assert "OK" not in pages[0].split(), "a note must not read as a verdict"


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", TEMPLATES)
def test_a_clean_template_holds_no_data_and_claims_nothing(name, language):
    book, template = opened(built(name, language)), TEMPLATES[name]
    for sheet, listing in zip(book, (template.listing, *template.more), strict=False):
        rows = sheet.iter_rows(header_row(sheet) + 1, None, 1, len(listing.inputs), True)
        assert {cell for row in rows for cell in row} == {None}
    assert book.active["A2"].value == template.source.of(language)
    assert book.active["A3"].value.startswith(("No inputs yet.", "Данных пока нет."))


def test_the_plan_says_whether_a_node_lasts_the_required_years(user):
    """The nodes have 8 and 15 years left."""
    fill_in(user, "plan", [{"node": n, "fat": 71, "years": y} for n, y in (("A", 12), ("B", 5))])
    assert user.column("lasts", 2) == ["", ""]
    user.type(user.field("required_years"), 11)
    assert user.column("lasts", 2) == ["no", "yes"]
    assert user.column("governed", 2) == ["probability"] * 2


def test_an_overdue_node_shows_its_years_with_a_minus(user):
    fill_in(user, "plan", [{"node": "A", "fat": 71, "years": 32}])
    assert user.do("shown", user.cell(1, "left")) == "-12.0"
