#include "harness/measure/session/destination.h"

#include "base/output_file.h"
#include "base/streams.h"
#include "harness/result/parts.h"
#include "harness/result/result.h"

#include <glob.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

// A resumed run must share the settings of the first part, and the origin of its numbers.
static bool check_resumable(const json_t *old_context, const json_t *context, struct error *error) {
  static const char *const origins[] = {"shard", "build", "cpu.name", "counters.hardware",
                                        "environment"};
  if (value_at(old_context, "parts"))
    return FAIL(error, "it was merged; resume its parts, and merge them again");
  if (!context_same_settings(old_context, context, error))
    return FAIL_IN(error, "it comes from other settings");
  for (size_t i = 0; i < COUNT_OF(origins); i++)
    if (!values_are_equal(value_at(old_context, origins[i]), value_at(context, origins[i])))
      return FAIL(error, "it comes from other settings: %s differs", origins[i]);
  return true;
}

static json_t *read_resumable(const char *path, const json_t *context, struct error *error) {
  json_t *earlier = result_read(path, error);
  if (earlier && check_resumable(value_at(earlier, "context"), context, error))
    return earlier;
  if (earlier)
    error_prefix(error, "cannot resume '%s'", path);
  else
    error_prefix(error, "cannot resume");
  json_decref(earlier);
  return NULL;
}

static char *dated_path(const struct session_request *request, const char *date) {
  if (request->shard_count == 1)
    return text_format("results/%s.json", date);
  return text_format("results/%s-shard-%zu-of-%zu.json", date, request->shard_index,
                     request->shard_count);
}

static char *new_dated_path(const struct session_request *request) {
  for (time_t when = time(NULL);; when++) {
    char date[32];
    strftime(date, sizeof date, "%Y-%m-%d-%H%M%S", localtime(&when));
    char *path = dated_path(request, date);
    if (access(path, F_OK) != 0)
      return path;
    free(path);
  }
}

// Takes the latest dated result with the same settings. If there are only others, the error says
// what is wrong with the latest.
static bool find_dated_result(struct destination *destination,
                              const struct session_request *request, const json_t *context,
                              struct error *error) {
  char *pattern = dated_path(request, "[0-9]*-[0-9][0-9][0-9][0-9][0-9][0-9]");
  glob_t found = {0};
  size_t count = glob(pattern, 0, NULL, &found) == 0 ? found.gl_pathc : 0;
  for (size_t i = count; i > 0 && !destination->earlier; i--) {
    struct error older;
    destination->earlier =
        read_resumable(found.gl_pathv[i - 1], context, i == count ? error : &older);
    if (destination->earlier)
      destination->path = text_format("%s", found.gl_pathv[i - 1]);
  }
  globfree(&found);
  free(pattern);
  if (destination->earlier)
    error->message[0] = '\0';
  return count == 0 || destination->earlier;
}

bool destination_open(struct destination *destination, const struct session_request *request,
                      const json_t *context, struct error *error) {
  *destination = (struct destination){.lock = -1};
  const char *path = request->path ? request->path : "results/DATE.json";
  if (!file_can_be_written(path, error))
    return false;
  if (!path_is_stream(path))
    destination->lock = folder_lock(path);
  if (!request->path) {
    if (request->resume && !find_dated_result(destination, request, context, error))
      return false;
    if (!destination->path)
      destination->path = new_dated_path(request);
    return true;
  }
  destination->path = text_format("%s", path);
  if (request->force || path_is_stream(path) || access(path, F_OK) != 0)
    return true;
  if (!request->resume)
    return FAIL(error, "'%s' exists; --resume continues it, and --force replaces it", path);
  destination->earlier = read_resumable(path, context, error);
  return destination->earlier;
}

void destination_close(struct destination *destination) {
  json_decref(destination->earlier);
  folder_unlock(destination->lock);
}
