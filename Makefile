PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: verify test lint

verify: $(VENV)/.has-base
	$(BIN)/tcdcheck verify

test: $(VENV)/.has-test
	$(BIN)/pytest -n auto --dist worksteal

# mypy and import-linter cannot follow the package mapping, so they read the assembled package.
lint: $(VENV)/.has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf build
	$(BIN)/python -c "import setuptools; setuptools.setup()" --quiet build
	cd build/lib && $(abspath $(BIN))/mypy --config-file ../../pyproject.toml --cache-dir ../../.mypy_cache tcdcheck
	cd build/lib && $(abspath $(BIN))/lint-imports --config ../../pyproject.toml --no-cache
	rm -rf build

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.has-base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
