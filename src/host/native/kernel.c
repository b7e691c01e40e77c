// The kernel, through wasm2c, for one instruction set. The build compiles this file once for each,
// with VARIANT naming it. The functions that build/kernel/shared.ts lists as shared are compiled
// only for some; a variant that BORROWS calls those of its LENDER.

#include "heap.h"
#include "vector.h"

#define PASTED(lender, name) lender##_##name
#define OF_LENDER(lender, name) PASTED(lender, name)
#define SHARED(name) OF_LENDER(LENDER, name)

struct w2c_system {
  Counter counter;
  bool has_rare_tables;
};

static uint32_t w2c_system_readInput(struct w2c_system *system, uint32_t at, uint32_t length,
                                     double position) {
  Counter *counter = &system->counter;
  return (uint32_t)read_input(counter, counter->memory + at, (int)length, (int64_t)position);
}

static double w2c_system_inputSize(struct w2c_system *system) {
  return count_stat_open(system->counter.fd);
}

#define w2c_system_readPrefixes(system, at) read_prefixes((system)->counter.memory + (at))
#define w2c_system_discountRead(system, length) discount_read(&(system)->counter, (int)(length))
#define w2c_system_startZstd(system) start_zstd(&(system)->counter)
#define w2c_system_decodeZstd(system, ...) decode_zstd(&(system)->counter, __VA_ARGS__)

// Copying the tables that a plain count never reads would cost it five page faults, so that waits for a
// job that needs them. This gives how much of a piece of the kernel's data to copy now.
static size_t size_due(struct w2c_system *system, size_t at, size_t size, size_t rare_start) {
  if (system->has_rare_tables || at + size <= rare_start) return size;
  return at < rare_start ? rare_start - at : 0;
}

#define LOAD_IF_DUE(module, at, from, size) \
  memcpy((module)->w2c_memory.data + at, from, \
         size_due((module)->w2c_system_instance, at, size, w2c_kernel_rareTablesAddress(module)))

#include "wasm2c-kernel.c"

typedef struct {
  w2c_kernel module;
  struct w2c_system system;
} Instance;
_Static_assert(sizeof(Instance) <= 1280, "it must fit below the kernel's data");

static uint64_t w2c_heap_reserveHeap(struct w2c_heap *host, uint32_t size) {
  return reserve_heap(&((Instance *)host)->system.counter, size);
}

static Counter *create(uint8_t *memory) {
  // The kernel leaves its first bytes unused; and here no two threads share a cache line.
  Instance *instance = (Instance *)memory;
  instance->module.w2c_memory.data = memory;
  wasm2c_kernel_instantiate(&instance->module, NULL, &instance->system, NULL);
  Counter *counter = &instance->system.counter;
  counter->instance = instance;
  counter->memory = memory;
  counter->result = (double *)(memory + w2c_kernel_resultAddress(&instance->module));
  return counter;
}

static void start_job(void *instance, const double fields[JOB_FIELD_COUNT]) {
  struct w2c_system *system = &((Instance *)instance)->system;
  if ((uint32_t)fields[JOB_FIELD_MODE] & (MODE_WIDTH | MODE_UNPACK) && !system->has_rare_tables) {
    system->has_rare_tables = true;
    init_memories(instance);
  }
  memcpy(system->counter.memory + w2c_kernel_jobAddress(instance), fields, JOB_FIELD_COUNT * sizeof(double));
  w2c_kernel_startJob(instance);
}

static bool step(void *instance) { return w2c_kernel_step(instance); }

#define EXPORT_AS(name) const Kernel kernel_##name = {#name, LANES * 8, create, start_job, step}
#define EXPORT(variant) EXPORT_AS(variant)
EXPORT(VARIANT);
