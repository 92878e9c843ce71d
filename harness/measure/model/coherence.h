// Keeps the threads' private levels coherent: a store takes its line away from every other thread.
// A directory lists the threads that may hold each line, so that a store need not search them all.
#pragma once

#include "harness/measure/model/thread_model.h"

// So far only the leader has run, and it may hold any line.
struct directory *directory_create(void);
void directory_destroy(struct directory *directory);

// Call these two after each buffer of a thread, in this order. No other thread has run since the
// buffer began, so nobody can tell that its stores take effect only now.
void directory_add_holder(struct directory *directory, size_t thread,
                          const struct access_batch *l1_misses);
// `lines` has the line of each entry in the buffer.
void directory_invalidate_copies(struct directory *directory, size_t writer,
                                 const struct trace_buffer *buffer,
                                 const struct access_batch *lines,
                                 struct thread_model *const threads[MAX_THREADS]);
