#include "harness/result/result.h"

#include "base/output_file.h"
#include "base/parse.h"
#include "base/text_stream.h"
#include "harness/result/statistics.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

// The total time against the least that the program alone took, under any collector and heap.
static double lower_bound_overhead(const json_t *cases, const json_t *entry) {
  double least_ns = NAN;
  for (size_t i = 0; i < json_array_size(cases); i++) {
    const json_t *other = json_array_get(cases, i);
    if (number_at(other, "size") == number_at(entry, "size") && case_is_ok(other) &&
        name_equals(text_at(other, "workload"), text_at(entry, "workload")))
      least_ns = fmin(least_ns, number_at(other, "phases.mutate.time_ns"));
  }
  return number_at(entry, "phases.total.time_ns") / least_ns;
}

static bool dump(const json_t *value, FILE *stream) {
  return json_dumpf(value, stream, JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(15)) == 0;
}

static bool dump_cases(const json_t *cases, FILE *stream) {
  bool ok = true;
  fputc('[', stream);
  for (size_t i = 0; i < json_array_size(cases); i++) {
    const json_t *entry = json_array_get(cases, i);
    json_t *program = value_at(entry, "program");
    if (program && case_is_ok(entry))
      json_object_set_new(program, "lower_bound_overhead",
                          number_json(lower_bound_overhead(cases, entry)));
    fputs(i ? ",\n" : "\n", stream);
    ok = dump(entry, stream) && ok;
  }
  fputs("\n]", stream);
  return ok;
}

bool result_write(const json_t *result, const char *path, struct error *error) {
  char *text = NULL;
  size_t bytes = 0;
  FILE *stream = text_stream(&text, &bytes);
  fprintf(stream, "{\"format\":\"gclab-result\",\"version\":%d,\n\"context\":", RESULT_VERSION);
  bool ok = dump(value_at(result, "context"), stream);
  fputs(",\n\"cases\":", stream);
  ok = dump_cases(value_at(result, "cases"), stream) && ok;
  fputs("}\n", stream);
  ok = fclose(stream) == 0 && ok;
  ok = ok ? file_write(path, text, bytes, error)
          : FAIL(error, "cannot turn the result into JSON for %s", path);
  free(text);
  return ok;
}
