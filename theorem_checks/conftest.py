"""Gives the tests a check's verdict on a claim. Each shard runs once in a session, however many workers ask."""

import json
import os
from collections.abc import Callable

import pytest
from filelock import FileLock

from tcdcheck.storage.files import write_json
from tcdcheck.theorem_checks.outcomes import Outcome
from tcdcheck.theorem_checks.registry import all_checks
from tcdcheck.theorem_checks.results import weigh


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "slow: left to `make test-slow`")
    config.addinivalue_line("markers", "claim(id): select a claim's tests with -m \"claim(id='lemma-1')\"")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """One space takes as long as all the others of its claim together."""
    for item in items:
        if "omm-n1..4-above" in item.name:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def verdict(tmp_path_factory: pytest.TempPathFactory) -> Callable[[str, str], str]:
    own = tmp_path_factory.getbasetemp()
    shared = own.parent if "PYTEST_XDIST_WORKER" in os.environ else own

    def outcome(check: str, shard: int) -> Outcome:
        with FileLock(f"{(path := shared / f'{check}-{shard}.json')}.lock"):
            if not path.exists():
                write_json(path, all_checks()[check].run(shard, 0).to_json())
        return Outcome.from_json(json.loads(path.read_bytes()))

    def status(claim: str, check: str) -> str:
        outcomes = {shard: outcome(check, shard) for shard in range(all_checks()[check].shards)}
        evidence = weigh(all_checks()[check], claim, outcomes)
        print(f"{evidence.scope}: {evidence.note}")  # pytest shows it if the test fails
        return evidence.status

    return status
