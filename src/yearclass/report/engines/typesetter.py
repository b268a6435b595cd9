"""A script that runs Typst once. Typst keeps its layouts until its process ends, so each run has a process of its own.

Its input is a job in JSON, and its output the error or the warnings. It imports none of yearclass, to start quickly.
"""

import json
import sys
from pathlib import Path

import typst


def main() -> None:
    job = json.load(sys.stdin)
    compiler = typst.Compiler(root=job["root"], font_paths=job["fonts"], ignore_system_fonts=True)
    try:
        made, warnings = compiler.compile_with_warnings(job["code"].encode(), **job["options"])
    except typst.TypstError as error:
        json.dump({"error": error.message}, sys.stdout)
        return
    for number, content in enumerate(made if isinstance(made, list) else [made or b""]):
        Path(job["folder"], f"{number:05}").write_bytes(content)
    json.dump({"warnings": [warning.message for warning in warnings]}, sys.stdout)


if __name__ == "__main__":
    main()
