#include "harness/measure/model/account.h"

#include "harness/measure/model/cache_model.h"

static const char *const region_names[REGION_KIND_COUNT] = {
    [REGION_HEAP] = "heap",   [REGION_FROM_SPACE] = "from_space", [REGION_TO_SPACE] = "to_space",
    [REGION_ROOTS] = "roots", [REGION_WORK_LIST] = "work_list",   [REGION_TABLES] = "tables",
    [REGION_INPUT] = "input",
};
static const char *const step_names[STEP_COUNT] = {
    [STEP_OTHER] = "other", [STEP_MARK] = "mark",     [STEP_SWEEP] = "sweep",
    [STEP_COPY] = "copy",   [STEP_UPDATE] = "update",
};
static const char *const cover_names[COVER_COUNT] = {
    [COVER_EXPOSED] = "exposed",
    [COVER_PREFETCHED] = "prefetched",
    [COVER_SEQUENTIAL] = "sequential",
};

void account_add(struct account *sum, const struct account *part) {
  for (size_t step = 0; step < STEP_COUNT; step++)
    for (size_t tally = 0; tally < TALLY_COUNT; tally++)
      for (size_t kind = 0; kind < REGION_KIND_COUNT; kind++)
        sum->tallies[step][tally][kind] += part->tallies[step][tally][kind];
  for (size_t level = 0; level < LEVEL_COUNT; level++)
    sum->conflict_misses[level] += part->conflict_misses[level];
  sum->distances.first_uses += part->distances.first_uses;
  for (size_t point = 0; point < CURVE_POINTS; point++)
    sum->distances.reuses[point] += part->distances.reuses[point];
  sum->strays += part->strays;
}

struct misses misses_from(const uint64_t tallies[TALLY_COUNT]) {
  return (struct misses){PRESENT,
                         .accesses = known_count(tallies[TALLY_ACCESSES]),
                         .l1d_misses = known_count(tallies[TALLY_L1_MISSES]),
                         .l2_misses = known_count(tallies[TALLY_L2_MISSES]),
                         .llc_misses = known_count(tallies[TALLY_LLC_MISSES]),
                         .dtlb_misses = known_count(tallies[TALLY_TLB_MISSES])};
}

// Leaves out the rows that are all zero.
static struct miss_breakdown breakdown(uint64_t rows[][TALLY_COUNT], const char *const *names,
                                       size_t count) {
  static const uint64_t zeros[TALLY_COUNT];
  struct miss_breakdown parts = {PRESENT};
  for (size_t i = 0; i < count; i++)
    if (memcmp(rows[i], zeros, sizeof zeros) != 0)
      LIST_ADD(&parts, (struct named_misses){names[i], misses_from(rows[i])});
  return parts;
}

// A line has missed in every level before its source.
static struct miss_breakdown breakdown_by_cover(const struct core_estimate *core) {
  struct miss_breakdown parts = {PRESENT};
  for (size_t cover = 0; cover < COVER_COUNT; cover++) {
    const uint64_t *fills = core->fills[cover];
    struct misses misses = {
        PRESENT, .l1d_misses = known_count(fills[FROM_L2] + fills[FROM_LLC] + fills[FROM_MEMORY]),
        .l2_misses = known_count(fills[FROM_LLC] + fills[FROM_MEMORY]),
        .llc_misses = known_count(fills[FROM_MEMORY])};
    LIST_ADD(&parts, (struct named_misses){cover_names[cover], misses});
  }
  return parts;
}

static uint64_t estimated_cycles(const struct core_estimate *core) {
  uint64_t cycles = 0;
  for (size_t cause = 0; cause < SPENT_KINDS; cause++)
    cycles += core->cycles[cause];
  return cycles;
}

static struct cycles_by_cause cycles_by_cause(const struct core_estimate *core) {
  return (struct cycles_by_cause){PRESENT, .computing = known_count(core->cycles[SPENT_COMPUTING]),
                                  .serial_misses = known_count(core->cycles[SPENT_SERIAL]),
                                  .overlapped_misses = known_count(core->cycles[SPENT_OVERLAPPED]),
                                  .page_walks = known_count(core->cycles[SPENT_PAGE_WALK])};
}

// Goes on to the last level's size, and beyond it until only first uses miss.
static struct points miss_curve(const struct reuse_histogram *distances,
                                const struct cache_geometry *geometry) {
  uint64_t misses = distances->first_uses;
  for (size_t point = 0; point < CURVE_POINTS; point++)
    misses += distances->reuses[point];
  struct points curve = {PRESENT};
  for (size_t point = 0; point < CURVE_POINTS; misses -= distances->reuses[point++]) {
    size_t bytes = curve_lines(point) * geometry->line_bytes;
    LIST_ADD(&curve, (struct point){known_count(bytes), known_count(misses)});
    if (misses == distances->first_uses && bytes >= geometry->levels[LEVEL_LLC].bytes)
      break;
  }
  return curve;
}

struct model_figures model_figures_unknown(const char *reason) {
  struct misses unknown = {.l1d_misses = unknown_number,
                           .l2_misses = unknown_number,
                           .llc_misses = unknown_number,
                           .dtlb_misses = unknown_number};
  return (struct model_figures){PRESENT, unknown, reason, .serial_misses = unknown_number,
                                .estimated_cycles = unknown_number};
}

struct model_figures account_figures(const struct account *account,
                                     const struct core_estimate *estimate,
                                     const struct cache_geometry *geometry, bool with_curve) {
  if (account->strays)
    return model_figures_unknown(
        pool_format("%llu accesses lay outside the memory that the model covers: the arena, up to "
                    "2^30 lines of it; use a smaller heap or fewer threads, and in your own code "
                    "use load and store only on memory from heap_take",
                    (unsigned long long)account->strays));
  uint64_t totals[TALLY_COUNT] = {0};
  uint64_t by_region[REGION_KIND_COUNT][TALLY_COUNT] = {0};
  uint64_t by_step[STEP_COUNT][TALLY_COUNT] = {0};
  for (size_t step = 0; step < STEP_COUNT; step++)
    for (size_t tally = 0; tally < TALLY_COUNT; tally++)
      for (size_t kind = 0; kind < REGION_KIND_COUNT; kind++) {
        uint64_t count = account->tallies[step][tally][kind];
        totals[tally] += count;
        by_region[kind][tally] += count;
        by_step[step][tally] += count;
      }
  return (struct model_figures){
      PRESENT,
      .total = misses_from(totals),
      .by_region = breakdown(by_region, region_names, REGION_KIND_COUNT),
      .by_step = breakdown(by_step, step_names, STEP_COUNT),
      .by_prefetch = breakdown_by_cover(estimate),
      .conflict_misses = {PRESENT, known_count(account->conflict_misses[LEVEL_L1]),
                          known_count(account->conflict_misses[LEVEL_L2]),
                          known_count(account->conflict_misses[LEVEL_LLC])},
      .serial_misses = known_count(estimate->serial_misses),
      .estimated_cycles = known_count(estimated_cycles(estimate)),
      .cycles_by_cause = cycles_by_cause(estimate),
      .curve = with_curve ? miss_curve(&account->distances, geometry) : (struct points){ABSENT}};
}
