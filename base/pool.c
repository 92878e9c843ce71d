#include "base/pool.h"

#include "base/utf8.h"

// Each block is an allocation of its own, so that AddressSanitizer sees an overrun. This list tells
// the leak checker that the blocks are kept on purpose.
static void **blocks;
static size_t block_count, block_capacity;

static void *keep(void *block) {
  blocks = memory_grow(blocks, &block_capacity, block_count + 1, sizeof *blocks);
  return blocks[block_count++] = block;
}

size_t pool_mark(void) {
  return block_count;
}

void pool_free_since(size_t mark) {
  while (block_count > mark)
    free(blocks[--block_count]);
}

void *pool_take(size_t count, size_t item_bytes) {
  return keep(memory_zeroed(count, item_bytes));
}

char *pool_format(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = text_vformat(format, arguments);
  va_end(arguments);
  return keep(text);
}

const char *pool_vformat(const char *format, va_list arguments) {
  return keep(text_vformat(format, arguments));
}

const char *pool_text(const char *text) {
  return text ? pool_format("%s", text) : NULL;
}

const char *pool_utf8(const char *bytes) {
  return bytes ? keep(utf8_repaired(bytes)) : NULL;
}

struct text_stream *text_stream_begin(void) {
  struct text_stream *stream = pool_take(1, sizeof *stream);
  stream->out = memory_insist(open_memstream(&stream->text, &stream->bytes));
  return stream;
}

const char *text_stream_end(struct text_stream *stream) {
  fclose(stream->out);
  return keep(memory_insist(stream->text));
}

void *pool_grow(void *items, size_t count, size_t *capacity, size_t item_bytes) {
  if (items && count < *capacity)
    return items;
  *capacity = size_max(2 * count, 4);
  void *larger = pool_take(*capacity, item_bytes);
  return items ? memcpy(larger, items, count * item_bytes) : larger;
}
