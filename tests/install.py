"""`python tests/install.py wheel|git|lowest FOLDER` installs yearclass into a new environment.

`wheel` and `git` use pip, and the locked versions. `lowest` installs the wheel with the lowest versions that
pyproject.toml allows. Run that one with .venv's Python, which has uv, and on 3.11, for which they all have wheels.
"""

import json
import os
import re
import subprocess
import sys
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
UV = [sys.executable, "-m", "uv", "--quiet", "pip"]


def python_of(folder):
    return folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def locked():
    return re.findall(r"^\w[^\\\n]*", (ROOT / "requirements.lock").read_text(encoding="utf-8"), re.MULTILINE)


def lowest_declared():
    """The version after each library's `>=`, by name."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return dict(re.match(r"([\w-]+)>=([\d.]+)", line).groups() for line in project["dependencies"])


def install_locked(way, folder):
    venv.create(folder, clear=True, with_pip=True)
    pip = [python_of(folder), "-m", "pip", "--quiet", "--disable-pip-version-check"]
    (folder / "versions.txt").write_text("\n".join(locked()))
    source = f"git+{ROOT.as_uri()}"
    if way == "wheel":
        subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, ROOT], check=True)
        source = next(folder.glob("*.whl"))
    subprocess.run([*pip, "install", "--no-compile", "--constraint", folder / "versions.txt", source], check=True)


def install_lowest(folder):
    venv.create(folder, clear=True)
    python, versions = ["--python", python_of(folder)], folder / "versions.txt"
    # uv keeps what it can of an existing output file. So the libraries' own libraries stay at the locked versions.
    declared = lowest_declared()
    versions.write_text("\n".join(line for line in locked() if line.partition("==")[0] not in declared))
    resolution = ["--resolution", "lowest-direct", "--output-file", versions]
    subprocess.run([*UV, "compile", *python, *resolution, ROOT / "pyproject.toml"], check=True)
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=ROOT, check=True)
    subprocess.run([*UV, "install", *python, "--constraint", versions, next(folder.glob("*.whl"))], check=True)
    check_lowest(folder)


def check_lowest(folder):
    """uv takes a later version in silence if another library needs it."""
    from packaging.version import Version  # the other ways need the standard library alone

    listing = subprocess.check_output([*UV, "list", "--python", python_of(folder), "--format", "json"])
    installed = {package["name"]: package["version"] for package in json.loads(listing)}
    for name, lowest in lowest_declared().items():
        if Version(installed[name]) != Version(lowest):
            sys.exit(f"pyproject.toml allows {name} {lowest}, but the lowest that installs is {installed[name]}.")
    print("Installed the lowest versions:", ", ".join(f"{name} {installed[name]}" for name in lowest_declared()))


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["lowest", folder]:
            install_lowest(Path(folder).resolve())
        case ["wheel" | "git" as way, folder]:
            install_locked(way, Path(folder).resolve())
        case _:
            sys.exit(__doc__)
