PYTHON ?= python3
NEWEST ?= python3.15
VENV ?= .venv
BIN = $(VENV)/bin

# The tests start hundreds of processes, and each would compile the sources again.
unexport PYTHONDONTWRITEBYTECODE
# The tests fill the cores already, so more threads only wait for each other.
test test-slow test-lowest test-newest: export OPENBLAS_NUM_THREADS = 1

.PHONY: verify proofs record-proofs test test-slow test-lowest test-newest lint docs

verify: $(VENV)/.has-base
	$(BIN)/tcdcheck verify

proofs: $(VENV)/.has-base
	$(BIN)/tcdcheck proofs

record-proofs: $(VENV)/.has-base
	$(BIN)/python -m tcdcheck.theorem_checks.proofs.recheck

test: $(VENV)/.has-test
	$(BIN)/pytest -n auto --dist worksteal -m "not slow"

test-slow: $(VENV)/.has-tensors
	$(BIN)/pytest -n auto --dist worksteal -m slow

test-lowest:
	$(PYTHON) -m venv $(VENV)-lowest
	$(PYTHON) .ci/lowest.py > $(VENV)-lowest/constraints.txt
	$(VENV)-lowest/bin/python -m pip install --quiet --constraint $(VENV)-lowest/constraints.txt --editable ".[test]"
	NUMBA_CACHE_DIR=$(VENV)-lowest/numba $(VENV)-lowest/bin/pytest -n auto --dist worksteal -m "not slow" \
		tests/cli tests/adapters/test_libraries.py tests/adapters/test_constrained.py tests/test_api.py tests/theorem_checks/test_proofs.py

test-newest:
	$(NEWEST) -m venv $(VENV)-newest
	$(VENV)-newest/bin/python -m pip install --quiet --editable .
	$(VENV)-newest/bin/pytest -n auto --dist worksteal -m "not slow" \
		tests/cli tests/invariants/test_monitor.py tests/oracle/auditing/test_watch.py tests/oracle/subjects/test_code_probe.py

docs: $(VENV)/.has-docs
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build

lint: $(VENV)/.has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pyright --pythonpath $(BIN)/python

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.has-base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
