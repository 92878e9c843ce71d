// Which L1 misses a sequential hardware prefetcher would hide: those within STREAM_REACH lines,
// up or down, of another line among the last STREAM_WINDOW misses. It only sorts misses, and
// fetches nothing, so it changes no total.
#pragma once

#include "harness/model/batch.h"

enum { STREAM_WINDOW = 32, STREAM_REACH = 2 };

struct streams {
  uint32_t lines[STREAM_WINDOW + TRACE_CAPACITY]; // the window, then room for a batch
};

void streams_empty(struct streams *streams);

// Turns COVER_EXPOSED into COVER_SEQUENTIAL where the miss continues a stream.
void streams_cover(struct streams *streams, struct batch *misses);
