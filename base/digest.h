// SHA-256, in hexadecimal.
#pragma once

#include <nettle/sha2.h>

struct digest {
  char text[2 * SHA256_DIGEST_SIZE + 1];
};

// Call it once, at the end.
struct digest digest_finish(struct sha256_ctx *hash);
struct digest digest_of_bytes(const void *bytes, size_t count);
