PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
LAYERS := api kernel constraints search
HEADERS := $(shell find $(LAYERS) -name '*.pxd')
# A folder's time changes when a file is added or removed, and the link tree must then be remade.
FOLDERS := $(shell find $(LAYERS) -type d -not -name __pycache__)
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check
EDITABLE := --no-build-isolation --config-settings editable_mode=strict --editable

.PHONY: build dev demo test lint fuzz sanitize plain

# Without bytecode, as under PYTHONDONTWRITEBYTECODE, every run would compile the package again.
build: $(VENV)/built
	@$(BIN)/python -m compileall -q build/__editable__.*

dev: $(VENV)/tools build

demo: build
	$(BIN)/cadenza solve examples/joinery.xlsx --out plan.xlsx --out plan.html

test: dev
	$(BIN)/pytest -q

lint: dev node_modules
	npm run --silent lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy -p cadenza
	$(BIN)/mypy examples

node_modules: package-lock.json
	npm ci --silent --no-audit --no-fund
	touch $@

COUNT ?= 1000
SEED ?= 0
fuzz: dev
	PYTHONPATH=tests $(BIN)/python -m fuzz --count $(COUNT) --seed $(SEED) $(FUZZ_FLAGS)

# Python's own allocator would hide small blocks from ASan. C++ is preloaded for the exceptions
# of matplotlib and ortools.
SANITIZED = PYTHONMALLOC=malloc ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1 \
	LD_PRELOAD="$$($(CC) -print-file-name=libasan.so) $$($(CC) -print-file-name=libstdc++.so.6)"

sanitize: .venv-checked/built
	$(SANITIZED) .venv-checked/bin/pytest -q --capture=sys $(TESTS)

plain: .venv-plain/built

# The other kinds of build are installed as copies, so they leave the link tree of `build` alone.
.venv-%/built: pyproject.toml setup.py $(shell find $(LAYERS) -name '*.py') $(HEADERS) $(FOLDERS)
	test -d $(@D) || $(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install --quiet --disable-pip-version-check 'setuptools>=77' 'Cython>=3.1'
	rm -rf build/$*/staging
	CADENZA_BUILD=$* $(@D)/bin/pip install --quiet --disable-pip-version-check --no-build-isolation '.[dev]'
	touch $@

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
