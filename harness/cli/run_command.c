#include "harness/cli/command.h"

#include "harness/measure/load/load.h"
#include "harness/measure/session/session.h"
#include "harness/measure/session/supervisor.h"
#include "harness/present/report/report.h"
#include "harness/present/tables/result_tables.h"
#include "harness/result/result_file.h"

#include <signal.h>

// The first runs if nothing is chosen. The second supplies whatever a suite or the flags leave out.
static const char quick_suite[] = "quick", default_suite[] = "defaults";

static void lay_flags_over(struct suite *suite, const struct arguments *arguments) {
  for (enum suite_key key = 0; key < SUITE_KEY_COUNT; key++)
    FOR_EACH (value, argument_values(arguments, text_or_empty(suite_flag_name(key))))
      suite_add_flag(suite, key, suite_flag_name(key), value);
}

static bool read_shard(const char *text, struct session_request *request, struct error *error) {
  enum { MAX_SHARDS = 100000 };
  struct texts parts = split_text(text ?: "1/1", '/');
  bool valid = parts.count == 2 &&
               parse_integer(parts.items[1], 1, MAX_SHARDS, &request->shard_count, error) &&
               parse_integer(parts.items[0], 1, request->shard_count, &request->shard_index, error);
  return valid || FAIL(error, "--shard: '%s' is not K/N with K from 1 to N, as in 2/4", text);
}

static bool read_output(const struct arguments *arguments, struct session_request *request,
                        struct error *error) {
  const char *path = request->path = argument(arguments, "output");
  request->resume = argument(arguments, "resume");
  request->force = argument(arguments, "force");
  if (request->resume && request->force)
    return FAIL(error, "--resume keeps the result file and --force replaces it; give only one");
  if (!path || !argument(arguments, "report"))
    return true;
  const char *extension = strrchr(path, '.');
  if (path_is_stream(path) || (extension && strcmp(extension, ".html") == 0))
    return FAIL(
        error,
        "--report writes NAME.html beside the result, so -o must be a file such as NAME.json");
  return may_replace(path_with_ending(path, ".html"), OUTPUT_DERIVED, request->force, error) ||
         FAIL_IN(error, "--report");
}

static void list_cases(const struct session_request *request) {
  struct table *table = table_create(NULL);
  table_add_columns(table, COLUMN_TEXT, "collector", "workload");
  FOR_EACH_POINTER (group, request->plan->groups)
    for (size_t i = 0; session_owns(request, group) && i < group->collectors.count; i++)
      table_add_texts(table, group->collectors.items[i].text, group_title(group));
  table_add_note(table, "%zu case%s; nothing was run.", table_rows(table),
                 table_rows(table) == 1 ? "" : "s");
  table_print(table, stdout);
}

// Returns the report's path, or NULL if it could not be written.
static const char *write_report(const struct result *result, const char *path, bool force,
                                struct error *error) {
  const char *plot_folder = path_with_ending(path, "-plots");
  const char *report_path = path_with_ending(path, ".html");
  bool written = report_write(result, &(struct plot_options){.format = "svg", .force = force},
                              plot_folder, report_path, error) ||
                 FAIL_IN(error, "the measurements are saved, but the figures are not");
  if (written)
    printf("Result: %s\n", path);
  if (written && access(plot_folder, F_OK) == 0) // there is none without gnuplot
    printf("Plots:  %s/\n", plot_folder);
  return written ? report_path : NULL;
}

// The summary comes last, so that it stays on the screen. Scripts take a path from the very last
// line, so that line has nothing but its label and the path.
static bool print_outcome(const struct session_outcome *outcome, const struct arguments *arguments,
                          struct error *error) {
  const struct result *result = &outcome->result;
  if (!argument(arguments, "summary"))
    result_print(result);
  bool wants_report = argument(arguments, "report") && !outcome->kept_earlier;
  const char *report_path =
      wants_report ? write_report(result, outcome->path, argument(arguments, "force"), error)
                   : NULL;
  if (report_path)
    putchar('\n');
  summary_print(result);
  if (report_path)
    printf("Open the report next, for the figures.\nReport: %s\n", report_path);
  else if (!outcome->kept_earlier)
    printf("For the figures, give the result to 'gclab report'.\nResult: %s\n", outcome->path);
  return !wants_report || report_path;
}

// The counters may work at the start, and yet be lost to a collector's child or threads.
static bool has_misses_if_demanded(const struct result *result, struct error *error) {
  return !texts_are_equal(result->context.settings.counters,
                          counter_mode_names[COUNTERS_HARDWARE]) ||
         cases_that_are_ok(result->cases).count == 0 ||
         cases_have_misses(result->cases, SOURCE_HARDWARE) ||
         FAIL(error, "--counters hardware: no misses could be counted; the result says why");
}

static enum exit_status present(const struct session_outcome *outcome,
                                const struct arguments *arguments, struct error *error) {
  const struct result *result = &outcome->result;
  if (!path_is_standard_output(outcome->path) && !print_outcome(outcome, arguments, error))
    return EXIT_CASE_FAILED;
  size_t failures = cases_where(result->cases, case_has_failed, true).count;
  if (failures == 0)
    return has_misses_if_demanded(result, error) ? EXIT_OK : EXIT_CASE_FAILED;
  error_set(error, "%zu of %zu cases failed or timed out", failures, result->cases.count);
  if (outcome->kept_earlier)
    error_append(error, "; nothing was measured, so %s keeps the earlier result", outcome->path);
  return EXIT_CASE_FAILED;
}

static enum exit_status measure(const struct session_request *request,
                                const struct arguments *arguments, struct error *error) {
  struct session_outcome outcome;
  bool ran = session_run(request, &outcome, error);
  enum exit_status status = outcome.has_begun ? EXIT_CASE_FAILED : EXIT_BAD_INPUT;
  if (outcome.has_begun && ran && !supervisor_stop_signal())
    status = present(&outcome, arguments, error);
  else if (outcome.has_begun && outcome.kept_earlier)
    print_warning("stopped early. Nothing was measured, so %s keeps the earlier result.",
                  outcome.path);
  else if (outcome.has_begun && !path_is_stream(outcome.path))
    print_warning("stopped early. The cases saved so far are in %s; the same command with "
                  "--resume%s does the rest.",
                  outcome.path, request->force ? " in place of --force" : "");
  if (supervisor_stop_signal()) {
    fflush(stdout);
    signal(supervisor_stop_signal(), SIG_DFL);
    raise(supervisor_stop_signal()); // so that a calling script stops too
  }
  return status;
}

static bool group_uses(const struct group *group, const struct loaded_file *file) {
  return loaded_file_of(&group->workload->workload->about) == file ||
         LIST_ANY(choice, group->collectors, loaded_file_of(&choice.collector->about) == file);
}

static void warn_of_unused_files(const struct plan *plan) {
  const struct loaded_file *file;
  for (size_t i = 0; (file = loaded_file_at(i)); i++)
    if (!LIST_ANY(group, plan->groups, group_uses(&group, file)))
      print_warning("no case uses %s; name its collectors with -c, and its workloads with -w",
                    file->source.path);
}

static enum exit_status run_plan(const struct arguments *arguments, const struct suite *suite,
                                 const struct plan *plan, struct error *error) {
  struct session_request request = {suite, plan, arguments->line};
  if (!read_shard(argument(arguments, "shard"), &request, error) ||
      !read_output(arguments, &request, error))
    return EXIT_BAD_INPUT;
  FOR_EACH (workload, plan->workloads) {
    source_describe(workload);
    source_warn(workload);
  }
  warn_of_unused_files(plan);
  if (suite->values[SUITE_CACHE].count > 0 && !counter_mode_uses_model(plan->settings.counters))
    print_warning("--cache has no effect, since --counters %s leaves the model out",
                  counter_mode_names[plan->settings.counters]);
  if (request.shard_index > plan->workloads.count)
    print_warning("this shard is empty, as there are more shards than workloads (%zu)",
                  plan->workloads.count);
  if (!argument(arguments, "dry-run"))
    return measure(&request, arguments, error);
  list_cases(&request);
  return session_is_possible(&request, error) ? EXIT_OK : EXIT_BAD_INPUT;
}

static enum exit_status run(const struct arguments *arguments, struct error *error) {
  struct suite suite = {0};
  struct suite defaults = {0};
  struct plan plan = {0};
  bool chooses = argument(arguments, "collector") || argument(arguments, "workload");
  const char *name = arguments->operands.count > 0 ? arguments->operands.items[0]
                     : chooses                     ? NULL
                                                   : quick_suite;
  if (!load_named_files(arguments, error) || !suite_load(&defaults, default_suite, error) ||
      (name && !suite_load(&suite, name, error)))
    return EXIT_BAD_INPUT;
  lay_flags_over(&suite, arguments);
  return plan_create(&plan, &suite, &defaults, error) ? run_plan(arguments, &suite, &plan, error)
                                                      : EXIT_BAD_INPUT;
}

const struct command run_command = {
    "run",
    "[SUITE | suite.json]",
    0,
    1,
    "measure collectors on workloads; with no arguments, the quick suite",
    "gclab run -c cheney,vector:length=64 -w lists:order=scattered --size 1M,16M",
    {
        {"collector", 'c', "COLLECTOR", "name or name:key=value; a comma list, or all", true},
        {"workload", 'w', "WORKLOAD", "like a collector, or the path of a graph file or heap dump",
         true},
        LOAD_FLAG,
        {"size", 0, "SIZE", "live data, such as 64M or 1M,8M,64M", true},
        {"repeat", 0, "N", "measured rounds, after the warm-up (7)"},
        {"seed", 0, "N", "for the workloads and the order of turns (1)"},
        {"counters", 0, "auto|hardware|model|both|none", "where miss counts come from (auto)"},
        {"events", 0, "NAME", "further PAPI or libpfm4 events, as a comma list", true},
        {"cache", 0, "SPEC", "a preset of the model's caches, host, or zen3,l2=1M/16,window=96"},
        {"cache-state", 0, "cold|warm", "at the start of each phase (cold)"},
        {"huge-pages", 0, "on|off", "ask for huge pages (on)"},
        {"curves", 0, "on|off", "record miss-ratio curves with the model (on)"},
        {"heap-factor", 0, "FACTOR", "programs: heap limits as multiples of the peak live data",
         true},
        {"heap", 0, "SIZE", "programs: heap limits in bytes", true},
        {"min-heap", 0, NULL, "programs: find each collector's smallest heap"},
        {"label", 0, "TEXT", "a note to keep in the result"},
        {"timeout", 0, "SECONDS", "the most that one case may take in all (600)"},
        {"shard", 0, "K/N", "run only the Kth of N shares of the workloads"},
        {"output", 'o', "FILE", "the result file, or - for standard output (results/DATE.json)"},
        {"resume", 0, NULL, "do only what the result file lacks"},
        {"force", 0, NULL, "replace an existing result, or a file that gclab did not write"},
        {"dry-run", 0, NULL, "list the cases, and run nothing"},
        {"report", 0, NULL, "also write the plots and the HTML report beside the result"},
        {"summary", 0, NULL, "print only the summary, without the tables"},
    },
    run,
};
