#include "base/parse.h"

#include <errno.h>
#include <inttypes.h>
#include <strings.h>

enum { LONGEST_NAME = 63 };
static const char digits[] = "0123456789";
static const char units[] = "KMGT";

static int fold(char letter) {
  if (letter >= 'A' && letter <= 'Z')
    return letter - 'A' + 'a';
  return letter == '_' ? '-' : letter;
}

bool name_equals(const char *a, const char *b) {
  while (*a && fold(*a) == fold(*b)) {
    a++;
    b++;
  }
  return *a == *b;
}

const char *name_as_key(const char *name) {
  char *key = pool_take(strlen(name) + 1, 1);
  for (size_t i = 0; name[i]; i++)
    key[i] = (char)fold(name[i]);
  return key;
}

static size_t edit_distance(const char *a, const char *b) {
  size_t length = strnlen(b, LONGEST_NAME);
  size_t row[LONGEST_NAME + 1];
  for (size_t j = 0; j <= length; j++)
    row[j] = j;
  for (size_t i = 0; a[i] && i < LONGEST_NAME; i++) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j <= length; j++) {
      size_t replace = diagonal + (fold(a[i]) != fold(b[j - 1]));
      diagonal = row[j];
      row[j] = size_min(replace, size_min(row[j], row[j - 1]) + 1);
    }
  }
  return row[length];
}

struct texts nearest_names(const char *text, struct texts names, size_t most) {
  struct near_name {
    const char *name;
    double distance;
  };
  struct {
    LIST_OF(struct near_name);
  } near = {0};
  FOR_EACH (name, names) {
    size_t distance = edit_distance(text, name);
    if (strlen(text) >= 3 && strcasestr(name, text))
      distance = size_min(distance, 2);
    // Among equals, the shortest of those that hold the very text come first.
    double bonus = strstr(name, text) ? 1 / (1.5 + (double)strlen(name)) : 0;
    if (distance < strlen(text) / 2 + 2)
      LIST_ADD(&near, (struct near_name){name, (double)distance - bonus});
  }
  LIST_SORT(one, near, one.distance);
  struct texts nearest = {0};
  FOR_EACH (one, near)
    if (nearest.count < most)
      LIST_ADD(&nearest, one.name);
  return nearest;
}

bool parse_name(const char *text, const char *const *names, const char *what, size_t *index,
                struct error *error) {
  struct texts all = {0};
  for (size_t i = 0; names[i]; i++) {
    if (name_equals(text, names[i])) {
      *index = i;
      return true;
    }
    LIST_ADD(&all, names[i]);
  }
  if (!names[0])
    return FAIL(error, "unknown %s '%.80s': there are none", what, text);
  const char *list = texts_joined(all, ", ");
  struct texts nearest = nearest_names(text, all, 1);
  if (nearest.count > 0)
    return FAIL(error, "unknown %s '%.80s'; did you mean '%s'? (choose from: %s)", what, text,
                nearest.items[0], list);
  return FAIL(error, "unknown %s '%.80s' (choose from: %s)", what, text, list);
}

bool parse_listed_name(const char *text, struct texts names, const char *what, size_t *index,
                       struct error *error) {
  LIST_ADD(&names, NULL);
  return parse_name(text, names.items, what, index, error);
}

bool parse_integer(const char *text, uint64_t minimum, uint64_t maximum, uint64_t *value,
                   struct error *error) {
  errno = 0;
  *value = strtoull(text, NULL, 10);
  if (!*text || text[strspn(text, digits)] || errno || *value < minimum || *value > maximum)
    return FAIL(error, "'%.80s' is not a whole number from %" PRIu64 " to %" PRIu64, text, minimum,
                maximum);
  return true;
}

// strtod, without its hexadecimals, infinities and NaNs. Returns the rest of the text, or NULL.
static const char *scan_decimal(const char *text, double *value) {
  char *rest = NULL;
  *value = strtod(text, &rest);
  bool plain = (size_t)(rest - text) <= strspn(text, "0123456789.eE+-");
  return rest > text && plain && isfinite(*value) ? rest : NULL;
}

bool parse_real(const char *text, double minimum, double maximum, double *value,
                struct error *error) {
  const char *rest = scan_decimal(text, value);
  if (!rest || *rest || *value < minimum || *value > maximum)
    return FAIL(error, "'%.80s' is not a number from %g to %g", text, minimum, maximum);
  return true;
}

// The bytes in one `unit`, or 0 if it is none.
static double unit_bytes(const char *unit) {
  if (!*unit || !strcasecmp(unit, "B"))
    return 1;
  for (int i = 0; units[i]; i++)
    if (fold(*unit) == fold(units[i]) &&
        (!unit[1] || !strcasecmp(unit + 1, "B") || !strcasecmp(unit + 1, "iB")))
      return ldexp(1, 10 * (i + 1));
  return 0;
}

bool parse_size(const char *text, size_t minimum, size_t maximum, size_t *bytes,
                struct error *error) {
  double number = 0;
  const char *rest = scan_decimal(text + strspn(text, " "), &number);
  double unit = rest ? unit_bytes(rest + strspn(rest, " ")) : 0;
  if (unit == 0 || number < 0 || (unit == 1 && number != floor(number)))
    return FAIL(error, "'%.80s' is not a size; write it like 4096, 512K, 64M or 1.5G", text);
  number = floor(number * unit);
  if (number < (double)minimum || number > (double)maximum)
    return FAIL(error, "the size '%.80s' is outside %s to %s", text, size_as_text(minimum),
                size_as_text(maximum));
  *bytes = (size_t)number;
  return true;
}

const char *size_as_text(size_t bytes) {
  int power = 0;
  for (; bytes && bytes % 1024 == 0 && units[power]; power++)
    bytes /= 1024;
  return pool_format("%zu%.*s", bytes, power > 0, &units[power ? power - 1 : 0]);
}

struct texts split_text(const char *text, char separator) {
  struct texts parts = {0};
  for (char *rest = pool_format("%s", text), *part;
       (part = strsep(&rest, (char[]){separator, 0}));) {
    part += strspn(part, " ");
    for (char *end = strchr(part, '\0'); end > part && end[-1] == ' ';)
      *--end = '\0';
    LIST_ADD(&parts, part);
  }
  return parts;
}
