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

bool texts_hold(struct texts texts, const char *text) {
  return LIST_ANY(other, texts, texts_are_equal(other, text));
}

size_t texts_add_new(struct texts *texts, const char *text) {
  for (size_t i = 0; i < texts->count; i++)
    if (texts_are_equal(texts->items[i], text))
      return i;
  LIST_ADD(texts, text);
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

static void move_back(char *items, size_t item_bytes, size_t from, size_t to, void *spare) {
  memcpy(spare, items + from * item_bytes, item_bytes);
  memmove(items + (to + 1) * item_bytes, items + to * item_bytes, (from - to) * item_bytes);
  memcpy(items + to * item_bytes, spare, item_bytes);
}

void sort_by_keys(void *items, size_t item_bytes, double *keys, size_t count) {
  void *spare = pool_take(1, item_bytes + sizeof *keys);
  for (size_t i = 1, place = 1; i < count; place = ++i) {
    while (place > 0 && keys[place - 1] > keys[i])
      place--;
    move_back(items, item_bytes, i, place, spare);
    move_back((char *)keys, sizeof *keys, i, place, spare);
  }
}
