#include "harness/model/streams.h"

void streams_empty(struct streams *streams) {
  for (size_t i = 0; i < STREAM_WINDOW; i++)
    streams->lines[i] = NO_LINE - STREAM_REACH; // out of reach of line 0, too
}

void streams_cover(struct streams *streams, struct batch *misses) {
  size_t count = misses->count;
  memcpy(streams->lines + STREAM_WINDOW, misses->lines, count * sizeof(uint32_t));
  // Each lane holds a miss, and looks back over its own window.
  for (size_t i = 0; i < count; i += LANE_COUNT) {
    lanes lines = lanes_load(misses->lines + i), near = {0};
#pragma GCC unroll 8
    for (size_t j = 0; j < STREAM_WINDOW; j++) {
      lanes step = lines - lanes_load(streams->lines + i + j);
      near |= (lanes)((step + STREAM_REACH <= 2 * STREAM_REACH) & (step != 0));
    }
    for (size_t lane = 0; lane < LANE_COUNT; lane++) {
      uint8_t *cover = &misses->covers[i + lane];
      *cover |= (uint8_t)(near[lane] & (*cover == COVER_EXPOSED ? COVER_SEQUENTIAL : 0));
    }
  }
  memmove(streams->lines, streams->lines + count, STREAM_WINDOW * sizeof(uint32_t));
}
