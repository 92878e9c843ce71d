#include "harness/measure/load/compiler.h"

#include <ftw.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

static struct build_cache cache;

// The variable's value if that is an absolute path, and otherwise NULL.
static const char *folder_in(const char *variable) {
  const char *value = getenv(variable);
  return value && value[0] == '/' ? value : NULL;
}

static bool can_run_code_from(const char *folder) {
  struct statvfs mount;
  return statvfs(folder, &mount) == 0 && !(mount.f_flag & ST_NOEXEC);
}

// Code is run from this folder, so nobody else may be able to write to it.
static const char *users_folder(void) {
  const char *parent = folder_in("XDG_CACHE_HOME");
  if (!parent && folder_in("HOME"))
    parent = pool_format("%s/.cache", folder_in("HOME"));
  if (!parent)
    return NULL;
  const char *folder = pool_format("%s/gclab", parent);
  mkdir(parent, S_IRWXU);
  mkdir(folder, S_IRWXU);
  struct stat status;
  bool is_usable = stat(folder, &status) == 0 && S_ISDIR(status.st_mode) &&
                   status.st_uid == geteuid() && !(status.st_mode & (S_IWGRP | S_IWOTH)) &&
                   access(folder, W_OK) == 0 && can_run_code_from(folder);
  return is_usable ? folder : NULL;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
  (void)status, (void)kind, (void)place;
  return remove(path);
}

static pid_t owner; // of the temporary folder; a child that calls exit must leave it

static void remove_temporary_folder(void) {
  enum { OPEN_FOLDERS = 8 };
  if (getpid() == owner)
    nftw(cache.folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

static const char *temporary_folder(struct error *error) {
  const char *const parents[] = {folder_in("TMPDIR"), "/tmp", "/var/tmp"};
  for (size_t i = 0; i < COUNT_OF(parents); i++) {
    char *pattern = (char *)pool_format("%s/gclab-XXXXXX", text_or_empty(parents[i]));
    if (parents[i] && can_run_code_from(parents[i]) && mkdtemp(pattern)) {
      owner = getpid();
      atexit(remove_temporary_folder);
      return pattern;
    }
  }
  return FAIL_WITH(NULL, error,
                   "there is no folder to compile in: the cache folder and the temporary ones "
                   "cannot be written, or are mounted noexec; set XDG_CACHE_HOME to another");
}

static bool is_header_file(const struct embedded_file *file) {
  return strcmp(strrchr(file->path, '.'), ".h") == 0;
}

static bool write_headers(struct error *error) {
  struct text_stream *all = text_stream_begin();
  for (const struct embedded_file *file = embedded_files; file->path; file++)
    if (is_header_file(file))
      fprintf(all->out, "%s\n%s", file->path, file->text);
  const char *text = text_stream_end(all);
  cache.headers =
      pool_format("%s/headers-%.16s", cache.folder, digest_of_bytes(text, all->bytes).text);
  for (const struct embedded_file *file = embedded_files; file->path; file++) {
    const char *path = pool_format("%s/%s", cache.headers, file->path);
    if (is_header_file(file) && access(path, F_OK) != 0 &&
        !file_write(path, file->text, strlen(file->text), error))
      return false;
  }
  return true;
}

const struct build_cache *build_cache_open(struct error *error) {
  static bool is_open;
  if (!cache.folder)
    cache.folder = users_folder() ?: temporary_folder(error);
  is_open = is_open || (cache.folder && write_headers(error));
  return is_open ? &cache : NULL;
}
