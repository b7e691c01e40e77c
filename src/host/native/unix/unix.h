// What Linux and macOS share. Each has a file of its own for the rest.
#pragma once

#include "system.h"

// Minus the Linux number for `errno`.
int failure(void);
