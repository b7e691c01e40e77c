// Picks the kernel for this processor. build/native/compile.ts lists what each was compiled to use.

#include <stdlib.h>
#include <string.h>

#include "layer.h"

#ifdef __x86_64__
#include <cpuid.h>

extern const Kernel kernel_sse2, kernel_sse4, kernel_avx2, kernel_avx512, kernel_avx512vbmi;
static const Kernel *const narrowest_first[] = {&kernel_sse2, &kernel_sse4, &kernel_avx2,
                                                &kernel_avx512, &kernel_avx512vbmi};

// The registers that the operating system must be saving, as bits of XCR0.
#define SAVES_256_BITS 0x06
#define SAVES_512_BITS 0xe6

static bool has_all(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

static int widest_supported(void) {
  unsigned eax, ebx, ecx, edx, saved;
  __cpuid(1, eax, ebx, ecx, edx);
  if (!has_all(ecx, bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT)) return 0;
  if (!has_all(ecx, bit_OSXSAVE | bit_AVX | bit_FMA | bit_F16C | bit_PCLMUL)) return 1;
  __asm__("xgetbv" : "=a"(saved), "=d"(edx) : "c"(0));
  __cpuid_count(7, 0, eax, ebx, ecx, edx);
  // Every processor with BMI2 has LZCNT, which saves a third CPUID: each is slow in a virtual machine.
  if (!has_all(saved, SAVES_256_BITS) || !has_all(ebx, bit_AVX2 | bit_BMI | bit_BMI2)) return 1;
  if (!has_all(ebx, bit_AVX512F | bit_AVX512BW)) return 2;
  if (!has_all(saved, SAVES_512_BITS) && !enables_avx512_lazily()) return 2;
  return has_all(ecx, bit_AVX512VBMI | bit_VPCLMULQDQ) ? 4 : 3;
}
#else
extern const Kernel kernel_neonplain, kernel_neon;
static const Kernel *const narrowest_first[] = {&kernel_neonplain, &kernel_neon};

static int widest_supported(void) { return has_crc_instructions(); }
#endif

const Kernel *best_kernel(void) {
  // For tests and benchmarks. It can only choose among the kernels that the processor runs.
  const char *wanted = getenv("COUNT_KERNEL");
  int widest = widest_supported();
  for (int index = 0; wanted && index < widest; index++) {
    if (strcmp(wanted, narrowest_first[index]->name) == 0) return narrowest_first[index];
  }
  return narrowest_first[widest];
}

double count_kernel_name(uint8_t *into, size_t size) {
  const char *name = best_kernel()->name;
  size_t length = strnlen(name, size);
  memcpy(into, name, length);
  return (double)length;
}

double count_kernel_bits(void) { return best_kernel()->bits; }
