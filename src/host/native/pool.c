// The allocator of the compiled program, which allocates for nearly every string and record; musl's
// is several times slower at that. One thread only.

#include <stdlib.h>
#include <string.h>

#include "layer.h"

#define GRAIN 16
#define FINE_SIZES 256
#define LARGEST 16384
#define CHUNK (256 * 1024)

// Blocks of every size are cut from the same pages, so that a short run touches few.
typedef struct Block {
  // With this header. Above LARGEST, the block is the C library's.
  size_t size;
  union {
    struct Block *next_returned;
    char content[1];
  };
} Block;

#define HEADER offsetof(Block, content)

static Block *returned[FINE_SIZES / GRAIN + 8];
static _Alignas(GRAIN) char first_chunk[CHUNK];
static char *chunk = first_chunk;

// Starts so that every block's content is aligned.
static size_t chunk_used = GRAIN - HEADER;

static Block *block_of(void *content) { return (Block *)((char *)content - HEADER); }

static size_t rounded(size_t size) {
  if (size <= FINE_SIZES) return (size + GRAIN - 1) / GRAIN * GRAIN;
  return (size_t)1 << (64 - __builtin_clzll(size - 1));
}

static Block **bin_for(size_t size) {
  if (size <= FINE_SIZES) return &returned[size / GRAIN];
  return &returned[FINE_SIZES / GRAIN + __builtin_ctzll(size / FINE_SIZES)];
}

static void *labelled(Block *block, size_t size) {
  if (!block) return NULL;
  block->size = size;
  return block->content;
}

__attribute__((noinline)) static void *cut_new(size_t size) {
  if (chunk_used + size > CHUNK) {
    char *next = reserve_memory(CHUNK);
    if (!next) return NULL;
    chunk = next;
    chunk_used = GRAIN - HEADER;
  }
  chunk_used += size;
  return labelled((Block *)(chunk + chunk_used - size), size);
}

void pool_free(void *content) {
  if (!content) return;
  Block *block = block_of(content);
  if (block->size > LARGEST) {
    free(block);
    return;
  }
  block->next_returned = *bin_for(block->size);
  *bin_for(block->size) = block;
}

void *pool_malloc(size_t wanted) {
  if (wanted > SIZE_MAX / 2) return NULL;
  if (wanted + HEADER > LARGEST) return labelled(malloc(wanted + HEADER), wanted + HEADER);
  size_t size = rounded(wanted + HEADER);
  Block *block = *bin_for(size);
  if (!block) return cut_new(size);
  *bin_for(size) = block->next_returned;
  return block->content;
}

void *pool_calloc(size_t count, size_t size) {
  size_t wanted;
  if (__builtin_mul_overflow(count, size, &wanted) || wanted > SIZE_MAX / 2) return NULL;
  // The C library need not touch fresh pages to clear them.
  if (wanted + HEADER > LARGEST) return labelled(calloc(1, wanted + HEADER), wanted + HEADER);
  void *content = pool_malloc(wanted);
  return content ? memset(content, 0, wanted) : NULL;
}

void *pool_realloc(void *content, size_t wanted) {
  if (!content) return pool_malloc(wanted);
  size_t held = block_of(content)->size - HEADER;
  if (wanted <= held) return content;
  void *larger = pool_malloc(wanted);
  if (!larger) return NULL;
  memcpy(larger, content, held);
  pool_free(content);
  return larger;
}

// Replaces the runtime's hook that notes, at every release, a candidate for its cycle collector.
// The program makes no cycles as it goes, so counting references frees everything.
void scr_cyc_on_release(void *object) { (void)object; }
