"""What the worked lines share: the catch and the survivors of one cell, and the file in which a figure stands."""

from yearclass.analysis.result import Result
from yearclass.audit.arithmetic import figure, written
from yearclass.audit.by_hand import Biology
from yearclass.results.folder import contents_of


def file_of(result: Result, content: object) -> str:
    """The declared file of one of the result's tables or documents, within the stock's folder."""
    (file,) = (file for file, held in contents_of(result) if held is content)
    return f"{result.folder}/{file.name}"


def survivors(numbers: float, f: float, m: float) -> str:
    return written("{n} * exp(-({f} + {m}))", n=numbers, f=f, m=m)


def baranov_catch(numbers: float, f: float, biology: Biology) -> str:
    """The season is written out only if it is shorter than the year."""
    if not f:
        return "0"
    m, start = biology.natural_mortality, biology.season_start
    length = biology.season_end - start
    z = written("({f} + {m})" if length == 1 else "({f} + {m} * {length})", f=f, m=m, length=length)
    alive = written("{n} * exp(-{m} * {start})", n=numbers, m=m, start=start) if start else figure(numbers)
    return written("{alive} * {f} / {z} * (1 - exp(-{z}))", alive=alive, f=f, z=z)


def pope_catch(numbers: float, f: float, biology: Biology) -> str:
    middle = (biology.season_start + biology.season_end) / 2
    return written(
        "{n} * exp(-{m} * {middle}) * (1 - exp(-{f}))", n=numbers, m=biology.natural_mortality, middle=middle, f=f
    )


def per_cent_change(value: float, base: float) -> str:
    return written("100 * ({value} / {base} - 1)", value=value, base=base)
