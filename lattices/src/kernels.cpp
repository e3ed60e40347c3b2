#include "kernels.hpp"

#include <cstdlib>
#include <cstring>
#include <vector>

#if defined(LATTICES_ARM) && defined(__linux__)
#include <asm/hwcap.h>
#include <sys/auxv.h>
#endif

namespace lattices {

extern const Kernels kPortable, kAvx2, kAvx512, kAvx512Vnni, kNeonDot;

const Kernels* const* available_kernels() {
  static const std::vector<const Kernels*> available = [] {
    std::vector<const Kernels*> list;
#ifdef LATTICES_X86
    const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw");
    if (avx512 && __builtin_cpu_supports("avx512vnni")) list.push_back(&kAvx512Vnni);
    if (avx512) list.push_back(&kAvx512);
    if (__builtin_cpu_supports("avx2")) list.push_back(&kAvx2);
#elif defined(LATTICES_ARM) && defined(__linux__)
    if (getauxval(AT_HWCAP) & HWCAP_ASIMDDP) list.push_back(&kNeonDot);
#elif defined(LATTICES_ARM)
    list.push_back(&kNeonDot);  // every Mac has the dot products
#endif
    list.insert(list.end(), {&kPortable, nullptr});
    return list;
  }();
  return available.data();
}

const Kernels& chosen_kernels() {
  const char* wanted = std::getenv("SMTDIAC_KERNELS");
  for (const Kernels* const* each = available_kernels(); wanted && *each; ++each)
    if (!std::strcmp((*each)->name, wanted)) return **each;
  return **available_kernels();
}

}  // namespace lattices
