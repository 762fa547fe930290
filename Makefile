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

.PHONY: wheel-check install-check

# The wheel is made from the modules that `build` compiled. setuptools never clears its staging
# folders, so a deleted file would otherwise live on in it.
wheel-check: build
	rm -rf build/wheel build/lib.* build/bdist.*
	$(BIN)/pip wheel --quiet --disable-pip-version-check --no-build-isolation --no-deps -w build/wheel .
	$(BIN)/python .ci/check_install.py build/wheel/*.whl

# The sdist and the last commit too. Each compiles everything again.
install-check: wheel-check
	rm -rf build/sdist
	$(BIN)/python -c "from setuptools.build_meta import build_sdist; build_sdist('build/sdist')" >/dev/null
	$(BIN)/python .ci/check_install.py build/sdist/*.tar.gz
	$(BIN)/python .ci/check_install.py "git+file://$(CURDIR)"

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
