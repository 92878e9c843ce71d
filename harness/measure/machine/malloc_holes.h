// A child process inherits the free chunks that its parent left scattered over malloc's heap. The
// `malloc` collector would put its first objects in those, so its layout would depend on what the
// parent had done before, such as how many cases it had saved.
#pragma once

// Takes every such chunk for good. It does nothing useful if malloc is not glibc's, and no harm.
void malloc_holes_fill(void);
