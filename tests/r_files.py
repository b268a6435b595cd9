"""Writes R's files from Python values, as R Internals section 1.8 lays them out. R 4 loads what this writes."""

import gzip
import struct
from dataclasses import dataclass, field

import numpy as np

NULL = struct.pack(">i", 254)


def ints(*numbers):
    return struct.pack(f">{len(numbers)}i", *numbers)


@dataclass
class R:
    """A value with attributes. Without a value it is an S4 object."""

    value: object = None
    attributes: dict = field(default_factory=dict)


@dataclass
class Coded:
    """Bytes that are written as they are."""

    content: bytes


def _text(text):
    if isinstance(text, bytes):  # in the code page that R ran in
        return ints(9, len(text)) + text
    return ints(9 | 8 << 12, len(text.encode())) + text.encode()


def pairs(by_name):
    links = [ints(2 | 1 << 10, 1) + _text(name) + coded(value) for name, value in by_name.items()]
    return b"".join(links) + NULL


def coded(value, attributes=None):
    """A dict is a named list, and a tuple a vector of text."""
    attributes = dict(attributes or {})
    if isinstance(value, Coded):
        return value.content
    if isinstance(value, R):
        return coded(value.value, value.attributes)
    if isinstance(value, dict):
        return coded(list(value.values()), {"names": tuple(value), **attributes})
    if value is None:
        kind, body = 25 | 1 << 16, b""
    elif isinstance(value, list):
        kind, body = 19, ints(len(value)) + b"".join(map(coded, value))
    elif isinstance(value, str | bytes | tuple):
        texts = value if isinstance(value, tuple) else (value,)
        kind, body = 16, ints(len(texts)) + b"".join(map(_text, texts))
    else:
        numbers = np.asarray(value)
        if numbers.ndim > 1:
            attributes = {"dim": np.array(numbers.shape), **attributes}
        kind, layout = (13, ">i4") if numbers.dtype.kind == "i" else (14, ">f8")
        body = ints(numbers.size) + numbers.astype(layout).tobytes(order="F")
    flags = kind | bool(attributes) << 9 | ("class" in attributes) << 8
    return ints(flags) + body + (pairs(attributes) if attributes else b"")


def header(code_page=None):
    if code_page is None:
        return b"X\n" + ints(2, 0x40400, 0x20300)
    return b"X\n" + ints(3, 0x40400, 0x30500, len(code_page)) + code_page.encode()


def save(path, objects, compress=gzip.compress):
    path.write_bytes(compress(b"RDX2\n" + header() + pairs(objects)))
    return path


def save_rds(path, value, code_page=None):
    path.write_bytes(gzip.compress(header(code_page) + coded(value)))
    return path


def compact_sequence(length, start=1, step=1):
    names = ints(2, 1) + _text("compact_intseq") + ints(2, 1) + _text("base") + ints(2) + coded(13) + NULL
    return Coded(ints(238) + names + coded(np.array([length, start, step], dtype=float)) + NULL)


def labels(values):
    return tuple(map(str, values))


def quant(values, years, ages, units="NA", first="age"):
    """`values` are `(year, age)`, and then any of unit, season, area and iteration."""
    values = np.asarray(values, dtype=float)
    values = np.swapaxes(values.reshape(values.shape + (1,) * (6 - values.ndim)), 0, 1)
    names = {first: labels(ages), "year": labels(years)}
    for name, length in zip(("unit", "season", "area", "iter"), values.shape[2:], strict=True):
        names[name] = labels(range(1, length + 1))
    return R(values, {"dimnames": names, "units": units, "class": "FLQuant"})


def flr(class_name, slots, limits, name=""):
    limits = R(np.array(list(limits.values()), dtype=float), {"names": tuple(limits)})
    return R(None, {**slots, "name": name, "range": limits, "class": class_name})
