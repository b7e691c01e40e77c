// Between the program's byte strings and Windows' names.

#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "win32.h"

size_t to_bytes(const wchar_t *wide, size_t length, char *into) {
  char *out = into;
  for (size_t at = 0; at < length; at++) {
    uint32_t point = wide[at];
    if (at + 1 < length && IS_SURROGATE_PAIR(wide[at], wide[at + 1])) {
      point = 0x10000 + ((point - 0xd800) << 10) + (wide[++at] - 0xdc00);
    }
    int following = (point >= 0x80) + (point >= 0x800) + (point >= 0x10000);
    *out++ = (char)(following == 0 ? point : (0xff80 >> following) | (point >> 6 * following));
    while (following-- > 0) *out++ = (char)(0x80 | ((point >> 6 * following) & 0x3f));
  }
  *out = '\0';
  return (size_t)(out - into);
}

size_t to_wide(const char *bytes, size_t length, wchar_t *into) {
  static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
  wchar_t *out = into;
  for (size_t at = 0; at < length;) {
    uint32_t point = (uint8_t)bytes[at++];
    if (point >= 0x80) {
      int following = (point >= 0xc0) + (point >= 0xe0) + (point >= 0xf0), seen = 0;
      point &= 0x3f >> following;
      for (; seen < following && at < length && (bytes[at] & 0xc0) == 0x80; seen++) {
        point = point << 6 | (bytes[at++] & 0x3f);
      }
      if (seen == 0 || seen < following || point < least[seen] || point > 0x10ffff) point = 0xfffd;
    }
    if (point >= 0x10000) {
      *out++ = (wchar_t)(0xd800 + ((point - 0x10000) >> 10));
      point = 0xdc00 + (point & 0x3ff);
    }
    *out++ = (wchar_t)point;
  }
  *out = L'\0';
  return (size_t)(out - into);
}

static wchar_t *wide_copy(const char *bytes, size_t length) {
  wchar_t *wide = malloc((length + 3) * sizeof *wide);
  if (wide) to_wide(bytes, length, wide);
  else SetLastError(ERROR_NOT_ENOUGH_MEMORY);
  return wide;
}

bool is_device_path(const wchar_t *path) { return wcsncmp(path, L"\\\\.\\", 4) == 0; }

// Windows would drop the dots and spaces that end a name, and take "dir\aux.c" for a device. So
// after a separator the last name is hidden from it. A bare NUL or CON is still the device.
static wchar_t *name_to_keep(wchar_t *path) {
  wchar_t *name = NULL;
  for (wchar_t *at = path; *at; at++) {
    if (*at == L'\\' || *at == L'/') name = at + 1;
  }
  return name && *name && wcscmp(name, L".") != 0 && wcscmp(name, L"..") != 0 ? name : NULL;
}

static wchar_t *resolved(wchar_t *path, const wchar_t *original) {
  static const wchar_t drive_prefix[] = L"\\\\?\\", share_prefix[] = L"\\\\?\\UNC";
  const size_t margin = 8;
  wchar_t *hidden = name_to_keep(path);
  size_t hidden_length = hidden ? wcslen(hidden) : 0;
  if (hidden) wmemset(hidden, L'_', hidden_length);

  DWORD size = GetFullPathNameW(path, 0, NULL, NULL);
  wchar_t *result = size == 0 ? NULL : malloc((margin + size + 2) * sizeof *result);
  if (!result) return NULL;
  wchar_t *full = result + margin;
  DWORD length = GetFullPathNameW(path, size, full, NULL);
  if (length == 0 || length >= size || length < hidden_length) {
    free(result);
    return NULL;
  }
  if (hidden) wmemcpy(full + length - hidden_length, original + (hidden - path), hidden_length);

  bool is_share = full[0] == L'\\';
  bool is_prefixed = is_device_path(full) || wcsncmp(full, drive_prefix, 4) == 0;
  wcscpy(result, is_prefixed ? L"" : is_share ? share_prefix : drive_prefix);
  const wchar_t *rest = is_share && !is_prefixed ? full + 1 : full;
  wmemmove(result + wcslen(result), rest, wcslen(rest) + 1);
  return result;
}

wchar_t *system_path(const char *path) {
  size_t length = strlen(path);
  wchar_t *original = wide_copy(path, length), *copy = wide_copy(path, length), *result = NULL;
  if (original && copy && wcslen(copy) > LONGEST_PATH) SetLastError(ERROR_FILENAME_EXCED_RANGE);
  else if (original && copy) result = resolved(copy, original);
  DWORD error = GetLastError();
  free(original);
  free(copy);
  SetLastError(error);
  return result;
}

double count_fold_case(uint8_t *name, size_t length, uint8_t *into, size_t size) {
  wchar_t *wide = size > 3 * length ? wide_copy((char *)name, length) : NULL;
  if (!wide) return -1;
  int units = (int)wcslen(wide);
  LCMapStringEx(LOCALE_NAME_INVARIANT, LCMAP_UPPERCASE, wide, units, wide, units, NULL, NULL, 0);
  size_t folded = to_bytes(wide, (size_t)units, (char *)into);
  free(wide);
  return (double)folded;
}
