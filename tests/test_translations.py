"""Every message is translated, and a language needs only its catalogue."""

import ast
import gettext
import io
import pickle
import re
import shutil
import subprocess
from datetime import date
from string import Formatter

import pytest

import translations
from support.books import JOINTS, opened, recalc
from support.data import ROOT, need
from weldlife import messages
from weldlife.messages import joined, languages, message, verbatim
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.report import page

OTHERS = languages()[1:]


@pytest.fixture(scope="module")
def source():
    return [entry for entry in translations.extracted() if entry.id]


def fields(text):
    """A translation may group a number's digits."""
    parts = Formatter().parse(text)
    return {(name, form.lstrip(",")) for _, name, form, _ in parts if name is not None}


@pytest.mark.parametrize("language", OTHERS)
def test_every_message_is_translated_with_its_fields(source, language):
    """If not: python run.py translations, then fill in the .po file, and run that again."""
    catalogue, faulty = translations.read(language), []
    for entry in source:
        found = catalogue.get(entry.id, entry.context)
        forms = translations.texts(found.string) if found and not found.fuzzy else [""]
        wanted = fields(translations.texts(entry.id)[-1])
        if not all(form and fields(form) == wanted for form in forms):
            faulty.append(entry.context)
    assert faulty == [] and len(catalogue) == len(source) > 1000


@pytest.mark.parametrize("language", OTHERS)
def test_the_compiled_catalogue_is_in_step(language):
    def entries(data):
        return {k: v for k, v in gettext.GNUTranslations(io.BytesIO(data))._catalog.items() if k}

    stored = translations.source_of(language).with_suffix(".mo").read_bytes()
    assert entries(stored) == entries(translations.compiled(translations.read(language)))


def test_a_code_names_one_message_and_gettext_finds_every_call(source):
    codes = [entry.context for entry in source]
    assert len(set(codes)) == len(codes)
    missed = []
    for path in (p for folder in translations.FOLDERS for p in (ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in translations.KEYWORDS:
                code = getattr(node.args[0], "value", None)
                if code not in codes:
                    missed.append(f"{path.name}:{node.lineno}")
    assert missed == []


def test_a_message_keeps_its_identity_and_words_its_parameters():
    inner = message("cells-and-more", "{cells} and {count} more", cells="A1", count=3)
    whole = verbatim(
        "{text}, {size:,.1f}, {day}",
        text=joined([inner, "own. text"]),
        size=12345.67,
        day=date(2027, 3, 9),
    )
    again = pickle.loads(pickle.dumps(whole))
    assert again == "A1 and 3 more; own. text, 12,345.7, 2027-03-09"
    assert again.of("ru") == "A1 и ещё 3; own. text, 12\u00a0345,7, 09.03.2027"
    assert (inner.code, inner.parameters) == ("cells-and-more", {"cells": "A1", "count": 3})


@pytest.mark.parametrize(("count", "word"), [(1, "узел"), (3, "узла"), (11, "узлов"), (21, "узел")])
def test_plurals_follow_the_language(count, word):
    assert page.plural("tile-nodes", "node", "nodes", count).of("ru") == word


@pytest.fixture
def german(tmp_path, monkeypatch):
    """Writes a catalogue from (code, English, German), in a copy of the folder."""

    def forget():
        for cached in (languages, messages._catalogue, messages._marks):
            cached.cache_clear()

    def write(*entries):
        catalogue = translations.read("de")
        for code, english, text in entries:
            catalogue.add(english, text, context=code)
        translations.write(catalogue, translations.source_of("de"))
        forget()

    shutil.copytree(messages.CATALOGUES, tmp_path / "locale")
    for module in (messages, translations):
        monkeypatch.setattr(module, "CATALOGUES", tmp_path / "locale")
    yield write
    forget()


def test_a_new_language_needs_no_code(german):
    german(
        ("sheet-nodes-results", "Nodes results", "Knoten"), ("status-exceeds", "exceeds", "zu hoch")
    )
    result = recalc(JOINTS, settings=Settings(language="de"))
    assert [row["Status"] for row in result["Knoten"]] == ["zu hoch", "ok"]
    assert "Knoten" not in opened(recalc(result.output).output)


@pytest.mark.parametrize("typo", ["{tag:02}", "{day", "{}", "{day:0z2}", "{day.x}", "{day[0]}"])
def test_a_faulty_field_leaves_only_its_own_message_in_english(german, typo):
    german(
        ("notation-date", "{year:04}-{month:02}-{day:02}", typo),
        ("report-as-of", "Judged as of {day}.", "Stand {day}."),
    )
    text = message("report-as-of", "Judged as of {day}.", day=date(2027, 3, 9))
    assert text.of("de") == "Stand 2027-03-09."
    assert recalc(JOINTS, settings=Settings(language="de")).problems == []


def checked_by_msgfmt(language, folder):
    need(shutil.which("msgfmt"), "msgfmt of GNU gettext")
    command = ["msgfmt", "-c", "-o", folder / "checked.mo", translations.source_of(language)]
    done = subprocess.run(command, capture_output=True, check=False)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("language", OTHERS)
def test_msgfmt_accepts_the_catalogue(language, tmp_path):
    checked_by_msgfmt(language, tmp_path)


def test_one_command_starts_a_language(german, source, tmp_path):
    translations.main(["de"])
    started = [entry for entry in translations.read("de") if entry.id]
    assert {entry.context for entry in started} == {entry.context for entry in source}
    assert not any(text for entry in started for text in translations.texts(entry.string))
    checked_by_msgfmt("de", tmp_path)


def test_russian_never_calls_the_start_of_a_crack_a_failure():
    russian = translations.read("ru")
    failure = re.compile("(?<!статьи о в)ероятност. отказа")  # a paper keeps its subject
    assert [entry.context for entry in russian if failure.search(str(entry.string))] == []
