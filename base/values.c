#include "base/values.h"

bool texts_are_equal(const char *a, const char *b) {
  return a && b ? strcmp(a, b) == 0 : a == b;
}

const struct property *property_find(const struct properties *properties, const char *name) {
  FOR_EACH_POINTER (property, *properties)
    if (texts_are_equal(property->name, name))
      return property;
  return NULL;
}

double property_number(const struct properties *properties, const char *name) {
  const struct property *property = property_find(properties, name);
  return property && property->type == PROPERTY_NUMBER ? value_of(property->number) : NAN;
}

const char *property_text(const struct properties *properties, const char *name) {
  const struct property *property = property_find(properties, name);
  return property ? text_or_empty(property->text) : "";
}

void property_set(struct properties *properties, struct property property) {
  const struct property *old = property_find(properties, property.name);
  if (old)
    properties->items[old - properties->items] = property;
  else
    LIST_ADD(properties, property);
}

void property_set_number(struct properties *properties, const char *name, struct number number) {
  enum property_type type = IS_PRESENT(number) ? PROPERTY_NUMBER : PROPERTY_NULL;
  property_set(properties, (struct property){pool_text(name), type, .number = number});
}

void property_set_text(struct properties *properties, const char *name, const char *text) {
  enum property_type type = text ? PROPERTY_TEXT : PROPERTY_NULL;
  property_set(properties, (struct property){pool_utf8(name), type, .text = pool_utf8(text)});
}

bool property_equals(const struct property *a, const struct property *b) {
  if (!a || !b)
    return a == b;
  return a->type == b->type && a->number.value == b->number.value &&
         texts_are_equal(a->text, b->text) && properties_are_equal(&a->members, &b->members);
}

bool properties_are_equal(const struct properties *a, const struct properties *b) {
  bool equal = a->count == b->count;
  for (size_t i = 0; equal && i < a->count; i++) {
    const char *name = a->items[i].name;
    equal = property_equals(&a->items[i], name ? property_find(b, name) : &b->items[i]);
  }
  return equal;
}

// Open addressing, at most half full. A slot holds a text's place plus 1, or 0 if it is free.
struct text_table {
  size_t covered; // it knows of this many texts, from the start of the list
  size_t slot_count, slots[];
};

// The slot that holds the text, or else the free one where it belongs. The hash is FNV-1a. A copy
// of a list shares its table, which may therefore know of texts beyond the copy's end.
static size_t *slot_for(struct texts texts, const char *text) {
  uint64_t hash = 0xcbf29ce484222325;
  for (const char *letter = text_or_empty(text); *letter; letter++)
    hash = (hash ^ (unsigned char)*letter) * 0x100000001b3;
  for (;; hash++) {
    size_t *slot = &texts.table->slots[hash % texts.table->slot_count];
    if (!*slot || (*slot <= texts.count && texts_are_equal(texts.items[*slot - 1], text)))
      return slot;
  }
}

static void update_table(struct texts *texts) {
  if (!texts->table || 2 * texts->count > texts->table->slot_count) {
    size_t slot_count = 4 * texts->count + 1;
    texts->table = pool_take(1, sizeof *texts->table + slot_count * sizeof(size_t));
    texts->table->slot_count = slot_count;
  }
  while (texts->table->covered < texts->count) {
    size_t place = texts->table->covered++, *slot = slot_for(*texts, texts->items[place]);
    *slot = *slot ?: place + 1;
  }
}

size_t texts_find(struct texts texts, const char *text) {
  size_t slot = texts.table ? *slot_for(texts, text) : 0;
  if (slot)
    return slot - 1;
  for (size_t i = texts.table ? texts.table->covered : 0; i < texts.count; i++)
    if (texts_are_equal(texts.items[i], text))
      return i;
  return NOT_FOUND;
}

bool texts_hold(struct texts texts, const char *text) {
  return texts_find(texts, text) != NOT_FOUND;
}

size_t texts_add_new(struct texts *texts, const char *text) {
  enum { FEW_TEXTS = 8 }; // which are quicker to search without a table
  size_t place = texts_find(*texts, text);
  if (place != NOT_FOUND)
    return place;
  LIST_ADD(texts, text);
  if (texts->count > FEW_TEXTS)
    update_table(texts);
  return texts->count - 1;
}

const char *texts_joined(struct texts texts, const char *separator) {
  size_t bytes = 1;
  FOR_EACH (text, texts)
    bytes += strlen(separator) + strlen(text);
  char *joined = pool_take(bytes, 1), *end = joined;
  for (size_t i = 0; i < texts.count; i++)
    end = stpcpy(stpcpy(end, i ? separator : ""), texts.items[i]);
  return joined;
}

struct sort_entry {
  double key;
  size_t place;
};

static int compare_entries(const void *a, const void *b) {
  const struct sort_entry *left = a, *right = b;
  return (left->key > right->key) - (left->key < right->key)
             ?: (left->place > right->place) - (left->place < right->place);
}

void sort_by_keys(void *items, size_t item_bytes, const double *keys, size_t count) {
  if (count < 2)
    return;
  struct sort_entry *order = memory_zeroed(count, sizeof *order);
  for (size_t i = 0; i < count; i++)
    order[i] = (struct sort_entry){keys[i], i};
  qsort(order, count, sizeof *order, compare_entries);
  char *unsorted = memcpy(memory_zeroed(count, item_bytes), items, count * item_bytes);
  for (size_t i = 0; i < count; i++)
    memcpy((char *)items + i * item_bytes, unsorted + order[i].place * item_bytes, item_bytes);
  free(unsorted);
  free(order);
}
