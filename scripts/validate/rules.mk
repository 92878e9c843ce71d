# make validate  hold the cache model's counts against Callgrind, and its speed against Cachegrind
.PHONY: validate

$(BUILD)/validate-driver: $(BUILD)/native/tests/harness/measure/model/validate_driver.o $(BUILD)/libgclab.a
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

$(BUILD)/counts-driver: $(BUILD)/native/tests/harness/measure/model/counts_driver.o $(BUILD)/libgclab.a
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

validate:
	@scripts/install-deps build validate
	@$(SUBMAKE) all $(BUILD)/validate-driver $(BUILD)/counts-driver
	@BUILD=$(BUILD) scripts/validate/against-valgrind counts
	@BUILD=$(BUILD) scripts/validate/against-valgrind speed
