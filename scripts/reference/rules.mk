# make reference  measures the standard suite again, and redraws the figures that the docs show.
# Only those and one result are kept under results/, so that the folder stays small.
.PHONY: reference reference-figures

REFERENCE := $(BUILD)/reference
REFERENCE_FIGURES := summary-graphs tradeoff-lists-order-scattered-count-127 \
  cycles-lists-order-scattered-count-127-age-0 heap-map-lists-order-scattered-count-4-garbage-0-age-0 \
  ageing-lists-count-127-48-mib scatter-lists-count-127-deaths-clustered-age-0-48-mib \
  threads-fib-tree-order-scattered-garbage-0
# 48M is past the last level of the machines that the docs name.
REFERENCE_SWEEP := --size 48M --counters none --repeat 6
REFERENCE_RUN = $(BUILD)/gclab run --summary --force

reference: all
	$(REFERENCE_RUN) -o results/reference/standard.json standard $(REFERENCE_SWEEP) \
	  -c cheney,cheney-prefetch,vector-tuned,dfs,dfs-interleaved,mark-sweep,compressor,immix
	$(REFERENCE_RUN) -o $(REFERENCE)/ageing.json ageing $(REFERENCE_SWEEP) \
	  $(patsubst %,-w lists:count=127:churn=%,0 0.01 0.03 0.1 0.3 1)
	$(REFERENCE_RUN) -o $(REFERENCE)/scatter.json $(REFERENCE_SWEEP) -c none,cheney,cheney-prefetch,dfs \
	  $(patsubst %,-w lists:count=127:deaths=clustered:age=0:scatter=%,0 0.01 0.03 0.1 0.3 1)
	$(REFERENCE_RUN) -o $(REFERENCE)/parallel.json parallel
	$(REFERENCE_RUN) -o $(REFERENCE)/lists.json -w lists:order=scattered:count=127:age=0 --size 64M \
	  -c cheney,cheney-prefetch,dfs,dfs-interleaved,mark-sweep
	$(REFERENCE_RUN) -o $(REFERENCE)/map.json -w lists:order=scattered:count=4:garbage=0:age=0 --size 1536 \
	  -c cheney,dfs
	$(MAKE) reference-figures

# Redraws the figures from the measurements that `make reference` left behind.
reference-figures: all
	$(BUILD)/gclab plot results/reference/standard.json --kind summary,tradeoff -o $(REFERENCE)
	$(BUILD)/gclab plot $(REFERENCE)/ageing.json --kind ageing -o $(REFERENCE)
	$(BUILD)/gclab plot $(REFERENCE)/scatter.json --kind scatter -o $(REFERENCE)
	$(BUILD)/gclab plot $(REFERENCE)/parallel.json --kind threads -o $(REFERENCE)
	$(BUILD)/gclab plot $(REFERENCE)/lists.json --kind cycles -o $(REFERENCE)
	$(BUILD)/gclab plot $(REFERENCE)/map.json --kind heap-map -o $(REFERENCE)
	rm -f results/reference/*.svg
	cp $(REFERENCE_FIGURES:%=$(REFERENCE)/%.svg) results/reference/
