PYTHON ?= python3
CORES ?= all
VENV ?= .venv
BIN := $(VENV)/bin
UV := $(if $(shell uv --version 2>/dev/null),uv,.tools/bin/uv)
READY := $(VENV)/.installed

.PHONY: report test environment lint test-wheel test-lowest bench slurm lock

report: $(READY)
	$(BIN)/burdenflow run --cores $(CORES)

test: $(READY)
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile --quiet

environment: $(READY)

lint: $(READY)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/snakefmt --check --compact-diff Snakefile workflow/rules
	$(BIN)/lint-imports
	$(BIN)/mypy

test-wheel: $(READY)
	UV=$(UV) bash tests/installation/wheel.sh $(BIN)/python

# The lower bounds in pyproject.toml are true if the tests pass with exactly those versions.
test-lowest: $(READY)
	UV=$(UV) bash tests/installation/lowest.sh $(BIN)/python $(TESTS)

bench: $(READY)
	$(BIN)/python tests/benchmarks/national.py

slurm: $(READY)
	bash tests/cluster/slurm.sh $(BIN)

lock: | $(filter .tools/%,$(UV))
	$(UV) pip compile --quiet pyproject.toml --group dev --all-extras --universal --generate-hashes \
		--python-version 3.11 --no-header --no-annotate -o requirements.lock

# Compiled bytecode spares each job the work at start-up.
$(READY): requirements.lock pyproject.toml | $(filter .tools/%,$(UV))
	$(UV) venv --quiet --allow-existing --python "$$($(PYTHON) -c 'import sys; print(sys.executable)')" $(VENV)
	$(UV) pip install --quiet --python $(BIN)/python --compile-bytecode --require-hashes -r requirements.lock
	$(UV) pip install --quiet --python $(BIN)/python --no-deps --editable .
	$(BIN)/python -m compileall -q workflow/burdenflow
	touch $@

# Some systems' Python lacks venv, and others pip.
.tools/bin/uv:
	($(PYTHON) -m venv .tools && .tools/bin/pip install --quiet uv) \
		|| (rm -rf .tools && $(PYTHON) -m pip install --quiet --target .tools uv) \
		|| (echo "Python's venv module is missing. On Debian or Ubuntu: sudo apt-get install python3-venv"; exit 1)
