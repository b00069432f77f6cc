"""The Python in the manual runs as it is written, and so does the notebook."""

import re
from pathlib import Path

import nbclient
import nbformat
import pytest

ROOT = Path(__file__).parents[3]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "crates/garchx-py/README.md"])
def test_pages(page, monkeypatch, capsys):
    monkeypatch.chdir(ROOT / "examples/data")
    for block in re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL):
        exec(block, {})  # noqa: S102
    assert capsys.readouterr().out


@pytest.mark.filterwarnings("default")
def test_notebook():
    notebook = nbformat.read(ROOT / "examples/tour.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": ROOT / "examples"}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("<svg" in output.get("data", {}).get("text/html", "") for output in outputs)
