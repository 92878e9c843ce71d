// The objects of a heap by rising address, as JSON or as a drawing.
#pragma once

#include "harness/measure/layout/layout.h"

struct listing {
  const struct graph *graph;
  struct listed_object {
    uint64_t offset;
    size_t object;
  } * entries;
  size_t count;
};

struct listing listing_create(const struct graph *graph, const struct placement *placement,
                              bool with_garbage);
void listing_destroy(struct listing *listing);

// A new string: the object's id or, if it has none, its number.
__attribute__((returns_nonnull)) char *object_name(const struct graph *graph, size_t object);

// An array of {"id", "type", "offset", "bytes"}, written as it goes, since it may have millions.
void listing_print_json(const struct listing *listing, FILE *stream);

// A row for each cache line, in which each object is a labelled cell as wide as its words.
void listing_draw(const struct listing *listing, FILE *stream);
extern const char drawing_legend[];
