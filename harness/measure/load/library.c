// The dynamic linker can look a name up, but cannot list a library's names. So they are read from
// the symbol table in its ELF file.
#include "harness/measure/load/library.h"

#include "harness/measure/load/source_place.h"

#include <dlfcn.h>
#include <elf.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

struct variable {
  const char *name;
  size_t bytes;
};

struct variables {
  LIST_OF(struct variable);
};

// The table of sections comes last in the file, so the file is whole if that is there.
static bool has_all_sections(const Elf64_Ehdr *header, size_t bytes) {
  return bytes >= sizeof *header && memcmp(header->e_ident, ELFMAG, SELFMAG) == 0 &&
         header->e_shoff + header->e_shnum * sizeof(Elf64_Shdr) <= bytes;
}

static void list_variables(const char *image, struct variables *variables) {
  const Elf64_Ehdr *header = (const Elf64_Ehdr *)image;
  const Elf64_Shdr *sections = (const Elf64_Shdr *)(image + header->e_shoff);
  for (const Elf64_Shdr *section = sections; section < sections + header->e_shnum; section++) {
    if (section->sh_type != SHT_DYNSYM)
      continue;
    const Elf64_Sym *symbols = (const Elf64_Sym *)(image + section->sh_offset);
    const char *names = image + sections[section->sh_link].sh_offset;
    for (size_t i = 0; i < section->sh_size / sizeof *symbols; i++)
      if (ELF64_ST_TYPE(symbols[i].st_info) == STT_OBJECT && symbols[i].st_shndx != SHN_UNDEF)
        LIST_ADD(variables,
                 (struct variable){pool_text(names + symbols[i].st_name), symbols[i].st_size});
  }
}

static bool read_variables(const char *path, struct variables *variables) {
  int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return false;
  struct stat status;
  size_t bytes = fstat(file, &status) == 0 ? (size_t)status.st_size : 0;
  void *image = mmap(NULL, bytes, PROT_READ, MAP_PRIVATE, file, 0);
  close(file);
  if (image == MAP_FAILED)
    return false;
  bool is_whole = has_all_sections(image, bytes);
  if (is_whole)
    list_variables(image, variables);
  munmap(image, bytes);
  return is_whole;
}

bool library_is_whole(const char *path) {
  return read_variables(path, &(struct variables){0});
}

// A sanitizer pads each variable, and adds others whose names start with an underscore.
static bool declares(struct variable variable, const char *ending, size_t bytes) {
  const char *last_part = strrchr(variable.name, '_');
  return variable.name[0] != '_' && last_part && strcmp(last_part, ending) == 0 &&
         variable.bytes >= bytes;
}

static int by_collector_name(const void *a, const void *b) {
  return strcmp(text_or_empty((*(const struct collector *const *)a)->about.name),
                text_or_empty((*(const struct collector *const *)b)->about.name));
}

static int by_workload_name(const void *a, const void *b) {
  return strcmp(text_or_empty((*(const struct workload *const *)a)->about.name),
                text_or_empty((*(const struct workload *const *)b)->about.name));
}

static bool explain_failure(const char *message, struct error *error) {
  static const char undefined[] = "undefined symbol: ";
  const char *symbol = strstr(message, undefined);
  return symbol ? FAIL(error,
                       "it uses '%s', but does not define it. If that is an inline function, make "
                       "it static",
                       symbol + strlen(undefined))
                : FAIL(error, "%s", message);
}

bool library_open(const char *path, struct library *library, struct error *error) {
  *library = (struct library){0};
  struct variables variables = {0};
  if (!read_variables(path, &variables))
    return FAIL(error, "the compiler's output, '%s', is no shared library", path);
  void *handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  if (!handle)
    return explain_failure(dlerror(), error);
  source_place_add_library(path);
  for (size_t i = 0; i < variables.count; i++) {
    struct variable variable = variables.items[i];
    if (declares(variable, "_collector", sizeof(struct collector)))
      LIST_ADD(&library->collectors, dlsym(handle, variable.name));
    if (declares(variable, "_workload", sizeof(struct workload)))
      LIST_ADD(&library->workloads, dlsym(handle, variable.name));
  }
  if (library->collectors.count > 1)
    qsort(library->collectors.items, library->collectors.count, sizeof(void *), by_collector_name);
  if (library->workloads.count > 1)
    qsort(library->workloads.items, library->workloads.count, sizeof(void *), by_workload_name);
  return true;
}
