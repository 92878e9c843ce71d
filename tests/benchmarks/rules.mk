# make bench-walks     times the general depth-first walk against plain loops written for one shape.
# make bench-commands  times every command; BASELINE=path/to/gclab adds another build to compare.
# make bench-payback   holds the break-evens against traversals that are really run, on the heaps of
#                      the quick suite at each of PAYBACK_SIZES.
.PHONY: bench-payback bench-walks bench-commands

bench-commands:
	@scripts/install-deps build test release-scale integration-dumps
	@$(SUBMAKE) all
	@BUILD=$(BUILD) tests/benchmarks/commands

$(BUILD)/bench-walks $(BUILD)/bench-payback: $(BUILD)/bench-%: $(BUILD)/native/tests/benchmarks/%.o \
  $(BUILD)/libgclab.a
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

bench-walks: $(BUILD)/bench-walks
	@$<

PAYBACK_SIZES ?= 1M,2M,48M
bench-payback: all $(BUILD)/bench-payback
	@$(BUILD)/gclab run quick --size $(PAYBACK_SIZES) --counters none --summary --force \
	  -o $(BUILD)/payback.json >/dev/null
	@$(BUILD)/bench-payback $(BUILD)/payback.json

test-programs: $(BUILD)/bench-walks $(BUILD)/bench-payback
