# make test-pmu  runs gclab against Linux's real PMU driver, on an Arm machine that QEMU emulates.
# The guest's packages, build and output stay under build/pmu/.
.PHONY: test-pmu

GUEST := $(abspath $(BUILD))/pmu

$(GUEST)/root/fetched: tests/pmu/fetch-guest scripts/deps/build-headers.txt
	tests/pmu/fetch-guest $(@D)
	@touch $@

$(BUILD)/occupy: $(BUILD)/native/tests/pmu/occupy.o
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^

test-pmu:
	@scripts/install-deps test pmu
	@$(SUBMAKE) $(GUEST)/root/fetched
	@$(SUBMAKE) -s all $(GUEST)/build/occupy BUILD=$(GUEST)/build CC=aarch64-linux-gnu-gcc \
	  AR=aarch64-linux-gnu-ar CFLAGS='-O2 --sysroot=$(GUEST)/root' CPPFLAGS= LDFLAGS=
	tests/pmu/boot-guest $(GUEST)
	@BUILD=$(BUILD) tests/run tests/pmu/pmu_test.sh
