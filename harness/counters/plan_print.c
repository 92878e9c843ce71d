#include "harness/counters/plan.h"

#include <stdio.h>

void counter_plan_print(const struct counter_plan *plan) {
  for (size_t i = 0; i < plan->metric_count; i++) {
    const struct metric *metric = &plan->metrics[i];
    if (metric->pass == NO_PASS)
      printf("%-14s not counted: %s\n", metric->name, metric->reason.message);
    else
      printf("%-14s %-10s %s %s%s%s\n", metric->name, metric->source->name, metric->terms[0].name,
             metric->term_count > 1 ? metric->terms[1].name : "",
             metric->stand_in ? " stand-in: " : "", metric->stand_in ? metric->stand_in : "");
  }
}
