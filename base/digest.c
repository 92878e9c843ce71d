#include "base/digest.h"

#include <nettle/version.h>
#include <stdio.h>
#include <string.h>

struct digest digest_finish(struct sha256_ctx *hash) {
  uint8_t bytes[SHA256_DIGEST_SIZE];
#if NETTLE_VERSION_MAJOR >= 4
  sha256_digest(hash, bytes);
#else
  sha256_digest(hash, sizeof bytes, bytes);
#endif
  struct digest digest;
  for (size_t i = 0; i < sizeof bytes; i++)
    snprintf(digest.text + 2 * i, 3, "%02x", bytes[i]);
  return digest;
}

struct digest digest_of_bytes(const void *bytes, size_t count) {
  struct sha256_ctx hash;
  sha256_init(&hash);
  sha256_update(&hash, count, bytes);
  return digest_finish(&hash);
}
