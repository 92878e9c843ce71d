// An HPROF file is a header and then records, each a tag, a time, a length and a body.
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "workloads/files/hprof/addresses.h"
#include "workloads/files/hprof/reader.h"

static const char magic[] = "JAVA PROFILE ";

enum record_tag {
  STRING = 0x01,
  LOAD_CLASS = 0x02,
  HEAP_DUMP = 0x0c,
  LAST_PROFILE_TAG = 0x0e, // the others up to here hold threads, stacks and samples
  HEAP_DUMP_SEGMENT = 0x1c,
  HEAP_DUMP_END = 0x2c,
};

enum progress { BEFORE_DUMP, IN_DUMP, AFTER_DUMP };

bool hprof_fail(struct hprof *hprof, const char *format, ...) {
  if (hprof->failed)
    return false;
  hprof->failed = true;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(hprof->error->message, sizeof hprof->error->message, format, arguments);
  va_end(arguments);
  if (hprof->has_changed_line_ends)
    error_set(hprof->error, "the dump's line ends were changed to CR LF, as by a copy through a "
                            "terminal (ssh -t, docker exec -t); copy it again as a binary file");
  else if (hprof->has_empty_segment && hprof->input->end_offset > hprof->item_offset)
    error_set(hprof->error, "the dump was never finished: the JVM stopped before it filled in the "
                            "length of a segment; take the dump again");
  return fail_at_offset(hprof->input, hprof->item_offset, hprof->error);
}

bool hprof_fail_cut_off(struct hprof *hprof) {
  return hprof_fail(hprof,
                    "the dump is cut off: the item here needs more than the file's %" PRIu64
                    " bytes; take or copy it again",
                    hprof->input->end_offset);
}

bool hprof_recognise(struct input *input) {
  return input_has(input, 0, magic, strlen(magic));
}

// A terminal puts a CR before each LF, and in binary data that does not happen by chance.
static bool has_changed_line_ends(struct input *input) {
  input_fill(input, 32 * KIB);
  size_t line_ends = 0;
  for (const uint8_t *at = input->next + 1; at < input->end; at++) {
    if (*at == '\n' && at[-1] != '\r')
      return false;
    line_ends += *at == '\n';
  }
  return line_ends > 0;
}

static void read_header(struct hprof *hprof) {
  hprof->record_left = UINT64_MAX;
  hprof_skip(hprof, strlen(magic));
  hprof->item_offset = input_offset(hprof->input);
  const uint8_t *version = hprof_take(hprof, sizeof "1.0.2");
  if (version && (memcmp(version, "1.0.", 4) != 0 || version[4] < '1' || version[4] > '3' ||
                  version[5] != '\0'))
    hprof_fail(hprof, "the HPROF version is not one of 1.0.1, 1.0.2 and 1.0.3");
  hprof->item_offset = input_offset(hprof->input);
  hprof->id_bytes = hprof_number(hprof, 4);
  if (hprof->id_bytes != 4 && hprof->id_bytes != 8)
    hprof_fail(hprof, "the size of an id is %zu bytes, not 4 or 8", hprof->id_bytes);
  hprof_skip(hprof, 8); // the time
}

static void read_string(struct hprof *hprof) {
  uint64_t id = hprof_id(hprof);
  size_t length = size_min(hprof->record_left, LONGEST_STRING);
  const uint8_t *text = hprof_take(hprof, length);
  if (text)
    classes_add_string(&hprof->classes, id, text, length);
}

static void read_class_name(struct hprof *hprof) {
  hprof_skip(hprof, 4); // its serial number
  uint64_t class_id = hprof_id(hprof);
  hprof_skip(hprof, 4); // a stack trace's
  classes_add_name(&hprof->classes, class_id, hprof_id(hprof));
}

// The old hprof agent appends a dump each time it is asked. Only the first is read.
static enum progress read_record(struct hprof *hprof, enum progress progress) {
  hprof->item_offset = input_offset(hprof->input);
  hprof->record_left = UINT64_MAX;
  uint64_t tag = hprof_number(hprof, 1);
  hprof_skip(hprof, 4); // the time
  hprof->record_left = hprof_number(hprof, 4);
  // A JVM may write 0 for a segment's length, and go back to it when the segment is whole.
  if (tag == HEAP_DUMP || tag == HEAP_DUMP_SEGMENT || tag == HEAP_DUMP_END)
    hprof->has_empty_segment = tag != HEAP_DUMP_END && hprof->record_left == 0;
  if (tag == STRING) {
    read_string(hprof);
  } else if (tag == LOAD_CLASS) {
    read_class_name(hprof);
  } else if (tag == HEAP_DUMP || tag == HEAP_DUMP_SEGMENT) {
    if (progress == AFTER_DUMP) {
      hprof->later_heap_records++;
    } else {
      hprof_read_heap(hprof);
      progress = tag == HEAP_DUMP ? AFTER_DUMP : IN_DUMP;
    }
  } else if (tag == HEAP_DUMP_END) {
    progress = progress == IN_DUMP ? AFTER_DUMP : progress;
  } else if (tag == 0 || tag > LAST_PROFILE_TAG) {
    hprof_fail(hprof, "unknown record tag 0x%02" PRIx64 "; the dump is corrupt", tag);
  }
  hprof_skip(hprof, hprof->record_left);
  return progress;
}

static void read_records(struct hprof *hprof) {
  enum progress progress = BEFORE_DUMP;
  while (!hprof->failed && input_fill(hprof->input, 1))
    progress = read_record(hprof, progress);
  hprof->item_offset = input_offset(hprof->input);
  if (progress == BEFORE_DUMP)
    hprof_fail(hprof, "the file ends with no heap dump; it is cut off, or only a CPU profile");
  if (progress == IN_DUMP)
    hprof_fail(hprof, "the dump is cut off, or the JVM never finished it: its end record is "
                      "missing; take or copy it again");
}

// These stand in for the references that the dump leaves out, such as the one from a class to all
// that ClassValues have stored for it. An instance's first field is its class.
static void add_roots_for_what_classes_hold(struct hprof *hprof) {
  struct graph *graph = hprof->graph;
  uint64_t last_class = 0;
  bool is_held = false;
  for (size_t i = 0; i < graph->object_count; i++) {
    uint64_t class_id = class_of(graph, i);
    if (class_id != last_class)
      is_held = classes_is_held_by_a_class(&hprof->classes, last_class = class_id);
    if (is_held)
      links_add(&hprof->roots[OTHER_ROOTS], hprof->addresses[i]);
  }
}

// Returns how many are missing.
static size_t add_roots(struct hprof *hprof, const struct address_index *index) {
  size_t missing = 0;
  hprof_order_roots(hprof);
  for (struct links *roots = hprof->roots; roots < hprof->roots + ROOT_GROUPS; roots++) {
    missing += link_addresses(index, roots->items, roots->count);
    for (size_t i = 0; i < roots->count; i++)
      if (roots->items[i])
        graph_add_root(hprof->graph, link_target(roots->items[i]));
  }
  return missing;
}

static void link_objects(struct hprof *hprof, struct properties *dropped) {
  struct graph *graph = hprof->graph;
  hprof->item_offset = input_offset(hprof->input);
  uint64_t repeated = sort_by_address(graph, hprof->addresses);
  if (repeated)
    hprof_fail(hprof, "the dump that ends here has two objects with the id 0x%" PRIx64, repeated);
  if (!graph->object_count)
    hprof_fail(hprof, "the dump that ends here has no objects");
  if (hprof->failed)
    return;
  hprof->dump->original_bytes = hprof_original_bytes(hprof);
  hprof_add_names(hprof);
  struct address_index *index = address_index_create(hprof->addresses, graph->object_count);
  record_dropped(dropped, "missing_targets",
                 link_addresses(index, graph->fields, graph->field_count));
  record_dropped(dropped, "missing_roots", add_roots(hprof, index));
  FOR_EACH_POINTER (variable, hprof->dump->variables) {
    variable->value = graph->fields[variable->field];
    link_addresses(index, &variable->java_class, 1);
  }
  struct links *suspects = hprof->dump->suspects;
  for (enum orphan_cause cause = 0; cause < ORPHAN_CAUSES; cause++)
    link_addresses(index, suspects[cause].items, suspects[cause].count);
  address_index_destroy(index);
}

bool hprof_read(struct input *input, struct dump *dump, struct error *error) {
  struct hprof hprof = {input, error, dump, .graph = &dump->graph,
                        .has_changed_line_ends = has_changed_line_ends(input)};
  struct properties *dropped = &dump->dropped;
  read_header(&hprof);
  read_records(&hprof);
  hprof_add_waiting_instances(&hprof);
  add_roots_for_what_classes_hold(&hprof);
  record_dropped(dropped, "weak_referents", hprof.weak_referents);
  if (!hprof.failed)
    link_objects(&hprof, dropped);
  record_dropped(dropped, "repeated_classes", hprof.repeated_classes);
  record_dropped(dropped, "later_heap_records", hprof.later_heap_records);
  record_dropped(dropped, DROPPED_STACKS, hprof.stacks);
  record_dropped(dropped, DROPPED_STACK_BYTES, hprof.stack_bytes);
  free(hprof.addresses);
  classes_destroy(&hprof.classes);
  for (enum root_group group = 0; group < ROOT_GROUPS; group++)
    free(hprof.roots[group].items);
  free(hprof.waiting);
  return !hprof.failed;
}
