// The vector operations of Appel and Bendiksen (1989), over arrays in memory, once for each
// instruction set. Arrays of addresses hold them as words.
#pragma once

#include "collectors/runtime/access.h"
#include "collectors/runtime/collector.h"
#include "gclab/parts/isa.h"

#define isa_names gclab_isa_names
#define isa_declines gclab_isa_declines
#define ISA_OPTION GCLAB_ISA_OPTION

// An output array needs this many words beyond its results, which may be overwritten.
enum { VECTOR_PADDING = 8 };

struct vector_kernels {
  // Picks out the words that refer into the space: their addresses, and their values.
  size_t (*select)(word *slots, word *values, const word *words, size_t count, const word *space,
                   size_t space_words);
  // Keeps values[i] where (keys[i] & mask) == wanted. `kept` may be `values` or `keys`.
  size_t (*compress)(word *kept, const word *values, const word *keys, size_t count, word mask,
                     word wanted);
  // values[i] = addresses[i][offset]
  void (*gather)(word *values, const word *addresses, size_t offset, size_t count);
  // addresses[i][offset] = values[i]. Where an address repeats, the last value stays.
  void (*scatter)(const word *addresses, size_t offset, const word *values, size_t count);
};

extern const struct vector_kernels kernels_portable, kernels_avx2, kernels_avx512;
extern const struct vector_kernels kernels_traced_simd; // what the model sees of the last two

enum isa { ISA_AUTO, ISA_PORTABLE, ISA_AVX2, ISA_AVX512, ISA_COUNT };

bool processor_has(enum isa isa);

// These read ISA_OPTION.
bool isa_resolve(struct settings *settings, struct error *error);
// The traced build always uses the portable code, which reports each lane's access.
enum isa isa_in_use(const struct settings *settings);
const struct vector_kernels *isa_kernels(const struct settings *settings);

// One of NAME_portable, NAME_avx2 and NAME_avx512. The last two exist only on x86.
#ifdef __x86_64__
#define ISA_CHOOSE(isa, name)                                                                      \
  ((isa) == ISA_AVX512 ? &name##_avx512 : (isa) == ISA_AVX2 ? &name##_avx2 : &name##_portable)
#else
#define ISA_CHOOSE(isa, name) ((void)(isa), &name##_portable)
#endif
