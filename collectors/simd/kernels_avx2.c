// The vector operations in AVX2, four lanes at a time, with the portable code for the last few.
// AVX2 has gather. It compresses by a permutation, and has no scatter.
#include "collectors/simd/isa.h"

#include <immintrin.h>

enum { LANES = 4 };

// For each mask of four lanes, the permutation that moves the kept lanes to the front. Each byte
// names one 32-bit half of a lane.
static const uint64_t permutations[1 << LANES] = {
    0,          0x0100,         0x0302,         0x03020100,        0x0504,     0x05040100,
    0x05040302, 0x050403020100, 0x0706,         0x07060100,        0x07060302, 0x070603020100,
    0x07060504, 0x070605040100, 0x070605040302, 0x0706050403020100};

static __m256i broadcast(word value) {
  return _mm256_set1_epi64x((long long)value);
}

static __m256i load_lanes(const word *from) {
  return _mm256_loadu_si256((const __m256i *)from);
}

static size_t store_compressed(word *to, __m256i keep, __m256i values) {
  unsigned mask = (unsigned)_mm256_movemask_pd(_mm256_castsi256_pd(keep));
  __m256i order = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128((long long)permutations[mask]));
  _mm256_storeu_si256((__m256i *)to, _mm256_permutevar8x32_epi32(values, order));
  return (size_t)__builtin_popcount(mask);
}

static size_t select_references(word *slots, word *values, const word *words, size_t count,
                                const word *space, size_t space_words) {
  const word sign = (word)1 << 63; // flipping it makes a signed comparison unsigned
  __m256i addresses = _mm256_add_epi64(broadcast((word)words), _mm256_setr_epi64x(0, 8, 16, 24));
  size_t found = 0;
  size_t i = 0;
  for (; i + LANES <= count; i += LANES) {
    __m256i batch = load_lanes(words + i);
    __m256i bytes = _mm256_sub_epi64(batch, broadcast((word)space));
    __m256i offsets = _mm256_or_si256(_mm256_srli_epi64(bytes, 3), _mm256_slli_epi64(bytes, 61));
    __m256i inside = _mm256_cmpgt_epi64(broadcast(space_words ^ sign),
                                        _mm256_xor_si256(offsets, broadcast(sign)));
    store_compressed(slots + found, inside, addresses);
    found += store_compressed(values + found, inside, batch);
    addresses = _mm256_add_epi64(addresses, broadcast(LANES * WORD_BYTES));
  }
  return found + kernels_portable.select(slots + found, values + found, words + i, count - i, space,
                                         space_words);
}

static size_t compress(word *kept, const word *values, const word *keys, size_t count, word mask,
                       word wanted) {
  size_t found = 0;
  size_t i = 0;
  for (; i + LANES <= count; i += LANES) {
    __m256i bits = _mm256_and_si256(load_lanes(keys + i), broadcast(mask));
    found += store_compressed(kept + found, _mm256_cmpeq_epi64(bits, broadcast(wanted)),
                              load_lanes(values + i));
  }
  return found +
         kernels_portable.compress(kept + found, values + i, keys + i, count - i, mask, wanted);
}

static void gather(word *values, const word *addresses, size_t offset, size_t count) {
  size_t i = 0;
  for (; i + LANES <= count; i += LANES) {
    __m256i from = _mm256_add_epi64(load_lanes(addresses + i), broadcast(offset * WORD_BYTES));
    _mm256_storeu_si256((__m256i *)(values + i), _mm256_i64gather_epi64(NULL, from, 1));
  }
  kernels_portable.gather(values + i, addresses + i, offset, count - i);
}

static void scatter(const word *addresses, size_t offset, const word *values, size_t count) {
  kernels_portable.scatter(addresses, offset, values, count);
}

const struct vector_kernels kernels_avx2 = {select_references, compress, gather, scatter};
