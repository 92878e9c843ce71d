// The vector operations in AVX-512, eight lanes at a time. When fewer than eight are left, a mask
// turns the other lanes off.
#include "collectors/simd/isa.h"

#include <immintrin.h>

// GCC's unoptimised gather and scatter are macros that convert their mask's sign.
#pragma GCC diagnostic ignored "-Wsign-conversion"

enum { LANES = 8 };

static __mmask8 first_lanes(size_t count) {
  return (__mmask8)_bzhi_u32(0xff, (unsigned)size_min(count, LANES));
}

static __m512i broadcast(word value) {
  return _mm512_set1_epi64((long long)value);
}

// Compressing in a register, then storing, is far quicker on Zen than compressing into memory.
static size_t store_compressed(word *to, __mmask8 keep, __m512i values) {
  _mm512_storeu_si512(to, _mm512_mask_compress_epi64(values, keep, values));
  return (size_t)__builtin_popcount(keep);
}

static size_t select_references(word *slots, word *values, const word *words, size_t count,
                                const word *space, size_t space_words) {
  __m512i addresses =
      _mm512_add_epi64(broadcast((word)words), _mm512_setr_epi64(0, 8, 16, 24, 32, 40, 48, 56));
  size_t found = 0;
  for (size_t i = 0; i < count; i += LANES) {
    __m512i batch = _mm512_maskz_loadu_epi64(first_lanes(count - i), words + i);
    __m512i offsets = _mm512_ror_epi64(_mm512_sub_epi64(batch, broadcast((word)space)), 3);
    __mmask8 inside = _mm512_cmplt_epu64_mask(offsets, broadcast(space_words));
    store_compressed(slots + found, inside, addresses);
    found += store_compressed(values + found, inside, batch);
    addresses = _mm512_add_epi64(addresses, broadcast(LANES * WORD_BYTES));
  }
  return found;
}

static size_t compress(word *kept, const word *values, const word *keys, size_t count, word mask,
                       word wanted) {
  size_t found = 0;
  for (size_t i = 0; i < count; i += LANES) {
    __mmask8 lanes = first_lanes(count - i);
    __m512i bits = _mm512_and_si512(_mm512_maskz_loadu_epi64(lanes, keys + i), broadcast(mask));
    __mmask8 keep = _mm512_mask_cmpeq_epi64_mask(lanes, bits, broadcast(wanted));
    found += store_compressed(kept + found, keep, _mm512_maskz_loadu_epi64(lanes, values + i));
  }
  return found;
}

static __m512i load_addresses(__mmask8 lanes, const word *addresses, size_t offset) {
  return _mm512_add_epi64(_mm512_maskz_loadu_epi64(lanes, addresses),
                          broadcast(offset * WORD_BYTES));
}

static void gather(word *values, const word *addresses, size_t offset, size_t count) {
  for (size_t i = 0; i < count; i += LANES) {
    __mmask8 lanes = first_lanes(count - i);
    __m512i from = load_addresses(lanes, addresses + i, offset);
    _mm512_storeu_si512(values + i,
                        _mm512_mask_i64gather_epi64(_mm512_setzero_si512(), lanes, from, NULL, 1));
  }
}

static void scatter(const word *addresses, size_t offset, const word *values, size_t count) {
  for (size_t i = 0; i < count; i += LANES) {
    __mmask8 lanes = first_lanes(count - i);
    _mm512_mask_i64scatter_epi64(NULL, lanes, load_addresses(lanes, addresses + i, offset),
                                 _mm512_maskz_loadu_epi64(lanes, values + i), 1);
  }
}

const struct vector_kernels kernels_avx512 = {select_references, compress, gather, scatter};
