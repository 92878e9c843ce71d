#include "harness/measure/session/store.h"

#include "base/child.h"
#include "harness/result/cases.h"
#include "harness/result/journal.h"
#include "harness/result/result_file.h"

#include <sys/mman.h>

// A short run's file is rewritten after each group. In a longer run, the journal takes the cases
// whenever rewriting would have more than one part in WRITING_SHARE of the time.
enum { MOST_CASES_OF_A_SHORT_RUN = 50, WRITING_SHARE = 30 };

static bool write_file(const struct store *store, const struct result *result,
                       struct error *error) {
  if (!result_write(result, store->path, error))
    return false;
  if (!path_is_stream(store->path))
    journal_remove(store->path);
  return true;
}

static struct result whole_result(const struct store *store) {
  struct result result = store->result;
  rewind(store->lines);
  result_add_journal_lines(&result, store->lines);
  return result;
}

static bool write_whole_result(const void *store, void *error) {
  struct result result = whole_result(store);
  *(struct error *)error = (struct error){""};
  write_file(store, &result, error);
  return true;
}

// A child does the work, and takes the memory for it away when it ends.
static bool rewrite(struct store *store, struct error *error) {
  int64_t start_ns = clock_ns();
  struct error fault;
  error_set(&fault, "cannot write '%s': the process that was to write it failed", store->path);
  child_compute(write_whole_result, store, &fault, sizeof fault);
  store->next_due_ns = start_ns + WRITING_SHARE * (clock_ns() - start_ns);
  store->is_behind = fault.message[0];
  return !store->is_behind || FAIL(error, "%s", fault.message);
}

// A stream can be written only once, so it waits for the end.
static bool must_wait(const struct store *store) {
  return store->keeps_earlier || path_is_stream(store->path);
}

bool store_open(struct store *store, struct error *error) {
  store->lines = fdopen(memfd_create("cases", MFD_CLOEXEC), "w+");
  if (!store->lines)
    return FAIL(error, "cannot make a file in memory: %s", strerror(errno));
  store->result = whole_result(store);
  store->is_behind = must_wait(store);
  return store->is_behind || write_file(store, &store->result, error);
}

bool store_add(struct store *store, struct result_case *const *cases, size_t first_place,
               size_t count, struct error *error) {
  struct text_stream *stream = text_stream_begin();
  for (size_t i = 0; i < count; i++)
    if (cases[i]) {
      journal_print_case(first_place + i, cases[i], stream->out);
      store->has_ok_case |= case_is_ok(cases[i]);
      store->has_failure |= case_has_failed(cases[i]);
    }
  const char *lines = text_stream_end(stream);
  if (fseek(store->lines, 0, SEEK_END) != 0 || fputs(lines, store->lines) < 0 ||
      fflush(store->lines) != 0)
    return FAIL(error, "cannot write '%s': %s", store->path, strerror(errno));
  store->keeps_earlier &= !store->has_ok_case;
  store->is_behind = true;
  if (must_wait(store))
    return true;
  bool is_due = store->result.context.plan.count <= MOST_CASES_OF_A_SHORT_RUN ||
                clock_ns() >= store->next_due_ns;
  return (!is_due && journal_append(store->path, &store->result.context, lines)) ||
         rewrite(store, error);
}

// After a run that succeeds, scripts read the file, even if it only says that no case had room.
bool store_close(struct store *store, struct error *error) {
  store->result = whole_result(store);
  fclose(store->lines);
  store->keeps_earlier &= !store->result.context.complete.value || store->has_failure;
  return store->keeps_earlier || !store->is_behind || write_file(store, &store->result, error);
}
