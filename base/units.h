// Numbers for people to read: three significant digits, and "-" for NAN, a missing value.
// Each result lives to the end of the statement: printf("%s", format_bytes(size).text).
#pragma once

struct unit_text {
  char text[32];
};

struct unit_text format_number(double value);        // 0.004, 0.12, 1.23, 12.3, 1234, 12.3k
struct unit_text format_whole(double count);         // 408,576
struct unit_text format_duration(double ns);         // 850 ns, 1.23 ms, 2.50 s
struct unit_text format_bytes(double bytes);         // 512 B, 64 MiB, 1.50 GiB
struct unit_text format_percent(double share);       // 1.2%, 35%
struct unit_text format_whole_percent(double share); // 1%, 35%
struct unit_text format_multiple(double ratio);      // 0.012x, 1.05x, 12.3x
