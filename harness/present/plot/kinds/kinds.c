#include "harness/present/plot/kinds/kinds.h"

const struct figure_kind figure_kinds[] = {
    {"appel-bendiksen", "a run of the appel-bendiksen suite", "Appel and Bendiksen's tables",
     "Copying speed and wasted words, with the paper's values beside ours.",
     .of_result = plot_appel_bendiksen},
    {"tian", "a run of the tian suite", "Tian's cases",
     "The time and misses of a traversal after collection, against size.", .of_result = plot_tian},
    {"sort-time", "bubble-sort with two or more numbers of values", "Sort time",
     "The time of one bubble sort against the number of values.", .of_result = plot_sort_time},
    {"scatter", "a graph at three or more values of scatter", "Cost against scatter",
     "What a collection costs and saves, as more of the objects are allocated out of order.",
     .of_result = plot_scatter},
    {"ageing", "a graph at two or more values of churn", "Cost against churn",
     "The aged heap's collection and traversal, as more of its objects are new.",
     .of_result = plot_ageing},
    {"summary", "two or more collectors on two graphs, or on two programs", "Times at a glance",
     "Each median time is a multiple of the best one in its column. Paler is better. The sentences "
     "compare round by round, so their ratios can differ a little.",
     .of_result = plot_summary},
    {"overview", "two or more workloads and collectors", "Overview",
     "Each collector on each workload, as a multiple of the best there. Paler is better.",
     .of_result = plot_overview},
    {"tradeoff", "a collector's case that is ok", "Collection against traversal",
     "What a collection costs, and what its layout then costs the program. Lower left is better.",
     plot_tradeoff},
    {"threads", "a collector with one thread and with more", "Parallel collection",
     "What more threads gain in a collection, and what the layout then costs the program.",
     .of_result = plot_threads},
    {"floors", "a graph's floors", "Distance from the floors",
     "Each collection and the traversal after it, as a multiple of its floor.", plot_floors},
    {"places", "the controls first-touch and shuffle, with clearly different times",
     "Layouts between the controls",
     "The traversal after each collector, between that of its own order and that of a random one.",
     plot_places},
    {"times", "a case that is ok", "Times", "The time of each phase, with its 95% interval.",
     plot_times},
    {"cycles", "the model's estimated cycles", "Where the time goes",
     "The model's estimate of the cycles, split by cause, beside the measured time. Serial misses "
     "are those that the processor waits for one at a time.",
     plot_cycles},
    {"types", "the model, and objects that have types", "Which types the time goes to",
     "The model's estimate of the waiting for memory, split by the type of the object.",
     plot_types},
    {"misses", "hardware counters or the model", "Misses by level",
     "Misses in each phase, at each level of cache.", plot_misses},
    {"heap-map", "a graph workload", "Heap maps",
     "Where objects lie, coloured by when a traversal reaches them. A smooth run of colour is read "
     "in order.",
     plot_heap_map},
    {"hot-map", "a graph workload with hot objects", "Hot objects",
     "Where the objects that are marked hot lie.", plot_hot_map},
    {"sizes", "a workload at two or more sizes", "Cost against size",
     "Time and misses as the live data outgrows each cache.", .of_result = plot_sizes},
    {"heap-sizes", "a program with two or more heap sizes", "Cost against heap size",
     "A program's total time and misses as its heap grows.", .of_result = plot_heap_sizes},
    {"pauses", "a program that was collected", "Pauses",
     "The length of a program's pauses at each percentile.", plot_pauses},
    {"utilisation", "a program", "Minimum mutator utilisation",
     "The least share of any window of time that the program had to itself.", plot_utilisation},
    {"heap-use", "a program", "Heap use over time",
     "The bytes not yet reclaimed, as a program runs.", plot_heap_use},
    {"curves", "the model, and --curves on", "Miss-ratio curves",
     "The share of accesses that would miss in a cache of each size.", plot_curves},
    {"regions", "the model", "Misses by what was touched",
     "The model's misses, split by the part of memory.", plot_regions},
    {"steps", "the model", "Misses by step",
     "The model's misses in a collection, split by the step.", plot_steps},
    {"cover", "the model", "Misses that a prefetch hides",
     "The model's last-level misses, split into prefetched, sequential and exposed.",
     plot_prefetching},
    {0},
};

struct figure_list figures_of_kind(struct plotter *plotter, const struct figure_kind *kind) {
  plotter->kind = kind->name;
  plotter->figures = (struct figure_list){0};
  if (kind->of_result)
    kind->of_result(plotter);
  for (size_t i = 0; kind->of_group && i < plotter->featured.count; i++)
    kind->of_group(plotter, plotter->featured.items[i]);
  plotter_close(plotter);
  return plotter->figures;
}
