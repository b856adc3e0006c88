// Preloaded into one process, it makes that process see WSL2: a Microsoft kernel in /proc/version, and NVIDIA's driver
// in /usr/lib/wsl/lib alone. STAND_IN_WSL is a folder with the files "version" and, if there is a card, libcuda.so.1.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *redirected(const char *path, char *buffer) {
  if (!path || (strcmp(path, "/proc/version") != 0 && strcmp(path, "/usr/lib/wsl/lib/libcuda.so.1") != 0)) return path;
  snprintf(buffer, PATH_MAX, "%s%s", getenv("STAND_IN_WSL"), strrchr(path, '/'));
  return buffer;
}

int open64(const char *path, int flags, int mode) {
  int (*real_open)(const char *, int, ...) = dlsym(RTLD_NEXT, "open64");
  char buffer[PATH_MAX];
  return real_open(redirected(path, buffer), flags, mode);
}

void *dlopen(const char *path, int flags) {
  void *(*real_dlopen)(const char *, int) = dlsym(RTLD_NEXT, "dlopen");
  char buffer[PATH_MAX];
  return real_dlopen(redirected(path, buffer), flags);
}
