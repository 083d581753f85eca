// Preloaded by the fault tests, to send a real signal at an exact moment. The program's steps are its calls
// that change or secure the study's files. KILL_AT="STEP SIGNAL" sends the signal just before that step, and
// KILL_LOG names a file that gets a letter for each step taken.

#include <dlfcn.h>
#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdlib>

namespace {

struct Plan {
  Plan() {
    if (char* at = std::getenv("KILL_AT")) {
      step = std::strtol(at, &at, 10);
      signal = static_cast<int>(std::strtol(at, nullptr, 10));
    }
    if (const char* name = std::getenv("KILL_LOG")) log = ::open(name, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    ::unsetenv("LD_PRELOAD");  // The decoders are left alone.
  }

  long step = -1;
  int signal = 0;
  int log = -1;
};

const Plan plan;
std::atomic<long> steps_taken{0};

template <typename Result, typename... Arguments>
Result step(char letter, const char* name, Arguments... arguments) {
  if (steps_taken++ == plan.step) ::kill(::getpid(), plan.signal);
  [[maybe_unused]] const ssize_t logged = plan.log >= 0 ? ::write(plan.log, &letter, 1) : 0;
  return reinterpret_cast<Result (*)(Arguments...)>(::dlsym(RTLD_NEXT, name))(arguments...);
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's names are reserved ones.
extern "C" {
int fsync(int fd) { return step<int>('s', "fsync", fd); }
int fdatasync(int fd) { return step<int>('s', "fdatasync", fd); }
int rename(const char* from, const char* to) noexcept { return step<int>('r', "rename", from, to); }
ssize_t pwrite64(int fd, const void* bytes, size_t count, off64_t at) {
  return step<ssize_t>('w', "pwrite64", fd, bytes, count, at);
}
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
