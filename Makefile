PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
NATIVE := $(wildcard ndpvc/graph/native/*.?pp ndpvc/graph/native/bindings/*.?pp)
PACKAGES := ndpvc $(wildcard plugins/*/ndpvc_* examples/*/ndpvc_*)

.PHONY: example install test lint format

example: install
	$(BIN)/ndpvc solve examples/europe.json

install: $(VENV)/installed

$(VENV)/installed: pyproject.toml constraints.txt ndpvc/graph/native/CMakeLists.txt $(NATIVE)
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[dev]'
	$(BIN)/python -m compileall -q $(PACKAGES)
	touch $@

test: install
	$(BIN)/pytest --numprocesses 2

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict $(PACKAGES)
	$(BIN)/clang-format --dry-run --Werror $(NATIVE)

format: install
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .
	$(BIN)/clang-format -i $(NATIVE)
