"""Fill the Jinja2 templates of `pages/`. They escape all text, and word every message."""

import re
from functools import cache, partial
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from weldlife.messages import message, plural, worded

PAGES = Path(__file__).with_name("pages")
_LONGEST_TEXT = 400


def rendered(page: str, language: str, **values: Any) -> bytes:
    html = _environment(language).get_template(page).render(language=language, **values)
    return re.sub(r"[\x00-\x08\x0b-\x1f]", "\ufffd", html).encode("utf-8", "replace")


def clipped(text: str, length: int = _LONGEST_TEXT) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


@cache
def _environment(language: str) -> Environment:
    environment = Environment(
        loader=FileSystemLoader(PAGES),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=partial(worded, language=language),
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {"message": message, "plural": plural}
    environment.filters["clipped"] = clipped
    return environment
