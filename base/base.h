// What nearly every file of the harness needs. Each of its folders' first headers includes this.
#pragma once

#include "base/clock.h"
#include "base/embedded.h"
#include "base/output_file.h"
#include "base/parse.h"
#include "base/streams.h"
#include "base/terminal.h"
#include "base/units.h"

#include <errno.h>
#include <inttypes.h>
#include <unistd.h>
