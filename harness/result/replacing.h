// The one rule, for every command, on whether a file may take the place of one that is there.
#pragma once

#include "base/error.h"

// A result holds measurements. All else that gclab writes is derived from one, and can be made
// again. A figure is a derived file whose name gclab chose.
enum output_kind { OUTPUT_RESULT, OUTPUT_DERIVED, OUTPUT_FIGURE };

// An empty file, or one that gclab derived, may always be replaced. Any other needs `force`, but
// even then a result gives way only to another result. A stream is never replaced, so it passes.
bool may_replace(const char *path, enum output_kind kind, bool force, struct error *error);

// gclab ends its PDF files with this comment, since nothing else tells them from cairo's others.
#define PDF_MARK "% Drawn by gclab\n"
