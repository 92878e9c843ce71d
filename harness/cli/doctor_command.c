// `gclab doctor`: what this machine can measure, what may disturb it, and the cures.
#include "harness/cli/command.h"

#include "harness/cli/counter_plan_tables.h"
#include "harness/measure/counters/event_table.h"
#include "harness/measure/machine/machine.h"
#include "harness/measure/machine/ring.h"
#include "harness/present/tables/table.h"

static void add_row(struct table *table, const char *name, const char *value) {
  table_add_texts(table, name, *value ? value : "unknown");
}

static void add_warnings(struct table *table, const struct processor *processor,
                         const struct system_facts *system, double load) {
  const char *governor = system->governor.text;
  if (*governor && strcmp(governor, "performance") != 0)
    table_add_note(table,
                   "Warning: the %s governor lets the clock rate drift; run "
                   "'sudo cpupower frequency-set -g performance'.",
                   governor);
  if (system->has_smt.value)
    table_add_note(table, "Warning: SMT is on, so another thread may share this core's caches; run "
                          "'echo off | sudo tee /sys/devices/system/cpu/smt/control'.");
  if (load >= 1)
    table_add_note(table,
                   "Warning: the load average is %.2f, so other programs compete for the last "
                   "level and for memory; stop them before measuring.",
                   load);
  if (strcmp(system->huge_page_mode.text, "never") == 0)
    table_add_note(table, "Warning: huge pages are off, which adds TLB misses; run 'echo madvise | "
                          "sudo tee /sys/kernel/mm/transparent_hugepage/enabled'.");
  if (processor->core_type == CORE_EFFICIENCY)
    table_add_note(table, "Warning: only efficiency cores are allowed; allow a performance core "
                          "with taskset.");
}

static void print_machine(int cpu) {
  struct system_facts system = machine_facts(cpu);
  struct processor processor = processor_identify(cpu);
  struct system_text load_text = system_line("/proc/loadavg");
  double load = load_text.text[0] ? strtod(load_text.text, NULL) : NAN;
  const char *limit = NULL;
  size_t memory_bytes = machine_memory_bytes(&limit);

  struct table *table = table_create("Machine");
  table_add_columns(table, COLUMN_TEXT, "what", "found");
  add_row(table, "processor", processor.name.text);
  add_row(table, "design", design_of(&processor)->name);
  add_row(table, "measures on",
          pool_format("CPU %d (core type: %s)", cpu, core_type_names[processor.core_type]));
  add_row(table, "kernel", system.names.release);
  add_row(table, "governor", system.governor.text);
  add_row(table, "SMT", !IS_PRESENT(system.has_smt) ? "" : system.has_smt.value ? "on" : "off");
  add_row(table, "huge pages", system.huge_page_mode.text);
  add_row(table, "load average", format_number(load));
  add_row(table, "memory", pool_format("%s (%s)", format_bytes((double)memory_bytes), limit));
  add_warnings(table, &processor, &system, load);
  table_print(table, stdout);
}

static const char *read_cost(const struct counter_plan *plan, size_t pass, bool with_children,
                             struct table *notes) {
  struct error error;
  double read_ns = counters_read_ns(plan, pass, with_children, &error);
  if (isnan(read_ns))
    table_add_note(notes, "Warning: pass %zu fails: %s.", pass + 1, error.message);
  return format_duration(read_ns);
}

static void print_read_costs(const struct counter_plan *plan) {
  struct table *table = table_create("Cost of reading the counters once");
  table_add_columns(table, COLUMN_TEXT, "pass");
  table_add_columns(table, COLUMN_NUMBER, "one process", "with children");
  struct counter_plan *for_children = counter_plan_for_children(plan);
  for (size_t pass = 0; pass < counter_plan_passes(plan); pass++) {
    table_add_text(table, "%zu", pass + 1);
    table_add_texts(table, read_cost(plan, pass, false, table),
                    pass < counter_plan_passes(for_children)
                        ? read_cost(for_children, pass, true, table)
                        : "-");
  }
  table_print_spaced(table);
}

static void print_latency(const struct latency_curve *curve) {
  struct table *table = table_create("Pointer chase");
  table_add_columns(table, COLUMN_NUMBER, "working set", "one load", "step");
  for (size_t i = 0; i < curve->count; i++) {
    const struct latency_point *point = &curve->points[i];
    table_add_texts(table, format_bytes((double)point->bytes), format_duration(point->load_ns));
    if (latency_steps_up(curve, i))
      table_add_text(table, "%s", format_multiple(point->load_ns / point[-1].load_ns));
    table_end_row(table);
  }
  table_print_spaced(table);
}

static void print_caches(int cpu, const struct latency_curve *curve) {
  struct reported_caches caches = processor_caches(cpu);
  if (caches.levels == 0) {
    puts("\nThe system reports no cache sizes; go by the steps above.");
    return;
  }
  struct table *table = table_create("Reported caches");
  table_add_columns(table, COLUMN_TEXT, "level");
  table_add_columns(table, COLUMN_NUMBER, "size");
  table_add_columns(table, COLUMN_TEXT, "verdict");
  for (size_t i = 0; i < caches.levels; i++) {
    struct error doubt;
    table_add_text(table, "L%zu", i + 1);
    table_add_text(table, "%s", format_bytes((double)caches.level[i].bytes));
    if (!cache_is_plausible(&caches, i, curve, &doubt)) {
      table_add_text(table, "implausible: %s", doubt.message)->style = STYLE_BAD;
      table_add_note(table, "Warning: do not trust '--cache host' here; give --cache the sizes at "
                            "which the pointer chase steps up.");
    } else if (curve->points[curve->count - 1].bytes * 2 <= caches.level[i].bytes / 4) {
      table_add_text(table, "not checked: raise --chase");
    } else {
      table_add_text(table, "plausible");
    }
  }
  table_print_spaced(table);
}

static bool examine(int cpu, const struct counter_plan *plan, size_t chase_bytes,
                    struct error *error) {
  print_machine(cpu);
  putchar('\n');
  counter_plan_print(plan);
  if (counter_plan_passes(plan) > 0)
    print_read_costs(plan);
  fflush(stdout);
  struct latency_curve curve;
  if (!latency_measure(chase_bytes, &curve, error))
    return false;
  print_latency(&curve);
  print_caches(cpu, &curve);
  return true;
}

static enum exit_status run_doctor(const struct arguments *arguments, struct error *error) {
  size_t most_bytes = size_max(machine_memory_bytes(NULL) / 2, LEAST_CHASE_BYTES);
  size_t chase_bytes = size_min(128 * MIB, most_bytes);
  const char *chase = argument(arguments, "chase");
  if (chase && !parse_size(chase, LEAST_CHASE_BYTES, most_bytes / KIB * KIB, &chase_bytes, error)) {
    error_prefix(error, "--chase");
    return EXIT_BAD_INPUT;
  }
  cores_claim(1);
  int cpu = machine_measuring_cpu();
  struct texts names = argument_items(arguments, "events");
  LIST_ADD(&names, NULL);
  struct counter_plan *plan = counter_plan_create(cpu, names.items, error);
  if (!plan)
    return EXIT_BAD_INPUT;
  bool examined = machine_pin(cpu, error) && examine(cpu, plan, chase_bytes, error);
  return examined ? EXIT_OK : EXIT_CASE_FAILED;
}

const struct command doctor_command = {
    .name = "doctor",
    .operands = "",
    .summary = "say what this machine can measure, and how to get more",
    .example = "gclab doctor --events page-faults",
    .flags = {{"events", 0, "NAME,...", "also try these PAPI or libpfm4 events, or raw codes"},
              {"chase", 0, "SIZE", "largest working set of the pointer chase (default 128M)"}},
    .run = run_doctor};
