// Turns a graph file's ids into links. An id may be used before its object comes, so all are kept
// as text until the file has been read.
#pragma once

#include <string.h>

#include "workloads/graph.h"

enum { ID_SLACK = 8 };

// Texts that lie end to end, each with its NUL. After the last NUL, ID_SLACK more bytes may be
// used.
struct id_list {
  char *text; // to free
  size_t bytes, capacity;
};

static inline void id_list_add(struct id_list *list, const char *id, size_t length) {
  size_t needed = list->bytes + length + 1 + ID_SLACK;
  if (UNLIKELY(needed > list->capacity))
    list->text = memory_grow(list->text, &list->capacity, needed, 1);
  *(char *)mempcpy(list->text + list->bytes, id, length) = '\0';
  list->bytes += length + 1;
}

// The ids, in the order of the file.
struct ids {
  struct id_list objects; // after each id comes its object's number, as a uint32_t
  struct id_list targets; // one for each field that is a link
  struct id_list roots;
  size_t root_count;
};

void ids_add_object(struct ids *ids, const char *id, size_t length, uint32_t number);

// Points each link at its target, and adds the roots. It fails at a repeated id, or at one that no
// object has.
bool ids_resolve(const struct ids *ids, struct graph *graph, struct error *error);

// Names the graph's objects. The graph takes over the text of `objects`.
void ids_hand_over(const struct ids *ids, struct graph *graph);
