#include "harness/cli/command.h"

#include "harness/cli/object_listing.h"
#include "harness/measure/load/attempt.h"
#include "harness/measure/trial/lone_trial.h"
#include "harness/present/tables/table.h"

enum { MOST_DRAWN_OBJECTS = 400, MAP_ROW_CELLS = 64 };

static void print_listing(const struct graph *graph, const struct placement *placement,
                          bool with_garbage, void print(const struct listing *, FILE *)) {
  struct listing listing = listing_create(graph, placement, with_garbage);
  print(&listing, standard_output());
  listing_destroy(&listing);
}

static void print_json(const struct graph *graph, const struct placements *placements) {
  fputs("{\"before\": ", standard_output());
  print_listing(graph, &placements->before, true, listing_print_json);
  fputs(",\n \"after\": ", standard_output());
  print_listing(graph, &placements->after, false, listing_print_json);
  fputs("}\n", standard_output());
}

static void print_map(const struct heap_map *map) {
  const char *order = map->order;
  size_t cell_bytes = (size_t)map->cell_bytes.value;
  for (size_t cell = 0, count = strlen(order); cell < count; cell += MAP_ROW_CELLS)
    printf("%10zu |%-*.*s|\n", cell * cell_bytes, MAP_ROW_CELLS, MAP_ROW_CELLS, order + cell);
}

static void print_shares(const struct layout_figures *before, const struct layout_figures *after) {
  const struct {
    const char *label;
    struct number before, after;
  } shares[] = {
      {"references within a line", before->same_line_share, after->same_line_share},
      {"references within a page", before->same_page_share, after->same_page_share},
      {"use of the lines that the traversal reads", before->line_use_share, after->line_use_share}};
  struct table *table = table_create(NULL);
  table_add_columns(table, COLUMN_TEXT, "");
  table_add_columns(table, COLUMN_NUMBER, "before", "after");
  for (size_t i = 0; i < COUNT_OF(shares); i++) {
    table_add_texts(table, shares[i].label, format_percent(value_of(shares[i].before)),
                    format_percent(value_of(shares[i].after)));
  }
  table_print(table, stdout);
}

static void print_pictures(const struct graph *graph, const struct placements *placements) {
  static const char map_legend[] =
      "Each character is an equal stretch of the heap, after the row's offset. From 0 to z, it "
      "tells how late the traversal comes to the first live object there; - is never, and . means "
      "no live object. --json lists every object.";
  const struct placement *both[] = {&placements->before, &placements->after};
  struct layout_figures figures[COUNT_OF(both)];
  bool is_small = graph->object_count <= MOST_DRAWN_OBJECTS;
  for (size_t i = 0; i < COUNT_OF(both); i++) {
    bool is_before = i == 0;
    size_t objects = is_before ? graph->object_count : graph->live_objects;
    printf("%s: %s object%s, %s\n", is_before ? "Before" : "After", format_whole((double)objects),
           objects == 1 ? "" : "s",
           format_bytes((double)(is_before ? graph->bytes : graph->live_bytes)));
    figures[i] = layout_measure(graph, both[i]);
    if (is_small)
      print_listing(graph, both[i], is_before, listing_draw);
    else
      print_map(&figures[i].map);
    putchar('\n');
  }
  print_wrapped(stdout, 0, 0, is_small ? drawing_legend : map_legend);
  if (placements->follows_traversal)
    print_wrapped(stdout, 0, 0,
                  "After is the heap after the collection and one traversal, in which the load "
                  "barrier may have moved objects.");
  putchar('\n');
  print_shares(&figures[0], &figures[1]);
}

static bool read_flags(const struct arguments *arguments, size_t *size, uint64_t *seed,
                       struct error *error) {
  if (!argument(arguments, "workload"))
    return FAIL(error, "layout needs a graph: name a workload or a file with -w");
  if (!parse_size(argument(arguments, "size") ?: "1K", SMALLEST_SIZE, LARGEST_SIZE, size, error))
    return FAIL_IN(error, "--size");
  return parse_integer(argument(arguments, "seed") ?: "1", 0, INT64_MAX, seed, error) ||
         FAIL_IN(error, "--seed");
}

struct request {
  struct lone_case lone_case;
  void (*print)(const struct graph *graph, const struct placements *placements);
};

// Returns the exit status.
static int place_and_print(const void *context, struct error *error) {
  const struct request *request = context;
  struct graph graph;
  struct placements placements;
  enum case_status status = lone_trial_place(&request->lone_case, &graph, &placements, error);
  if (status == CASE_OK)
    request->print(&graph, &placements);
  placements_destroy(&placements);
  graph_destroy(&graph);
  return status == CASE_OK ? EXIT_OK : status == CASE_SKIPPED ? EXIT_BAD_INPUT : EXIT_CASE_FAILED;
}

static void print_graph_alone(const struct graph *graph, const struct placements *placements) {
  if (graph->object_count > MOST_DRAWN_OBJECTS)
    return;
  printf("The graph before the collection:\n");
  print_listing(graph, &placements->before, true, listing_draw);
  putchar('\n');
  print_wrapped(stdout, 0, 0, drawing_legend);
}

// Loaded code may crash or hang. If it goes wrong, a drawing shows which object the error means.
static enum exit_status attempt_loaded_code(const struct request *request, struct error *error) {
  enum { SECONDS_FOR_A_FILE = 600 };
  struct request control = {request->lone_case, print_graph_alone};
  control.lone_case.collector = "none";
  bool is_generated =
      workload_parse(control.lone_case.workload, &(struct settings){0}, &(struct error){""});
  unsigned seconds = is_generated ? seconds_to_collect(control.lone_case.size) : SECONDS_FOR_A_FILE;
  int status = attempt_in_child(place_and_print, request, seconds, error);
  if (status == EXIT_OK || status == EXIT_BAD_INPUT)
    return (enum exit_status)status;
  if (request->print == print_pictures)
    attempt_in_child(place_and_print, &control, seconds, &(struct error){""});
  return EXIT_CASE_FAILED;
}

static enum exit_status run(const struct arguments *arguments, struct error *error) {
  struct request request = {
      {argument(arguments, "collector") ?: "cheney", argument(arguments, "workload")},
      argument(arguments, "json") ? print_json : print_pictures};
  if (!read_flags(arguments, &request.lone_case.size, &request.lone_case.seed, error) ||
      !load_named_files(arguments, error))
    return EXIT_BAD_INPUT;
  return argument(arguments, "load") ? attempt_loaded_code(&request, error)
                                     : (enum exit_status)place_and_print(&request, error);
}

const struct command layout_command = {
    .name = "layout",
    .operands = "",
    .summary = "show where each object lies before and after the first collection",
    .example = "gclab layout -c dfs -w lists:count=4 --size 512",
    .flags =
        {
            {"collector", 'c', "COLLECTOR", "name or name:key=value (cheney)"},
            {"workload", 'w', "WORKLOAD", "a graph workload, or the path of a graph file or dump"},
            {"size", 0, "SIZE", "live data of a generated graph (1K)"},
            {"seed", 0, "N", "for the workload (1)"},
            LOAD_FLAG,
            {"json", 0, NULL, "list every object's id, offset and bytes"},
        },
    .run = run,
};
