// A dump names objects by address. This puts them in address order, and turns addresses into links.
#pragma once

#include "workloads/graph.h"

// Sorts the graph's objects, and their `addresses` with them. Returns an address that two objects
// have, or 0 if there is none.
uint64_t sort_by_address(struct graph *graph, uint64_t *addresses);

struct address_index;

// The addresses must be sorted and distinct, at least one, and outlive the index.
struct address_index *address_index_create(const uint64_t *addresses, size_t count);
void address_index_destroy(struct address_index *index);

// Replaces each address but 0 with a link, or with null if no object is there. Returns how many
// had no object.
size_t link_addresses(const struct address_index *index, word *words, size_t count);
