// The option that chooses the instruction set of vector code.
#pragma once

#include "gclab/parts/collector.h"

extern const char *const gclab_isa_names[];

#define GCLAB_ISA_OPTION                                                                           \
  CHOICE_OPTION("isa", "auto", gclab_isa_names, "instruction set; auto takes the widest")

// Declines an instruction set that this processor lacks.
const char *gclab_isa_declines(const struct settings *settings, const struct demand *demand);
