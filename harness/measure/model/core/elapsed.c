#include "harness/measure/model/core/elapsed.h"

void lap_begin_turn(struct lap *lap, size_t thread, bool is_empty) {
  // A thread whose buffer was full hands over an empty one too, as it passes the turn on.
  bool is_same_turn = is_empty && thread + 1 == lap->next_thread;
  if (thread < lap->next_thread && !is_same_turn)
    lap_end(lap);
  lap->next_thread = thread + 1;
}

void lap_add_turn(struct lap *lap, struct sampled_work *work, size_t accesses) {
  if (accesses == 0) // the buffer had only prefetches, to outside the arena
    return;
  lap->turns[lap->turn_count++] = work;
  lap->accesses += accesses;
  lap->longest_turn = size_max(lap->longest_turn, accesses);
}

void lap_end(struct lap *lap) {
  for (size_t i = 0; i < lap->turn_count; i++)
    sampling_settle(lap->turns[i], (double)lap->longest_turn / (double)lap->accesses);
  lap->next_thread = lap->turn_count = lap->accesses = lap->longest_turn = 0;
}
