#include "harness/measure/session/steps.h"

#include "harness/result/differences.h"
#include "harness/result/result_file.h"

#include <glob.h>

static bool check_resumable(const struct context *old, const struct context *context,
                            struct error *error) {
  if (IS_PRESENT(old->parts))
    return FAIL(error, "it was merged; resume its parts, and merge them again");
  return runs_can_join(&built_in_catalogue, old, context, TO_RESUME, error) ||
         FAIL_IN(error, "it comes from other settings");
}

static bool take_earlier_core(struct destination *destination,
                              const struct cache_geometry *geometry, struct error *error) {
  const struct context *old = &destination->earlier.context;
  destination->earlier_core = geometry->core;
  return !old->counters.model.value ||
         core_take_recorded(&destination->earlier_core, &geometry->core_origin, &old->core_model,
                            error) ||
         FAIL_IN(error, "it comes from other settings");
}

static bool read_resumable(struct destination *destination, const char *path,
                           const struct session_request *request, const struct context *context,
                           struct error *error) {
  if (!result_read(path, &destination->earlier, error))
    return FAIL_IN(error, "cannot resume");
  return (check_resumable(&destination->earlier.context, context, error) &&
          take_earlier_core(destination, &request->plan->settings.geometry, error)) ||
         FAIL_IN(error, "cannot resume '%s'", path);
}

static const char *dated_path(const struct session_request *request, const char *date) {
  if (request->shard_count == 1)
    return pool_format("results/%s.json", date);
  return pool_format("results/%s-shard-%zu-of-%zu.json", date, request->shard_index,
                     request->shard_count);
}

static const char *new_dated_path(const struct session_request *request) {
  for (time_t when = time(NULL);; when++) {
    char date[32];
    strftime(date, sizeof date, "%Y-%m-%d-%H%M%S", localtime(&when));
    const char *path = dated_path(request, date);
    if (access(path, F_OK) != 0 && file_claim(path, &(struct error){""}))
      return path;
  }
}

// Takes the latest dated result with the same settings. If there are only others, the error says
// what is wrong with the latest.
static bool find_dated_result(struct destination *destination,
                              const struct session_request *request, const struct context *context,
                              struct error *error) {
  const char *pattern = dated_path(request, "[0-9]*-[0-9][0-9][0-9][0-9][0-9][0-9]");
  glob_t found = {0};
  size_t count = glob(pattern, 0, NULL, &found) == 0 ? found.gl_pathc : 0;
  for (size_t i = count; i > 0 && !destination->resumes; i--) {
    struct error older;
    destination->resumes = read_resumable(destination, found.gl_pathv[i - 1], request, context,
                                          i == count ? error : &older);
    if (destination->resumes)
      destination->path = pool_text(found.gl_pathv[i - 1]);
  }
  globfree(&found);
  if (destination->resumes)
    error->message[0] = '\0';
  return count == 0 || destination->resumes;
}

bool destination_claim(const struct session_request *request, struct error *error) {
  const char *path = request->path;
  if (!path)
    return true;
  if (!file_can_be_written(path, error) || !file_claim(path, error))
    return false;
  if (request->resume || may_replace(path, OUTPUT_RESULT, request->force, error))
    return true;
  if (file_holds_result(path))
    error_set(error, "'%s' exists; --resume continues it, and --force replaces it", path);
  return false;
}

bool destination_open(struct destination *destination, const struct session_request *request,
                      const struct context *context, struct error *error) {
  *destination = (struct destination){0};
  const char *path = request->path;
  if (!path) {
    if (!file_can_be_written("results/DATE.json", error) ||
        (request->resume && !find_dated_result(destination, request, context, error)))
      return false;
    if (!destination->path)
      destination->path = new_dated_path(request);
    return !destination->resumes || file_claim(destination->path, error);
  }
  destination->path = path;
  destination->replaces_result = request->force && !path_is_stream(path) && file_holds_result(path);
  if (!request->resume || may_replace(path, OUTPUT_RESULT, false, &(struct error){""}))
    return true;
  destination->resumes = read_resumable(destination, path, request, context, error);
  return destination->resumes;
}
