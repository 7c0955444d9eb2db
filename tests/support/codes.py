"""The codes of messages, so that a test does not depend on their wording."""

from contextlib import contextmanager

import pytest

from weldlife.messages import Message
from weldlife.validity import MethodWarning
from weldlife_udfs.catalogue import CATALOGUE
from weldlife_udfs.evaluation import evaluate


def codes_in(*texts):
    """The codes of messages, and of the messages inside them."""
    codes = set()
    for text in texts:
        if isinstance(text, Message):
            codes |= {text.code} | codes_in(*text.parameters.values())
        elif isinstance(text, tuple):
            codes |= codes_in(*text)
    return codes


def why_codes(name, *values):
    """The codes of what WELD_WHY says about a call: its errors, or else its cautions."""
    function = CATALOGUE[name]
    outcome = evaluate(function, (*values, *[None] * (len(function.arguments) - len(values))))
    return codes_in(*(each.message for each in outcome.faults.values() or outcome.cautions))


@contextmanager
def raises_code(kind, code):
    with pytest.raises(kind) as refusal:
        yield
    assert code in codes_in(*refusal.value.args)


@contextmanager
def warns_code(code):
    with pytest.warns(MethodWarning) as warnings:
        yield
    assert code in codes_in(*(warning.message.args[0] for warning in warnings))
