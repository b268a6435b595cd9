"""An archive: one zip file that is an RO-Crate 1.1, with the project's folders inside it."""

import contextlib
import hashlib
import json
import shutil
import zlib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from importlib.metadata import distributions
from mimetypes import MimeTypes
from pathlib import Path, PurePosixPath, PureWindowsPath
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import quote, unquote
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from yearclass.audit.provenance import installed_version
from yearclass.errors import InputError
from yearclass.files import replacing
from yearclass.results.records import Record

ARCHIVE_VERSION = 1

_METADATA, _PACKAGES = "ro-crate-metadata.json", "packages.txt"
_STANDARD = "https://w3id.org/ro/crate/1.1"
_MOST_BYTES = 4_000_000_000
_MOST_METADATA_BYTES = 50_000_000
_BLOCK = 2**20
_VERSION_ID = "#format_version"
# Python's own table, without the machine's, so that an archive is the same on every system.
_MEDIA_TYPES = MimeTypes().types_map[True] | {
    ".md": "text/markdown",
    ".yaml": "application/yaml",
    ".js": "text/javascript",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
}


class DamagedArchive(InputError):
    """Its files are not those that it lists."""


def write_crate(
    target: Path, files: Sequence[Path], records: Mapping[str, Record], title: str, description: str
) -> None:
    """`files` are relative to the current folder, and `records` are those of the jobs that made them, by name."""
    packages = sorted({f"{package.name}=={package.version}\n" for package in distributions()}, key=str.lower)
    with replacing(target) as partial, ZipFile(partial, "w") as crate:
        parts = [_add(crate, file.as_posix(), file.read_bytes()) for file in files]
        parts.append(_add(crate, _PACKAGES, "".join(packages).encode()))
        _add(crate, _METADATA, json.dumps(_metadata(parts, records, title, description), ensure_ascii=False).encode())


def _add(crate: ZipFile, name: str, content: bytes) -> dict[str, str]:
    """Returns the file's entry in the metadata."""
    entry = ZipInfo(name)
    entry.external_attr = 0o100644 << 16
    crate.writestr(entry, content, ZIP_DEFLATED)
    return {
        "@id": quote(name),
        "@type": "File",
        "name": name,
        "contentSize": str(len(content)),
        "encodingFormat": _MEDIA_TYPES.get(Path(name).suffix.lower(), "application/octet-stream"),
        "sha256": hashlib.sha256(content).hexdigest(),
    }


def _action(job: str, record: Record, held: set[str]) -> dict[str, Any]:
    """A job's entry in the metadata. It links only to files that the archive holds."""
    return {
        "@id": f"#{quote(job)}",
        "@type": "CreateAction",
        "name": job,
        "instrument": {"@id": "#yearclass"},
        "object": [{"@id": quote(name)} for name in record.inputs if name in held],
        "result": [{"@id": quote(name)} for name in record.outputs if name in held],
    }


def _metadata(
    parts: list[dict[str, str]], records: Mapping[str, Record], title: str, description: str
) -> dict[str, Any]:
    held = {part["name"] for part in parts}
    actions = [_action(job, record, held) for job, record in records.items()]
    root = {
        "@id": "./",
        "@type": "Dataset",
        "name": title,
        "description": description,
        "datePublished": date.today().isoformat(),
        "license": "Not stated. The terms of the data's owners apply.",
        "hasPart": [{"@id": part["@id"]} for part in parts],
        "mentions": [{"@id": action["@id"]} for action in actions],
        "additionalProperty": {"@id": _VERSION_ID},
    }
    return {
        "@context": [f"{_STANDARD}/context", {"sha256": "https://w3id.org/ro/terms/workflow-run#sha256"}],
        "@graph": [
            {"@id": _METADATA, "@type": "CreativeWork", "conformsTo": {"@id": _STANDARD}, "about": {"@id": "./"}},
            root,
            {"@id": _VERSION_ID, "@type": "PropertyValue", "name": "format_version", "value": ARCHIVE_VERSION},
            {
                "@id": "#yearclass",
                "@type": "SoftwareApplication",
                "name": "yearclass",
                "version": installed_version("yearclass"),
            },
            *actions,
            *parts,
        ],
    }


@contextlib.contextmanager
def opened(path: Path, *, leaving_out: str = "\0") -> Iterator[Path]:
    """The folder of a project, or of an archive, which is unpacked for the while once its hashes are checked."""
    if path.is_dir():
        yield path.resolve()
        return
    if not path.is_file():
        raise InputError(f"{path.as_posix()} does not exist. Name a project's folder, or an archive.")
    with TemporaryDirectory() as scratch:
        try:
            with ZipFile(path) as crate:
                _unpack(crate, Path(scratch), path.as_posix(), leaving_out)
        except (BadZipFile, FileExistsError, KeyError, TypeError, ValueError, EOFError, RuntimeError, zlib.error):
            raise InputError(
                f"{path.as_posix()} is not a whole archive of yearclass. Make one with `yearclass archive`."
            ) from None
        yield Path(scratch).resolve()


def _unpack(crate: ZipFile, folder: Path, source: str, leaving_out: str) -> None:
    if sum(entry.file_size for entry in crate.infolist()) > _MOST_BYTES:
        raise InputError(
            f"{source} unpacks to more than the limit of {_MOST_BYTES / 1e9:g} GB. Archive fewer stocks at once."
        )
    _check_members(crate, source)
    graph = {entity["@id"]: entity for entity in json.loads(crate.read(_METADATA))["@graph"]}
    if graph[_VERSION_ID]["value"] > ARCHIVE_VERSION:
        raise InputError(f"{source} is from a newer yearclass. Upgrade yearclass.")
    listed = {unquote(key): entity["sha256"] for key, entity in graph.items() if entity["@type"] == "File"}
    held = {name for name in crate.namelist() if not name.endswith("/")} - {_METADATA}
    faults = [f"{name} was {'added' if name in held else 'removed'}" for name in sorted(held ^ listed.keys())]
    for name in sorted(held & listed.keys()):
        if _hash_of(crate, name) != listed[name]:
            faults.append(f"{name} was edited")
        elif not name.startswith(leaving_out):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            with crate.open(name) as member, (folder / name).open("xb") as file:
                shutil.copyfileobj(member, file, _BLOCK)
    if faults:
        raise DamagedArchive(
            *(f"{source}: {fault} after the archive was made. Use an untouched copy." for fault in faults[:10])
        )


def _hash_of(crate: ZipFile, name: str) -> str:
    digest = hashlib.sha256()
    with crate.open(name) as member:
        while block := member.read(_BLOCK):
            digest.update(block)
    return digest.hexdigest()


def _check_members(crate: ZipFile, source: str) -> None:
    """What is verified must be what a reader of the zip sees, so each member needs a plain path of its own."""
    names = [entry.orig_filename for entry in crate.infolist() if not entry.is_dir()]
    folders = {folder.as_posix() for name in names for folder in PurePosixPath(name).parents}
    counts = Counter(names)
    for entry in crate.infolist():
        name = entry.orig_filename.removesuffix("/")
        if not _is_plain(name):
            fault = f"the name `{name}` is not a plain path within a project"
        elif not entry.is_dir() and (counts[name] > 1 or name in folders):
            fault = f"more than one member is called `{name}`"
        elif entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):  # the others cannot be unpacked in bounded blocks
            fault = f"`{name}` is compressed in another way"
        elif name == _METADATA and entry.file_size > _MOST_METADATA_BYTES:
            fault = f"its list of files is over {_MOST_METADATA_BYTES / 1e6:g} MB"
        else:
            continue
        raise InputError(f"{source} is no archive of yearclass: {fault}. Make one with `yearclass archive`.")


def _is_plain(name: str) -> bool:
    parts = name.split("/")
    if any(part in ("", ".", "..") for part in parts) or "\\" in name or "\0" in name:
        return False
    return not any(PureWindowsPath(part).drive for part in parts)
