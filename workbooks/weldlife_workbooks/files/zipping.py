"""Write a zip. ISA-L compresses and checks several times as fast as zlib, and `zipfile` has no way
to use it. The fields are those of PKWARE's APPNOTE, section 4.3."""

import struct
import zipfile
from collections.abc import Mapping
from typing import BinaryIO

from isal import isal_zlib

_VERSION = 20
_NAME_IN_UTF8 = 1 << 11
_FIRST_OF_1980 = 1 << 5 | 1
_FASTEST_GOOD_LEVEL = 1
_SHARED = struct.Struct("<5H3L2H")
"""What an entry's own header has in common with its line in the directory."""
_ONLY_IN_DIRECTORY = struct.Struct("<3H2L")
_END = struct.Struct("<4H2LH")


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
        offset += file.write(b"PK\x03\x04" + shared + spelt) + file.write(packed)
    file.write(directory)
    file.write(b"PK\x05\x06" + _END.pack(0, 0, len(parts), len(parts), len(directory), offset, 0))
