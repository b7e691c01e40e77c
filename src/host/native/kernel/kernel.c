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

#define w2c_system_openInput(system) open_input(&(system)->counter)
#define w2c_system_readCarried(system, at, length) read_carried(&(system)->counter, (system)->counter.memory + (at), length)
#define w2c_system_passOn(system, at, size) pass_on(&(system)->counter, (system)->counter.memory + (at), size)
#define w2c_system_inputSize(system) count_stat_open((system)->counter.job->opened)
#define w2c_system_adviseSequential(system) advise_sequential((system)->counter.job->opened)
#define w2c_system_takeTurn(system) take_turn(&(system)->counter)
#define w2c_system_readWindow(system, at) memcpy((system)->counter.memory + (at), (system)->counter.job->window, GZIP_WINDOW)
#define w2c_system_keepWindow(system, at, size) memcpy((system)->counter.job->window, (system)->counter.memory + (at), size)
#define w2c_system_helpOnOffer(system) help_on_offer
#define w2c_system_addToProgress(system, bytes) add_to_bytes_read(&(system)->counter, (int64_t)(bytes))
#define w2c_system_clock(system) (nanoseconds_now() * 1e-3)
#define w2c_system_timesSlept(system) times_slept()
#define w2c_system_processorTime(system) (thread_time() * 1e-3)
#define w2c_system_tellsSleeps(system) tells_sleeps()
#define w2c_system_isInOrder(system) is_in_order()
#define w2c_system_hasExtraThreads(system) has_extras()
#define w2c_system_report(system, ...) report_timings((double[TIMING_COUNT]){__VA_ARGS__})
#define w2c_system_startZstd(system) start_zstd(&(system)->counter)
#define w2c_system_decodeZstd(system, at, length, to, room) decode_zstd(&(system)->counter, (system)->counter.memory + (at), length)
#define w2c_system_zstdContent(system) (double)(uint64_t)zstd_content(&(system)->counter)
#define w2c_system_readPrefixes(system, at) read_prefixes((system)->counter.memory + (at))

static Counter *create(uint8_t *memory);

// Copying the tables that a plain count never reads would cost it five page faults, so that waits for a
// job that needs them. This copies as much of a piece of the kernel's data as is due.
__attribute__((noinline)) static void load_if_due(struct w2c_system *system, uint8_t *memory, size_t at, const void *from,
                                                  size_t size, size_t rare_start) {
  // The linker would otherwise fold the variants' copies into one, on a page that this variant does not touch.
  __asm__("" : : "r"(create));
  if (!system->has_rare_tables && at + size > rare_start) size = at < rare_start ? rare_start - at : 0;
  memcpy(memory + at, from, size);
}

#define LOAD_IF_DUE(module, at, from, size) \
  load_if_due((module)->w2c_system_instance, (module)->w2c_memory.data, at, from, size, w2c_kernel_rareTablesAddress(module))

#include "wasm2c-kernel.c"

typedef struct {
  w2c_kernel module;
  struct w2c_system system;
} Instance;
_Static_assert(sizeof(Instance) <= 1408, "it must fit below the kernel's data");

static uint64_t w2c_heap_reserveHeap(struct w2c_heap *host, uint32_t size) {
  return reserve_heap(&((Instance *)host)->system.counter, size);
}

static Counter *create(uint8_t *memory) {
  // The kernel leaves its first bytes unused; and here no two threads share a cache line.
  Instance *instance = (Instance *)memory;
  instance->module.w2c_memory.data = memory;
  wasm2c_kernel_instantiate(&instance->module, NULL, &instance->system, NULL);
  Counter *counter = &instance->system.counter;
  counter->memory = memory;
  counter->scratch = memory + w2c_kernel_scratchAddress(&instance->module);
  counter->fields = (double *)(memory + w2c_kernel_jobAddress(&instance->module));
  counter->result = (double *)(memory + w2c_kernel_resultAddress(&instance->module));
  return counter;
}

static w2c_kernel *module_of(Counter *counter) { return (w2c_kernel *)counter->memory; }

static void start_job(Counter *counter, bool is_extra) {
  struct w2c_system *system = (struct w2c_system *)counter;
  if ((uint32_t)counter->fields[JOB_FIELD_MODE] & (MODE_WIDTH | MODE_UNPACK) && !system->has_rare_tables) {
    system->has_rare_tables = true;
    init_memories(module_of(counter));
  }
  w2c_kernel_startJob(module_of(counter), is_extra);
}

static int step(Counter *counter) { return w2c_kernel_step(module_of(counter)); }
static bool is_watching(Counter *counter) { return w2c_kernel_isWatching(module_of(counter)); }
static void start_calls(Counter *counter) { w2c_kernel_startCalls(module_of(counter)); }
static void end_calls(Counter *counter, int calls) { w2c_kernel_endCalls(module_of(counter), calls); }
static int run_routine(Counter *counter, int routine, size_t length) { return w2c_kernel_runRoutine(module_of(counter), routine, length); }

#define EXPORT_AS(name) \
  const Kernel kernel_##name = {#name, LANES * 8, create, start_job, step, is_watching, start_calls, end_calls, run_routine}
#define EXPORT(variant) EXPORT_AS(variant)
EXPORT(VARIANT);
