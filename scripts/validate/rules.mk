# make validate            all four of these; run nothing else meanwhile
# make validate-counts     hold the model's misses against Callgrind's
# make validate-speed      hold the model's speed against Cachegrind's
# make validate-estimates  hold the estimated cycles against the clock; SETS=... chooses the cases
# make validate-walks      hold the walks of from= against the scans of a real JVM
.PHONY: validate validate-counts validate-speed validate-estimates validate-walks

$(BUILD)/validate-driver: $(BUILD)/native/tests/harness/measure/model/validate_driver.o $(BUILD)/libgclab.a
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

$(BUILD)/counts-driver: $(BUILD)/native/tests/harness/measure/model/counts_driver.o $(BUILD)/libgclab.a
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

validate:
	@$(MAKE) validate-counts
	@$(MAKE) validate-speed
	@$(MAKE) validate-estimates
	@$(MAKE) validate-walks

validate-counts validate-speed: validate-%:
	@scripts/install-deps build validate
	@$(SUBMAKE) all $(BUILD)/validate-driver $(BUILD)/counts-driver
	@BUILD=$(BUILD) scripts/validate/against-valgrind $*

validate-estimates:
	@scripts/install-deps build validate integration-dumps
	@$(SUBMAKE) all
	@BUILD=$(BUILD) scripts/validate/against-clock $(SETS)

validate-walks:
	@scripts/install-deps build validate integration-dumps
	@$(SUBMAKE) all
	@BUILD=$(BUILD) scripts/validate/against-hotspot
