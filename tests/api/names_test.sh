#!/usr/bin/env bash
# The public headers take no name from a user's file but those that docs/extending.md lists.
# shellcheck source=tests/support/loading.sh
source "$(dirname "$0")/../support/loading.sh"

STANDARD_HEADERS=(stdbool.h stddef.h stdint.h string.h)

compile() { ${CC:-cc} -std=gnu11 -D_GNU_SOURCE -I"$ROOT/api" -x c "$@"; }

macros_of() { compile -E -dM "$@" | sed -E 's/^#define (\w+).*/\1/' | sort -u; }

# names_of FILE [FLAG...]: prints the macros of the file, and each word of `words` that it has
# declared. A declared word is one that the compiler will not let us declare again. A struct, union
# or enum is printed as "tag NAME".
names_of() {
  local unlimited=-fmax-errors=0
  [[ $(compile --version) != *clang* ]] || unlimited=-ferror-limit=0
  macros_of "$@" | tee macros
  {
    cat "$1"
    comm -23 words macros | awk '{
      printf "#line 1 \"probe %s\"\nenum { %s };\n", $1, $1
      printf "#line 1 \"probe tag %s\"\nenum %s { probe_%d };\n", $1, $1, NR }'
  } >probe.c
  (LC_ALL=C compile -fsyntax-only -w "$unlimited" "${@:2}" probe.c 2>&1 || true) |
    sed -nE 's/^probe ([^:]*):[0-9:]* error.*/\1/p'
}

# names_brought_by FILE [FLAG...]: those that the standard headers do not bring too.
names_brought_by() {
  printf '#include <%s>\n' "${STANDARD_HEADERS[@]}" >standard.h
  compile -E -P "$@" | grep -oE '\b[A-Za-z]\w*' | sort -u >words
  names_of standard.h "${@:2}" | sort -u >standard
  names_of "$@" | sort -u | comm -23 - standard
}

# The tables give a struct's members after "with", and those of `about` before "in".
documented_names() {
  # shellcheck disable=SC2016 # the backquotes are Markdown's
  sed -n '/^## The names/,/^## When/p' "$ROOT/docs/extending.md" | grep '^|' |
    sed -E 's/ with [^;|]*//g; s/[^;|]* in `about`//' | grep -oE '`[^`]*`' | tr -d '`' |
    sed -E 's/^(struct|enum) /tag /' | grep -viE '^(tag )?gclab_' | sort -u
}

test_every_kind_of_name_is_found() {
  cat >sample.h <<'END'
#define A_MACRO 1
typedef int a_type;
struct a_struct { int a_member; struct a_mention *pointer; };
enum an_enum { AN_ENUMERATOR };
extern int a_variable;
static inline int a_function(int a_parameter) { int a_local = a_parameter; return a_local; }
END
  printf '%s\n' A_MACRO a_type 'tag a_struct' 'tag a_mention' 'tag an_enum' AN_ENUMERATOR a_variable \
    a_function | sort >expected
  names_brought_by sample.h | diff expected -
}

test_the_headers_bring_only_documented_or_reserved_names() {
  printf '#include <gclab/%s.h>\n' spaces workload >all.h
  documented_names >documented
  local flag
  for flag in -DNDEBUG -DGCLAB_TRACED -DGCLAB_BARRIER -DGCLAB_CHECKED; do
    { echo "#include \"$ROOT/api/preludes/audit.h\"" && cat all.h; } >audited.h
    names_brought_by audited.h "$flag" | grep -vE '^(tag )?(gclab_|GCLAB_)' >brought
    diff documented brought || fail "the headers (>) and the tables (<) differ"
  done
}

# Each of these is a name of gclab's own too. The file counts its roots through all of them.
write_everyday_file() {
  cat >everyday.c <<'END'
#include <gclab/spaces.h>
#include <gclab/workload.h>

#define KIB 1024
enum { TRACED, CHECKED, MAX_THREADS, PAGE_BYTES, STEP_COUNT };
struct block { int box; };
struct region { int arena; };
struct team { int worker; };
struct semispace { int touch; };
typedef size_t activity;

static size_t trace;
size_t tracer_names, collector_table;
static size_t round_up(size_t count) { return count + 1; }
static size_t relocate(size_t count) { return count + 1; }
static size_t box(size_t count) { return count + 1; }
static size_t audit_access(size_t count) { return count + 1; }
__attribute__((noinline)) size_t heap_collect(size_t count) { return count + 1; }
__attribute__((noinline)) size_t trace_flush(size_t count) { return count + 1; }
__attribute__((noinline)) size_t memory_zeroed(size_t count) { return count + 1; }
__attribute__((noinline)) size_t semispace_collect(size_t count) { return count + 1; }

static size_t count_to_eight(void) {
  trace = tracer_names = collector_table = 0;
  trace = round_up(relocate(box(audit_access(trace))));
  tracer_names = heap_collect(trace_flush(trace));
  collector_table = memory_zeroed(semispace_collect(tracer_names));
  return collector_table;
}

static void evacuate(struct evacuation *evacuation, word *roots, size_t root_count) {
  word *scan = evacuation->cursor;
  if (count_to_eight() != 8)
    __builtin_trap();
  visit_slots(roots, roots + root_count, forward_slot, evacuation);
  for (; scan < evacuation->cursor; scan += header_words(load(scan)))
    visit_fields(scan, load(scan), forward_slot, evacuation);
}

static const struct copier copier = {.state_bytes = sizeof(struct evacuation), .evacuate = evacuate};
const struct collector everyday_collector = {.about = {"everyday", "copies"}, SEMISPACE_COLLECTOR(copier)};

static struct outcome run(struct heap *heap, const struct workload_input *input) {
  struct outcome outcome = {0};
  word *root = frame_enter(heap, 1);
  for (; outcome.operations < 100 * KIB; outcome.operations++) {
    word *cell = allocate(heap, root, header_for_fields(1));
    field_write(heap, cell, 0, as_immediate(count_to_eight()));
    outcome.checksum += as_number(field_read(heap, cell, 0));
    free_hint(heap, cell);
  }
  frame_leave(heap, root);
  return outcome;
}

const struct workload eights_workload = {.about = {"eights", "adds"}, .operation = "sum", .run = run};
END
}

# The model needs the traced build and the audit, and `concurrent` needs the build with a barrier.
test_a_file_may_define_everyday_names_in_every_build() {
  write_everyday_file
  run_modelled --load everyday.c -c everyday,concurrent -w eights
  expect_no_text stderr "cannot tell whether"
  expect_no_text stderr "everyday.c:"
  expect_json out.json ".cases | length == 2 and all(.status == \"ok\" and any(.phases[]; .model.accesses > 0)
    and (.checksum | test(\"^0*$(printf %x $((8 * 100 * 1024)))$\")))"
  expect_json out.json '.cases[] | select(.collector == "everyday") | .phases.collect.model.accesses > 0'
}

# C gives an inline function that is not static no code of its own, so a call needs a definition
# from elsewhere.
test_a_name_without_a_definition_is_not_bound_to_one_of_gclabs() {
  new_collector mine '/^#include/a inline __attribute__((noinline)) void heap_settle(void) { __asm__(""); }
    s/^  word \*scan/  heap_settle();\n&/'
  refuses "it uses 'heap_settle', but does not define it" list --load mine.c
  new_collector other '/^#include/a extern size_t trace;
    s/^  word \*scan/  trace++;\n&/'
  refuses "it uses 'trace', but does not define it" list --load other.c
}

# The internal headers declare their symbols in many ways, and each must be found in the binary.
test_a_file_that_includes_an_internal_header_can_use_its_names() {
  local name flags=()
  for name in copying/{dfs,generational,vector_tuned,dfs_interleaved} sweeping/{immix,mark_sweep,snapshot} \
    compacting/{lisp2,two_finger} counting/refcount concurrent/concurrent; do
    sed -E 's/^(const struct collector )(\w+ = )/\1my_\2/; s/(\.about = \{|SLIDING_COLLECTOR\()"/&my-/' \
      "$ROOT/collectors/$name.c" >"${name#*/}.c"
    flags+=(--load "${name#*/}.c")
  done
  expect_status 0 gclab list collectors "${flags[@]}"
  expect_equal "$(grep -c '^my-' stdout)" 11
}

run_tests
