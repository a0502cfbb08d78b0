PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
RANKTOOL := $(BIN)/ranktool
DATA := sample_data
LABS := $(DATA)/lab1.tsv $(DATA)/lab2.tsv $(DATA)/lab3.tsv

.PHONY: demo test test-slow lint bench validate generate docs

demo: $(VENV)/.core
	$(RANKTOOL) inspect $(DATA)/golub_top20.tsv --total 3051 --out demo
	$(RANKTOOL) sra $(DATA)/golub_ranks.tsv --out demo
	$(RANKTOOL) null $(LABS) --out demo
	$(RANKTOOL) changepoint $(LABS) --out demo
	$(RANKTOOL) overlap $(DATA)/golub_ranks.tsv --out demo
	$(RANKTOOL) compare $(DATA)/golub_ranks.tsv --out demo
	$(RANKTOOL) aggregate $(LABS) --direction up --method rra --out demo
	$(RANKTOOL) signal $(DATA)/bottles.csv --out demo
	$(RANKTOOL) bootstrap $(DATA)/bottles.csv --out demo
	$(RANKTOOL) contrast $(DATA)/bottles.csv --out demo
	$(RANKTOOL) groups $(DATA)/bottles.csv --out demo
	$(RANKTOOL) impute $(DATA)/smoking_trials.tsv --score-column rate --best high \
		--weight-column patients --reference no_contact --out demo
	$(RANKTOOL) rank $(DATA)/golub_expression.tsv --outcome $(DATA)/golub_classes.tsv \
		--ranker welch --ranker logistic --out demo
	$(RANKTOOL) simulate --items 20 --poor 2 --out demo
	$(RANKTOOL) rerun demo/sra.manifest.json --check
	$(RANKTOOL) diff demo/sra.manifest.json demo/sra.manifest.json
	$(RANKTOOL) report $(LABS) --title "AML against ALL in three labs" --out demo
	@echo "The tables (.tsv) and plots (.png) are in $(CURDIR)/demo. Start with report.html."

# Containers often turn bytecode off, and then each process under test would compile the source.
test: $(VENV)/.extra-test
	$(BIN)/python -m compileall -q ranktool
	$(BIN)/pytest -q -n 2 --dist loadgroup -m 'not slow'

test-slow: $(VENV)/.extra-test
	$(BIN)/python -m compileall -q ranktool
	$(BIN)/pytest -q -n 2 --dist loadgroup -m slow

lint: $(VENV)/.extra-lint $(VENV)/.extra-test
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: $(VENV)/.extra-bench
	$(BIN)/python -m benchmarks speed --write

validate: $(VENV)/.extra-bench
	$(BIN)/python -m benchmarks validation --write --jobs 2

generate: $(VENV)/.extra-lint
	$(BIN)/python -m scripts.generate

docs: generate $(VENV)/.extra-test
	$(BIN)/python -m docs.build

$(VENV)/.core: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/.extra-%: $(VENV)/.core
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@
