#include "collectors/runtime/type_numbers.h"

struct type_numbers type_numbers = {.count = FIRST_TYPE};

static size_t number_of(const struct gclab_type *type) {
  struct type_numbers *all = &type_numbers;
  size_t number = id_map_get(&all->by_address, (uintptr_t)type);
  if (number || all->count == MOST_TYPES || !type->name)
    return number ?: UNTYPED;
  size_t named_fields = 0;
  while (type->fields && type->fields[named_fields])
    named_fields++;
  all->types = memory_grow(all->types, &all->capacity, all->count + 1, sizeof *all->types);
  all->types[all->count] = (struct numbered_type){*type, named_fields};
  id_map_put(&all->by_address, (uintptr_t)type, all->count);
  return all->count++;
}

word gclab_trace_type(word header, const struct gclab_type *type) {
  size_t number = type ? number_of(type) : UNTYPED;
  if (type)
    header = (header & ~HEADER_TYPE) | (word)number << TYPE_SHIFT;
  if (type_of_header(header) == NO_OBJECT)
    id_map_put(&type_numbers.by_header, header_identity(header), number);
  return header;
}
