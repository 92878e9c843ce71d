# make reference  measures the standard, scatter and parallel suites again, and redraws the figures kept under
# results/. Curves, most figures and the other results are left out, to keep the folder small.
.PHONY: reference

reference: all
	$(BUILD)/gclab run standard --curves off --force -o results/reference/standard.json
	$(BUILD)/gclab run scatter --counters none --force -o $(BUILD)/scatter.json
	$(BUILD)/gclab run parallel --force -o $(BUILD)/parallel.json
	rm -f results/reference/*.svg
	$(BUILD)/gclab plot results/reference/standard.json --kind overview,tradeoff \
	  -o results/reference
	$(BUILD)/gclab plot $(BUILD)/scatter.json --kind scatter -o results/reference
	$(BUILD)/gclab plot $(BUILD)/parallel.json --kind threads -o results/reference
	$(BUILD)/gclab run -c cheney,dfs,vector-tuned,dfs-interleaved,mark-sweep,threaded \
	  -w lists:order=scattered:count=127 --size 64M --force -o $(BUILD)/cycles.json
	$(BUILD)/gclab plot $(BUILD)/cycles.json --kind cycles -o results/reference
