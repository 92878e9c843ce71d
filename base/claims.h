// How gclab's processes tell each other what they are using. A claim is a lock on one byte of a
// folder, which the kernel drops when the process ends. So it leaves no file behind, even after
// kill -9. Where the folder cannot be opened or locked, every claim succeeds.
#pragma once

#include "base/basics.h"

// Until claims_settle, no other process can make claims in this folder. So a claim can be tested
// and then made.
int claims_open(const char *folder);
bool claim_is_held_elsewhere(int claims, uint64_t number);
void claim_take(int claims, uint64_t number);
void claims_settle(int claims);
// Gives up those that were made. A child process never has them.
void claims_close(int claims);
