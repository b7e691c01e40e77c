// The allocator of the compiled program, which allocates for nearly every string and record; musl's
// is several times slower at that. One thread only. It also does what shortage.h describes.

#include <stdlib.h>
#include <string.h>

#include "jobs/counters.h"
#include "jobs/helpers.h"
#include "runtime/shortage.h"

#define GRAIN 16
#define FINE_SIZES 256
// Blocks up to FINE_SIZES come in steps of GRAIN. Larger ones come in this many sizes for each doubling.
#define STEPS 8
#define LARGEST_CUT 16384
// Freed blocks up to this size are kept. The C library would give them back to the system, and fault their
// pages in again each time.
#define LARGEST_KEPT (4 * 1024 * 1024)

// Blocks of every size are cut from the same pages, so that a short run touches few.
typedef struct Block {
  // The size of the block, this header included.
  size_t size;
  union {
    struct Block *next_returned;
    char content[1];
  };
} Block;

#define HEADER offsetof(Block, content)

static Block *returned[FINE_SIZES / GRAIN + 1 + STEPS * __builtin_ctz(LARGEST_KEPT / FINE_SIZES)];
static char *chunk = first_chunk;

// Starts so that every block's content is aligned.
static size_t chunk_used = GRAIN - HEADER;

static Block *block_of(void *content) { return (Block *)((char *)content - HEADER); }

// The distance between block sizes, just below `size`.
static size_t step_at(size_t size) {
  return size <= FINE_SIZES ? GRAIN : ((size_t)1 << (63 - __builtin_clzll(size - 1))) / STEPS;
}

static size_t rounded(size_t size) { return (size + step_at(size) - 1) & -step_at(size); }

static Block **bin_for(size_t size) {
  if (size <= FINE_SIZES) return &returned[size / GRAIN];
  int step_bits = __builtin_ctzll(step_at(size));
  int doublings = step_bits - __builtin_ctz(FINE_SIZES / STEPS);
  return &returned[FINE_SIZES / GRAIN + STEPS * doublings + (size >> step_bits) - STEPS];
}

static void *labelled(Block *block, size_t size) {
  if (!block) return NULL;
  block->size = size;
  return block->content;
}

// Zeroed, without touching its pages.
static void *try_new_block(size_t size) {
  if (size > LARGEST_CUT) return labelled(calloc(1, size), size);
  if (chunk_used + size > POOL_CHUNK) {
    char *next = reserve_memory(POOL_CHUNK);
    if (!next) return NULL;
    chunk = next;
    chunk_used = GRAIN - HEADER;
  }
  chunk_used += size;
  return labelled((Block *)(chunk + chunk_used - size), size);
}

void take_back_memory(void) {
  stop_threads();
  release_idle_counters();
  // The blocks that are kept for reuse may be all that the ranges of an earlier file needed at once.
  for (Block **bin = bin_for(LARGEST_CUT) + 1; bin <= bin_for(LARGEST_KEPT); bin++) {
    for (Block *block; (block = *bin); free(block)) *bin = block->next_returned;
  }
}

void go_on_alone(void) {
  refuse_threads();
  take_back_memory();
}

void *must_reallocate(void *block, size_t size) {
  void *moved = realloc(block, size);
  if (moved) return moved;
  go_on_alone();
  if (!(moved = realloc(block, size))) die("out of memory");
  return moved;
}

// The runtime would abort if it got no memory, under a name that is not ours.
__attribute__((noinline)) static void *new_block(size_t size) {
  void *content = try_new_block(size);
  if (content) return content;
  go_on_alone();
  if (!(content = try_new_block(size))) die("out of memory");
  return content;
}

void pool_free(void *content) {
  if (!content) return;
  Block *block = block_of(content);
  if (block->size > LARGEST_KEPT) {
    free(block);
    return;
  }
  block->next_returned = *bin_for(block->size);
  *bin_for(block->size) = block;
}

static void *allocate(size_t wanted, bool is_zeroed) {
  if (wanted > SIZE_MAX / 2) return NULL;
  if (wanted + HEADER > LARGEST_KEPT) return new_block(wanted + HEADER);
  size_t size = rounded(wanted + HEADER);
  Block *block = *bin_for(size);
  if (!block) return new_block(size);
  *bin_for(size) = block->next_returned;
  return is_zeroed ? memset(block->content, 0, wanted) : block->content;
}

void *pool_malloc(size_t wanted) { return allocate(wanted, false); }

static size_t size_to_leave_unzeroed;

void count_skip_zeroing(double size) { size_to_leave_unzeroed = (size_t)size; }

void *pool_calloc(size_t count, size_t size) {
  size_t wanted;
  if (__builtin_mul_overflow(count, size, &wanted)) return NULL;
  bool is_zeroed = wanted != size_to_leave_unzeroed;
  size_to_leave_unzeroed = 0;
  return allocate(wanted, is_zeroed);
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
