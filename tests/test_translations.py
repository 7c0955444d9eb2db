"""Every message is translated, and a language needs only its catalogue."""

import ast
import gettext
import io
import pickle
import shutil
from datetime import date
from string import Formatter

import pytest

import translations
from support.books import JOINTS, opened, recalc
from support.data import ROOT
from weldlife import messages
from weldlife.messages import joined, languages, message, verbatim
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.report import page

OTHERS = languages()[1:]


@pytest.fixture(scope="module")
def source():
    return [entry for entry in translations.extracted() if entry.id]


def fields(text):
    return {(name, form) for _, name, form, _ in Formatter().parse(text) if name is not None}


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


def test_a_new_language_needs_no_code(tmp_path, monkeypatch):
    shutil.copytree(messages.CATALOGUES, tmp_path / "locale")
    for module in (messages, translations):
        monkeypatch.setattr(module, "CATALOGUES", tmp_path / "locale")
    catalogue = translations.read("de")
    catalogue.add("Nodes results", "Knoten", context="sheet-nodes-results")
    catalogue.add("exceeds", "zu hoch", context="status-exceeds")
    translations.write(catalogue, translations.source_of("de"))
    languages.cache_clear()
    try:
        result = recalc(JOINTS, settings=Settings(language="de"))
        assert [row["Status"] for row in result["Knoten"]] == ["zu hoch", "ok"]
        assert "Knoten" not in opened(recalc(result.output).output)
    finally:
        monkeypatch.undo()
        languages.cache_clear()
