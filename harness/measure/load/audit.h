// Notices loaded code that uses the heap without `load` and `store`. The cache model cannot see
// such an access, and would count too few misses.
#pragma once

#include "base/base.h"

#define AUDIT_NAME "the use of load and store"

// Each takes "name" or "name:key=value", and runs it on small heaps in a child process. It returns
// false if it notices such an access, and the error says where. What is built in always passes.
bool audit_collector(const char *text, struct error *error);
bool audit_workload(const char *text, struct error *error);

// The audit build of a loaded file calls these; see api/preludes/audit.h.
void gclab_audit_access(const void *address, const void *code);
void *gclab_audit_memmove(void *to, const void *from, size_t bytes);
void *gclab_audit_memset(void *to, int value, size_t bytes);
