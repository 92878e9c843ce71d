# make                   build build/gclab (installs nothing, but says how to install what is missing)
# make bench             run the quick suite, then write its plots and report
# make test              unit and command-line tests, plain and under the sanitizers
# make lint              clang-format, clang-tidy, shellcheck and the include rules
# make test-integration  tests against outside tools, and of the manual's examples
# make test-release      the slow checks, to run before a release
# make test-pmu          the counters against Linux's PMU driver, under QEMU
# The files included at the end add the other targets. With V=1, make shows each command that it runs.
# With WERROR=-Werror, a compiler's warning is an error.

VERSION := 1.2.0
BUILD ?= build
CFLAGS ?= -O2 -g
OBJCOPY ?= $(shell $(CC) -print-prog-name=objcopy)
NM ?= $(shell $(CC) -print-prog-name=nm)
JOBS ?= $(shell nproc)
MAKEFLAGS += --no-print-directory
SUBMAKE = +$(MAKE) $(if $(findstring -j,$(MAKEFLAGS)),,-j$(JOBS))

# In C an enumerator is an int, so it may be used in arithmetic with a double.
WARNINGS := -Wall -Wextra -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes \
  -Wformat=2 -Wundef -Wvla -Wwrite-strings -Wno-missing-field-initializers -Wno-enum-float-conversion \
  $(WERROR)
DIALECT := -std=gnu11 -D_GNU_SOURCE
LANGUAGE := $(DIALECT) -I. -Iapi
# Fused multiply-adds would let seeded workloads differ between processors.
# A loop's speed depends on where it lies within a cache line. With each function at the start of
# a line, a change to one file cannot move the loops of another.
CODE_FLAGS := -ffp-contract=off -falign-functions=64
COMPILE = $(CC) $(LANGUAGE) $(CODE_FLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP
LDLIBS := -lpapi -lpfm -ljansson -lhwloc -lgc -lyajl -lz -larchive -lnettle -ldl -lm -pthread

# An instruction-set file is built only for its architecture, and only it gets the flags.
X86_FILES := %_avx2.c %_avx512.c %_x86.c
FOREIGN_FILES := $(if $(filter x86_64%,$(shell $(CC) -dumpmachine 2>/dev/null)),,$(X86_FILES))
isa_flags = $(if $(filter %_avx2.c,$1),-mavx2 -mbmi -mbmi2 -mpopcnt) \
  $(if $(filter %_avx512.c,$1),-mavx512f -mavx512vl -mavx512bw -mavx512dq -mbmi -mbmi2 -mpopcnt)

files = $(sort $(shell find $1 -name '$2'))
SOURCES := $(filter-out $(FOREIGN_FILES),$(call files,base collectors workloads harness,*.c))
OBJECTS := $(patsubst %.c,$(BUILD)/native/%.o,$(filter-out harness/cli/main.c,$(SOURCES)))

# One source, three builds: these files are compiled again with accessors that feed the cache model.
TRACED_SOURCES := $(filter-out $(X86_FILES) collectors/runtime/trace.c \
  collectors/runtime/type_numbers.c workloads/files/%, \
  $(filter collectors/% workloads/% harness/measure/trial/engine.c,$(SOURCES)))
TRACED_OBJECTS := $(TRACED_SOURCES:%.c=$(BUILD)/traced/%.o)

# The code that reads and writes fields is compiled once more, with a load barrier.
BARRIER_SOURCES := $(filter workloads/graphs/% workloads/programs/% harness/measure/trial/engine.c \
  $(addprefix workloads/,ageing.c builder.c paths.c table.c traversal.c walks.c),$(SOURCES))
BARRIER_OBJECTS := $(BARRIER_SOURCES:%.c=$(BUILD)/barrier/%.o)

# Built into the binary, so that it runs from any folder.
EMBEDDED := $(sort $(wildcard harness/suites/*.json scripts/plots/*.gp harness/present/report/assets/*))
# So are the templates, and the headers that a file given to --load is compiled with. Those outside
# api/ are for a file that names them itself, such as a copy of a built-in collector.
EMBEDDED += $(call files,api,*.[ch]) $(call files,collectors,*.h) $(sort $(wildcard workloads/*.h)) \
  workloads/programs/boxes.h $(addprefix base/,basics.h error.h options.h random.h)

.PHONY: all bench clean FORCE
ifeq ($(filter-out 0,$(V)),)
.SILENT:
endif
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/gclab

# Loaded code may call any function that a header declares, so all are linked in.
$(BUILD)/gclab: $(BUILD)/native/harness/cli/main.o $(BUILD)/libgclab.a $(BUILD)/exports.ld
	$(CC) $(CFLAGS) $(LDFLAGS) -Wl,--dynamic-list=scripts/exports/exported.list -o $@ \
	  -Wl,--whole-archive $^ -Wl,--no-whole-archive $(LDLIBS)

$(BUILD)/libgclab.a: $(OBJECTS) $(BUILD)/traced.o $(BUILD)/barrier.o $(BUILD)/generated.o
	@rm -f $@
	$(AR) qcs $@ $^

# Unless CFLAGS is given, code that is never timed gets flags that compile sooner.
ifeq ($(origin CFLAGS),file)
$(BUILD)/traced/%.o: UNTIMED_FLAGS := -g1
$(foreach folder,check cli judge present result measure/plan measure/session,$(BUILD)/native/harness/$(folder)/%.o): \
  UNTIMED_FLAGS := -O1 -g1
endif

$(BUILD)/native/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) $(UNTIMED_FLAGS) $(call isa_flags,$<) -c -o $@ $<

$(BUILD)/traced/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) $(UNTIMED_FLAGS) -DGCLAB_TRACED -c -o $@ $<

$(BUILD)/barrier/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -DGCLAB_BARRIER -c -o $@ $<

# Each symbol of the traced build is renamed to traced_NAME.
$(BUILD)/traced.names: $(TRACED_OBJECTS)
	@$(NM) -g --defined-only $^ | awk '$$3 ~ /^[a-z][a-z0-9_]*$$/ && $$3 != "traced_engine" \
	  {print $$3, "traced_" $$3}' | sort -u >$@

$(BUILD)/traced.o: $(BUILD)/traced.names
	$(CC) -r -nostdlib -o $@ $(TRACED_OBJECTS)
	$(OBJCOPY) --redefine-syms=$< --wildcard --keep-global-symbol='traced_*' $@

$(BUILD)/exports.ld: $(BUILD)/traced.names $(filter-out $(BUILD)/native/harness/%,$(OBJECTS))
	@$(NM) -g --defined-only $(filter %.o,$^) | awk -f scripts/exports/aliases.awk $< - >$@

# The barrier build's symbols keep their names but become private; barrier_engine is the one way in.
$(BUILD)/barrier.o: $(BARRIER_OBJECTS)
	$(CC) -r -nostdlib -o $@ $^
	$(OBJCOPY) --keep-global-symbol=barrier_engine $@

update = if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

$(BUILD)/has-headers: scripts/deps/build-headers.txt
	@CC='$(CC)' CPPFLAGS='$(CPPFLAGS) $(CFLAGS)' scripts/install-deps --check build-headers
	@mkdir -p $(@D) && touch $@

$(BUILD)/flags: FORCE | $(BUILD)/has-headers
	@echo '$(COMPILE)' >$@.new && $(update)

$(BUILD)/generated.c: $(BUILD)/exports.ld FORCE
	@scripts/embed '$(VERSION)' '$(strip $(CPPFLAGS) $(CFLAGS))' '$(DIALECT) $(CODE_FLAGS)' $< \
	  $(EMBEDDED) >$@.new && $(update)

$(BUILD)/generated.o: $(BUILD)/generated.c $(BUILD)/flags
	$(COMPILE) -c -o $@ $<

bench:
	@scripts/install-deps build
	@[ -e $(BUILD)/gclab ] || echo "Building gclab..." >&2
	@$(SUBMAKE) all
	$(BUILD)/gclab run quick --report

clean:
	rm -rf $(BUILD)

include tests/rules.mk $(call files,tests/*/ scripts,rules.mk)
-include $(shell find $(addprefix $(BUILD)/,native traced barrier) -name '*.d' 2>/dev/null)
