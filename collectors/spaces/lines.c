#include "collectors/spaces/lines.h"

enum {
  SMALLEST_BLOCK_SHIFT = LINE_SHIFT + 2,
  LARGEST_BLOCK_SHIFT = LINE_SHIFT + 8,
  FEWEST_BLOCKS = 64
};

bool lines_create(struct line_space *space, struct heap *heap) {
  unsigned shift = SMALLEST_BLOCK_SHIFT;
  while (shift < LARGEST_BLOCK_SHIFT &&
         heap_bytes_left(heap) / WORD_BYTES >> (shift + 1) >= FEWEST_BLOCKS)
    shift++;
  size_t lines = (size_t)1 << (shift - LINE_SHIFT);
  size_t count =
      heap_bytes_left(heap) / ((WORD_BYTES << shift) + lines + sizeof(struct line_block));
  *space = (struct line_space){
      .block_count = count, .block_lines = lines, .block_shift = shift, .free_blocks = count};
  space->line_marks = heap_take(heap, count * lines, REGION_TABLES);
  space->blocks = heap_take(heap, count * sizeof(struct line_block), REGION_TABLES);
  space->start = heap_take(heap, (count << shift) * WORD_BYTES, REGION_HEAP);
  return count > 0 && space->line_marks && space->blocks && space->start;
}

static void hand_out(struct line_space *space, size_t first_line, size_t end_line,
                     struct window *window) {
  *window =
      (struct window){space->start + first_line * LINE_WORDS, space->start + end_line * LINE_WORDS};
  space->used_words += (end_line - first_line) * LINE_WORDS;
}

bool lines_take_hole(struct line_space *space, struct window *window) {
  size_t lines = space->block_lines;
  while (space->next_line < space->peak_blocks * lines) {
    size_t line = space->next_line;
    size_t block_end = line - line % lines + lines;
    size_t marked_lines = line_block_at(space, line / lines)->marked_lines;
    // A block with no marked line is only ever handed out whole, and a full one has no hole.
    if (marked_lines == 0 || marked_lines == lines)
      line = block_end;
    while (line < block_end && load_byte(space->line_marks + line))
      line++;
    size_t first = line;
    while (line < block_end && !load_byte(space->line_marks + line))
      line++;
    space->next_line = line;
    if (first < line) {
      hand_out(space, first, line, window);
      return true;
    }
  }
  return false;
}

bool lines_take_blocks(struct line_space *space, size_t words, size_t reserve,
                       struct window *window) {
  size_t count = divide_up(words, space->block_lines * LINE_WORDS);
  if (count + reserve > space->free_blocks)
    return false;
  while (line_block_at(space, space->lowest_free)->taken)
    space->lowest_free++;
  size_t end = space->lowest_free;
  for (size_t run = 0; run < count; end++) {
    if (end == space->block_count)
      return false;
    run = line_block_at(space, end)->taken ? 0 : run + 1;
  }
  for (size_t i = end - count; i < end; i++)
    line_block_at(space, i)->taken = true;
  space->free_blocks -= count;
  space->peak_blocks = size_max(space->peak_blocks, end);
  hand_out(space, (end - count) * space->block_lines, end * space->block_lines, window);
  UNPOISON(window->cursor, (count << space->block_shift) * WORD_BYTES);
  return true;
}

static void lines_check(const struct line_space *space) {
  size_t taken_blocks = 0;
  for (const struct line_block *block = space->blocks; block < space->blocks + space->peak_blocks;
       block++) {
    ASSERT(block->marked_lines <= (block->taken ? space->block_lines : 0));
    taken_blocks += block->taken;
  }
  ASSERT(taken_blocks + space->free_blocks == space->block_count);
}

void lines_clear_marks(const struct line_space *space) {
  if (CHECKED)
    lines_check(space);
  size_t lines = space->peak_blocks * space->block_lines;
  for (size_t line = 0; TRACED && line < lines; line += WORD_BYTES)
    trace_append(space->line_marks + line, TRACE_STORE | TRACE_LANE, 0);
  memset(space->line_marks, 0, lines);
}

// Each mark is 0 or 1, so a multiplication adds up four of them.
static size_t count_marks(const uint8_t *marks, size_t lines) {
  size_t count = 0;
  for (const uint8_t *end = marks + lines; marks < end; marks += sizeof(uint32_t)) {
    uint32_t four = 0;
    touch(marks);
    memcpy(&four, marks, sizeof four);
    count += four * 0x01010101 >> 24;
  }
  return count;
}

void lines_sweep(struct line_space *space) {
  step_begin(STEP_SWEEP);
  space->used_words = space->next_line = space->lowest_free = 0;
  space->free_blocks = space->block_count;
  for (size_t i = 0; i < space->peak_blocks; i++) {
    size_t marked = count_marks(space->line_marks + i * space->block_lines, space->block_lines);
    if (marked == 0 && space->blocks[i].taken)
      POISON(space->start + (i << space->block_shift), WORD_BYTES << space->block_shift);
    *line_block_at(space, i) = (struct line_block){(uint16_t)marked, marked > 0};
    space->used_words += marked * LINE_WORDS;
    space->free_blocks -= marked > 0;
  }
}
