# Every target sets up its own virtual environment. OPTIONS is handed to rsuplan:
#     make demo OPTIONS="--budget 20"

PYTHON ?= python3
VENV ?= .venv
STUDY ?= maps/demo.toml
export STUDY MAP OUT

BIN := $(VENV)/bin
RSUPLAN := $(BIN)/rsuplan
SIGHT := --preset field --set delay.equipped_share=0.2
# The same map and traffic, with the preset's radio, prices and budgets in place of the study's.
PLAN := --preset cv2x --set replay.training_seeds=3 $(addprefix --set ,$(addsuffix =,cost radio.cabled_range_m radio.wireless_range_m \
	delay.vehicle_range_m delay.equipped_share placement.budgets placement.algorithms placement.phases))
STAGES := streets network graph radio simulate delays training place replay export
HOUSTON_PARTS := houston-traffic houston-sight houston-plan houston-constant
FIGURES := 4 5 6 7 8
IN_SPARE_TIME := nice -n 19 $(RSUPLAN)
from_houston = out/houston --out out/houston-$(1) --set export.headline=
# Runs a command that speaks only if it fails.
quietly = said=$$($(1) 2>&1) || { echo "$$said" >&2; exit 1; }

.PHONY: help demo houston $(HOUSTON_PARTS) paper run $(STAGES) pictures test test-slow lint bench delivery counts ns3

help:
	@echo "make demo                    Berlin-Adlershof, offline, into out/demo*; start at out/demo-plan"
	@echo "make houston                 West University Place from the Census; ends at out/houston.html"
	@echo "make houston MAP=FILE        the same studies on a street file of yours"
	@echo "make paper                   the paper's Figures 3 to 8, into out/paper"
	@echo "make run STUDY=FILE          every stage of a study; OUT=DIR chooses the folder"
	@echo "make STAGE STUDY=FILE        one of: $(STAGES)"
	@echo "make test | test-slow | lint quick tests | real maps, long runs and fresh installs | ruff, imports and mypy"
	@echo "make pictures                the pictures of docs/tour.md, with Chromium and QGIS"
	@echo "make bench | delivery        the tables of docs/benchmarks.md"
	@echo "make counts                  its tables on traffic"
	@echo "make ns3                     its table on ns-3, with its runs in out/ns3"

demo: $(VENV)/.base
	$(RSUPLAN) run maps/demo.toml --out out/demo $(OPTIONS) >/dev/null
	$(RSUPLAN) run maps/demo.toml --out out/demo-sight $(SIGHT) $(OPTIONS) >/dev/null
	$(RSUPLAN) run out/demo-sight --out out/demo-plan $(PLAN)

houston: $(VENV)/.base
ifeq ($(MAP),)
	@$(RSUPLAN) streets maps/houston.toml --out out/houston $(OPTIONS) >/dev/null || { \
		echo "With neither the Census nor OpenStreetMap, these two work:"; \
		echo "  make houston MAP=FILE    the same studies on a street file that you have"; \
		echo "  make demo                Berlin-Adlershof, which comes with SUMO"; \
		exit 1; } >&2
endif
	@$(MAKE) --no-print-directory -j3 $(HOUSTON_PARTS)
	@$(BIN)/python -m rsuplan.houston out

# Three studies share their simulations, each taking them from the one before. Then two go on side by side.
houston-traffic:
	$(RSUPLAN) run maps/houston.toml --out out/houston $(if $(MAP),--map "$$MAP") $(OPTIONS) >/dev/null
	$(RSUPLAN) training $(call from_houston,sight) $(SIGHT) $(OPTIONS) >/dev/null
	@$(call quietly,$(RSUPLAN) training out/houston-sight --out out/houston-plan $(PLAN))

houston-sight: houston-traffic
	$(RSUPLAN) run $(call from_houston,sight) $(SIGHT) $(OPTIONS) >/dev/null

houston-plan: houston-traffic
	@$(call quietly,$(IN_SPARE_TIME) run $(call from_houston,plan) $(PLAN))

houston-constant:
	@$(call quietly,$(IN_SPARE_TIME) run maps/houston-paper.toml --out out/houston-paper \
		$(if $(MAP),--map "$$MAP") $(OPTIONS))

paper: $(VENV)/.base
	$(RSUPLAN) run maps/paper/figure3.toml --out out/paper/figure3 $(OPTIONS)
	set -e; for n in $(FIGURES); do \
		$(RSUPLAN) sweep maps/paper/figure$$n.toml --out out/paper/figure$$n $(OPTIONS); \
	done

run $(STAGES): $(VENV)/.base
	$(RSUPLAN) $@ "$$STUDY" $(if $(OUT),--out "$$OUT") $(OPTIONS)

# Tests start Python many times and on every core, so it keeps its bytecode, and BLAS keeps to one thread.
test test-slow: export PYTHONDONTWRITEBYTECODE =
test test-slow: export OPENBLAS_NUM_THREADS = 1

test: $(VENV)/.dev
	$(BIN)/pytest -n auto --dist loadfile -m "not slow"

test-slow: $(VENV)/.dev
	$(BIN)/pytest -n auto --dist loadfile --no-loadscope-reorder -m slow

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-logo
	$(BIN)/mypy

pictures: demo $(VENV)/.dev
	$(BIN)/python -m tests.support.manual_pictures out

bench: $(VENV)/.bench
	$(BIN)/python -m tests.benchmarks $(OPTIONS)

delivery counts: $(VENV)/.dev
	$(BIN)/python -m tests.benchmarks.$@ $(OPTIONS)

ns3: $(VENV)/.dev
	$(BIN)/python -m tests.benchmarks.ns3 out/ns3 $(OPTIONS)

$(BIN)/python:
	@$(PYTHON) pipeline/check_platform.py
	$(PYTHON) -m venv $(VENV)

$(VENV)/.base: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet -c constraints.txt -e .
	@touch $@

$(VENV)/.dev $(VENV)/.bench: $(VENV)/.%: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[$*]"
	@touch $@ $(VENV)/.base
