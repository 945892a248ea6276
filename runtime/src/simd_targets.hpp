// Which instruction sets the SIMD kernels are built for. Each file of them includes this, and then Highway.

// HWY_ONCE is 0 while Highway includes a file again for another instruction set, and 1 once it has finished.
#if defined(HWY_ONCE) && HWY_ONCE
#error "Each of Boundsmith's *_simd.cpp files must be compiled on its own. Leave them out of unity builds."
#endif

// Highway's namespace for each instruction set. Some of its functions are not inlined in a debug build, and under their
// usual names the linker could pick the copies that an engine compiled with fast math.
#define N_SSE4 boundsmith_sse4
#define N_AVX2 boundsmith_avx2
#define N_AVX3 boundsmith_avx3
#define N_NEON boundsmith_neon
#define N_NEON_BF16 boundsmith_neon_bf16
#define N_NEON_WITHOUT_AES boundsmith_neon_without_aes

#ifndef HWY_DISABLED_TARGETS

// The kernels keep vectors in structs, which those of SVE and RISC-V cannot be.
#define BOUNDSMITH_SIZELESS_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)

// Highway gives better x86 targets lower bits, and its releases keep adding some.
#if defined(__MINGW64__) && !defined(__clang__)
// GCC does not align the stack for AVX on 64-bit Windows (its bug 54412).
#define BOUNDSMITH_BEST_X86_TARGET HWY_SSE4
#else
// The later kinds of AVX-512 have nothing that these kernels use.
#define BOUNDSMITH_BEST_X86_TARGET HWY_AVX3
#endif

// Few CPUs lack SSE4. They take the plain kernels, which makes the library smaller for everyone else. Highway 1.0.3 has
// no name for SSE2, which is two bits above SSSE3.
#define BOUNDSMITH_OLD_X86_TARGETS (HWY_SSSE3 | (HWY_SSSE3 << 2))

#define HWY_DISABLED_TARGETS \
  (BOUNDSMITH_SIZELESS_TARGETS | BOUNDSMITH_OLD_X86_TARGETS | (BOUNDSMITH_BEST_X86_TARGET - 1))

#endif
