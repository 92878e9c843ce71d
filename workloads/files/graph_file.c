// Finds the one heap in a file, through whatever layers of packing lie around it.
#include "workloads/files/graph_file.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "base/streams.h"
#include "workloads/files/formats.h"
#include "workloads/files/hashed_file.h"
#include "workloads/files/names.h"
#include "workloads/files/neighbours.h"
#include "workloads/files/orphans.h"
#include "workloads/files/packed/unpacker.h"
#include "workloads/files/roots.h"

enum { MOST_LAYERS = 4 };

static const struct format {
  const char *name;
  bool (*recognise)(struct input *input);
  bool (*read)(struct input *input, struct dump *dump, struct error *error);
  const char *keys; // a pattern; a file whose printable start matches it is meant to be one
  bool is_dump;
  bool roots_orphans; // it is written just after a collection, so all that it holds is live
} formats[] = {
    {"hprof", hprof_recognise, hprof_read, "JAVAPROFILE*", .is_dump = true},
    {"v8", v8_recognise, v8_read, "*\"node_fields\":*", .is_dump = true, .roots_orphans = true},
    {"graph", json_graph_recognise, json_graph_read, "*\"@(objects|roots)\":*"},
};

struct search {
  struct dump_options options;
  const struct format *format; // NULL until a heap is found
  struct dump dump;
  char *member; // of an archive, in which it was found
};

// What a file or an archive's member turned out to be. Each outranks those before it, so an archive
// is read if it holds one dump, whatever lies beside that, and otherwise the error is about the
// member that was most likely meant.
enum discovery {
  NO_HEAP,
  NEAR_MISS,  // a neighbouring format, or JSON that looks like a graph and is faulty
  UNREADABLE, // its packing is damaged, and there was no sign of a heap in it
  MISNAMED,   // it is named as a dump, but is none
  GRAPH,
  SPOILT, // a dump that is faulty, or a graph that is damaged or is not the only one
  DUMP,
  DAMAGED, // a dump whose packing is damaged, or a second one
};

static bool is_found(enum discovery discovery) {
  return discovery == GRAPH || discovery == DUMP;
}

static void dump_destroy(struct dump *dump) {
  graph_destroy(&dump->graph);
  free(dump->root_holders.items);
  free(dump->supertypes.entries);
  for (enum orphan_cause cause = 0; cause < ORPHAN_CAUSES; cause++)
    free(dump->suspects[cause].items);
}

// macOS puts a file called ._NAME beside each other one.
static bool is_named_as_dump(const char *member) {
  static const char pattern[] = "[!.]*.@(hprof|heapsnapshot)?(.gz|.bz2|.xz|.zst|.lz4)";
  return member && fnmatch(pattern, basename(member), FNM_EXTMATCH | FNM_CASEFOLD) == 0;
}

// Damage matters only if it touches a heap.
static enum discovery with_damage(enum discovery discovery) {
  if (is_found(discovery))
    return discovery == DUMP ? DAMAGED : SPOILT;
  return discovery > UNREADABLE ? discovery : UNREADABLE;
}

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
  char *start = input_printable_start(input);
  bool is_neighbour = neighbour_recognise(input, start, &explanation);
  const struct format *format = recognise(input, error);
  bool has_key = format && fnmatch(format->keys, start, FNM_EXTMATCH) == 0;
  free(start);
  struct dump dump = {search->options.from, .soft_is_weak = search->options.soft_is_weak,
                      .dropped = {PRESENT}};
  // An archive's logs may be large, and start as JSON does.
  bool is_other_text = format && member && !has_key && !format->is_dump;
  if (is_other_text)
    error_set(error, "not a graph: it has neither \"objects\" nor \"roots\"");
  if (!format || is_other_text || !format->read(input, &dump, error)) {
    dump_destroy(&dump);
    if (is_neighbour)
      *error = explanation;
    if (!is_neighbour && format && format->is_dump && (has_key || is_named_as_dump(member)))
      return SPOILT;
    return is_neighbour || has_key ? NEAR_MISS : NO_HEAP;
  }
  if (search->format && (search->format->is_dump || !format->is_dump)) {
    dump_destroy(&dump);
    error_set(error, "a second heap, after '%s'; unpack the one that you want", search->member);
    return format->is_dump ? DAMAGED : SPOILT;
  }
  dump_destroy(&search->dump);
  free(search->member);
  *search =
      (struct search){search->options, format, dump, member ? text_format("%s", member) : NULL};
  return format->is_dump ? DUMP : GRAPH;
}

static enum discovery search_input(struct search *search, struct input *input, const char *member,
                                   size_t layers, struct error *error);

// The discovery and the error are those of the first member of the highest rank.
static enum discovery search_members(struct search *search, struct unpacker *unpacker,
                                     const char *outer_member, size_t layers, struct error *error) {
  enum discovery discovery = NO_HEAP;
  struct error problem = {""};
  error_set(error, "there is no file in it");
  size_t count = 0;
  for (; discovery != DAMAGED && unpacker->next_member(unpacker, &problem); count++) {
    struct input input;
    struct error cause = {""};
    input_start(&input, &unpacker->source, true);
    enum discovery inner =
        search_input(search, &input, unpacker->member ?: outer_member, layers, &cause);
    input_destroy(&input);
    if (inner < MISNAMED && is_named_as_dump(unpacker->member))
      inner = MISNAMED;
    if (unpacker->member)
      error_prefix(&cause, "%s", unpacker->member);
    if (count == 0 || inner > discovery) {
      discovery = inner;
      *error = cause;
    }
  }
  if (discovery == NO_HEAP && count > 1)
    error_set(error, "none of its %zu files is a JSON graph, a V8 heap snapshot or an HPROF dump",
              count);
  if (!problem.message[0])
    return discovery;
  *error = problem;
  return with_damage(discovery);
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
  if (is_found(discovery)) // so that every checksum is checked, and the hash covers the file
    input_skip(input, UINT64_MAX);
  if (!input->problem.message[0])
    return discovery;
  *error = input->problem; // whoever read the input saw only an early end
  return with_damage(discovery);
}

// The totals are those of the file's own roots, before any orphan is given one.
static struct file_source finish_and_describe(struct search *search, const char *path,
                                              const struct hashed_file *file) {
  struct graph *graph = &search->dump.graph;
  graph_finish(graph);
  double unreachable_share =
      (double)(graph->bytes - graph->live_bytes) / (double)size_max(graph->bytes, 1);
  size_t unreachable_objects = graph->object_count - graph->live_objects;
  enum orphan_cause cause = orphans_explain(&search->dump);
  size_t own_roots = graph->root_count;
  if (search->options.chooses_orphans ? search->options.roots_orphans
                                      : search->format->roots_orphans)
    graph_root_orphans(graph);
  struct digest place = real_path_digest(path);
  return (struct file_source){PRESENT,
                              .name = pool_utf8(basename(path)),
                              .member = pool_utf8(search->member),
                              .format = search->format->name,
                              .sha256 = pool_text(file->digest->text),
                              .path_sha256 = *place.text ? pool_text(place.text) : NULL,
                              .file_bytes = known_count(file->bytes),
                              .objects = known_count(graph->object_count),
                              .edges = known_count(graph->edges),
                              .bytes = known_count(graph->bytes),
                              .unreachable_share = known_real(unreachable_share),
                              .unreachable_objects = known_count(unreachable_objects),
                              .unreachable_cause = cause,
                              .orphan_roots = known_count(graph->root_count - own_roots),
                              .original_bytes = search->dump.original_bytes,
                              .dropped = search->dump.dropped};
}

// Only collectors are to meet the roots in reverse, so this walk keeps their order.
static void walk_whole_heap(struct graph *graph, bool reverses_roots) {
  for (size_t i = 0; i < graph->object_count; i++)
    graph->objects[i].flags &= (uint8_t)~OBJECT_BARRED;
  for (size_t i = 0; reverses_roots && i < graph->root_count; i++)
    object_numbers_add(&graph->starts, graph->roots[i]);
}

static bool walk_from_name(struct dump *dump, struct file_source *source, struct error *error) {
  if (!dump_start_from(dump, dump->wanted_name, error))
    return false;
  source->starts = known_count(dump->graph.starts.count);
  source->root_order_share = known_real(dump_share_that_roots_place(dump));
  return true;
}

static bool arrange_walk(struct search *search, struct file_source *source, struct error *error) {
  struct dump *dump = &search->dump;
  dump_lift_statics(dump);
  if (search->format->is_dump)
    source->holders = dump_largest_holders(dump);
  if (!dump->wanted_name)
    walk_whole_heap(&dump->graph, search->options.reverses_roots);
  else if (!walk_from_name(dump, source, error))
    return false;
  if (search->options.reverses_roots)
    dump_reverse_roots(dump);
  if (dump->graph.starts.count)
    graph_finish(&dump->graph);
  return true;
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
      is_found(search_input(&search, &input, NULL, 0, &cause)) &&
      hashed_file_finish(&file, &cause)) {
    struct file_source found = finish_and_describe(&search, path, &file);
    if (arrange_walk(&search, &found, &cause)) {
      *source = found;
      *graph = search.dump.graph;
      search.dump.graph = (struct graph){0};
    }
  }
  input_destroy(&input);
  hashed_file_close(&file);
  dump_destroy(&search.dump);
  free(search.member);
  return IS_PRESENT(*source) || FAIL(error, "%s: %s", input_name(path), cause.message);
}

bool format_roots_orphans(const char *format) {
  for (size_t i = 0; i < COUNT_OF(formats); i++)
    if (strcmp(format, formats[i].name) == 0)
      return formats[i].roots_orphans;
  return false;
}
