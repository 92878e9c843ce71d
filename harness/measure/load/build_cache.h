// The folder that keeps the builds of loaded files, and the headers that they are compiled with.
// It is $XDG_CACHE_HOME/gclab or ~/.cache/gclab. If that cannot be used, a temporary folder stands
// in for it until gclab ends.
#pragma once

#include "base/error.h"

struct build_cache {
  const char *folder;
  // The headers come out of the binary, so they always match it. Their folder is named by a hash.
  const char *headers;
};

// NULL on failure. Later calls return the same cache.
const struct build_cache *build_cache_open(struct error *error);
