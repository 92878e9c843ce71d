# make bench-walks     times the general depth-first walk against plain loops written for one shape.
# make bench-commands  times every command; BASELINE=path/to/gclab adds another build to compare.
.PHONY: bench-walks bench-commands

bench-commands:
	@scripts/install-deps build test release-scale integration-dumps
	@$(SUBMAKE) all
	@BUILD=$(BUILD) tests/benchmarks/commands

$(BUILD)/bench-walks: $(BUILD)/native/tests/benchmarks/walks.o $(BUILD)/libgclab.a
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

bench-walks: $(BUILD)/bench-walks
	@$<

test-programs: $(BUILD)/bench-walks
