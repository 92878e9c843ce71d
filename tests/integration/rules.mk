# portable_test.sh cross-builds this.
$(BUILD)/check-only: $(BUILD)/native/tests/integration/portable/check_only.o \
  $(BUILD)/native/harness/cli/main.o $(BUILD)/libgclab.a
	@$(CC) $(CFLAGS) -static -o $@ $^ -lm

# drills_test.sh runs this under Callgrind.
$(BUILD)/run-drills: $(BUILD)/native/tests/integration/drills/run_drills.o $(BUILD)/libgclab.a
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)
