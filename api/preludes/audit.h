// Comes before a loaded file in its audit build. The compiler is told to call these functions at
// every access to memory, as it would for a sanitizer. See harness/measure/load/audit.c.
#pragma once

#pragma redefine_extname memcpy gclab_audit_memmove
#pragma redefine_extname memmove gclab_audit_memmove
#pragma redefine_extname memset gclab_audit_memset

void gclab_audit_access(const void *address, const void *code);

#define GCLAB_AUDIT_HOOK(name, ...)                                                                \
  void __asan_##name##_noabort(void *address, ##__VA_ARGS__) {                                     \
    gclab_audit_access(address, __builtin_return_address(0));                                      \
  }
#define GCLAB_AUDIT_HOOKS(size, ...)                                                               \
  GCLAB_AUDIT_HOOK(load##size, ##__VA_ARGS__) GCLAB_AUDIT_HOOK(store##size, ##__VA_ARGS__)

GCLAB_AUDIT_HOOKS(1)
GCLAB_AUDIT_HOOKS(2)
GCLAB_AUDIT_HOOKS(4)
GCLAB_AUDIT_HOOKS(8)
GCLAB_AUDIT_HOOKS(16)
GCLAB_AUDIT_HOOKS(N, long bytes)

void __asan_handle_no_return(void) {
}
