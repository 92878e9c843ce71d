# make fuzz [FUZZ_SECONDS=60] [FUZZ_READERS='hprof v8 json_graph graph_file']
# Runs libFuzzer for that long on each reader (graph_file is the packings), starting from the files that the
# reader's unit test builds. Corpora and findings stay under build/fuzz/.
.PHONY: fuzz

FUZZ_SECONDS ?= 60
FUZZ_READERS ?= hprof v8 json_graph graph_file
FUZZ := $(BUILD)/fuzz
FUZZ_SOURCES := tests/fuzz/graph_file_fuzzer.c $(filter workloads/files/%,$(SOURCES)) \
  collectors/runtime/checks.c \
  $(addprefix workloads/,graph.c paths.c tracing_order.c) $(addprefix base/,basics.c child.c digest.c \
  error.c id_map.c json_syntax.c parse.c pool.c shell.c streams.c utf8.c values.c)

$(FUZZ)/fuzzer: $(FUZZ_SOURCES) $(call files,base workloads collectors/runtime,*.h)
	@mkdir -p $(@D)
	clang $(LANGUAGE) $(SANITIZE) -fsanitize=fuzzer -o $@ $(FUZZ_SOURCES) $(LDLIBS)

fuzz/%: $(FUZZ)/fuzzer $(BUILD)/tests/workloads/files/%_test FORCE
	@mkdir -p $(FUZZ)/$*
	@FUZZ_SEEDS=$(FUZZ)/$* $(BUILD)/tests/workloads/files/$*_test >/dev/null
	$< $(FUZZ)/$* -max_total_time=$(FUZZ_SECONDS) -max_len=8192 -timeout=10 -malloc_limit_mb=128 \
	  -artifact_prefix=$(FUZZ)/$*- -verbosity=0 -print_funcs=0 -print_final_stats=1

fuzz:
	@scripts/install-deps build test fuzz
	@$(SUBMAKE) $(addprefix fuzz/,$(FUZZ_READERS))
