// The dynamic linker can look a name up, but cannot list a library's names. So they are read from
// the symbol table in its ELF file.
#include "harness/measure/load/compiler.h"

#include <dlfcn.h>
#include <elf.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>

// Returns the file's contents, or NULL. The table of sections comes last in the file, so the file
// is whole if that is there.
static Elf64_Ehdr *map_whole_library(const char *path, size_t *bytes) {
  int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return NULL;
  struct stat status;
  *bytes = fstat(file, &status) == 0 ? (size_t)status.st_size : 0;
  Elf64_Ehdr *header = mmap(NULL, *bytes, PROT_READ, MAP_PRIVATE, file, 0);
  close(file);
  if (header == MAP_FAILED)
    return NULL;
  if (*bytes >= sizeof *header && memcmp(header->e_ident, ELFMAG, SELFMAG) == 0 &&
      header->e_shoff + header->e_shnum * sizeof(Elf64_Shdr) <= *bytes)
    return header;
  munmap(header, *bytes);
  return NULL;
}

bool library_is_whole(const char *path) {
  size_t bytes = 0;
  Elf64_Ehdr *header = map_whole_library(path, &bytes);
  return header && munmap(header, bytes) == 0;
}

// A sanitizer pads each variable, and adds others whose names start with an underscore.
static bool declares(const Elf64_Sym *symbol, const char *name, const char *ending, size_t bytes) {
  const char *last_part = strrchr(name, '_');
  return ELF64_ST_TYPE(symbol->st_info) == STT_OBJECT && symbol->st_shndx != SHN_UNDEF &&
         symbol->st_size >= bytes && name[0] != '_' && last_part && strcmp(last_part, ending) == 0;
}

static void list_declarations(const Elf64_Ehdr *header, void *handle, struct library *library) {
  const char *image = (const char *)header;
  const Elf64_Shdr *sections = (const Elf64_Shdr *)(image + header->e_shoff);
  for (const Elf64_Shdr *section = sections; section < sections + header->e_shnum; section++) {
    if (section->sh_type != SHT_DYNSYM)
      continue;
    const Elf64_Sym *symbols = (const Elf64_Sym *)(image + section->sh_offset);
    for (size_t i = 0; i < section->sh_size / sizeof *symbols; i++) {
      const char *name = image + sections[section->sh_link].sh_offset + symbols[i].st_name;
      bool is_workload = declares(&symbols[i], name, "_workload", sizeof(struct workload));
      if (is_workload || declares(&symbols[i], name, "_collector", sizeof(struct collector)))
        LIST_ADD(library, (struct declaration){dlsym(handle, name), is_workload});
    }
  }
}

// A collector and a workload may have the same name, and then the collector comes first.
static int by_name(const void *first, const void *second) {
  const struct declaration *a = first, *b = second;
  return strcmp(text_or_empty(a->about->name), text_or_empty(b->about->name))
             ?: a->is_workload - b->is_workload;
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
  size_t bytes = 0;
  Elf64_Ehdr *header = map_whole_library(path, &bytes);
  if (!header)
    return FAIL(error, "the compiler's output, '%s', is no shared library", path);
  void *handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  if (handle)
    list_declarations(header, handle, library);
  munmap(header, bytes);
  if (library->count > 1)
    qsort(library->items, library->count, sizeof *library->items, by_name);
  return handle || explain_failure(dlerror(), error);
}
