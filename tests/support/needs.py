"""Optional tools: a missing one skips its tests on a user's machine, and fails them in CI."""

import importlib
import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT / "tests" / "samples"


def missing(what):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")


def module(name):
    try:
        return importlib.import_module(name)
    except ImportError:
        missing(name)


def program(*names):
    return next(filter(None, map(shutil.which, names)), None) or missing(names[0])


def quick_for(quick, every):
    """Parameters of which all but these are left to `make test-slow`."""
    return [pytest.param(one, marks=[] if one in quick else [pytest.mark.slow]) for one in every]
