# make reference  measures the standard suite again, and redraws the figures that the docs show.
# Only those and one result are kept under results/, so that the folder stays small.
.PHONY: reference reference-figures

REFERENCE := $(BUILD)/reference
REFERENCE_FIGURES := summary-graphs tradeoff-lists-order-scattered-count-127 \
  cycles-lists-order-scattered-count-127 heap-map-lists-order-scattered-count-4-garbage-0 \
  scatter-lists-count-127-deaths-clustered-16-mib threads-fib-tree-order-scattered-garbage-0
REFERENCE_RUN = $(BUILD)/gclab run --summary --force

reference: all
	$(REFERENCE_RUN) -o results/reference/standard.json standard --curves off
	$(REFERENCE_RUN) -o $(REFERENCE)/scatter.json scatter --counters none
	$(REFERENCE_RUN) -o $(REFERENCE)/parallel.json parallel
	$(REFERENCE_RUN) -o $(REFERENCE)/lists.json -w lists:order=scattered:count=127 --size 64M \
	  -c cheney,cheney-prefetch,dfs,dfs-interleaved,mark-sweep
	$(REFERENCE_RUN) -o $(REFERENCE)/map.json -w lists:order=scattered:count=4:garbage=0 --size 1536 \
	  -c cheney,dfs
	$(MAKE) reference-figures

# Redraws the figures from the measurements that `make reference` left behind.
reference-figures: all
	$(BUILD)/gclab plot results/reference/standard.json --kind summary,tradeoff -o $(REFERENCE)
	$(BUILD)/gclab plot $(REFERENCE)/scatter.json --kind scatter -o $(REFERENCE)
	$(BUILD)/gclab plot $(REFERENCE)/parallel.json --kind threads -o $(REFERENCE)
	$(BUILD)/gclab plot $(REFERENCE)/lists.json --kind cycles -o $(REFERENCE)
	$(BUILD)/gclab plot $(REFERENCE)/map.json --kind heap-map -o $(REFERENCE)
	rm -f results/reference/*.svg
	cp $(REFERENCE_FIGURES:%=$(REFERENCE)/%.svg) results/reference/
