// Measures a group in child processes, as a session does.
#pragma once

#include "harness/measure/session/steps.h"
#include "harness/measure/session/supervisor.h"
#include "tests/support/unit.h"

// `cases` has one for each collector, and they must start as NULL.
static inline void measure_group(struct run_environment environment, const struct group *group,
                                 struct result_case **cases, size_t count) {
  for (size_t i = 0; i < count; i++)
    while (!cases[i]) {
      struct watch *watch = supervise_start(&environment, group, cases, &(struct error){""});
      assert_non_null(watch);
      supervise_untimed_work(watch, NULL);
      environment.floors_failure = supervise_timed_work(watch, NULL) ?: environment.floors_failure;
    }
}
