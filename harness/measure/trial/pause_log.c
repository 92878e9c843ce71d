#include "harness/measure/trial/pause_log.h"

#include "base/random.h"
#include "collectors/runtime/arena.h"
#include "harness/result/statistics.h"

enum { KEPT_PAUSES = 1 << 16, KEPT_INTERRUPTIONS = 1 << 16, WINDOWS = 11, SPANS = 132 };
static const int64_t window_ns[WINDOWS] = {10000,     30000,     100000,    300000,
                                           1000000,   3000000,   10000000,  30000000,
                                           100000000, 300000000, 1000000000};

struct interruption {
  int64_t end_ns, total_ns; // the total is of this and all before it
};

// Among windows of one length, one that is most interrupted ends where an interruption does.
struct window {
  size_t first; // the oldest interruption that ends inside it
  int64_t worst_ns;
  bool lost; // it held more interruptions than are kept
};

struct heap_sample {
  int64_t at_ns;
  size_t bytes;
};

// Heap use in an equal part of the run: its ends and extremes, which keep a saw-tooth's shape.
struct span {
  struct heap_sample first, low, high, last;
  bool used;
};

// What the runs so far add up to.
struct run_totals {
  size_t pause_count;
  int64_t longest_ns;
  struct random random;
  size_t utilisation_count[WINDOWS];
  struct span fastest_spans[SPANS];
  int64_t fastest_ns;
};

struct pause_log {
  struct run_totals totals;
  double *pauses; // a uniform sample, once there are more than are kept
  // Those two as they were before this run, in case it is discarded.
  struct run_totals earlier_totals;
  double *earlier_pauses;

  struct interruption *recent; // a ring; number 0 stands for the start of the run
  size_t newest;
  struct window windows[WINDOWS];
  double *utilisation; // for each window, that of each run in which it fits
  size_t runs;

  struct span spans[SPANS];
  int64_t span_ns;
};

// The log is written while the program is timed, when it must cause no page fault.
static void *memory_faulted_in(size_t count, size_t item_bytes) {
  void *memory = pool_take(count, item_bytes);
  pages_fault_in(memory, count * item_bytes);
  return memory;
}

struct pause_log *pause_log_create(size_t runs) {
  struct pause_log *log = memory_faulted_in(1, sizeof *log);
  log->pauses = memory_faulted_in(KEPT_PAUSES, sizeof *log->pauses);
  log->earlier_pauses = pool_take(KEPT_PAUSES, sizeof *log->earlier_pauses);
  log->recent = memory_faulted_in(KEPT_INTERRUPTIONS, sizeof *log->recent);
  log->utilisation = pool_take(WINDOWS * runs, sizeof *log->utilisation);
  log->runs = runs;
  return log;
}

static size_t kept_pauses(const struct pause_log *log) {
  return size_min(log->totals.pause_count, KEPT_PAUSES);
}

void pause_log_begin_run(struct pause_log *log) {
  log->earlier_totals = log->totals;
  memcpy(log->earlier_pauses, log->pauses, kept_pauses(log) * sizeof *log->pauses);
  log->newest = 0;
  log->recent[0] = (struct interruption){0};
  for (size_t i = 0; i < WINDOWS; i++)
    log->windows[i] = (struct window){.first = 1};
  memset(log->spans, 0, sizeof log->spans);
  log->span_ns = 256;
}

static struct interruption *recent(const struct pause_log *log, size_t number) {
  return &log->recent[number % KEPT_INTERRUPTIONS];
}

static void slide_window(const struct pause_log *log, struct window *window, int64_t length_ns) {
  window->lost |= log->newest - window->first >= KEPT_INTERRUPTIONS - 1;
  if (window->lost)
    return;
  const struct interruption *newest = recent(log, log->newest);
  int64_t start_ns = newest->end_ns - length_ns;
  while (recent(log, window->first)->end_ns <= start_ns)
    window->first++;
  const struct interruption *first = recent(log, window->first);
  int64_t first_ns = first->total_ns - recent(log, window->first - 1)->total_ns;
  int64_t inside_ns = first->end_ns - start_ns < first_ns ? first->end_ns - start_ns : first_ns;
  int64_t stopped_ns = newest->total_ns - first->total_ns + inside_ns;
  if (stopped_ns > window->worst_ns)
    window->worst_ns = stopped_ns;
}

void pause_log_interruption(struct pause_log *log, int64_t start_ns, int64_t end_ns,
                            bool is_pause) {
  int64_t length_ns = end_ns - start_ns;
  int64_t total_ns = recent(log, log->newest)->total_ns + length_ns;
  *recent(log, ++log->newest) = (struct interruption){end_ns, total_ns};
  for (size_t i = 0; i < WINDOWS; i++)
    slide_window(log, &log->windows[i], window_ns[i]);
  if (!is_pause)
    return;
  size_t place = log->totals.pause_count++;
  if (place >= KEPT_PAUSES)
    place = random_below(&log->totals.random, log->totals.pause_count);
  if (place < KEPT_PAUSES)
    log->pauses[place] = (double)length_ns;
  if (length_ns > log->totals.longest_ns)
    log->totals.longest_ns = length_ns;
}

static void span_add(struct span *span, struct heap_sample point) {
  if (!span->used)
    span->first = point;
  if (!span->used || point.bytes < span->low.bytes)
    span->low = point;
  if (!span->used || point.bytes >= span->high.bytes)
    span->high = point;
  span->last = point;
  span->used = true;
}

void pause_log_heap_use(struct pause_log *log, int64_t at_ns, size_t bytes) {
  for (; at_ns / log->span_ns >= SPANS; log->span_ns *= 2)
    for (size_t i = 0; i < SPANS; i++) {
      struct span span = log->spans[i];
      log->spans[i].used = false;
      if (span.used) {
        span_add(&log->spans[i / 2], span.first);
        span_add(&log->spans[i / 2], span.low);
        span_add(&log->spans[i / 2], span.high);
        span_add(&log->spans[i / 2], span.last);
      }
    }
  span_add(&log->spans[at_ns / log->span_ns], (struct heap_sample){at_ns, bytes});
}

void pause_log_end_run(struct pause_log *log, int64_t end_ns) {
  if (log->totals.fastest_ns == 0 || end_ns < log->totals.fastest_ns) {
    log->totals.fastest_ns = end_ns;
    memcpy(log->totals.fastest_spans, log->spans, sizeof log->spans);
  }
  for (size_t i = 0; i < WINDOWS; i++)
    if (!log->windows[i].lost && window_ns[i] <= end_ns)
      log->utilisation[i * log->runs + log->totals.utilisation_count[i]++] =
          1 - (double)log->windows[i].worst_ns / (double)window_ns[i];
}

void pause_log_discard_run(struct pause_log *log) {
  log->totals = log->earlier_totals;
  memcpy(log->pauses, log->earlier_pauses, kept_pauses(log) * sizeof *log->pauses);
}

static struct pause_figures pause_figures(struct pause_log *log) {
  struct pause_figures pauses = {PRESENT, .count = known_count(log->totals.pause_count)};
  size_t kept = kept_pauses(log);
  if (kept == 0) {
    pauses.median = pauses.p99 = pauses.max = unknown_number;
    pauses.quantiles.presence = UNKNOWN;
    pauses.reason = "there was no pause";
    return pauses;
  }
  sort_numbers(log->pauses, kept);
  log->pauses[kept - 1] = (double)log->totals.longest_ns; // which a sample may have missed
  for (int percent = 0; percent <= 100; percent++)
    LIST_ADD(&pauses.quantiles, known(round(quantile(log->pauses, kept, percent / 100.0))));
  pauses.median = pauses.quantiles.items[50];
  pauses.p99 = pauses.quantiles.items[99];
  pauses.max = pauses.quantiles.items[100];
  return pauses;
}

static struct points utilisation_curve(struct pause_log *log) {
  struct points curve = {PRESENT};
  for (size_t i = 0; i < WINDOWS; i++) {
    double *runs = log->utilisation + i * log->runs;
    if (log->totals.utilisation_count[i] < log->runs)
      continue;
    sort_numbers(runs, log->runs);
    double median = round(quantile(runs, log->runs, 0.5) * 1e4) / 1e4;
    LIST_ADD(&curve, (struct point){known((double)window_ns[i]), known_real(median)});
  }
  return curve;
}

static struct points heap_use_curve(const struct pause_log *log) {
  struct points curve = {PRESENT};
  for (const struct span *span = log->totals.fastest_spans;
       span < log->totals.fastest_spans + SPANS; span++) {
    bool rising = span->low.at_ns < span->high.at_ns;
    const struct heap_sample turns[] = {span->first, rising ? span->low : span->high,
                                        rising ? span->high : span->low, span->last};
    for (size_t i = 0; span->used && i < COUNT_OF(turns); i++)
      if (i == 0 || turns[i].bytes != turns[i - 1].bytes)
        LIST_ADD(&curve,
                 (struct point){known((double)turns[i].at_ns), known_count(turns[i].bytes)});
  }
  return curve;
}

struct program_figures pause_log_figures(struct pause_log *log) {
  return (struct program_figures){PRESENT, .pause_ns = pause_figures(log),
                                  .mmu = utilisation_curve(log), .heap_use = heap_use_curve(log)};
}
