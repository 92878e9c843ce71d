# portable_test.sh cross-builds this.
$(BUILD)/check-only: $(BUILD)/native/tests/integration/portable/check_only.o \
  $(BUILD)/native/harness/cli/main.o $(BUILD)/libgclab.a
	@$(CC) $(CFLAGS) -o $@ $^ $(LDFLAGS) -lm -pthread

# microbenchmarks_test.sh runs this under Callgrind.
$(BUILD)/run-microbenchmarks: $(BUILD)/native/tests/integration/microbenchmarks/run_microbenchmarks.o $(BUILD)/libgclab.a
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)
