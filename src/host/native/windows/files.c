// System calls on files. A descriptor is a handle, which always fits in 32 bits and is never 0, 1 or
// 2; so those can stand for the standard streams. No C library is in between to translate bytes.

#include <stdlib.h>
#include <wchar.h>

#include "layer.h"
#include "win32.h"

// Other programs may be writing to the file, or about to rotate it.
#define SHARE_ALL (FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE)

static HANDLE handle_of(int fd) {
  return fd <= 2 ? GetStdHandle(STD_INPUT_HANDLE - (DWORD)fd) : LongToHandle(fd);
}

// The flag lets a directory be opened, as on Unix.
static HANDLE open_handle(const wchar_t *path, DWORD access) {
  return CreateFileW(path, access, SHARE_ALL, NULL, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
}

int open_file(const char *path) {
  wchar_t *wide = system_path(path);
  HANDLE handle = wide ? open_handle(wide, GENERIC_READ) : INVALID_HANDLE_VALUE;
  int fd = handle == INVALID_HANDLE_VALUE ? failure() : HandleToLong(handle);
  free(wide);
  return fd;
}

// GetTempPathW gives MAX_PATH + 1 units at most, and the last is a backslash.
#define TEMPORARY_PATH (MAX_PATH + 2)
#define TEMPORARY_NAME 32

double count_temporary_directory(uint8_t *into, size_t size) {
  wchar_t path[TEMPORARY_PATH];
  DWORD units = GetTempPathW(TEMPORARY_PATH, path);
  return units < TEMPORARY_PATH && 3 * units < size ? (double)to_bytes(path, units, (char *)into) : 0;
}

// The system deletes the file as its last handle closes, however the process ends. The directory is the user's own.
double count_open_temporary(void) {
  wchar_t path[TEMPORARY_PATH + TEMPORARY_NAME];
  DWORD units = GetTempPathW(TEMPORARY_PATH, path);
  if (units == 0 || units >= TEMPORARY_PATH) return -LINUX_ENOENT;
  for (;;) {
    wchar_t *name = wcscpy(path + units, L"count-") + wcslen(L"count-");
    for (uint64_t rest = (uint64_t)nanoseconds_now(); rest > 0; rest /= 10) *name++ = (wchar_t)(L'0' + rest % 10);
    *name = 0;
    DWORD flags = FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE;
    HANDLE handle = CreateFileW(path, GENERIC_READ | GENERIC_WRITE, SHARE_ALL, NULL, CREATE_NEW, flags, NULL);
    if (handle != INVALID_HANDLE_VALUE) return HandleToLong(handle);
    if (GetLastError() != ERROR_FILE_EXISTS) return failure();
  }
}

int close_file(int fd) { return CloseHandle(handle_of(fd)) ? 0 : failure(); }

// Windows lets one read at a time through a handle.
int open_for_thread(int fd) {
  HANDLE handle = ReOpenFile(handle_of(fd), GENERIC_READ, SHARE_ALL, 0);
  return handle == INVALID_HANDLE_VALUE ? fd : HandleToLong(handle);
}

static double examine_handle(HANDLE handle) {
  DWORD type = GetFileType(handle);
  if (type != FILE_TYPE_DISK) return type == FILE_TYPE_UNKNOWN ? KIND_UNKNOWN : KIND_OTHER;
  FILE_STANDARD_INFO info;
  if (!GetFileInformationByHandleEx(handle, FileStandardInfo, &info, sizeof info)) return KIND_OTHER;
  return info.Directory ? KIND_DIRECTORY : (double)info.EndOfFile.QuadPart;
}

// A handle that is open the wrong way round is "denied", where Unix calls it bad.
static int transfer_failure(HANDLE handle) {
  int status = failure();
  if (examine_handle(handle) == KIND_DIRECTORY) return -LINUX_EISDIR;
  return status == -LINUX_EACCES ? -LINUX_EBADF : status;
}

int read_file(int fd, uint8_t *into, int length, int64_t position) {
  HANDLE handle = handle_of(fd);
  if (fd == 0 && is_console(handle)) return read_console(handle, into, length);
  OVERLAPPED place = {.Offset = (DWORD)position, .OffsetHigh = (DWORD)(position >> 32)};
  for (;;) {
    DWORD got = 0;
    bool has_read = ReadFile(handle, into, (DWORD)length, &got, position == STREAM ? NULL : &place);
    DWORD error = has_read ? ERROR_SUCCESS : GetLastError();
    if (got > 0) return (int)got;
    if (error == ERROR_HANDLE_EOF || error == ERROR_BROKEN_PIPE) return 0;
    // A pipe that is set not to wait.
    if (error == ERROR_NO_DATA) Sleep(1);
    else if (!has_read) return transfer_failure(handle);
    // From a pipe that is still open, nothing means only that nothing was written.
    else if (GetFileType(handle) != FILE_TYPE_PIPE || !PeekNamedPipe(handle, NULL, 0, NULL, NULL, NULL)) return 0;
  }
}

// Windows takes this hint only as a file is opened, and otherwise sees the pattern for itself.
void advise_sequential(int fd) { (void)fd; }

// A pipe's size is fixed by whoever made it.
void tune_stream(int fd, int length, int64_t so_far) { (void)fd, (void)length, (void)so_far; }

static double examine_wide(const wchar_t *path) {
  // Opening a named pipe would use up its connection.
  if (is_device_path(path) && !(path[4] && path[5] == L':' && path[6])) return KIND_OTHER;
  HANDLE handle = open_handle(path, FILE_READ_ATTRIBUTES);
  if (handle == INVALID_HANDLE_VALUE) return KIND_UNKNOWN;
  double result = examine_handle(handle);
  CloseHandle(handle);
  return result;
}

double examine_path(const char *path) {
  wchar_t *wide = system_path(path);
  double result = wide ? examine_wide(wide) : KIND_UNKNOWN;
  free(wide);
  return result;
}

double count_real_path(uint8_t *path, size_t length, uint8_t *into, size_t size) {
  static wchar_t real[LONGEST_PATH + 1];
  wchar_t *wide = system_path(terminated(path, length));
  HANDLE handle = wide ? open_handle(wide, 0) : INVALID_HANDLE_VALUE;
  DWORD units = 0;
  if (handle != INVALID_HANDLE_VALUE) {
    units = GetFinalPathNameByHandleW(handle, real, LONGEST_PATH + 1, 0);
    // Some drivers, such as those of RAM disks, cannot say.
    if (units == 0 && wcslen(wide) <= LONGEST_PATH) units = (DWORD)wcslen(wcscpy(real, wide));
    CloseHandle(handle);
  }
  free(wide);
  if (units < 4 || units > LONGEST_PATH || 3 * units >= size) return 0;
  // From "\\?\C:\a" to "C:/a", and from "\\?\UNC\host\a" to "//host/a".
  bool is_share = wcsncmp(real + 4, L"UNC\\", 4) == 0;
  wchar_t *start = real + (is_share ? 6 : 4);
  if (is_share) *start = L'/';
  for (wchar_t *at = start; *at; at++) *at = *at == L'\\' ? L'/' : *at;
  return (double)to_bytes(start, wcslen(start), (char *)into);
}

double count_stat_open(double fd) { return examine_handle(handle_of((int)fd)); }

double count_seek_to(double fd, double position) {
  LARGE_INTEGER to = {.QuadPart = position == STREAM ? 0 : (int64_t)position};
  DWORD origin = position == STREAM ? FILE_CURRENT : FILE_BEGIN;
  return SetFilePointerEx(handle_of((int)fd), to, &to, origin) ? (double)to.QuadPart : failure();
}

double count_write_all(double fd, uint8_t *bytes, size_t length) {
  HANDLE handle = handle_of((int)fd);
  if (is_console(handle)) return write_console(handle, bytes, length);
  for (size_t at = 0; at < length;) {
    DWORD written;
    if (!WriteFile(handle, bytes + at, (DWORD)(length - at), &written, NULL)) return transfer_failure(handle);
    if (written == 0) Sleep(1);
    at += written;
  }
  return 0;
}

bool count_is_terminal(double fd) { return is_console(handle_of((int)fd)); }

bool count_is_in_background(void) { return false; }
