# The shim is never sanitized: it is loaded before the sanitizers' runtime.
$(BUILD)/tests/harness/measure/counters/shim.so: $(wildcard tests/harness/measure/counters/shim/*) $(BUILD)/flags
	@mkdir -p $(@D)
	@$(CC) $(LANGUAGE) $(WARNINGS) -O1 -shared -fPIC -Wl,-z,now \
	  -o $@ $(filter %.c,$^) -ldl

$(BUILD)/tests/harness/measure/counters/driver: $(BUILD)/native/tests/harness/measure/counters/driver.o $(BUILD)/libgclab.a
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

test-programs: $(BUILD)/tests/harness/measure/counters/shim.so $(BUILD)/tests/harness/measure/counters/driver
