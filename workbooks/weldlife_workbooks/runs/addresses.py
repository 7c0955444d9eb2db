"""Apprise URLs. Any part of one may be a password, so only its number and service are shown."""

import hashlib
import logging
import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from weldlife.messages import message
from weldlife_workbooks.state.jobs import UsageError

if TYPE_CHECKING:
    from apprise import Apprise

__all__ = ["Address", "checked", "from_environment"]

VARIABLE = "WELDLIFE_NOTIFY"
_BETWEEN_URLS = re.compile(r"[\s,;]+(?=[A-Za-z0-9]+://)")
_HASH_ROUNDS = 100_000
_TITLE_MARKUP = 10
"""The characters that Apprise may put round a title that goes in the body."""


@dataclass(frozen=True)
class Address:
    number: int
    url: str = field(repr=False)

    @property
    def service(self) -> str:
        """Such as `mailtos`."""
        return self.url.partition("://")[0]

    def key(self) -> str:
        """Its name in the run state. The hash is a slow one, as for any password."""
        url = self.url.encode("utf-8", "replace")
        return hashlib.pbkdf2_hmac("sha256", url, b"weldlife alerts", _HASH_ROUNDS).hex()[:16]

    def room_beside(self, title: str) -> Callable[[str], bool]:
        """A test of whether a body, in the service's markup, fits the service's limits."""
        from apprise.conversion import convert_between

        with _unlogged():
            service = _sender(self.url)[0]
        markup = service.resolve_format("text")
        in_body = service.title_maxlen <= 0 or service.overflow_amalgamate_title
        in_bytes = getattr(service, "maxlen_in_bytes", False)
        room = service.body_maxlen - getattr(service, "body_reserved", 0)

        def fits(body: str) -> bool:
            text = f"{title}\n{body}" if in_body else body
            if 0 < service.body_max_line_count <= text.count("\n"):
                return False
            sent = convert_between("text", markup, text)
            size = len(sent.encode() if in_bytes else sent)
            return service.body_maxlen <= 0 or size + _TITLE_MARKUP * in_body <= room

        return fits

    def send(self, title: str, body: str) -> bool:
        """Whether it was delivered. Apprise escapes the text for a service that reads markup."""
        with _unlogged():
            try:
                sender = _sender(self.url)
                return bool(sender.notify(body, title, "warning", body_format="text"))
            except Exception:  # its words may quote the URL
                return False


def checked(texts: Iterable[str]) -> list[Address]:
    """The addresses in some texts, each of which may have several. Nothing is sent."""
    urls = (url for text in texts for url in _BETWEEN_URLS.split(text.strip()))
    addresses = [Address(number, url) for number, url in enumerate(dict.fromkeys(urls), 1)]
    for address in addresses:
        if not _is_usable(address.url):
            raise UsageError(
                message(
                    "alert-bad-url",
                    "URL {number} of --notify or {variable} is not one that Apprise can use. "
                    "It is not shown, because it may hold a password. An example: {example}",
                    number=address.number,
                    variable=VARIABLE,
                    example="mailtos://user:password@example.com?to=inspector@example.com",
                )
            )
    return addresses


def from_environment() -> list[Address]:
    text = os.environ.get(VARIABLE, "").strip()
    return checked([text]) if text else []


def hand_down(addresses: list[Address]) -> None:
    """To the processes that this one starts. Prefect would store a parameter, but not this."""
    os.environ[VARIABLE] = "\n".join(address.url for address in addresses)


def _is_usable(url: str) -> bool:
    if not re.fullmatch(r"[A-Za-z0-9]+://.*", url):
        return False
    with _unlogged():
        try:
            return len(_sender(url)) == 1
        except Exception:  # its words may quote the URL
            return False


def _sender(url: str) -> "Apprise":
    from apprise import Apprise, AppriseAsset

    return Apprise([url], asset=AppriseAsset(async_mode=False))


@contextmanager
def _unlogged() -> Iterator[None]:
    """Apprise and the libraries below it log URLs, in which they do not know every secret."""
    before = logging.root.manager.disable
    logging.disable(logging.CRITICAL)
    try:
        yield
    finally:
        logging.disable(before)
