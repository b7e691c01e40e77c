// Apart from directories.c so that it can be tested: wine makes no reparse points.
#pragma once

#include "win32.h"

// Links and junctions are "name surrogates". Any other reparse point, such as OneDrive's, is what
// it seems to be.
static inline int entry_kind(DWORD attributes, DWORD reparse_tag) {
  bool is_reparse_point = attributes & FILE_ATTRIBUTE_REPARSE_POINT;
  if (is_reparse_point && IsReparseTagNameSurrogate(reparse_tag)) return ENTRY_OTHER;
  return attributes & FILE_ATTRIBUTE_DIRECTORY ? ENTRY_DIRECTORY : ENTRY_FILE;
}
