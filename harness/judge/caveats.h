// What a reader must know before trusting a group's ranking: who took no part in it, and who had
// other means than the rest.
#pragma once

#include "harness/result/result.h"

// Whole sentences, from the pool. The group includes its cases that are not ok.
struct texts group_caveats(struct cases group);
