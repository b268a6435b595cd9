"""Tells a file saved by R, and undoes its compression within the limit of size."""

import bz2
import gzip
import io
import lzma
import re
import zlib
from pathlib import Path

from yearclass.inputs.formats.workbooks import MAX_UNPACKED_BYTES

_SUFFIXES = (".rdata", ".rda", ".rds")
_XZ_MEMORY = 100_000_000  # R's strongest setting needs 65 MB
# `save` writes the first line and `saveRDS` does not. Then come the kind of coding, and its version.
HEADER = re.compile(rb"(?P<workspace>RD[XAB][23]\r?\n)?(?P<coding>X\n(?=\0\0\0[\2\3])|B\n(?=[\0\2\3]\0\0)|A\r?\n)")


class PastLimitError(Exception):
    """Its text is the limit."""


def is_r_file(content: bytes, path: Path) -> bool:
    if path.suffix.lower() in _SUFFIXES:
        return True
    try:
        header = HEADER.match(_start(content, 16))
    except ValueError:
        return False
    return header is not None and bool(header["workspace"] or not header["coding"].startswith(b"A"))


def unpacked(content: bytes) -> bytes:
    """Raises ValueError if the compression is damaged."""
    plain = _start(content, MAX_UNPACKED_BYTES + 1)
    if len(plain) > MAX_UNPACKED_BYTES:
        raise PastLimitError(f"{MAX_UNPACKED_BYTES / 1e6:g} MB when unpacked")
    return plain


def _start(content: bytes, size: int) -> bytes:
    try:
        if content.startswith(b"\x1f\x8b"):
            return gzip.GzipFile(fileobj=io.BytesIO(content)).read(size)
        if content.startswith(b"BZh"):
            return bz2.BZ2File(io.BytesIO(content)).read(size)
        if content.startswith(b"\xfd7zXZ\0"):
            return lzma.LZMADecompressor(memlimit=_XZ_MEMORY).decompress(content, size)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise ValueError("damaged compression") from error
    return content[:size]
