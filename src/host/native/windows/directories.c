#include <stdlib.h>
#include <wchar.h>

#include "entry-kind.h"
#include "win32.h"

static HANDLE search;
static WIN32_FIND_DATAW entry;
static bool has_entry;

int open_directory(const char *path) {
  wchar_t *pattern = system_path(path);
  if (!pattern) return failure();
  wcscat(pattern, pattern[wcslen(pattern) - 1] == L'\\' ? L"*" : L"\\*");
  search = FindFirstFileExW(pattern, FindExInfoBasic, &entry, FindExSearchNameMatch, NULL,
                            FIND_FIRST_EX_LARGE_FETCH);
  has_entry = search != INVALID_HANDLE_VALUE;
  // The root of an empty drive has not even "." in it.
  int status = has_entry || GetLastError() == ERROR_FILE_NOT_FOUND ? 0 : failure();
  free(pattern);
  return status;
}

int next_entry(const char **name) {
  static char bytes[3 * MAX_PATH + 1];
  if (search == INVALID_HANDLE_VALUE) return 0;
  if (!has_entry && !FindNextFileW(search, &entry)) {
    int status = GetLastError() == ERROR_NO_MORE_FILES ? 0 : failure();
    FindClose(search);
    return status;
  }
  has_entry = false;
  to_bytes(entry.cFileName, wcslen(entry.cFileName), bytes);
  *name = bytes;
  return entry_kind(entry.dwFileAttributes, entry.dwReserved0);
}
