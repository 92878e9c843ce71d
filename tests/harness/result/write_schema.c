// Prints the JSON Schema of a result, from the description of its fields. `make schema` runs it.
#include "base/record_check.h"
#include "harness/result/fields.h"

// These have a definition of their own, because they are used in several places or are long.
static const struct {
  const char *name;
  const struct shape *shape;
} definitions[] = {{"amount", &number_shape},       {"count", &count_shape},
                   {"statistic", &statistic_shape}, {"context", &context_shape},
                   {"model", &model_shape},         {"phase", &phase_shape},
                   {"layout", &layout_shape},       {"case", &case_shape}};

static void print_keywords(const struct shape *shape, int indent);

static void print_rule(const struct shape *shape, int indent) {
  for (size_t i = 0; i < COUNT_OF(definitions); i++)
    if (definitions[i].shape == shape) {
      printf("{\"$ref\": \"#/$defs/%s\"}", definitions[i].name);
      return;
    }
  putchar('{');
  print_keywords(shape, indent);
  putchar('}');
}

static void print_names(const char *keyword, const char *const *names) {
  struct texts list = {0};
  for (; names && *names; names++)
    if (**names)
      LIST_ADD(&list, *names);
  if (list.count > 0)
    printf(", \"%s\": %s", keyword, record_to_text(&texts_shape, &list, JSON_STYLE_SPACED));
}

static void print_members(const struct shape *shape, int indent) {
  const struct shape *others = shape_of_others(shape);
  if (others || shape->fields)
    fputs(others ? ", \"additionalProperties\": " : ", \"additionalProperties\": false", stdout);
  if (others)
    print_rule(others, indent);
  if (!shape->fields)
    return;
  fputs(", \"properties\": {", stdout);
  for (const struct field *field = shape->fields; field->key; field++) {
    printf("%s\n%*s\"%s\": ", field == shape->fields ? "" : ",", indent + 2, "", field->key);
    print_rule(field->shape, indent + 2);
  }
  printf("\n%*s}", indent, "");
}

static void print_keywords(const struct shape *shape, int indent) {
  const char *type = shape_json_type(shape);
  printf(shape->may_be_null ? "\"type\": [\"%s\", \"null\"]" : "\"type\": \"%s\"", type);
  print_names("enum", shape->names);
  print_names("required", shape->required);
  if (shape->range != ANY_NUMBER)
    printf(", \"minimum\": %d", shape->range == FROM_ONE);
  if (shape->length > 0)
    printf(", \"minItems\": %zu, \"maxItems\": %zu", shape->length, shape->length);
  if (texts_are_equal(type, "object"))
    print_members(shape, indent);
  if (texts_are_equal(type, "array")) {
    fputs(", \"items\": ", stdout);
    print_rule(shape->item ?: shape->fields[0].shape, indent);
  }
}

int main(void) {
  printf("{\n  \"$schema\": \"https://json-schema.org/draft/2020-12/schema\",\n"
         "  \"title\": \"gclab result, version %d\",\n"
         "  \"description\": \"formats.md explains the keys.\",\n"
         "  \"$comment\": \"'make schema' writes this file from harness/result/fields.c.\",\n"
         "  \"allOf\": [{\"properties\": {\"version\": {\"const\": %d}}}],\n  ",
         RESULT_VERSION, RESULT_VERSION);
  print_keywords(&result_file_shape, 2);
  fputs(",\n  \"$defs\": {", stdout);
  for (size_t i = 0; i < COUNT_OF(definitions); i++) {
    printf("%s\n    \"%s\": {", i ? "," : "", definitions[i].name);
    print_keywords(definitions[i].shape, 4);
    putchar('}');
  }
  puts("\n  }\n}");
}
