"""Runs the `garchx` commands of the manual, and checks its links.

Usage: manual.py PATH_TO_GARCHX

Each page's `sh` blocks run in order, in a fresh copy of examples/data. Every line of a `text` block
that comes straight after one, except `...`, must be in its output.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BLOCK = re.compile(r"```sh\n(.*?)```(?:\s*```text\n(.*?)```)?", re.DOTALL)
LINK = re.compile(r"\]\(([^):#]*)(?:#([^)]*))?\)")


def commands(script: str) -> list[str]:
    lines = script.replace("\\\n", " ").splitlines()
    return [line for line in lines if line.startswith("garchx ")]


def stale_commands(text: str, binary: Path) -> Iterator[str]:
    environment = os.environ | {"PATH": f"{binary.parent}{os.pathsep}{os.environ['PATH']}"}
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "examples/data", folder, dirs_exist_ok=True)
        shutil.copy(ROOT / "crates/garchx/data/crude.csv", folder)
        for script, shown in BLOCK.findall(text):
            printed = ""
            for line in commands(script):
                shell = ["bash", "-o", "pipefail", "-c", line]
                done = subprocess.run(
                    shell, cwd=folder, env=environment, capture_output=True, text=True, check=False
                )
                printed += done.stdout
                if done.returncode:
                    yield f"`{line}` failed: {done.stderr.strip()}"
            # The manual breaks long lines, and the command does not.
            words = " ".join(printed.split())
            for line in shown.splitlines() if printed else []:
                if line.strip() != "..." and " ".join(line.split()) not in words:
                    yield f"`{line}` is not in the output, which begins: {words[:400]}"


def broken_links(page: Path, text: str) -> Iterator[str]:
    for path, anchor in LINK.findall(re.sub(r"```.*?```|`[^`]*`", "", text, flags=re.DOTALL)):
        target = page.parent / path if path else page
        if not target.exists():
            yield f"there is no {path}"
        elif anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            if anchor not in [
                re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings
            ]:
                yield f"there is no {path}#{anchor}"


def main(binary: str) -> int:
    pages = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("crates/*/README.md")]
    faults, count = [], 0
    for page in sorted(pages):
        text = page.read_text()
        count += sum(len(commands(script)) for script, _ in BLOCK.findall(text))
        found = [*stale_commands(text, Path(binary).resolve()), *broken_links(page, text)]
        faults += [f"{page.relative_to(ROOT)}: {fault}" for fault in found]
    print(*faults, f"{count} commands, {len(faults)} faults", sep="\n")
    return 1 if faults or not count else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
