"""The bytes of a zip. ISA-L is several times as fast as zlib, and `zipfile` has no way to use
it. The fields are those of PKWARE's APPNOTE, section 4.3."""

import struct
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from typing import BinaryIO

from isal import isal_zlib

_VERSION = 20
_NAME_IN_UTF8 = 1 << 11
_FIRST_OF_1980 = 1 << 5 | 1
_FASTEST_GOOD_LEVEL = 1
_OWN_HEADER = b"PK\x03\x04"
_SHARED = struct.Struct("<5H3L2H")
"""What an entry's own header has in common with its line in the directory."""
_ONLY_IN_DIRECTORY = struct.Struct("<3H2L")
_END = struct.Struct("<4H2LH")


def read_entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, data: bytes) -> bytes:
    """`data` is the whole zip. Whatever is unusual or damaged is left to `zipfile`. Asking for the
    declared size stops a part that lies about it."""
    if entry.compress_type == zipfile.ZIP_DEFLATED:
        with suppress(struct.error, isal_zlib.error):  # type: ignore[arg-type]
            header = entry.header_offset + len(_OWN_HEADER)
            *_, name_length, extra_length = _SHARED.unpack_from(data, header)
            start = header + _SHARED.size + name_length + extra_length
            packed = memoryview(data)[start : start + entry.compress_size]
            reader = isal_zlib.decompressobj(-isal_zlib.MAX_WBITS)
            found = reader.decompress(packed, entry.file_size + 1)
            if (len(found), isal_zlib.crc32(found)) == (entry.file_size, entry.CRC):
                return found
    with archive.open(entry) as part:
        return part.read(entry.file_size + 1)


def write_zip(parts: Mapping[str, bytes], file: BinaryIO, compress: bool) -> None:
    """Up to 65,535 parts and 4 GB. Beyond that, `struct` refuses the numbers."""
    directory, offset = bytearray(), 0
    method = zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
    for name, data in parts.items():
        packed = data
        if compress:
            packed = isal_zlib.compress(data, _FASTEST_GOOD_LEVEL, -isal_zlib.MAX_WBITS)
        spelt, flags = name.encode(), 0 if name.isascii() else _NAME_IN_UTF8
        content = isal_zlib.crc32(data), len(packed), len(data)
        shared = _SHARED.pack(_VERSION, flags, method, 0, _FIRST_OF_1980, *content, len(spelt), 0)
        directory += b"PK\x01\x02" + struct.pack("<H", _VERSION) + shared
        directory += _ONLY_IN_DIRECTORY.pack(0, 0, 0, 0, offset) + spelt
        offset += file.write(_OWN_HEADER + shared + spelt) + file.write(packed)
    file.write(directory)
    file.write(b"PK\x05\x06" + _END.pack(0, 0, len(parts), len(parts), len(directory), offset, 0))
