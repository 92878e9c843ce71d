#include "harness/result/result_file.h"

#include <fcntl.h>
#include <regex.h>
#include <sys/stat.h>

#define LINE "[^\n]*\n"

// How each kind of derived file starts or ends, as extended regular expressions. A dot stands for
// each NUL byte. They must go on matching what earlier releases wrote.
static const struct signature {
  const char *pattern;
  enum { AT_START, AT_END, AT_START_OF_FIGURE } place;
} signatures[] = {
    // Exports: CSV, Markdown, LaTeX and Google Benchmark's JSON
    {"^label,collector,workload,size,heap_setting,status,phase,source,metric,"},
    {"^(- Label: " LINE ")?- (Measured on [^\n]* with gclab |A part was measured on )"},
    {"^% Needs \\\\usepackage\\{booktabs\\}\\.\n\\\\par (Label: |Measured on |A part was )"},
    {"^\\{\n  \"context\": \\{\n(" LINE "){2}    \"executable\": \"gclab\",\n"},
    // The report, and the index of a folder of figures
    {"^<!DOCTYPE html>\n<html lang=en>\n<head>\n(<(meta|link) " LINE
     "){4}<title>(gclab report|Figures drawn by gclab)"},
    // A figure's script and data
    {"^# In this folder, run: gnuplot "},
    {"^picture = " LINE "# Written by gclab,"},
    // Figures: gnuplot's SVG without its title, and cairo's PNG at one of gclab's two widths. Other
    // programs' pictures can look like that, so these count only under a name that gclab chose.
    {"^<\\?xml " LINE "<svg [^>]*>\n*<desc>Produced by GNUPLOT ", AT_START_OF_FIGURE},
    {"^\211PNG\r\n\032\n\\.{3}\rIHDR\\.\\.(\005\350|\002\320).{16}\006bKGD", AT_START_OF_FIGURE},
    // A PDF has a mark, or else it is cairo's, unedited, and at one of those widths
    {"^%PDF.*/MediaBox \\[ 0 0 (504|240) .*/Producer \\(cairo " LINE " */CreationDate",
     AT_START_OF_FIGURE},
    {PDF_MARK "startxref\n[0-9]+\n%%EOF\n$", AT_END},
};

static bool has_signature(int file, off_t file_bytes, const struct signature *signature) {
  static char text[256 * KIB]; // which has room for any label that a command line can hold
  off_t offset = signature->place == AT_END ? file_bytes - (off_t)KIB : 0;
  ssize_t count = pread(file, text, sizeof text - 1, offset > 0 ? offset : 0);
  for (ssize_t i = 0; i < count; i++)
    if (!text[i])
      text[i] = '.';
  text[count > 0 ? count : 0] = '\0';
  regex_t pattern;
  if (regcomp(&pattern, signature->pattern, REG_EXTENDED | REG_NOSUB) != 0)
    return false;
  bool matches = regexec(&pattern, text, 0, NULL, 0) == 0;
  regfree(&pattern);
  return matches;
}

static bool is_derived(const char *path, off_t bytes, enum output_kind kind) {
  int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return false;
  bool matches = false;
  for (size_t i = 0; i < COUNT_OF(signatures) && !matches; i++)
    matches = (kind == OUTPUT_FIGURE || signatures[i].place != AT_START_OF_FIGURE) &&
              has_signature(file, bytes, &signatures[i]);
  close(file);
  return matches;
}

bool may_replace(const char *path, enum output_kind kind, bool force, struct error *error) {
  struct stat status;
  if (path_is_standard_stream(path) || stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
      status.st_size == 0 || (kind == OUTPUT_RESULT && (force || path_is_stream(path))) ||
      is_derived(path, status.st_size, kind))
    return true;
  if (file_holds_result(path))
    return kind == OUTPUT_RESULT
               ? FAIL(error, "'%s' exists; choose another name, or replace it with --force", path)
               : FAIL(error, "that would replace the result '%s'; choose another name", path);
  return force || path_is_stream(path) ||
         FAIL(error,
              "'%s' exists, and is not gclab's; choose another name, or replace it with --force",
              path);
}
