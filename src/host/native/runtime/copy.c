// musl's memcpy and memmove start a string instruction even for one byte. Most of what the compiled program
// copies is a short string, and so is a match that crosses the end of zstd's window. So the linker sends every call
// here first.

#include <stddef.h>
#include <stdint.h>

void *__real_memcpy(void *to, const void *from, size_t size);
void *__real_memmove(void *to, const void *from, size_t size);

// The first and last `width` bytes, which between them are all.
#define COPY_ENDS(width)                    \
  __builtin_memcpy_inline(to, from, width); \
  __builtin_memcpy_inline(to + size - width, from + size - width, width)

void *__wrap_memcpy(char *restrict to, const char *restrict from, size_t size) {
  if (size > 512) return __real_memcpy(to, from, size);
  if (size >= 16) {
    for (size_t at = 16; at + 16 < size; at += 16) __builtin_memcpy_inline(to + at, from + at, 16);
    COPY_ENDS(16);
  } else if (size >= 8) {
    COPY_ENDS(8);
  } else if (size >= 4) {
    COPY_ENDS(4);
  } else if (size > 0) {
    COPY_ENDS(1);
    to[size / 2] = from[size / 2];
  }
  return to;
}

void *__wrap_memmove(char *to, const char *from, size_t size) {
  uintptr_t distance = (uintptr_t)to - (uintptr_t)from;
  return distance < size || -distance < size ? __real_memmove(to, from, size) : __wrap_memcpy(to, from, size);
}
