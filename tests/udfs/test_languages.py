import pickle
import re

import pytest
from pytest import approx

import weldlife_udfs as w
from weldlife.messages import error_message, worded
from weldlife.validity import MethodError, positive
from weldlife_udfs import reference, words
from weldlife_udfs.catalogue import CATALOGUE, WHY_LANGUAGES
from weldlife_udfs.declaration import LANGUAGE

LEVELS = ([160, 140, 120, 100], [67393, 147570, 289109, 1014613])
METHODS = [name for name, function in CATALOGUE.items() if not function.variadic]
HOSTILE = (None, "ъ", "#N/A", 0, -1, 0.003, 7e8, [[1, 2], [3, 4]])
NAMES = {"Kfc", "Kth", "min", "max", "AICc", "lgN", "ksi", "air", "free", "shear"}


def english_in(text, function):
    """Latin words, other than symbols and the names and keywords that a user types."""
    typed = set(NAMES)
    for argument in function.arguments:
        typed |= {argument.name, *(argument.choices.words if argument.choices else ())}
    found = re.findall(r"[A-Za-z][A-Za-z_0-9-]{2,}", text)
    return [word for word in found if word not in typed and not word.isupper()]


@pytest.mark.parametrize("word", ["по трём уровням", "ПО ТРЕМ  УРОВНЯМ", "Three level"])
def test_a_keyword_may_be_given_in_any_language_and_spelling(word):
    found = w.WELD_GATTS_FIT(*LEVELS, method=word)
    assert found == w.WELD_GATTS_FIT(*LEVELS, method="three-level")
    assert found != w.WELD_GATTS_FIT(*LEVELS)


def test_russian_words_choose_the_node_method_and_the_damage_curve():
    assert w.WELD_QV_NODE(0.2, 3, "Точный") == approx(1 - 0.8**3)
    assert w.WELD_QV_NODE(0.2, 3, "по статье") == approx(0.4511884)  # 1 − exp(−0.6)
    assert w.WELD_QV_NODE(0.2, 3, "наугад") == "#NUM!"
    assert w.WELD_DAMAGE(20, 1e7, 71, "Еврокод") == 0  # below its cut-off
    assert w.WELD_DAMAGE(20, 1e7, 71, "МИС") > 0


def test_only_a_run_out_argument_takes_words_for_the_end_of_a_test():
    stress, cycles = [*LEVELS[0], 90], [*LEVELS[1], 3.3e6]
    marks = ["нет", "ЛОЖЬ", "разрушен", None, "Не разрушен"]
    assert w.WELD_GATTS_FIT(stress, cycles, runouts=marks) == w.WELD_GATTS_FIT(*LEVELS)
    assert w.WELD_QV_JOINT(70, 2e6, 71, 0.1, stress_relieved="run-out") == "#VALUE!"
    assert (words.mark("Истина"), words.mark("-")) == (True, None)


def test_why_answers_in_russian_with_decimal_commas():
    assert w.WELD_WHY_RU("WELD_QV", 60, 30, 2e6, 0.5) == (
        "#NUM! — FAT должен быть от 36 до 180,7 МПа."
    )
    assert WHY_LANGUAGES.items() >= {"WELD_WHY": "en", "WELD_WHY_RU": "ru"}.items()


def test_a_table_is_worded_in_the_language_asked_for():
    english, russian = w.WELD_SN_COMPARE(*LEVELS), w.WELD_SN_COMPARE(*LEVELS, language="RU")
    assert (english[0][0], russian[0][0]) == ("Curve", "Кривая")
    assert "степенная" in [row[0] for row in russian]
    assert [row[1:6] for row in english[1:]] == [row[1:6] for row in russian[1:]]
    assert w.WELD_SN_COMPARE(*LEVELS, language="xx") == "#NUM!"


def test_an_error_keeps_its_message_between_processes():
    with pytest.raises(MethodError) as caught:
        positive([2, -1], "b", "B")
    error = pickle.loads(pickle.dumps(caught.value))
    assert error_message(error).of("ru") == "B: нужно число больше нуля"
    assert (error.argument, error.index) == ("b", 1)


@pytest.mark.parametrize("name", METHODS)
def test_no_bad_input_is_explained_in_english(name):
    function = CATALOGUE[name]
    example = [*function.example, *[None] * (len(function.arguments) - len(function.example))]
    for index in range(len(example)):
        for cell in HOSTILE:
            answer = w.WELD_WHY_RU(name, *example[:index], cell, *example[index + 1 :])
            assert not english_in(str(answer), function), answer


@pytest.mark.parametrize("name", CATALOGUE)
def test_russian_help_is_whole_and_fits_the_wizard(name):
    function = CATALOGUE[name]
    for text in (function.help, *(argument.help for argument in function.arguments)):
        russian = worded(text, "ru")
        assert len(russian) <= 255
        assert not english_in(russian, function), russian


@pytest.mark.parametrize("name", [n for n in METHODS if LANGUAGE in CATALOGUE[n].arguments])
def test_a_russian_table_has_no_english_label(name):
    rows = reference.example_result(CATALOGUE[name], "ru")
    assert len(rows) > 1
    labels = [cell for row in rows for cell in row if isinstance(cell, str)]
    assert not english_in(" ".join(labels), CATALOGUE[name])


def test_the_reference_page_is_worded_in_russian():
    page = reference.as_html("ru")
    assert "<h2>Остаточные напряжения</h2>" in page
    assert "<td>74,37</td>" in page
