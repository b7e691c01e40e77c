// Included ahead of the compiled program and its runtime, to point their allocations at pool.c.
#pragma once

#include <stdlib.h>

void *pool_malloc(size_t size);
void *pool_calloc(size_t count, size_t size);
void *pool_realloc(void *content, size_t size);
void pool_free(void *content);

#define malloc pool_malloc
#define calloc pool_calloc
#define realloc pool_realloc
#define free pool_free
