// Writes a test's bytes to a file, reads it as gclab would, and puts the graph into words.
#pragma once

#include "tests/support/unit.h"

#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "harness/result/fields.h"
#include "workloads/files/graph_file.h"

struct scratch_file {
  int descriptor; // to close
  char path[32];
};

static inline struct scratch_file scratch_file_create(const void *bytes, size_t count) {
  struct scratch_file file = {.descriptor = memfd_create("test", 0)};
  assert_int_equal(write(file.descriptor, bytes, count), count);
  snprintf(file.path, sizeof file.path, "/proc/self/fd/%d", file.descriptor);
  return file;
}

struct loaded {
  bool ok;
  struct graph graph;
  struct file_source source;
  struct error error;
};

// `make fuzz` starts from the small files that these tests build.
static inline void keep_as_fuzz_seed(const void *bytes, size_t count) {
  static unsigned number;
  const char *folder = getenv("FUZZ_SEEDS");
  if (!folder || count > 4 * KIB)
    return;
  char *path = text_format("%s/seed-%u", folder, number++);
  FILE *file = fopen(path, "wb");
  assert_non_null(file);
  fwrite(bytes, 1, count, file);
  fclose(file);
  free(path);
}

static inline struct loaded try_load_with(struct dump_options options, const void *bytes,
                                          size_t count) {
  keep_as_fuzz_seed(bytes, count);
  struct scratch_file file = scratch_file_create(bytes, count);
  struct loaded loaded = {0};
  loaded.ok = graph_file_read(file.path, options, &loaded.graph, &loaded.source, &loaded.error);
  close(file.descriptor);
  if (!loaded.ok)
    assert_contains(loaded.error.message, file.path);
  return loaded;
}

static inline struct loaded try_load(const void *bytes, size_t count) {
  return try_load_with((struct dump_options){0}, bytes, count);
}

static inline struct loaded load(const void *bytes, size_t count) {
  struct loaded loaded = try_load(bytes, count);
  if (!loaded.ok)
    fail_msg("%s", loaded.error.message);
  return loaded;
}

static inline void unload(struct loaded *loaded) {
  graph_destroy(&loaded->graph);
}

static inline void assert_refused(const void *bytes, size_t count, const char *cause) {
  struct loaded loaded = try_load(bytes, count);
  assert_false(loaded.ok);
  assert_contains(loaded.error.message, cause);
}

static inline void print_object(FILE *out, const struct graph *graph, size_t number) {
  const struct graph_object *object = &graph->objects[number];
  fprintf(out, "%s%s%zu(", object->flags & OBJECT_LIVE ? "" : "~",
          object->flags & OBJECT_HOT ? "*" : "", number);
  if (object->flags & OBJECT_RAW)
    fprintf(out, "%u bytes", object->length);
  for (size_t i = 0; !(object->flags & OBJECT_RAW) && i < object->length; i++) {
    word field = i < object->field_count ? graph_fields(graph, number)[i] : 0;
    fputs(i ? " " : "", out);
    if (is_reference(field))
      fprintf(out, "%zu", link_target(field));
    else if (field)
      fprintf(out, "#%lld", (long long)as_number(field));
    else
      fputs("-", out);
  }
  fputs(") ", out);
}

// `expected` is like "0(1 - #7) *1(23 bytes) ~2() roots 0": a field is an object's number, - for
// null or #N for an immediate; * marks a hot object and ~ a dead one.
static inline void assert_graph(const struct loaded *loaded, const char *expected) {
  char *text = NULL;
  size_t length = 0;
  FILE *out = open_memstream(&text, &length);
  for (size_t i = 0; i < loaded->graph.object_count; i++)
    print_object(out, &loaded->graph, graph_allocated(&loaded->graph, i));
  fputs("roots", out);
  for (size_t i = 0; i < loaded->graph.root_count; i++)
    fprintf(out, " %u", loaded->graph.roots[i]);
  fclose(out);
  assert_string_equal(text, expected);
  free(text);
}

// `expected` is compact JSON with sorted keys.
static inline void assert_source(const struct loaded *loaded, const char *key,
                                 const char *expected) {
  json_t *source = record_to_json(&source_shape, &loaded->source);
  char *text =
      json_dumps(json_object_get(source, key), JSON_ENCODE_ANY | JSON_COMPACT | JSON_SORT_KEYS);
  assert_string_equal(text, expected);
  free(text);
  json_decref(source);
}

// JSON is easier to read in C with ' for ". The result lasts until the next call.
static inline const char *quoted(const char *text) {
  static char json[8192];
  assert_in_range(snprintf(json, sizeof json, "%s", text), 0, sizeof json - 1);
  for (char *quote = json; (quote = strchr(quote, '\''));)
    *quote = '"';
  return json;
}

static inline struct loaded load_json(const char *text) {
  return load(quoted(text), strlen(text));
}

static inline void assert_json_refused(const char *text, const char *cause) {
  assert_refused(quoted(text), strlen(text), cause);
}
