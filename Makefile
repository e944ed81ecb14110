PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
NATIVE := $(shell find ndpvc/graph plugins/*/native -name '*.?pp')
PACKAGES := ndpvc $(wildcard plugins/*/ndpvc_* examples/*/ndpvc_*)

.PHONY: example install test lint format docs sanitize

example: install
	$(BIN)/ndpvc solve examples/europe.json

install: $(VENV)/installed

$(VENV)/installed: pyproject.toml constraints.txt CMakeLists.txt $(wildcard plugins/*/CMakeLists.txt) $(NATIVE)
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[dev]'
	$(BIN)/python -m compileall -q $(PACKAGES)
	touch $@

test: install
	$(BIN)/pytest --numprocesses 2 --dist worksteal

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict $(PACKAGES) docs/tools
	$(BIN)/python docs/tools/public.py
	$(BIN)/clang-format --dry-run --Werror $(NATIVE)

format: install
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .
	$(BIN)/clang-format -i $(NATIVE)

docs: install
	$(BIN)/mkdocs build --strict

# The tests of the C++ routines under the address and undefined-behaviour sanitizers, with GCC.
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all
sanitize:
	$(PYTHON) -m venv build/sanitized
	CXXFLAGS='$(SANITIZE) -D_GLIBCXX_ASSERTIONS' build/sanitized/bin/pip install --quiet \
		--constraint constraints.txt --config-settings=build-dir=build/sanitized/cmake . pytest-timeout
	LD_PRELOAD="$$(g++ -print-file-name=libasan.so) $$(g++ -print-file-name=libstdc++.so)" \
		ASAN_OPTIONS=detect_leaks=0 build/sanitized/bin/pytest --quiet --capture=sys \
		tests/graph tests/verify/test_disjoint.py tests/test_exactness.py plugins/tree
