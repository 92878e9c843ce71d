// Comes before a loaded file in its audit build. The compiler is told to call these functions at
// every access to memory, as it would for a sanitizer. See harness/measure/load/audit.c.
#pragma once

#pragma redefine_extname memcpy audit_memmove
#pragma redefine_extname memmove audit_memmove
#pragma redefine_extname memset audit_memset

void audit_access(const void *address, const void *code);

#define AUDIT_HOOK(name, ...)                                                                      \
  void __asan_##name##_noabort(void *address, ##__VA_ARGS__) {                                     \
    audit_access(address, __builtin_return_address(0));                                            \
  }
#define AUDIT_HOOKS(size, ...)                                                                     \
  AUDIT_HOOK(load##size, ##__VA_ARGS__) AUDIT_HOOK(store##size, ##__VA_ARGS__)

AUDIT_HOOKS(1)
AUDIT_HOOKS(2)
AUDIT_HOOKS(4)
AUDIT_HOOKS(8)
AUDIT_HOOKS(16)
AUDIT_HOOKS(N, long bytes)

void __asan_handle_no_return(void) {
}
