# A file named *_test.c is a cmocka program, and one named *_test.sh drives the binary.
.PHONY: test test-programs test-built test-integration lint format tidy

UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(call files,tests,*_test.c))
SCRIPT_TESTS := $(filter-out tests/integration/% tests/pmu/%,$(call files,tests,*_test.sh))
INTEGRATION_TESTS := $(filter tests/integration/%,$(call files,tests,*_test.sh))
# These take long under the sanitizers, so `make test` runs them only plain, and
# `make test-integration` runs them sanitized.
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
	@$(SUBMAKE) test-built $(SANITIZED) TESTS='$(LONG_TESTS)'
	@BUILD=$(BUILD) JOBS=1 tests/run $(INTEGRATION_TESTS)

C_FILES := $(call files,api base collectors workloads harness tests,*.[ch])
SHELL_FILES := .ci/run $(shell grep -rlE '^(.!/.*(ba)?sh|. shellcheck shell=)' scripts tests)

tidy: $(addprefix tidy/,$(filter-out $(FOREIGN_FILES),$(filter %.c,$(C_FILES))))

tidy/%: FORCE
	@clang-tidy --quiet $* -- $(LANGUAGE) $(WARNINGS) -fno-caret-diagnostics $(call isa_flags,$*)

lint:
	@scripts/install-deps build test lint
	@clang-format --dry-run --Werror $(C_FILES)
	shellcheck --external-sources $(SHELL_FILES)
	@javac -Xlint:all -Werror -d $(BUILD)/classes $(call files,scripts tests,*.java)
	@$(SUBMAKE) -k lint-structure
	@$(SUBMAKE) -s test-programs BUILD=$(BUILD)/gcc CC=gcc CFLAGS='-O2 -Werror'
	@$(SUBMAKE) -s all BUILD=$(BUILD)/clang CC=clang CFLAGS='-O2 -Werror'
	@$(SUBMAKE) -k tidy

format:
	@clang-format -i $(C_FILES)
