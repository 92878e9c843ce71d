.PHONY: schema

$(BUILD)/write-schema: $(BUILD)/native/tests/harness/result/write_schema.o $(BUILD)/libgclab.a
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

# read_test.sh fails if the published schema is out of date.
test-programs: $(BUILD)/write-schema

schema: $(BUILD)/write-schema
	$< >docs/schemas/result.schema.json
