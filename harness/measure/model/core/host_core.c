#include "harness/measure/model/geometry.h"

#include "base/child.h"
#include "collectors/simd/isa.h"
#include "harness/measure/machine/machine.h"
#include "harness/measure/machine/ring.h"
#include "harness/result/statistics.h"

static const core_set cache_latencies =
    CORE_BIT(CORE_L1_HIT) | CORE_BIT(CORE_L2_HIT) | CORE_BIT(CORE_LLC_HIT);
static const core_set of_memory = CORE_BIT(CORE_MEMORY) | CORE_BIT(CORE_PAGE_WALK) |
                                  CORE_BIT(CORE_IN_FLIGHT) | CORE_BIT(CORE_WINDOW) |
                                  CORE_BIT(CORE_STREAM);

enum { PASSES = 7 };

struct calibration_request {
  const struct cache_geometry *geometry;
  int cpu;
};

// The best that any pass has seen. A time is NAN, and the window 0, until it has been measured.
struct core_times {
  double cycle_ns, hit_ns[LEVEL_COUNT];
  double miss_ns, overlapped_miss_ns, streamed_line_ns;
  size_t window;
  // A page walk is a difference of two times, which noise can make smaller as well as larger. So
  // each pass's is kept, and their median counts.
  double page_walk_ns[PASSES]; // sorted, once the passes are over
  size_t page_walk_count;
};

static const struct core_times no_times = {NAN, {NAN, NAN, NAN}, NAN, NAN, NAN};

static void keep_least(double *least_ns, double time_ns) {
  *least_ns = fmin(*least_ns, time_ns);
}

// At the largest working set of the curve that is no larger than `bytes`.
static double load_ns_at(const struct latency_curve *curve, size_t bytes) {
  size_t point = 0;
  while (point + 1 < curve->count && curve->points[point + 1].bytes <= bytes)
    point++;
  return curve->points[point].load_ns;
}

// A level is timed with a working set that is several times the level before it, but that leaves
// room in its own: other programs, and other virtual machines, share the last level.
static void time_caches(const struct level_geometry *levels, struct core_times *times) {
  const size_t bytes[LEVEL_COUNT] = {
      LEAST_CHASE_BYTES, size_min(4 * levels[LEVEL_L1].bytes, levels[LEVEL_L2].bytes / 2),
      size_min(size_min(4 * levels[LEVEL_L2].bytes, levels[LEVEL_LLC].bytes / 2), 16 * MIB)};
  struct latency_curve curve;
  struct error ignored;
  if (latency_measure(size_max(bytes[LEVEL_LLC], LEAST_CHASE_BYTES), &curve, &ignored))
    for (size_t level = 0; level < LEVEL_COUNT; level++)
      keep_least(&times->hit_ns[level], load_ns_at(&curve, bytes[level]));
}

static void time_memory(const struct cold_memory *memory, core_set wanted,
                        struct core_times *times) {
  double miss_ns = time_serial_miss_ns(memory);
  keep_least(&times->miss_ns, miss_ns);
  if (memory->small_pages.count > 0)
    times->page_walk_ns[times->page_walk_count++] = time_small_page_miss_ns(memory) - miss_ns;
  if (wanted & CORE_BIT(CORE_IN_FLIGHT))
    keep_least(&times->overlapped_miss_ns, time_overlapped_miss_ns(memory));
  if (wanted & CORE_BIT(CORE_STREAM))
    keep_least(&times->streamed_line_ns, time_streamed_line_ns(memory));
  if (wanted & CORE_BIT(CORE_WINDOW))
    times->window = size_max(times->window, find_window(memory, times->miss_ns));
}

static bool has_huge_pages(int cpu) {
  struct system_text mode = machine_facts(cpu).huge_page_mode;
  return mode.text[0] && strcmp(mode.text, "never") != 0;
}

// The loops take turns in several passes, so that a slow spell cannot spoil all tries of one. A
// slow machine, such as an emulated one, gets fewer passes.
static bool time_core(const void *question, void *answer) {
  enum { ENOUGH_NS = 800 * 1000 * 1000 };
  const struct calibration_request *request = question;
  struct core_times *times = answer;
  core_set wanted = request->geometry->core_origin.open;
  struct error ignored; // the first case will fail to pin itself too, and say why
  if (!machine_pin(request->cpu, &ignored))
    return false;
  int64_t start_ns = clock_ns();
  struct cold_memory memory;
  bool with_small_pages = wanted & CORE_BIT(CORE_PAGE_WALK) && has_huge_pages(request->cpu);
  bool has_memory = wanted & of_memory && cold_memory_create(&memory, with_small_pages);
  for (int pass = 0; pass < PASSES && (pass == 0 || clock_ns() - start_ns < ENOUGH_NS); pass++) {
    keep_least(&times->cycle_ns, time_cycle_ns());
    if (wanted & cache_latencies)
      time_caches(request->geometry->levels, times);
    if (has_memory)
      time_memory(&memory, wanted, times);
  }
  sort_numbers(times->page_walk_ns, times->page_walk_count);
  if (has_memory)
    cold_memory_destroy(&memory);
  return true;
}

// To four binary digits, as in 44, 48, 52 or 352, 384, 416. Further digits would only be noise.
static double rounded(double value) {
  if (!(value >= 1 && value < 1e6))
    return 0;
  double step = fmax(1, ldexp(1, ilogb(value) - 3));
  return round(value / step) * step;
}

// Every 64-bit processor has vectors of two words at least.
static double vector_words(void) {
  return processor_has(ISA_AVX512) ? 8 : processor_has(ISA_AVX2) ? 4 : 2;
}

// What was not measured comes out as 0. The number of misses that are under way at once is the time
// that one takes, divided by the time from one to the next (Little's law).
static struct core_parameters core_from_times(const struct core_times *times) {
  double cycle_ns = times->cycle_ns, miss_ns = times->miss_ns;
  return (struct core_parameters){{
      [CORE_WINDOW] = (double)times->window,
      [CORE_IN_FLIGHT] = rounded(miss_ns / times->overlapped_miss_ns),
      [CORE_L1_HIT] = rounded(times->hit_ns[LEVEL_L1] / cycle_ns),
      [CORE_L2_HIT] = rounded(times->hit_ns[LEVEL_L2] / cycle_ns),
      [CORE_LLC_HIT] = rounded(times->hit_ns[LEVEL_LLC] / cycle_ns),
      [CORE_MEMORY] = rounded(miss_ns / cycle_ns),
      [CORE_PAGE_WALK] =
          rounded(quantile(times->page_walk_ns, times->page_walk_count, 0.5) / cycle_ns),
      [CORE_STREAM] = rounded(miss_ns / times->streamed_line_ns),
      [CORE_VECTOR] = vector_words(),
  }};
}

void core_calibrate(struct cache_geometry *geometry, int cpu) {
  struct core_origin *origin = &geometry->core_origin;
  core_set wanted = origin->open;
  struct core_times times = no_times; // which they stay if the child fails
  if (wanted & (cache_latencies | of_memory))
    child_compute(time_core, &(struct calibration_request){geometry, cpu}, &times, sizeof times);
  struct core_parameters measured = core_from_times(&times);
  core_take_measured(&geometry->core, origin, &measured);
  if (!isnan(times.cycle_ns))
    origin->clock_ghz = round(10 / times.cycle_ns) / 10;
  if (wanted & ~origin->calibrated)
    print_warning("--cache host found no plausible value for these parts of the core, which keep "
                  "their reference values: %s",
                  texts_joined(core_part_names(wanted & ~origin->calibrated), ", "));
}
