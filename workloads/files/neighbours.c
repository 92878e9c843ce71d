#include "workloads/files/neighbours.h"

#include <string.h>

#define FOR_V8                                                                                     \
  "in the Memory panel of the developer tools choose 'Heap snapshot', or in Node call "            \
  "require('v8').writeHeapSnapshot()"
#define FOR_JAVA "take an HPROF dump with 'jcmd PID GC.heap_dump app.hprof'"
#define FOR_OTHERS                                                                                 \
  "convert its objects and references to a JSON graph, as docs/formats.md describes"

// The patterns are held against the printable characters of the file's start, without its spaces.
static const struct neighbour {
  const char *starts_with, *holds;
  const char *what, *cure;
} neighbours[] = {
#define JAVASCRIPT_CORE                                                                            \
  "a heap snapshot in JavaScriptCore's format, from Bun or Safari",                                \
      "in Bun, require('v8').writeHeapSnapshot() or Bun.generateHeapSnapshot('v8') writes V8's "   \
      "format"
    {"{", "\"type\":\"Inspector\"", JAVASCRIPT_CORE},
    {"{", "\"type\":\"GCDebugging\"", JAVASCRIPT_CORE},
    {"{", "\"nodeClassNames\":", JAVASCRIPT_CORE},
    {"{\"head\":", "\"selfSize\":", "a sampling heap profile, not a heap snapshot", FOR_V8},
    {"{", "\"traceEvents\":", "a performance profile, not a heap snapshot", FOR_V8},
    {"[{", "\"ph\":", "a performance profile, not a heap snapshot", FOR_V8},
    {"{", "\"callFrame\":", "a CPU profile, not a heap snapshot", FOR_V8},
    {"{", "\"hitCount\":", "a CPU profile, not a heap snapshot", FOR_V8},
    {"{", "\"startTime\":", "a CPU profile, not a heap snapshot", FOR_V8},
    {"{\"address\":\"0x", "", "a Ruby heap dump, from ObjectSpace.dump_all", FOR_OTHERS},
    {"{\"type\":\"ROOT\"", "", "a Ruby heap dump, from ObjectSpace.dump_all", FOR_OTHERS},
    {"go1.", "heapdump", "a Go heap dump", FOR_OTHERS},
    {"dartheap", "", "a Dart heap snapshot", FOR_OTHERS},
    {"", "!FastSerialization", "a .NET gcdump or trace", FOR_OTHERS},
    {"portableheapdump", "", "a Portable Heap Dump (PHD), from IBM's JVM or OpenJ9",
     "run the program on a HotSpot JVM, and " FOR_JAVA},
    {"//Version:", "", "a classic heap dump, from IBM's JVM or OpenJ9",
     "run the program on a HotSpot JVM, and " FOR_JAVA},
    {"JAVAPROFILE1.0.1,created", "", "HPROF in its text form", FOR_JAVA},
    {"FLR", "", "a Java Flight Recorder recording, not a heap dump", FOR_JAVA},
    {"", "num#instances#bytes", "a Java class histogram, not a heap dump", FOR_JAVA},
    {"", "Fullthreaddump", "a Java thread dump, not a heap dump", FOR_JAVA},
    {"heapprofile:", "", "a pprof heap profile, which has no objects", FOR_OTHERS},
    {"", "inuse_space", "a pprof heap profile, which has no objects", FOR_OTHERS},
    {"heap_v2/", "", "a jemalloc heap profile, which has no objects", FOR_OTHERS},
    {"desc:", "time_unit:", "a Massif heap profile, which has no objects", FOR_OTHERS},
    {"PERFILE2", "", "a perf profile, not a heap dump", FOR_OTHERS},
    {"ELF", "", "a core dump or a program",
     "for a JVM's core, 'jhsdb jmap --binaryheap --exe JAVA --core FILE' writes an HPROF dump"},
    {"MDMP", "", "a Windows minidump", FOR_OTHERS},
    {"7z'", "", "a 7-Zip archive", "unpack it with '7z x'"},
    {"Rar!", "", "a RAR archive", "unpack it with 'unrar x'"},
};

static bool starts_with(const char *text, const char *start) {
  return strncmp(text, start, strlen(start)) == 0;
}

// A damaged file of one of gclab's own formats may hold any text, and its reader's error is better.
static bool is_no_neighbour(const char *text) {
  return strstr(text, "\"node_fields\":") || strstr(text, "\"objects\":[") ||
         strstr(text, "\"format\":\"gclab-") ||
         (starts_with(text, "JAVAPROFILE") && !starts_with(text, "JAVAPROFILE1.0.1,created"));
}

// Each thread of a parallel dump writes bare segments to a file of its own.
static bool is_part_of_dump(struct input *input) {
  static const char segment_and_time[] = "\x1c\0\0\0\0";
  return input_has(input, 0, segment_and_time, sizeof segment_and_time - 1);
}

bool neighbour_recognise(struct input *input, const char *text, struct error *explanation) {
  if (is_part_of_dump(input)) {
    error_set(explanation, "this is one part of a parallel HPROF dump that the JVM never merged; "
                           "take the dump again, and wait until jcmd has ended");
    return true;
  }
  const struct neighbour *found = NULL;
  for (size_t i = 0; i < COUNT_OF(neighbours) && !found; i++)
    if (starts_with(text, neighbours[i].starts_with) && strstr(text, neighbours[i].holds))
      found = &neighbours[i];
  if (!found || is_no_neighbour(text))
    return false;
  error_set(explanation, "this is %s. gclab does not read that format; %s", found->what,
            found->cure);
  return true;
}
