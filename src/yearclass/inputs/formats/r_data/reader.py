"""Finds the stocks, indices and fits among the objects of an R file."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from yearclass.errors import InputError
from yearclass.inputs.formats.bundle import Bundle, Format, Part
from yearclass.inputs.formats.r_data.indices import is_index, read_indices
from yearclass.inputs.formats.r_data.sam_fits import EXPORT, is_sam, read_sam
from yearclass.inputs.formats.r_data.stocks import is_stock, read_stock
from yearclass.inputs.formats.r_data.unpacking import HEADER, PastLimitError, is_r_file, unpacked
from yearclass.inputs.formats.r_data.values import Value
from yearclass.inputs.formats.workbooks import MAX_CELLS
from yearclass.inputs.records import Matrix
from yearclass.messages import Message, verbatim

MAX_STOCKS = 200

_DEEPEST_LIST = 3
_MOST_NAMED = 12


def _read(content: bytes, path: Path, encoding: str | None = None) -> Bundle:
    file = path.as_posix()
    objects: list[Bundle] = []
    others, cells = [], 0
    for name, value in _saved_objects(content, path, encoding).items():
        count = len(objects)
        for inner_name, inner in _wanted(name, value, _DEEPEST_LIST):
            if len(objects) == MAX_STOCKS:
                raise _too_large(file, f"{MAX_STOCKS} stocks and sets of indices")
            objects.append(_bundle(inner, inner_name, file))
            cells += _cells(objects[-1])
            if cells > MAX_CELLS:  # gaps in the years and ages are filled, so a small file can come to this
                raise _too_large(file, f"{MAX_CELLS} cells")
        if len(objects) == count:
            others.append(f"{name} ({value.class_name})" if value.class_name else name)
    unused = [verbatim(name) for name in others[:_MOST_NAMED]]
    if len(others) > _MOST_NAMED:
        unused.append(Message("other R objects, {count} in all", count=len(others)))
    if not objects:
        raise InputError(
            f"{file} holds no FLStock, FLIndex or fit by SAM, but only: {'; '.join(unused) or 'nothing'}. Name another "
            "file, or write its tables from R with write.csv."
        )
    return Bundle((), objects=tuple(replace(one, unused=(*one.unused, *unused)) for one in objects))


def _cells(bundle: Bundle) -> int:
    count = 0
    for part in bundle.parts:
        if isinstance(part.contents, Matrix):
            count += part.contents.values.size
        else:
            count += sum(fleet.catch.size for fleet in part.contents)
    return count


def _saved_objects(content: bytes, path: Path, encoding: str | None) -> dict[str, Value]:
    """The one object of an .rds file takes the file's name."""
    from yearclass.inputs.formats.r_data.parser import parse  # it imports pandas and xarray, which is slow

    try:
        plain = unpacked(content)
        header = HEADER.match(plain)
        if header is None:
            raise ValueError("no header")
        parsed = parse(header["coding"], plain[header.end() :])
    except PastLimitError as limit:
        raise _too_large(path.as_posix(), str(limit)) from None
    except ValueError:
        raise InputError(
            f"{path.as_posix()} is damaged, or was not saved by R with gzip, bzip2, xz or no compression. Fetch it "
            "again, or save it again from R with save or saveRDS."
        ) from None
    top = Value(parsed.object, encoding or _code_page(parsed.extra.encoding))
    return top.pairs() if header["workspace"] else {path.stem: top}


def _code_page(stated: str | None) -> str | None:
    """Since version 3.5, R records the one that it ran in."""
    known = re.fullmatch(r"CP(125[0-8]|874|93[26]|949|950)|ISO-?8859-[1-9]|EUC-(JP|KR)", stated or "")
    return known[0] if known else None


def _too_large(file: str, limit: str) -> InputError:
    return InputError(
        f"{file} is past the limit of {limit}. In R, save only what this stock needs, as in "
        'save(stock, indices, file = "stock.RData"). Of a fit by SAM, that is '
        f'saveRDS(structure(fit[c("data", "conf")], class = "sam"), "fit.rds"); or export it: {EXPORT}'
    )


def _wanted(name: str, value: Value, depth: int) -> Iterator[tuple[str, Value]]:
    """The object, or those in it if it is a list, named as R would reach them."""
    items, names = value.items, value.names
    is_set = value.class_name == "FLIndices" or all(map(is_index, items))
    if is_stock(value) or is_index(value) or is_sam(value) or (items and is_set):
        yield name, value
    elif depth:
        has_names = len(set(names) - {""}) == len(items) == len(names)
        for position, item in enumerate(items):
            inner_name = f"{name}${names[position]}" if has_names else f"{name}[[{position + 1}]]"
            yield from _wanted(inner_name, item, depth - 1)


def _bundle(value: Value, name: str, file: str) -> Bundle:
    """One that cannot be read is listed all the same, so that another is never taken for the only one."""
    read = read_stock if is_stock(value) else read_sam if is_sam(value) else read_indices
    try:
        return read(value, name, file)
    except InputError as error:
        nothing = Matrix(file, None, None, np.full((1, 1), np.nan), np.zeros((1, 1), dtype=np.int64))
        part = Part(name, "tuning", ()) if read is read_indices else Part(name, "catch_numbers", nothing)
        return Bundle((part,), name=name, summary=f"{value.class_name or 'list'}, unreadable", problem=str(error))


R_DATA = Format(Message("a file of R objects"), is_r_file, _read, read_encoded=_read)
