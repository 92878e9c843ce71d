#include "harness/measure/machine/evictor.h"

#include <malloc.h>

// The linker's name for the end of the program's data. glibc's heap runs from there to the break.
extern char end;

// glibc keeps a separate list for each small size, so every one of those must be asked for.
enum { LARGEST_SMALL_BYTES = 1032, SMALLEST_BYTES = 24, SMALL_STEP_BYTES = 16 };

// malloc uses up the holes that are large enough before it turns to the top of its heap.
static void fill_holes_of(size_t bytes, uintptr_t top) {
  static void *volatile taken; // so that the compiler keeps the calls
  do
    taken = malloc(bytes);
  while ((uintptr_t)taken >= (uintptr_t)&end && (uintptr_t)taken < top);
}

struct range malloc_holes_fill(void) {
  malloc_trim(0); // joins neighbouring holes, and leaves less than two pages free at the top
  uintptr_t top = (uintptr_t)sbrk(0) - 2 * (uintptr_t)getpagesize();
  for (size_t bytes = 64 * KIB; bytes > LARGEST_SMALL_BYTES; bytes /= 2)
    fill_holes_of(bytes, top);
  for (size_t bytes = LARGEST_SMALL_BYTES; bytes >= SMALLEST_BYTES; bytes -= SMALL_STEP_BYTES)
    fill_holes_of(bytes, top);
  return (struct range){&end, top > (uintptr_t)&end ? top - (uintptr_t)&end : 0};
}
