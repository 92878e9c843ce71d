#include "workloads/zipf.h"

#include <stdlib.h>

struct zipf zipf_create(size_t count) {
  struct zipf zipf = {memory_zeroed(count, sizeof(double)), count};
  double sum = 0;
  for (size_t rank = 0; rank < count; rank++)
    zipf.sums[rank] = sum += 1 / (double)(rank + 1);
  return zipf;
}

void zipf_destroy(struct zipf *zipf) {
  free(zipf->sums);
}

size_t zipf_draw(const struct zipf *zipf, struct random *random) {
  double target = random_real(random) * zipf->sums[zipf->count - 1];
  size_t low = 0;
  for (size_t high = zipf->count - 1; low < high;) {
    size_t middle = low + (high - low) / 2;
    if (zipf->sums[middle] > target)
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}
