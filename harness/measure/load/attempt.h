// Runs code that may crash or hang in a child process, and says how and where it did.
#pragma once

#include "base/base.h"

enum { ATTEMPT_DIED = -1 };

// Returns any number but ATTEMPT_DIED.
typedef int attempt_work(const void *context, struct error *error);

// Returns what the work returned, with the error that it set. If the child crashed, or had not
// finished in time, it returns ATTEMPT_DIED. The error then names the phase and, for loaded code,
// the line.
int attempt_in_child(attempt_work *work, const void *context, unsigned seconds,
                     struct error *error);

// Ends the child from within the work, as if that had returned.
_Noreturn void attempt_finish(int verdict);

// Why a child process died: the signal, what it was doing, and for loaded code the cause and line.

// For the parent, before it starts a child. Processes that run at once each need a note.
struct crash_note *crash_notes_create(size_t count);
void crash_notes_destroy(struct crash_note *notes, size_t count);
// The note that this process leaves, or that crash_explain reads.
void crash_choose_note(struct crash_note *notes, size_t number);
// For the child, and those that it starts in turn. It does nothing unless code was loaded.
void crash_watch(void);
// For the parent: adds all that the child left behind to an error that says how it ended.
void crash_explain(struct error *error);

// From an address in loaded code to the file and line that it was compiled from.

// Debugging information has this in place of the folder of gclab's headers.
#define HEADERS_ALIAS "/gclab-headers"

// Such as "mine.c:23". NULL if the instruction is not in loaded code, or addr2line cannot tell.
// Call it only after a file has been loaded.
const char *source_place(const void *instruction);

// A fault is far easier to understand in a heap of five objects than in one of a million.

struct small_failure {
  const char *fault;   // what went wrong; NULL if nothing did
  const char *graph;   // such as "tree at 128 bytes"
  const char *command; // that shows it again
};

// Most faults show in graphs up to the first size, which are quick to try.
enum { SMALL_GRAPH_BYTES = 16 * KIB, LARGEST_TRIED_BYTES = 8 * MIB };

// Gives the collector ("name" or "name:key=value") each built-in graph in a child process. The size
// doubles from `least_bytes` up to `most_bytes`, and the search ends at the first failure.
struct small_failure small_failure_find(const char *collector, size_t least_bytes,
                                        size_t most_bytes, uint64_t seed);

// Ample time for a sound collector to collect that much once.
unsigned seconds_to_collect(size_t bytes);
