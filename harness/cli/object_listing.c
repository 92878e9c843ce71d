#include "harness/cli/object_listing.h"

#include "base/json_input.h"

static int compare_offsets(const void *a, const void *b) {
  const struct listed_object *first = a, *second = b;
  return (first->offset > second->offset) - (first->offset < second->offset);
}

struct listing listing_create(const struct graph *graph, const struct placement *placement,
                              bool with_garbage) {
  struct listing listing = {graph, memory_zeroed(graph->object_count, sizeof *listing.entries)};
  for (size_t object = 0; object < graph->object_count; object++)
    if (with_garbage ? placement->offsets[object] != NOT_PLACED
                     : is_placed_and_live(graph, placement, object))
      listing.entries[listing.count++] = (struct listed_object){placement->offsets[object], object};
  qsort(listing.entries, listing.count, sizeof *listing.entries, compare_offsets);
  return listing;
}

void listing_destroy(struct listing *listing) {
  free(listing->entries);
}

char *object_name(const struct graph *graph, size_t object) {
  return graph->ids && graph->ids[object] ? text_format("%s", graph->ids[object])
                                          : text_format("%zu", object);
}

static void print_text(const char *text, FILE *stream) {
  json_t *value = json_text(text);
  json_dumpf(value, stream, JSON_ENCODE_ANY | JSON_ENSURE_ASCII); // it may go to a terminal
  json_decref(value);
}

void listing_print_json(const struct listing *listing, FILE *stream) {
  fputc('[', stream);
  for (size_t i = 0; i < listing->count; i++) {
    const struct listed_object *entry = &listing->entries[i];
    char *name = object_name(listing->graph, entry->object);
    const struct gclab_type *type = graph_type(listing->graph, entry->object);
    fprintf(stream, "%s\n  {\"id\": ", i ? "," : "");
    print_text(name, stream);
    if (type && type->name) {
      fputs(", \"type\": ", stream);
      print_text(type->name, stream);
    }
    fprintf(stream, ", \"offset\": %" PRIu64 ", \"bytes\": %zu}", entry->offset,
            graph_object_bytes(&listing->graph->objects[entry->object]));
    free(name);
  }
  fputc(']', stream);
}
