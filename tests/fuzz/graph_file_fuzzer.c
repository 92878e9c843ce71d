// libFuzzer's target: any bytes give an error or a sound graph, with no crash, leak or hang.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "workloads/files/graph_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);

static void require(bool condition, const char *what) {
  if (!condition) {
    fprintf(stderr, "expected %s\n", what);
    abort();
  }
}

static void check_object(const struct graph *graph, size_t number) {
  const struct graph_object *object = &graph->objects[number];
  require(object->length <= MAX_OBJECT_LENGTH, "a length within the limit");
  require(object->field_count <= (object->flags & OBJECT_RAW ? 0 : object->length),
          "no more fields than the object has room for");
  require(!object->field_count ||
              (size_t)object->first_field + object->field_count <= graph->field_count,
          "fields inside the graph");
  for (size_t i = 0; i < object->field_count; i++) {
    word field = graph_fields(graph, number)[i];
    require(!is_reference(field) || link_target(field) < graph->object_count, "links to objects");
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count) {
  int descriptor = memfd_create("input", 0);
  require(write(descriptor, bytes, count) == (ssize_t)count, "to write the input");
  char *path = text_format("/proc/self/fd/%d", descriptor);
  struct graph graph;
  struct file_source source;
  struct error error = {""};
  size_t mark = pool_mark();
  struct dump_options options = {.reverses_roots = count % 2, .from = count % 4 == 3 ? "a" : NULL};
  if (graph_file_read(path, options, &graph, &source, &error)) {
    require(value_of(source.file_bytes) == (double)count, "the hash to cover the whole file");
    for (size_t i = 0; i < graph.object_count; i++)
      check_object(&graph, i);
    for (size_t i = 0; i < graph.root_count; i++)
      require(graph.roots[i] < graph.object_count, "roots that are objects");
    graph_destroy(&graph);
  } else {
    size_t length = strlen(error.message);
    require(length > strlen(path) && error.message[length - 1] != ' ', "an error with a cause");
  }
  pool_free_since(mark);
  free(path);
  close(descriptor);
  return 0;
}
