import gc
import io
import json
import sys
import time
from typing import NamedTuple

import correct
import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
gc.set_threshold(100_000)  # a collection goes through all the libraries that earlier tests have imported


@pytest.fixture(autouse=True)
def seeded_ties():
    """So that a test's random ties do not depend on which tests its worker ran before."""
    correct.RANDOM.seed(0)


@pytest.fixture(autouse=True)
def patient_judges(monkeypatch):
    """Their clocks run a hundred times slower, so that no verdict turns on how busy the machine is."""
    for module in ("search.clock", "checking.deadline"):
        monkeypatch.setattr(f"tcdcheck.oracle.{module}.monotonic", lambda: time.monotonic() / 100)


class Result(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs the command line in this process, in an empty folder."""
    from tcdcheck.cli import main

    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "argv", ["tcdcheck", *map(str, arguments)])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(stdin))))
        with pytest.raises(SystemExit) as stop:
            main()
        result = Result(stop.value.code or 0, *capsys.readouterr())
        assert "tcdcheck itself failed" not in result.err, result.err
        return result

    return run
