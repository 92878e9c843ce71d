#include "harness/measure/plan/catalogue.h"

#include "collectors/runtime/collector.h"
#include "workloads/files/graph_file.h"
#include "workloads/workload.h"

void file_settings_resolve(struct settings *settings, const char *format) {
  if (!setting_given(settings, "orphans"))
    setting_change(settings, "orphans",
                   format_roots_orphans(format) ? ORPHANS_ROOT : ORPHANS_GARBAGE);
}

static bool parse_collector(const char *text, struct settings *settings) {
  return collector_parse(text, settings, &(struct error){""});
}

static bool parse_workload(const char *text, struct settings *settings) {
  return workload_parse(text, settings, &(struct error){""});
}

static bool parse_file_options(const char *text, const char *format, struct settings *settings) {
  if (!settings_parse(settings, &file_workload.about, text, &(struct error){""}))
    return false;
  file_settings_resolve(settings, format);
  return true;
}

const struct catalogue built_in_catalogue = {parse_collector, parse_workload, parse_file_options};
