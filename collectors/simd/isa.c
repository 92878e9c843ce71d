#include "collectors/simd/isa.h"

const char *const isa_names[] = {"auto", "portable", "avx2", "avx512", NULL};

bool processor_has(enum isa isa) {
#ifdef __x86_64__
  bool bits = __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
  if (isa == ISA_AVX2)
    return bits && __builtin_cpu_supports("avx2");
  if (isa == ISA_AVX512)
    return bits && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
           __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq");
#endif
  return isa == ISA_PORTABLE;
}

bool isa_resolve(struct settings *settings, struct error *error) {
  (void)error;
  for (size_t isa = ISA_COUNT - 1; setting(settings, "isa") == ISA_AUTO; isa--)
    if (processor_has((enum isa)isa))
      setting_change(settings, "isa", isa);
  return true;
}

const char *isa_declines(const struct settings *settings, const struct demand *demand) {
  (void)demand;
  return processor_has((enum isa)setting(settings, "isa"))
             ? NULL
             : "this processor lacks that instruction set; isa=auto takes the widest it has";
}

enum isa isa_in_use(const struct settings *settings) {
  return TRACED ? ISA_PORTABLE : (enum isa)setting(settings, "isa");
}

const struct vector_kernels *isa_kernels(const struct settings *settings) {
  // Without SIMD, isa=auto has become portable. The estimate for it must not depend on the host.
  bool chose_portable = setting(settings, "isa") == ISA_PORTABLE && processor_has(ISA_AVX2);
  if (TRACED && !chose_portable)
    return &kernels_traced_simd;
  return ISA_CHOOSE(isa_in_use(settings), kernels);
}
