# make bench-walks  times the general depth-first walk against plain loops written for one shape.
.PHONY: bench-walks

$(BUILD)/bench-walks: $(BUILD)/native/tests/benchmarks/walks.o $(BUILD)/libgclab.a
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

bench-walks: $(BUILD)/bench-walks
	@$<

test-programs: $(BUILD)/bench-walks
