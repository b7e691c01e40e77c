// Prints one byte for each code point: its width by the system's C library, or 255 if it has none.

#define _XOPEN_SOURCE 700
#include <locale.h>
#include <stdio.h>
#include <wchar.h>

int main(void) {
  if (!setlocale(LC_ALL, "C.UTF-8")) return 1;
  for (wchar_t point = 0; point <= 0x10ffff; point++) putchar(wcwidth(point));
}
