# The shim is never sanitized: it is loaded before the sanitizers' runtime.
$(BUILD)/tests/counters/shim.so: $(wildcard tests/counters/shim/*) $(BUILD)/flags
	@mkdir -p $(@D)
	@$(CC) $(LANGUAGE) $(WARNINGS) $(filter -Werror,$(CFLAGS)) -O1 -shared -fPIC -Wl,-z,now \
	  -o $@ $(filter %.c,$^) -ldl

$(BUILD)/tests/counters/driver: $(BUILD)/native/tests/counters/driver.o $(BUILD)/libgclab.a
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

test-programs: $(BUILD)/tests/counters/shim.so $(BUILD)/tests/counters/driver
