// The allocator of the compiled program, which allocates for nearly every string and record; musl's
// is several times slower at that. The build points malloc and its kin here. One thread only.

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define GRAIN 16
#define FINE_SIZES 256
#define LARGEST 8192
#define SLAB (16 * 1024)
#define SLABS 4096

// Blocks of one size: those given back, then the rest of the newest slab.
typedef struct {
  void *returned;
  char *slab;
  size_t left;
} Bin;

// Untouched pages cost nothing. When they run out, and for large blocks, the C library takes over.
static char (*slabs)[SLAB];
static uint16_t block_size[SLABS];
static size_t slabs_used;
static Bin bins[LARGEST / GRAIN + 1];

// Zero if the block is not from the pool.
static size_t size_of(void *block) {
  size_t slab = ((uintptr_t)block - (uintptr_t)slabs) / SLAB;
  return slab < SLABS ? block_size[slab] : 0;
}

// Mapped, not static, so that a low `ulimit -v` costs speed and does not stop the program loading.
static bool has_spare_slab(void) {
  if (!slabs) {
    slabs = mmap(NULL, SLABS * SLAB, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  }
  return slabs != MAP_FAILED && slabs_used < SLABS;
}

static size_t rounded(size_t size) {
  if (size <= FINE_SIZES) return (size + GRAIN - 1) / GRAIN * GRAIN;
  return (size_t)1 << (64 - __builtin_clzll(size - 1));
}

void pool_free(void *block) {
  size_t size = size_of(block);
  if (size == 0) {
    free(block);
    return;
  }
  *(void **)block = bins[size / GRAIN].returned;
  bins[size / GRAIN].returned = block;
}

void *pool_malloc(size_t wanted) {
  if (wanted == 0 || wanted > LARGEST) return malloc(wanted);
  size_t size = rounded(wanted);
  Bin *bin = &bins[size / GRAIN];
  void *block = bin->returned;
  if (block) {
    bin->returned = *(void **)block;
    return block;
  }
  if (bin->left < size) {
    if (!has_spare_slab()) return malloc(wanted);
    block_size[slabs_used] = (uint16_t)size;
    bin->slab = slabs[slabs_used++];
    bin->left = SLAB;
  }
  bin->left -= size;
  return bin->slab + bin->left;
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

// Replaces the runtime's hook that notes, at every release, a candidate for its cycle collector.
// The program makes no cycles as it goes, so counting references frees everything.
void scr_cyc_on_release(void *object) { (void)object; }
