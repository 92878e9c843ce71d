#include "harness/measure/counters/event_table.h"

#include <perfmon/pfmlib.h>

const char *preset_named(const char *name) {
  const char *preset = NULL;
  for (size_t i = 0; (preset = papi_preset(i)) && !name_equals(name, preset); i++)
    continue;
  return preset;
}

bool is_raw_code(const char *name) {
  if (name[0] != 'r')
    return false;
  size_t digits = strspn(name + 1, "0123456789abcdefABCDEF");
  return digits >= 1 && digits <= 16 && !name[1 + digits];
}

static void add_events_of(struct texts *names, pfm_pmu_t pmu) {
  pfm_pmu_info_t unit = {.size = sizeof unit};
  if (pfm_get_pmu_info(pmu, &unit) != PFM_SUCCESS || !unit.is_present)
    return;
  for (int index = unit.first_event; index >= 0; index = pfm_get_event_next(index)) {
    pfm_event_info_t event = {.size = sizeof event};
    if (pfm_get_event_info(index, PFM_OS_NONE, &event) == PFM_SUCCESS)
      LIST_ADD(names, event.name);
  }
}

void explain_unknown_event(const char *name, const char *complaint, struct error *error) {
  struct texts names = {0};
  for (size_t i = 0; papi_preset(i); i++)
    LIST_ADD(&names, papi_preset(i));
  for (pfm_pmu_t pmu = PFM_PMU_NONE; pmu < PFM_PMU_MAX; pmu++)
    add_events_of(&names, pmu);
  LIST_ADD(&names, NULL);

  // Names have the form PMU::EVENT:MASK:MASK.
  const char *after_pmu = strstr(name, "::") ? strstr(name, "::") + 2 : name;
  const char *event = pool_format("%.*s", (int)strcspn(after_pmu, ":"), after_pmu);
  size_t index = 0;
  const char *guess = parse_name(event, names.items, "event", &index, error)
                          ? NULL
                          : strstr(error->message, "did you mean");
  const char *hint = guess ? pool_format("%.*s?", (int)strcspn(guess, "?"), guess)
                           : pool_format("libpfm4 says: %s.", complaint);
  error_set(error,
            "unknown event '%s'; %s Give a name that papi_avail or papi_native_avail lists for "
            "this CPU, or a raw code such as r412e",
            name, hint);
}
