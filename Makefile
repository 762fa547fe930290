PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
LAYERS := api kernel constraints search
HEADERS := $(shell find $(LAYERS) -name '*.pxd')
# A folder's time changes when a file is added or removed, and the link tree must then be remade.
FOLDERS := $(shell find $(LAYERS) -type d -not -name __pycache__)
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check
EDITABLE := --no-build-isolation --config-settings editable_mode=strict --editable

.PHONY: build dev demo test lint fuzz

# Without bytecode, as under PYTHONDONTWRITEBYTECODE, every run would compile the package again.
build: $(VENV)/built
	@$(BIN)/python -m compileall -q build/__editable__.*

dev: $(VENV)/tools build

demo: build
	$(BIN)/cadenza solve examples/instances/ft10.txt

test: dev
	$(BIN)/pytest -q

lint: dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy -p cadenza
	$(BIN)/mypy examples

COUNT ?= 1000
SEED ?= 0
fuzz: dev
	PYTHONPATH=tests $(BIN)/python -m fuzz --count $(COUNT) --seed $(SEED) $(FUZZ_FLAGS)

$(VENV)/created:
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) 'setuptools>=77' 'Cython>=3.1'
	touch $@

$(VENV)/tools: pyproject.toml | $(VENV)/built
	$(INSTALL) $(EDITABLE) '.[dev]'
	touch $@

$(VENV)/built: $(VENV)/created pyproject.toml setup.py $(HEADERS) $(HEADERS:.pxd=.py) $(FOLDERS)
	$(INSTALL) $(EDITABLE) .
	touch $@
