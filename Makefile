PYTHON ?= python3
BIN := .venv/bin
PORT ?= 8000
PIP_INSTALL = $(BIN)/pip install --quiet --disable-pip-version-check $(PIP_ARGS) --constraint constraints.txt

.PHONY: install run test lint format bench messages

install: .venv/installed

# Two stamps: `runnable` says that the portal is installed, `installed` that the dev extras are there too.
.venv/runnable: pyproject.toml constraints.txt
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(PIP_INSTALL) --editable .
	touch $@

.venv/installed: pyproject.toml constraints.txt
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(PIP_INSTALL) --editable '.[dev]'
	touch .venv/runnable $@

run: .venv/runnable
	PORTAL_DATA=$${PORTAL_DATA:-.demo} $(BIN)/python manage.py demo --port $(PORT)

test: install
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder $(ARGS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/djlint templates --check --lint
	$(BIN)/python .ci/template_lines.py
	$(BIN)/oxlint --deny-warnings
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run

format: install
	$(BIN)/ruff format .
	$(BIN)/djlint templates --reformat --quiet --warn

bench: install
	$(BIN)/python -m benchmarks

# After changing a text: gather it, translate it in the .po file, and run this again.
messages: install
	$(BIN)/python manage.py makemessages --locale de --no-location --no-obsolete --no-wrap --ignore tests --ignore benchmarks --ignore build
	msgfmt --check --output-file portal/locale/de/LC_MESSAGES/django.mo portal/locale/de/LC_MESSAGES/django.po
