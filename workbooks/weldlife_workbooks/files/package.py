"""The zip of an Office file, held as its parts. A part that nobody replaces keeps its bytes."""

import io
import posixpath
import re
import zipfile
import zlib
from dataclasses import dataclass
from functools import lru_cache
from html import unescape
from typing import BinaryIO
from urllib.parse import unquote

from weldlife.messages import message
from weldlife_workbooks.files.problems import (
    MAX_UNPACKED_BYTES,
    CutOffError,
    ProtectedError,
    WorkbookError,
)
from weldlife_workbooks.files.zipping import read_entry, write_zip

CONTENT_TYPES = "[Content_Types].xml"
PREFIX = r"(?:[\w.-]+:)?"
# Within a tag: anything up to its end, where a quoted value may hold a ">".
IN_TAG = r"""(?:[^>"']|"[^"]*"|'[^']*')*?"""
_SMALL_PART = 30_000
_NO_LINKS = '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'
_ATTRIBUTE = re.compile(r"""([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")


def attributes(tag: str) -> dict[str, str]:
    """A tag's attributes by their local names."""
    return {
        name.rpartition(":")[2]: unescape(double or single)
        for name, double, single in _ATTRIBUTE.findall(tag)
        if not name.startswith("xmlns")
    }


def elements(xml: str, name: str) -> list[re.Match[str]]:
    """The elements of a local name that does not nest: group 1 is the attributes, 2 the content.

    Parts are searched and spliced as text, never parsed and written anew: that keeps every
    namespace declaration and unknown extension as it was.
    """
    search = _remembered_elements if len(xml) < _SMALL_PART else _elements
    return list(search(xml, name))


def _elements(xml: str, name: str) -> tuple[re.Match[str], ...]:
    pattern = rf"<{PREFIX}{name}(?=[\s/>])({IN_TAG})(?:/>|>(.*?)</{PREFIX}{name}\s*>)"
    return tuple(re.finditer(pattern, xml, re.DOTALL))


# The workbooks of one fleet mostly have the same small parts.
_remembered_elements = lru_cache(maxsize=256)(_elements)


@lru_cache(maxsize=32)
def _links(xml: str) -> list[dict[str, str]]:
    """The same few lists of relationships are read again and again."""
    return [attributes(match[1]) for match in elements(xml, "Relationship")]


def prefix_of(element: str) -> str:
    """The namespace prefix of an element, with its colon."""
    match = re.match(rf"<({PREFIX})", element)
    return match[1] if match else ""


def append_child(xml: str, parent: str, child: str) -> str:
    """Add `child`, written without a namespace prefix, as the last within the first `parent`."""
    found = elements(xml, parent)
    if not found:
        raise WorkbookError(
            message(
                "file-lacks-element",
                "the file is damaged: a part lacks its <{parent}>",
                parent=parent,
            )
        )
    match = found[0]
    prefix = prefix_of(match[0])
    child = re.sub(r"<(/?)", rf"<\1{prefix}", child)
    whole = f"<{prefix}{parent}{match[1]}>{match[2] or ''}{child}</{prefix}{parent}>"
    return xml[: match.start()] + whole + xml[match.end() :]


@dataclass(frozen=True)
class Relationship:
    id: str
    type: str
    part: str

    @property
    def kind(self) -> str:
        return self.type.rpartition("/")[2]


class Package:
    def __init__(self, parts: dict[str, bytes]) -> None:
        self.parts = parts

    @classmethod
    def unzip(cls, data: bytes) -> "Package":
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                entries = archive.infolist()
                if any(entry.flag_bits & 1 for entry in entries):
                    raise ProtectedError
                if sum(entry.file_size for entry in entries) > MAX_UNPACKED_BYTES:
                    limit = MAX_UNPACKED_BYTES >> 20
                    raise WorkbookError(
                        message(
                            "file-unpacks-too-large",
                            "the file unpacks to more than the limit of {limit} MB",
                            limit=limit,
                        )
                    )
                parts = {}
                for entry in entries:
                    parts[entry.filename.replace("\\", "/")] = read_entry(archive, entry, data)
        except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError):
            raise CutOffError from None
        return cls(parts)

    def zip(self, file: BinaryIO, compress: bool = True) -> None:
        write_zip(self.parts, file, compress)

    def as_bytes(self, compress: bool = True) -> bytes:
        file = io.BytesIO()
        self.zip(file, compress)
        return file.getvalue()

    def find(self, name: str) -> str | None:
        """A part's stored name. Part names ignore case."""
        if name in self.parts:
            return name
        return next((part for part in self.parts if part.lower() == name.lower()), None)

    def xml(self, name: str) -> bytes:
        """An XML part in UTF-8, refused if it could declare entities."""
        stored = self.find(name)
        if stored is None:
            raise WorkbookError(
                message(
                    "file-lacks-part", "the file is damaged: it lacks the part {name}", name=name
                )
            )
        data = self.parts[stored]
        if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
            data = re.sub(r"(?i)utf-16", "UTF-8", data.decode("utf-16"), count=1).encode()
        if b"!" in data and b"<!DOCTYPE" in data:  # one byte is found far sooner
            raise WorkbookError(
                message(
                    "file-doctype",
                    "the part {name} declares a DOCTYPE or XML entities: not read",
                    name=name,
                )
            )
        return data

    def text(self, name: str) -> str:
        return self.xml(name).decode("utf-8", "surrogateescape")

    def put(self, name: str, text: str | bytes) -> None:
        data = text.encode("utf-8", "surrogateescape") if isinstance(text, str) else text
        self.parts[self.find(name) or name] = data

    def relationships(self, source: str) -> list[Relationship]:
        """The links from a part to others; from the package itself if `source` is empty."""
        if not self.find(relationships_part(source)):
            return []
        found = []
        for link in _links(self.text(relationships_part(source))):
            target = link.get("Target", "")
            if link.get("TargetMode") != "External":
                path = _resolved(source, target)
                target = self.find(path) or unquote(path)
            found.append(Relationship(link.get("Id", ""), link.get("Type", ""), target))
        return found

    def add(
        self, source: str, part: str, link_type: str, content_type: str, text: str | bytes
    ) -> str:
        """Add a part, linked from `source`, and return the link's id."""
        taken = {link.id for link in self.relationships(source)}
        link_id = next(f"rId{n}" for n in range(1, len(taken) + 2) if f"rId{n}" not in taken)
        target = posixpath.relpath("/" + part, "/" + posixpath.dirname(source))
        link = f'<Relationship Id="{link_id}" Type="{link_type}" Target="{target}"/>'
        links = relationships_part(source)
        listed = self.text(links) if self.find(links) else _NO_LINKS
        self.put(links, append_child(listed, "Relationships", link))
        override = f'<Override PartName="/{part}" ContentType="{content_type}"/>'
        self.put(CONTENT_TYPES, append_child(self.text(CONTENT_TYPES), "Types", override))
        self.put(part, text)
        return link_id

    def remove(self, source: str, link: Relationship) -> None:
        """Drop a part with its link from `source` and its content type."""
        self.unlink(source, link)
        self._cut(CONTENT_TYPES, "Override", "PartName", f"/{link.part}")
        for part in (link.part, relationships_part(link.part)):
            self.parts.pop(self.find(part) or part, None)

    def release(self, source: str, link: Relationship) -> None:
        """Drop a link, and every part that only this link leads to."""
        if not self.find(link.part) or self._links_to(link.part) > 1:
            self.unlink(source, link)
            return
        for onward in self.relationships(link.part):
            self.release(link.part, onward)
        self.remove(source, link)

    def unlink(self, source: str, link: Relationship) -> None:
        self._cut(relationships_part(source), "Relationship", "Id", link.id)

    def is_free(self, part: str) -> bool:
        """Whether a new part may have this name. Other programs leave traces of lost parts."""
        declared = f"/{part}".lower().encode() in self.xml(CONTENT_TYPES).lower()
        return not (declared or self.find(part) or self.find(relationships_part(part)))

    def _links_to(self, part: str) -> int:
        lists = (posixpath.split(name) for name in self.parts if name.endswith(".rels"))
        sources = (
            posixpath.join(posixpath.dirname(folder), name.removesuffix(".rels"))
            for folder, name in lists
        )
        return sum(link.part == part for source in sources for link in self.relationships(source))

    def _cut(self, holder: str, element: str, key: str, value: str) -> None:
        xml = self.text(holder)
        for match in elements(xml, element):
            if attributes(match[1]).get(key, "").lower() == value.lower():
                self.put(holder, xml[: match.start()] + xml[match.end() :])


@lru_cache(maxsize=256)
def _resolved(source: str, target: str) -> str:
    return posixpath.normpath(posixpath.join("/", posixpath.dirname(source), target)).lstrip("/")


@lru_cache(maxsize=256)
def relationships_part(source: str) -> str:
    folder, name = posixpath.split(source)
    return posixpath.join(folder, "_rels", f"{name}.rels")
