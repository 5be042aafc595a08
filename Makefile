# The front door. CMake does the building: see CMakePresets.json.

PREFIX ?= /usr/local
LIBDIR ?= lib
FUZZ_SECONDS ?= 120

.PHONY: all console demo test test-sanitizers
.PHONY: bench soak fuzz lint format messages api-types screenshots
.PHONY: install deb test-install test-arm clean

all:
	@scripts/need.sh build
	@scripts/console.sh || echo "Building without the web console." >&2
	@scripts/build.sh release

console:
	@scripts/need.sh build console
	@scripts/console.sh

demo: console
	@scripts/build.sh release
	@exec build/gatehouse demo

test: console
	@scripts/need.sh build test
	@scripts/test.sh check

test-sanitizers: console
	@scripts/need.sh build test
	@scripts/test.sh asan
	@scripts/test.sh tsan

fuzz:
	@scripts/need.sh build fuzz
	@scripts/fuzz.sh $(FUZZ_SECONDS) $(FUZZ_TARGETS)

# As in: make soak SOAK='--seed 7 --kills 500'
soak: all
	@scripts/need.sh test
	GATEHOUSE=$(CURDIR)/build/gatehouse PYTHONPATH=tests/program python3 -B tests/soak $(SOAK)

# As in: make bench ROWS='lane idle'
bench: console
	@scripts/need.sh build bench
	@scripts/build.sh release gatehouse bare
	@GATEHOUSE=$(CURDIR)/build/gatehouse PYTHONPATH=tests/program python3 -B bench $(ROWS)

lint: console
	@scripts/need.sh build test lint
	@scripts/lint.sh

format:
	git ls-files -co --exclude-standard '*.[ch]' | xargs clang-format -i
	npm --prefix console run --silent format

messages:
	@scripts/need.sh test
	@scripts/messages.sh

api-types: all
	@scripts/need.sh test
	GATEHOUSE=$(CURDIR)/build/gatehouse python3 -B tests/program/console_types.py

screenshots: console
	@scripts/need.sh build test screenshots
	@scripts/build.sh release
	GATEHOUSE=$(CURDIR)/build/gatehouse node console/screenshots.js

install: all
	@DESTDIR="$(DESTDIR)" scripts/install.sh "$(PREFIX)" "$(LIBDIR)"

deb: console
	@scripts/need.sh deb
	@scripts/build.sh release
	@scripts/deb.sh

test-install:
	@scripts/need.sh build console test deb test-install
	@scripts/test-install.sh

test-arm:
	@scripts/need.sh build test-arm
	@scripts/test-arm.sh

clean:
	rm -rf build
