# make reference  measures the standard suite again, and redraws the figures kept under results/.
# Curves and most figures are left out, to keep the folder under 3 MB.
.PHONY: reference

reference: all
	$(BUILD)/gclab run standard --curves off --force -o results/reference/standard.json
	rm -f results/reference/*.svg
	$(BUILD)/gclab plot results/reference/standard.json --kind overview,tradeoff \
	  -o results/reference
