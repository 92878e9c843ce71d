# The checks of `make lint` that keep the source's structure.
.PHONY: lint-structure

PROGRAM_FILES := $(call files,api/gclab base collectors workloads harness,*.[ch])
HEADERS := $(filter %.h,$(PROGRAM_FILES))
CHECK_HEADERS = $(CC) $(LANGUAGE) $(WARNINGS) -Werror -fsyntax-only -x c -

header/%: FORCE
	@printf '#include "%s"\n' $* | $(CHECK_HEADERS)

# Each header compiles alone. All compile together, so one name means one thing in all of them.
lint-structure: $(addprefix header/,$(HEADERS))
	@printf '#include "%s"\n' $(HEADERS) | $(CHECK_HEADERS)
	@scripts/lint/check-includes $(PROGRAM_FILES)
