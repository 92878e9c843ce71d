// Finds the one heap in a file, through whatever layers of packing lie around it.
#include "workloads/files/graph_file.h"

#include <stdlib.h>
#include <string.h>

#include "base/streams.h"
#include "workloads/files/formats.h"
#include "workloads/files/hashed_file.h"
#include "workloads/files/neighbours.h"
#include "workloads/files/packed/unpacker.h"

enum { MOST_LAYERS = 4 };

static const struct format {
  const char *name;
  bool (*recognise)(struct input *input);
  bool (*read)(struct input *input, struct dump *dump, struct error *error);
  bool is_unmistakable; // a file that starts like this is meant to be one
  bool roots_orphans;   // it is written just after a collection, so all that it holds is live
} formats[] = {
    {"hprof", hprof_recognise, hprof_read, .is_unmistakable = true},
    {"v8", v8_recognise, v8_read, .is_unmistakable = true, .roots_orphans = true},
    {"graph", json_graph_recognise, json_graph_read},
};

struct search {
  struct dump_options options;
  const struct format *format; // NULL until a heap is found
  struct dump dump;
  char *member; // of an archive, in which it was found
};

// An archive may hold other files beside the heap. They are passed over, but damage is not.
// A near miss is a neighbouring format, or JSON that looks like a graph and is faulty.
enum discovery { NO_HEAP, NEAR_MISS, FOUND, DAMAGED }; // each outranks those before it

static const struct format *recognise(struct input *input, struct error *error) {
  for (size_t i = 0; i < COUNT_OF(formats); i++)
    if (formats[i].recognise(input))
      return &formats[i];
  error_set(error,
            "%s; gclab reads JSON graphs, V8 heap snapshots and HPROF dumps, plain or in gzip, "
            "bzip2, xz, zstd, lz4, zip or tar",
            input_available(input) ? "not in a known format" : "the file is empty");
  fail_at_offset(input, 0, error);
  return NULL;
}

static enum discovery read_heap(struct search *search, struct input *input, const char *member,
                                struct error *error) {
  struct error explanation;
  bool is_neighbour = neighbour_recognise(input, &explanation);
  const struct format *format = recognise(input, error);
  const char *key = "\"objects\"";
  bool names_objects = memmem(input->next, input_available(input), key, strlen(key));
  struct dump dump = {.soft_is_weak = search->options.soft_is_weak, .dropped = {PRESENT}};
  if (!format || !format->read(input, &dump, error)) {
    graph_destroy(&dump.graph);
    if (is_neighbour)
      *error = explanation;
    if (!is_neighbour && format && format->is_unmistakable)
      return DAMAGED;
    return is_neighbour || (format && names_objects) ? NEAR_MISS : NO_HEAP;
  }
  if (search->format) {
    graph_destroy(&dump.graph);
    error_set(error, "a second heap, after '%s'; unpack the one that you want", search->member);
    return DAMAGED;
  }
  *search =
      (struct search){search->options, format, dump, member ? text_format("%s", member) : NULL};
  return FOUND;
}

static enum discovery search_input(struct search *search, struct input *input, const char *member,
                                   size_t layers, struct error *error);

// The discovery and the error are those of the first member of the highest rank.
static enum discovery search_members(struct search *search, struct unpacker *unpacker,
                                     const char *outer_member, size_t layers, struct error *error) {
  enum discovery discovery = NO_HEAP;
  struct error problem = {""};
  error_set(error, "there is no file in it");
  for (size_t i = 0; discovery != DAMAGED && unpacker->next_member(unpacker, &problem); i++) {
    struct input input;
    struct error cause = {""};
    input_start(&input, &unpacker->source, true);
    enum discovery inner =
        search_input(search, &input, unpacker->member ?: outer_member, layers, &cause);
    input_destroy(&input);
    if (unpacker->member)
      error_prefix(&cause, "%s", unpacker->member);
    if (i == 0 || inner > discovery) {
      discovery = inner;
      *error = cause;
    }
  }
  if (problem.message[0])
    *error = problem;
  return problem.message[0] ? DAMAGED : discovery;
}

static enum discovery search_input(struct search *search, struct input *input, const char *member,
                                   size_t layers, struct error *error) {
  struct unpacker *unpacker = gzip_unpacker(input) ?: archive_unpacker(input);
  enum discovery discovery = NO_HEAP;
  if (!unpacker)
    discovery = read_heap(search, input, member, error);
  else if (layers < MOST_LAYERS)
    discovery = search_members(search, unpacker, member, layers + 1, error);
  else
    error_set(error, "it is packed past the limit of %d layers", MOST_LAYERS);
  if (unpacker)
    unpacker->destroy(unpacker);
  if (discovery == FOUND) // so that every checksum is checked, and the hash covers the file
    input_skip(input, UINT64_MAX);
  if (!input->problem.message[0])
    return discovery;
  *error = input->problem; // whoever read the input saw only an early end
  return DAMAGED;
}

// The totals are those of the file's own roots, before any orphan is given one.
static struct file_source finish_and_describe(struct search *search, const char *path,
                                              struct hashed_file *file) {
  struct graph *graph = &search->dump.graph;
  graph_finish(graph);
  double unreachable_share =
      (double)(graph->bytes - graph->live_bytes) / (double)size_max(graph->bytes, 1);
  size_t unreachable_objects = graph->object_count - graph->live_objects;
  size_t own_roots = graph->root_count;
  if (search->options.chooses_orphans ? search->options.roots_orphans
                                      : search->format->roots_orphans)
    graph_root_orphans(graph);
  struct digest place = real_path_digest(path);
  return (struct file_source){PRESENT,
                              .name = pool_utf8(basename(path)),
                              .member = pool_utf8(search->member),
                              .format = search->format->name,
                              .sha256 = pool_text(hashed_file_digest(file).text),
                              .path_sha256 = *place.text ? pool_text(place.text) : NULL,
                              .file_bytes = known_count(file->bytes),
                              .objects = known_count(graph->object_count),
                              .edges = known_count(graph->edges),
                              .bytes = known_count(graph->bytes),
                              .unreachable_share = known_real(unreachable_share),
                              .unreachable_objects = known_count(unreachable_objects),
                              .orphan_roots = known_count(graph->root_count - own_roots),
                              .dropped = search->dump.dropped};
}

bool graph_file_read(const char *path, struct dump_options options, struct graph *graph,
                     struct file_source *source, struct error *error) {
  *graph = (struct graph){0};
  *source = (struct file_source){ABSENT};
  struct search search = {options};
  struct error cause = {""};
  struct hashed_file file;
  struct input input;
  input_start(&input, &file.source, false);
  if (hashed_file_open(&file, path, &cause) &&
      search_input(&search, &input, NULL, 0, &cause) == FOUND) {
    *source = finish_and_describe(&search, path, &file);
    *graph = search.dump.graph;
    search.dump.graph = (struct graph){0};
  }
  input_destroy(&input);
  hashed_file_close(&file);
  graph_destroy(&search.dump.graph);
  free(search.member);
  return IS_PRESENT(*source) || FAIL(error, "%s: %s", input_name(path), cause.message);
}

bool format_roots_orphans(const char *format) {
  for (size_t i = 0; i < COUNT_OF(formats); i++)
    if (strcmp(format, formats[i].name) == 0)
      return formats[i].roots_orphans;
  return false;
}
