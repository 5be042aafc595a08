# The front door. CMake does the building: see CMakePresets.json.

PREFIX ?= /usr/local
# Most tests wait on a link rather than compute, so more of them run than there are cores.
TEST_JOBS ?= $(shell echo $$((3 * $$(nproc))))

.PHONY: all demo test lint format install clean

all:
	@scripts/need.sh build
	@scripts/build.sh release

demo: all
	@exec build/gatehouse demo

test:
	@scripts/need.sh build test
	@scripts/build.sh asan
	ctest --test-dir build/asan --output-on-failure --no-tests=error -j $(TEST_JOBS)
	@scripts/build.sh tsan
	ctest --test-dir build/tsan --output-on-failure --no-tests=error -j $(TEST_JOBS)

lint:
	@scripts/need.sh build test lint
	@scripts/lint.sh

format:
	git ls-files -co --exclude-standard '*.[ch]' | xargs clang-format -i

install: all
	DESTDIR="$(DESTDIR)" cmake --install build --prefix "$(PREFIX)"

clean:
	rm -rf build
