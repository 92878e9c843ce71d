# A file named *_test.c is a cmocka program, and one named *_test.sh drives the binary.
.PHONY: test test-programs test-built test-integration test-release lint format tidy

UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(call files,tests,*_test.c))
SCRIPT_TESTS := $(filter-out tests/integration/% tests/pmu/%,$(call files,tests,*_test.sh))
# These need a build of their own, large sizes or a cluster's software.
RELEASE_TESTS := $(addprefix tests/integration/,guide_test.sh install_test.sh scale_test.sh \
  thread_sanitizer_test.sh portable/portable_test.sh sweep/sweep_test.sh)
INTEGRATION_TESTS := $(filter-out $(RELEASE_TESTS),$(call files,tests/integration,*_test.sh))
# These take long under the sanitizers, so `make test` runs them only plain, and
# `make test-release` runs them sanitized.
LONG_TESTS := $(call files,tests/collectors,conformance_test.sh) $(wildcard tests/workloads/*_test.sh) \
  $(addprefix tests/harness/measure/counters/,ladder_test.sh run_test.sh)
TESTS = $(SCRIPT_TESTS) $(UNIT_TESTS)
TEST_SUPPORT := $(patsubst %.c,$(BUILD)/native/%.o,$(wildcard tests/support/*.c))
SANITIZE := -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -DGCLAB_CHECKED
SANITIZED := BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZE)'

$(BUILD)/tests/%_test: $(BUILD)/native/tests/%_test.o $(TEST_SUPPORT) $(BUILD)/libgclab.a
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lcmocka $(LDLIBS)

test-programs: all $(UNIT_TESTS)

test-built: test-programs
	@BUILD=$(BUILD) JOBS=$(JOBS) tests/run $(filter-out $(SKIPPED_TESTS),$(TESTS))

test:
	@scripts/install-deps build test
	@$(SUBMAKE) test-built
	@$(SUBMAKE) test-built $(SANITIZED) SKIPPED_TESTS='$(LONG_TESTS)'

test-integration:
	@scripts/install-deps build test integration
	@$(SUBMAKE) all
	@BUILD=$(BUILD) JOBS=1 tests/run $(INTEGRATION_TESTS)

test-release:
	@scripts/install-deps build test lint integration release
	@$(SUBMAKE) all
	@$(SUBMAKE) test-built $(SANITIZED) TESTS='$(LONG_TESTS)'
	@BUILD=$(BUILD) JOBS=1 tests/run $(RELEASE_TESTS)
	@$(SUBMAKE) all BUILD=$(BUILD)/clang CC=clang WERROR=-Werror
	@$(SUBMAKE) -k tidy ANALYZER_STEPS=225000

C_FILES := $(call files,api base collectors workloads harness tests,*.[ch])
SHELL_FILES := .ci/run $(shell grep -rlE '^(.!/.*(ba)?sh|. shellcheck shell=)' scripts tests)

tidy: $(addprefix tidy/,$(filter-out $(FOREIGN_FILES),$(filter %.c,$(C_FILES))))

# How far the static analyzer follows each function. Its own default takes five times as long.
ANALYZER_STEPS ?= 20000

# This also reports clang's own warnings, as errors.
tidy/%: FORCE
	@clang-tidy --quiet $* -- $(LANGUAGE) $(WARNINGS) -fno-caret-diagnostics $(call isa_flags,$*) \
	  -Xclang -analyzer-config -Xclang max-nodes=$(ANALYZER_STEPS)

lint:
	@scripts/install-deps build test lint
	@clang-format --dry-run --Werror $(C_FILES)
	shellcheck --external-sources $(SHELL_FILES)
	@javac -Xlint:all -Werror -d $(BUILD)/classes $(call files,scripts tests,*.java)
	@$(SUBMAKE) -k lint-structure
	@$(SUBMAKE) -k tidy

format:
	@clang-format -i $(C_FILES)
