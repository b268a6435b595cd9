"""`python tests/install.py wheel|git FOLDER` installs yearclass into a new environment, at the locked versions."""

import os
import re
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

way, folder = sys.argv[1], Path(sys.argv[2]).resolve()
venv.create(folder, clear=True, with_pip=True)
pip = [folder / ("Scripts" if os.name == "nt" else "bin") / "pip", "--quiet", "--disable-pip-version-check"]
locked = re.findall(r"^\w[^\\\n]*", (ROOT / "requirements.lock").read_text(encoding="utf-8"), re.MULTILINE)
(folder / "versions.txt").write_text("\n".join(locked))
source = f"git+{ROOT.as_uri()}"
if way == "wheel":
    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, ROOT], check=True)
    source = next(folder.glob("*.whl"))
subprocess.run([*pip, "install", "--no-compile", "--constraint", folder / "versions.txt", source], check=True)
