// What the Windows files share.
#pragma once

#define WIN32_LEAN_AND_MEAN
#include <windows.h>
// The kernel has a status of the same name.
#undef STATUS_NO_MEMORY

#include "system.h"

// The most UTF-16 units in a path.
#define LONGEST_PATH 32767

// Minus the Linux number for GetLastError().
int failure(void);

// Names are UTF-16 that may hold lone surrogates. Those become three bytes each ("WTF-8"), so that
// every name survives the round trip. `to_bytes` needs room for three bytes a unit, `to_wide` for a
// unit a byte, and both for the NUL that they add. They return the length.
size_t to_bytes(const wchar_t *wide, size_t length, char *into);
size_t to_wide(const char *bytes, size_t length, wchar_t *into);

// The path in the form that has no length limit, to be freed; NULL, with the last error set, if it
// is not a path. There is room after it for two more units.
wchar_t *system_path(const char *path);
bool is_device_path(const wchar_t *path);

bool is_console(HANDLE handle);
int read_console(HANDLE console, uint8_t *into, int length);
int write_console(HANDLE console, const uint8_t *bytes, size_t length);

// A thread runs the system's own code before ours, and an exit would cut that off anywhere.
void await_thread_starts(void);
