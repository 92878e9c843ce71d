// The names by which a user can point at a part of a file's heap, as in from=Orders.byId.
#pragma once

#include "workloads/files/formats.h"

// Makes walks start from the live objects that the name stands for. It is tried as a variable or an
// id, then as a type, and then as a field of a type. The error offers the nearest names.
bool dump_start_from(struct dump *dump, const char *name, struct error *error);

// The few names that reach most of the heap, each with its share of the live bytes, the largest
// first.
struct properties dump_largest_holders(const struct dump *dump);
