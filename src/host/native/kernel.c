// The kernel, through wasm2c, for one instruction set. The build compiles this file once for each,
// with VARIANT naming it.

#include "vector.h"

#include "wasm2c-kernel.c"

typedef struct {
  w2c_kernel module;
  struct w2c_vector vectors;
} Instance;
_Static_assert(sizeof(Instance) <= 1024, "it must fit below the kernel's data");

static bool create(Counter *counter) {
  uint8_t *memory = mmap(NULL, MEMORY_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) return false;
  // The kernel leaves its first kilobyte unused; and here no two threads share a cache line.
  Instance *instance = (Instance *)memory;
  instance->module.w2c_memory.data = memory;
  instance->vectors.memory = &instance->module.w2c_memory;
  wasm2c_kernel_instantiate(&instance->module, &instance->vectors);
  counter->instance = instance;
  counter->input = memory + w2c_kernel_inputAddress(&instance->module);
  counter->result = (double *)(memory + w2c_kernel_resultAddress(&instance->module));
  return true;
}

static void begin(void *instance, uint32_t mode) { w2c_kernel_begin(instance, mode); }
static void feed(void *instance, uint32_t length) { w2c_kernel_feed(instance, length); }
static void forget(void *instance) { w2c_kernel_forget(instance); }
static void end(void *instance, bool is_end_of_input) { w2c_kernel_end(instance, is_end_of_input); }

#define EXPORT_AS(name) const Kernel kernel_##name = {#name, LANES * 8, create, begin, feed, forget, end}
#define EXPORT(variant) EXPORT_AS(variant)
EXPORT(VARIANT);
