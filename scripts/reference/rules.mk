# make reference  measures the standard and scatter suites again, and redraws the figures kept under
# results/. Curves, most figures and the second result are left out, to keep the folder small.
.PHONY: reference

reference: all
	$(BUILD)/gclab run standard --curves off --force -o results/reference/standard.json
	$(BUILD)/gclab run scatter --counters none --force -o $(BUILD)/scatter.json
	rm -f results/reference/*.svg
	$(BUILD)/gclab plot results/reference/standard.json --kind overview,tradeoff \
	  -o results/reference
	$(BUILD)/gclab plot $(BUILD)/scatter.json --kind scatter -o results/reference
