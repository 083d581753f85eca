#pragma once

#include <csetjmp>

namespace formtally {

// Runs `calls` into a C library that reports errors by longjmp to `target`, and returns whether it got
// through. The jump skips destructors, so `calls` must create nothing that has one.
template <typename Calls>
[[gnu::noinline]] bool completes(std::jmp_buf& target, const Calls& calls) {
  if (setjmp(target) != 0) return false;
  calls();
  return true;
}

}  // namespace formtally
