"""What the reader of another program's file hands back: the parts of a stock that the file holds."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from yearclass.inputs.records import Fleet, Matrix
from yearclass.messages import Message
from yearclass.notes import Notes


@dataclass(frozen=True)
class Part:
    """The setting `sheet` chooses it by `name`. `quantity` is a key of `QUANTITIES`.

    Its `notes` say what was assumed in reading it, and are shown only if it is used.
    """

    name: str
    quantity: str
    contents: Matrix | tuple[Fleet, ...]
    notes: Notes = field(default_factory=Notes)


@dataclass(frozen=True)
class Bundle:
    """`title` and `fbar_ages` are as the file states them, if it does. `unused` names all else that it holds.

    A file of named `objects` has a bundle for each, and no parts of its own. The user chooses one by its `name` and
    `summary`. One with a `problem` can be listed but not used.
    """

    parts: tuple[Part, ...]
    title: str = ""
    fbar_ages: tuple[int, int] | None = None
    unused: tuple[Message, ...] = ()
    objects: tuple["Bundle", ...] = ()
    name: str = ""
    summary: str = ""
    problem: str = ""
    sam_files: dict[str, str] = field(default_factory=dict)  # the text of a SAM fit's configuration, by file name
    lacks: dict[str, str] = field(default_factory=dict)  # by quantity, the error to give if nothing else supplies it
    companions: tuple[Path, ...] = ()  # the files beside it that were read too


@dataclass(frozen=True)
class Format:
    """`claims` tells a file of this format by its content, even a damaged one, so that `read` can explain the fault."""

    name: Message
    claims: Callable[[bytes, Path], bool]
    read: Callable[[bytes, Path], Bundle]
    # Where the user names an encoding, `read` is given UTF-8. A format that is not text has this in its place.
    read_encoded: Callable[[bytes, Path, str | None], Bundle] | None = None
