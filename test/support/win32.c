// Sets up what only a Windows program can, and runs a command there: win32 SCENE ARGUMENT COMMAND

#include <stdio.h>
#include <wchar.h>

#include "entry-kind.h"

static DWORD run(wchar_t *command, HANDLE input, HANDLE output, void (*meanwhile)(void)) {
  STARTUPINFOW start = {.cb = sizeof start, .dwFlags = STARTF_USESTDHANDLES};
  start.hStdInput = input;
  start.hStdOutput = output;
  start.hStdError = GetStdHandle(STD_ERROR_HANDLE);
  PROCESS_INFORMATION child;
  DWORD status = 99;
  if (!CreateProcessW(NULL, command, NULL, NULL, TRUE, 0, NULL, NULL, &start, &child)) return status;
  if (meanwhile) meanwhile();
  WaitForSingleObject(child.hProcess, INFINITE);
  GetExitCodeProcess(child.hProcess, &status);
  return status;
}

static SECURITY_ATTRIBUTES inherited = {sizeof inherited, NULL, TRUE};
static HANDLE reader, writer;

static void write_with_a_gap(void) {
  DWORD written;
  WriteFile(writer, "a\n", 2, &written, NULL);
  Sleep(1000);
  WriteFile(writer, "", 0, &written, NULL);
  Sleep(200);
  WriteFile(writer, "b\n", 2, &written, NULL);
  CloseHandle(writer);
}

// "|" is Enter and "~" is Ctrl-Z, which wine does not take from a terminal.
static void type_ahead(HANDLE console, const wchar_t *text) {
  for (DWORD count; *text; text++) {
    KEY_EVENT_RECORD key = {.bKeyDown = TRUE, .wRepeatCount = 1, .uChar = {*text == '~' ? 0x1a : *text}};
    if (*text == '|') key.wVirtualKeyCode = key.uChar.UnicodeChar = VK_RETURN;
    WriteConsoleInputW(console, &(INPUT_RECORD){KEY_EVENT, {key}}, 1, &count);
  }
}

static char kind_letter(DWORD attributes, DWORD tag) {
  return (char)entry_kind(attributes | (tag ? FILE_ATTRIBUTE_REPARSE_POINT : 0), tag);
}

int wmain(int argc, wchar_t **argv) {
  HANDLE input = GetStdHandle(STD_INPUT_HANDLE), output = GetStdHandle(STD_OUTPUT_HANDLE);
  if (argc == 1) {
    // The tags are from [MS-FSCC] 2.1.2.1: none, cloud, cloud 6, ProjFS, junction, symbolic link.
    const DWORD tags[] = {0, 0x9000001a, 0x9000601a, 0x9000001c, 0xa0000003, 0xa000000c};
    for (int index = 0; index < 6; index++) {
      printf("%c%c ", kind_letter(FILE_ATTRIBUTE_DIRECTORY, tags[index]), kind_letter(0, tags[index]));
    }
    return 0;
  }
  if (wcscmp(argv[1], L"typed") == 0) {
    type_ahead(input, argv[2]);
    return run(argv[3], input, output, NULL);
  }
  if (wcscmp(argv[1], L"empty-write") == 0) {
    // wine delivers an empty write only through a pipe of messages.
    const wchar_t *name = L"\\\\.\\pipe\\count-test";
    reader = CreateNamedPipeW(name, PIPE_ACCESS_INBOUND, PIPE_TYPE_MESSAGE | PIPE_READMODE_MESSAGE, 1, 0, 0, 0, &inherited);
    writer = CreateFileW(name, GENERIC_WRITE, 0, NULL, OPEN_EXISTING, 0, NULL);
    return run(argv[3], reader, output, write_with_a_gap);
  }
  if (wcscmp(argv[1], L"closed-pipe") == 0) {
    CreatePipe(&reader, &writer, &inherited, 0);
    CloseHandle(reader);
    return run(argv[3], input, writer, NULL);
  }
  DWORD sharing = wcscmp(argv[1], L"writing") == 0 ? FILE_SHARE_READ : 0;
  HANDLE file = CreateFileW(argv[2], GENERIC_WRITE | DELETE, sharing, NULL, OPEN_EXISTING, 0, NULL);
  return file == INVALID_HANDLE_VALUE ? 97 : run(argv[3], input, output, NULL);
}
