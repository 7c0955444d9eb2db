"""How people name the details of the catalogue."""

from weldlife.details.catalogue import DETAILS
from weldlife.messages import in_every_language
from weldlife_udfs.words import Choices

_PUNCTUATION = str.maketrans("", "", ",:.")


class _Names(Choices):
    def keyword(self, text: str) -> str | None:
        """A name may lack its punctuation."""
        return super().keyword(text) or super().keyword(text.translate(_PUNCTUATION))


DETAIL_NAMES = _Names(
    {key: detail.name for key, detail in DETAILS.items()},
    {
        key: [name.translate(_PUNCTUATION) for name in in_every_language(detail.name)]
        for key, detail in DETAILS.items()
    },
)
