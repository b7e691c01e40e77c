// The allocator of the compiled program, which allocates for nearly every string and record; musl's
// is several times slower at that. The build points malloc and its kin here. One thread only.

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define GRAIN 16
#define LARGEST 256
#define PAGE 4096
#define PAGES 16384

// Untouched pages cost nothing. When they run out, and for large blocks, the C library takes over.
static _Alignas(PAGE) char pool[PAGES][PAGE];
static uint16_t block_size[PAGES];
static size_t pages_used;
static void *free_blocks[LARGEST / GRAIN + 1];

// Zero if the block is not from the pool.
static size_t size_of(void *block) {
  size_t page = ((uintptr_t)block - (uintptr_t)pool) / PAGE;
  return page < PAGES ? block_size[page] : 0;
}

void pool_free(void *block) {
  size_t grains = size_of(block) / GRAIN;
  if (grains == 0) {
    free(block);
    return;
  }
  *(void **)block = free_blocks[grains];
  free_blocks[grains] = block;
}

static void add_page(size_t size) {
  char *page = pool[pages_used];
  block_size[pages_used++] = (uint16_t)size;
  for (size_t at = 0; at + size <= PAGE; at += size) pool_free(page + at);
}

void *pool_malloc(size_t size) {
  if (size == 0 || size > LARGEST) return malloc(size);
  size_t grains = (size + GRAIN - 1) / GRAIN;
  if (!free_blocks[grains] && pages_used < PAGES) add_page(grains * GRAIN);
  void *block = free_blocks[grains];
  if (!block) return malloc(size);
  free_blocks[grains] = *(void **)block;
  return block;
}

void *pool_calloc(size_t count, size_t size) {
  if (count > LARGEST || size > LARGEST) return calloc(count, size);
  void *block = pool_malloc(count * size);
  return block ? memset(block, 0, count * size) : NULL;
}

void *pool_realloc(void *block, size_t size) {
  if (!block) return pool_malloc(size);
  size_t old_size = size_of(block);
  if (old_size == 0) return realloc(block, size);
  if (size <= old_size) return block;
  void *larger = pool_malloc(size);
  if (!larger) return NULL;
  memcpy(larger, block, old_size);
  pool_free(block);
  return larger;
}
