PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
PIP := $(BIN)/python -m pip --quiet --disable-pip-version-check
PYTEST := $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder -p no:benchmark
FROM_GIT := $(or $(TMPDIR),/tmp)/yearclass-from-git

.PHONY: report test test-slow test-long test-quarto test-windows install lint benchmark beside-release coverage slurm example docs docs-site figures messages lock clean

report: install
	$(BIN)/yearclass run

test: install
	$(PYTEST) -m "not slow and not long and not quarto"

test-slow: install
	$(PYTEST) -m "slow and not long and not quarto"

test-long: install
	$(PYTHON) tests/install.py git $(FROM_GIT)
	YEARCLASS_DRAW=1 YEARCLASS_PROGRAM=$(FROM_GIT)/bin/yearclass $(PYTEST) -m ""

# Needs Quarto on the PATH.
test-quarto: install
	$(PYTEST) -m "quarto and not long"

# Needs Wine; the script says what to install.
test-windows: install
	tests/windows/run.sh

install: $(INSTALLED)

# The build backend is in the lock file too, so nothing is fetched without a hash.
$(INSTALLED): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "yearclass needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(PIP) install --require-hashes --requirement requirements.lock
	$(PIP) install --no-deps --no-build-isolation --editable .
	$(BIN)/python -m compileall -q src
	touch $@

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	PATH="$(CURDIR)/$(BIN):$$PATH" snakefmt --check Snakefile workflow

benchmark: install
	$(BIN)/python -m pytest tests/benchmarks --benchmark-columns=min,median,rounds

beside-release: install
	PYTHONPATH=tests $(BIN)/python tests/benchmarks/beside_release.py

coverage: install
	$(BIN)/python tests/benchmarks/interval_coverage.py
	PYTHONPATH=tests OMP_NUM_THREADS=1 $(BIN)/python tests/benchmarks/state_space_coverage.py
	PYTHONPATH=tests OMP_NUM_THREADS=1 $(BIN)/python tests/benchmarks/production_coverage.py

slurm:
	PYTHON=$(PYTHON) tests/slurm/compare.sh

example: install
	$(BIN)/python -m yearclass.example data/example
	$(BIN)/python -m yearclass.example data/pelagic --pelagic

docs: install
	$(BIN)/python -m yearclass.settings.reference docs
	$(BIN)/python -m yearclass.pipeline.reference docs

# Needs Quarto on the PATH. Search works when the site is served, as by `quarto preview docs`.
docs-site:
	quarto render docs

figures: report
	$(BIN)/python docs/figures/draw.py .

messages: install
	$(BIN)/python -m yearclass.report.catalogue

# Without `install` first, since that reads the lock file.
lock:
	$(BIN)/uv pip compile pyproject.toml --group dev --universal --python-version 3.11 \
		--generate-hashes --no-header --no-annotate --quiet --output-file requirements.lock

clean:
	rm -rf results logs .snakemake
