// The functions of ffi.ts that take a path.

#include <string.h>

#include "layer.h"
#include "runtime/shortage.h"

const char *terminated(const uint8_t *bytes, size_t length) {
  static char usual[256], *longer;
  if (length >= sizeof usual) longer = must_reallocate(longer, length + 1);
  char *copy = length < sizeof usual ? usual : longer;
  memcpy(copy, bytes, length);
  copy[length] = '\0';
  return copy;
}

double count_stat_path(uint8_t *path, size_t length) { return examine_path(terminated(path, length)); }
double count_open_file(uint8_t *path, size_t length) { return open_file(terminated(path, length)); }
double count_close_file(double fd) { return close_file((int)fd); }

static bool is_listing;
static int listing_status;
static double entries_read;

double count_entries_read(void) { return entries_read; }

double count_open_directory(uint8_t *path, size_t length) {
  int status = open_directory(terminated(path, length));
  if (status == -LINUX_ENOMEM) {
    go_on_alone();
    status = open_directory(terminated(path, length));
  }
  is_listing = status == 0;
  listing_status = 0;
  entries_read = 0;
  return status;
}

double count_read_directory(uint8_t *into, size_t size) {
  size_t used = 0;
  while (is_listing && used + LONGEST_ENTRY <= size) {
    const char *name;
    int kind = next_entry(&name);
    is_listing = kind > 0;
    if (kind < 0) listing_status = kind;
    if (kind <= 0 || strcmp(name, ".") == 0 || strcmp(name, "..") == 0) continue;
    size_t length = strnlen(name, LONGEST_ENTRY - 2);
    into[used] = (uint8_t)kind;
    memcpy(into + used + 1, name, length);
    into[used + 1 + length] = '\0';
    used += length + 2;
    entries_read++;
  }
  return used > 0 ? (double)used : listing_status;
}
