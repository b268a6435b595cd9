"""The parser of the package `rdata`, held to our limits, and taught to step over the code that a fit holds.

R Internals, section 1.8, describes the format. Only the parser is used: it builds a tree, and calls nothing in it.
"""

import warnings
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray
from rdata.parser._ascii import ParserASCII
from rdata.parser._binary import ParserBinary
from rdata.parser._parser import (
    DEFAULT_ALTREP_MAP,
    Parser,
    RData,
    RObject,
    RObjectInfo,
    RObjectType,
    get_altrep_name,
    parse_r_object_info,
)
from rdata.parser._xdr import ParserXDR

from yearclass.inputs.formats.r_data.unpacking import PastLimitError
from yearclass.inputs.formats.workbooks import MAX_CELLS

MAX_OBJECTS = 500_000
MAX_DEPTH = 150

_PAIRS = {2, 3, 5, 6, 17}  # a pairlist, a function, a promise, a call and `...`
_EMPTY = {250, 252}  # the base namespace, and the mark of no value
_NAMED_ELSEWHERE = {247, 248}  # a persistent object, and a package
_WEAK_REFERENCE, _RAW = 23, 24
_CODE, _REPEAT, _REPEATED = 21, 243, 244
_CALLS_IN_CODE = {2: False, 6: False, 239: True, 240: True}  # whether each has attributes
_HAS_ATTRIBUTES = 1 << 9

References = list[RObject] | None


def parse(coding: bytes, body: bytes) -> RData:
    """Raises ValueError if `body` is damaged."""
    kinds: dict[bytes, type[_Portable | _Native | _Text]] = {b"X": _Portable, b"B": _Native, b"A": _Text}
    kind = kinds[coding[:1]]
    try:
        with warnings.catch_warnings(action="error"):
            parser = kind(memoryview(body), expand_altrep=True, altrep_constructor_dict=DEFAULT_ALTREP_MAP)
            parser.size = len(body)
            return parser.parse_all()
    except PastLimitError:
        raise
    except Exception as error:  # the package meets damage with assertions, and errors of every kind
        raise ValueError("damaged") from error


def _info(kind: RObjectType) -> RObjectInfo:
    return RObjectInfo(kind, object=False, attributes=False, tag=False, gp=0, reference=0)


def _opaque() -> RObject:
    return RObject(_info(RObjectType.ANY), None, None)


class _Limited(Parser):
    size = 0
    objects = 0
    expanded = 0
    depth = 0
    put_back: int | None = None

    def parse_int(self) -> int:
        number, self.put_back = self.put_back, None
        return self.next_int() if number is None else number

    def next_int(self) -> int:
        return super().parse_int()

    def _parse_array(self, dtype: DTypeLike) -> NDArray[Any]:
        length = self._length()
        values = self._parse_array_values(dtype, length)
        if len(values) != length:
            raise ValueError("cut short")
        return values

    def _length(self) -> int:
        length = self.parse_int()
        if not 0 <= length <= self.size:
            raise ValueError("longer than the file")
        return length

    def _count(self, objects: int = 1) -> None:
        self.objects += objects
        if self.objects > MAX_OBJECTS:
            raise PastLimitError(f"{MAX_OBJECTS} objects")
        if self.depth > MAX_DEPTH:
            raise PastLimitError(f"{MAX_DEPTH} objects inside one another")

    def parse_R_object(self, reference_list: References = None, *_: Any, **__: Any) -> RObject:
        self.depth += 1
        self._count()
        result = self._object([] if reference_list is None else reference_list)
        self.depth -= 1
        return result

    def _object(self, references: list[RObject]) -> RObject:
        flags = self.parse_int()
        kind = flags & 0xFF
        if kind in _PAIRS:
            return self._pairs(flags, references)
        if kind not in (*_EMPTY, *_NAMED_ELSEWHERE, _WEAK_REFERENCE, _RAW):
            self.put_back = flags
            return super().parse_R_object(references)
        if kind in _NAMED_ELSEWHERE:
            self.parse_int()
            self._parse_vector_value(references)
        if kind == _RAW:
            self.skip_bytes(self._length())
        if kind in (*_NAMED_ELSEWHERE, _WEAK_REFERENCE):
            references.append(_opaque())
        if flags & _HAS_ATTRIBUTES:
            self.parse_R_object(references)
        return _opaque()

    def skip_bytes(self, length: int) -> None:
        self.parse_string(length)

    def _pairs(self, flags: int, references: list[RObject]) -> RObject:
        """In a loop, since a workspace is a chain with a link for each of its objects."""
        links = []
        while flags & 0xFF in _PAIRS:
            info = parse_r_object_info(flags)
            attributes = self.parse_R_object(references) if info.attributes else None
            tag = self.parse_R_object(references) if info.tag else None
            links.append(RObject(info, self.parse_R_object(references), attributes, tag))
            flags = self.parse_int()
        self.put_back = flags
        rest = self.parse_R_object(references)
        for link in reversed(links):
            link.value = (link.value, rest)
            rest = link
        return rest

    def _parse_bytecode(self, reference_list: References, *_: Any, **__: Any) -> tuple[RObject, list[RObject]]:
        self.parse_int()
        self._skip_code(reference_list)
        return _opaque(), []

    def _skip_code(self, references: References) -> None:
        self.depth += 1
        self.parse_R_object(references)
        for _ in range(self._length()):
            kind = self.parse_int()
            if kind == _CODE:
                self._skip_code(references)
            else:
                self._skip_call(kind, references)
        self.depth -= 1

    def _skip_call(self, kind: int, references: References) -> None:
        self.depth += 1
        self._count()
        while kind == _REPEATED or kind in _CALLS_IN_CODE:
            if kind == _REPEATED:
                self.parse_int()
                kind = self.parse_int()
            if _CALLS_IN_CODE[kind]:
                self.parse_R_object(references)
            self.parse_R_object(references)
            self._skip_call(self.parse_int(), references)
            kind = self.parse_int()
        if kind == _REPEAT:
            self.parse_int()
        else:
            self.parse_R_object(references)
        self.depth -= 1

    def expand_altrep_to_object(self, info: RObject, state: RObject) -> tuple[RObjectInfo, Any]:
        """R keeps `1:n` as three numbers, and `as.character(x)` as x."""
        name = get_altrep_name(info)
        if name in (b"compact_intseq", b"compact_realseq"):
            length, start, step = state.value
            self.expanded += abs(int(length))
            if self.expanded > MAX_CELLS:
                raise PastLimitError(f"{MAX_CELLS} numbers in sequences")
            return _info(RObjectType.REAL), start + step * np.arange(int(length))
        if name == b"deferred_string":
            numbers = state.value[0].value
            self._count(len(numbers))
            texts = [None if number is np.ma.masked else f"{number:.15g}".encode() for number in numbers]
            return _info(RObjectType.STR), [RObject(_info(RObjectType.CHAR), text, None) for text in texts]
        if name.startswith(b"wrap_"):
            return _info(state.value[0].info.type), state.value[0].value
        return _info(RObjectType.ANY), None


class _Portable(_Limited, ParserXDR):
    def next_int(self) -> int:
        """Several times faster than through NumPy."""
        word = self.file.read(4)
        if len(word) < 4:
            raise ValueError("cut short")
        return int.from_bytes(word, "big", signed=True)


class _Native(_Limited, ParserBinary):
    pass


class _Text(_Limited, ParserASCII):
    def skip_bytes(self, length: int) -> None:
        for _ in range(length):
            int(self._readline(), 16)
