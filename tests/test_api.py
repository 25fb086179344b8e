"""Every public function documents its arguments and has an example that runs."""

import doctest
import inspect
import re
from importlib import import_module

import needs
import pytest

PAGE = (needs.ROOT / "docs" / "api.md").read_text()
MODULES = [
    "tcdcheck", "tcdcheck.reference", "tcdcheck.fast", "tcdcheck.explore.strategies", "tcdcheck.adapters",
    "tcdcheck.adapters.survival_rules", "tcdcheck.adapters.pymoo", "tcdcheck.adapters.deap", "tcdcheck.adapters.optuna",
]  # fmt: skip


@pytest.mark.parametrize("name", MODULES)
def test_docstrings(name, tmp_path, monkeypatch):
    if name.startswith("tcdcheck.adapters"):
        needs.module(last if (last := name.rpartition(".")[2]) in ("pymoo", "optuna") else "deap")
    monkeypatch.chdir(tmp_path)
    module = import_module(name)
    assert f"::: {name}\n" in PAGE
    for key, thing in ((key, getattr(module, key)) for key in module.__all__):
        assert name != "tcdcheck" or f"`{key}`" in PAGE
        if inspect.isfunction(thing):
            text = inspect.getdoc(thing)
            assert re.findall(r"^    \**(\w+): ", text, re.MULTILINE) == list(inspect.signature(thing).parameters), key
            example = doctest.DocTestParser().get_doctest(text, {key: thing}, key, None, 0)
            result = doctest.DocTestRunner().run(example)
            assert (result.failed, result.attempted > 0) == (0, True), key
