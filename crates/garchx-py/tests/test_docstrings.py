"""The examples in the docstrings run as they are written."""

import doctest
import importlib
import pkgutil

import garchx


def test_examples():
    attempted = 0
    for found in [None, *pkgutil.iter_modules(garchx.__path__)]:
        module = importlib.import_module(f"garchx.{found.name}") if found else garchx
        result = doctest.testmod(module, extraglobs={"garchx": garchx})
        assert result.failed == 0, module.__name__
        attempted += result.attempted
    assert attempted > 20
