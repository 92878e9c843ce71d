// The text of a graph file. People write these, so it may be in any encoding that an editor saves,
// it is checked as strictly as gclab's other JSON, and a fault gets a line and a column.
#pragma once

#include "workloads/files/json_stream.h"

// Starts the stream, gives it all of its input, and destroys it.
bool graph_text_parse(struct json_stream *stream);
