#include "workloads/files/graph_file.h"

#include <inttypes.h>
#include <string.h>

#include "workloads/files/formats.h"
#include "workloads/files/json_input.h"

static const struct format {
  const char *name;
  bool (*recognise)(struct input *input);
  bool (*read)(struct input *input, struct graph *graph, json_t *dropped, struct error *error);
} formats[] = {
    {"hprof", hprof_recognise, hprof_read},
    {"v8", v8_recognise, v8_read},
    {"graph", json_graph_recognise, json_graph_read},
};

bool fail_at_offset(const struct input *input, uint64_t offset, struct error *error) {
  return FAIL_IN(error, "offset %" PRIu64 "%s", offset, input->is_gzip ? " after unpacking" : "");
}

static const struct format *recognise(struct input *input, struct error *error) {
  for (size_t i = 0; i < COUNT_OF(formats); i++)
    if (formats[i].recognise(input))
      return &formats[i];
  error_set(error, "%s; gclab reads JSON graphs, V8 heap snapshots and HPROF dumps, plain or gzip",
            input_available(input) ? "not in a known format" : "the file is empty");
  fail_at_offset(input, 0, error);
  return NULL;
}

static json_t *describe(const char *path, const struct format *format, struct input *input,
                        const struct graph *graph, json_t *dropped) {
  double unreachable_share =
      (double)(graph->bytes - graph->live_bytes) / (double)size_max(graph->bytes, 1);
  return json_pack("{s:o, s:s, s:s, s:I, s:I, s:I, s:I, s:f, s:O}", //
                   "name", json_text(basename(path)),               //
                   "format", format->name,                          //
                   "sha256", input_digest(input).text,              //
                   "file_bytes", (json_int_t)input->file_bytes,     //
                   "objects", (json_int_t)graph->object_count,      //
                   "edges", (json_int_t)graph->edges,               //
                   "bytes", (json_int_t)graph->bytes,               //
                   "unreachable_share", unreachable_share,          //
                   "dropped", dropped);
}

bool graph_file_read(const char *path, struct graph *graph, json_t **source, struct error *error) {
  *graph = (struct graph){0};
  *source = NULL;
  struct input input;
  json_t *dropped = json_object();
  const struct format *format = input_open(&input, path, error) ? recognise(&input, error) : NULL;
  bool understood = format && format->read(&input, graph, dropped, error);
  if (input.problem.message[0]) { // the reader saw only an early end
    *error = input.problem;
  } else if (understood) {
    graph_finish(graph);
    *source = describe(path, format, &input, graph, dropped);
  }
  json_decref(dropped);
  input_close(&input);
  if (*source)
    return true;
  graph_destroy(graph);
  return FAIL_IN(error, "%s", path);
}
