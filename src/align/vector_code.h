#pragma once

// Compiles a hot loop twice, and picks the AVX2 copy at start-up where the processor has it. Such a
// loop keeps to integers, so that both copies give the same result.
#if defined(__x86_64__) && !defined(__clang__)
#define FORMTALLY_VECTOR_CODE __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define FORMTALLY_VECTOR_CODE
#endif
