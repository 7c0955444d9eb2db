"""Checks that a refusal reaches a Russian reader whole."""

import pickle
import re
from contextlib import contextmanager

import pytest

from weldlife.messages import error_message, worded

# What a user wrote, and what another library said, stay as they are.
_FOREIGN = re.compile(r"«.*?»|\(технические сведения: .*\)")
_TWO_ENGLISH_WORDS = re.compile(r"\b[a-z]{2,} [a-z]{2,}\b")


def assert_russian(text):
    russian = worded(pickle.loads(pickle.dumps(text)), "ru")
    own = _FOREIGN.sub("", russian).replace("--unit ", "")
    assert re.search("[а-я]{3}", own), russian
    assert not _TWO_ENGLISH_WORDS.search(own), russian


@contextmanager
def refused(kind, match=None):
    """As `pytest.raises`; the error must also read in Russian after crossing to another process."""
    with pytest.raises(kind, match=match) as refusal:
        yield refusal
    assert_russian(error_message(pickle.loads(pickle.dumps(refusal.value))))
