// For commands that gclab shows to its user. It never runs a shell itself.
#pragma once

// The text as one word of a shell command, in quotes if it needs them. It comes from the pool.
const char *shell_word(const char *text);
