// Numbers for people to read: three significant digits, and "-" for NAN, a missing value. The texts
// are from the pool.
#pragma once

const char *format_number(double value);        // 0.004, 0.12, 1.23, 12.3, 1234, 12.3k
const char *format_whole(double count);         // 408,576
const char *format_duration(double ns);         // 850 ns, 1.23 ms, 2.50 s
const char *format_bytes(double bytes);         // 512 B, 64 MiB, 1.50 GiB
const char *format_percent(double share);       // 1.2%, 35%
const char *format_whole_percent(double share); // 1%, 35%
const char *format_multiple(double ratio);      // 0.012x, 1.05x, 12.3x
