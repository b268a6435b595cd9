"""What pyproject.toml declares, beside what the source imports and the lock file holds."""

import re
import sys
from importlib.metadata import packages_distributions

from install import locked, lowest_declared
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version
from support import ROOT

IMPORT = re.compile(r"^\s*(?:import (\w+)[\w.]*(?: as \w+)?(?:  #.*)?$|from (\w+)[\w.]* import )", re.MULTILINE)


def test_every_library_that_the_source_imports_is_declared():
    modules = set()
    for file in (ROOT / "src").rglob("*.py"):
        modules |= {plain or named for plain, named in IMPORT.findall(file.read_text(encoding="utf-8"))}
    makers = packages_distributions()
    libraries = {canonicalize_name(makers[module][0]) for module in modules - {"yearclass", *sys.stdlib_module_names}}
    assert {"pillow", "numpy", "xlrd"} <= libraries <= lowest_declared().keys()


def test_the_lock_file_holds_every_declared_library():
    pins = [Requirement(line) for line in locked()]
    for name, lowest in lowest_declared().items():
        versions = [Version(str(pin.specifier).removeprefix("==")) for pin in pins if pin.name == name]
        assert versions, f"{name} is not locked: run `make lock`"
        assert min(versions) >= Version(lowest), f"{name} is locked too low: run `make lock`"
