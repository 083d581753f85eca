#pragma once

#include <sys/types.h>

#include <array>
#include <atomic>
#include <chrono>
#include <string>
#include <vector>

namespace formtally {

struct ProcessOptions {
  std::string input;                        // Its standard input.
  double seconds = 60;                      // See Child::used_seconds.
  size_t max_output = size_t{64} << 20;     // Of each stream; the rest is dropped.
  size_t max_memory = 0;                    // Bytes of address space, or 0 for no limit.
  std::vector<std::string> environment;     // NAME=value, over this process's own.
  const std::atomic<bool>* stop = nullptr;  // Once this is set, the child is killed.
};

enum class Ending { exited, signalled, timed_out, stopped, not_started };

struct ProcessResult {
  Ending ending = Ending::exited;
  int code = 0;  // The exit status, the signal, or errno when it was not started.
  std::string output;
  std::string errors;

  bool ok() const { return ending == Ending::exited && code == 0; }

  // To follow the program's name: "exited with status 2", "took too long and was ended".
  std::string outcome() const;
};

// Runs a program, found on PATH, to its end. No shell sees the arguments. Safe across threads.
ProcessResult run_process(const std::vector<std::string>& arguments, const ProcessOptions& options = {});

// A running program in a process group of its own, so that Ctrl-C reaches only us. It is killed with its
// own children when this goes out of scope.
class Child {
 public:
  // `streams` become its standard input, output and error. Throws std::system_error.
  Child(const std::vector<std::string>& arguments, const std::array<int, 3>& streams,
        const std::vector<std::string>& environment = {});
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  void limit_memory(size_t bytes) const;

  // The time that it has spent computing or blocked since restart_clock. Waiting for a free core is left
  // out, so that a loaded or suspended machine causes no time-out. Call it a few times a second.
  double used_seconds();
  void restart_clock();

  bool has_ended() const;

  // Kills it unless it has ended, and tells how it ended.
  ProcessResult finish();

 private:
  pid_t pid_ = 0;
  double used_ = 0;
  double cpu_seen_ = 0;
  std::chrono::steady_clock::time_point last_look_;
};

}  // namespace formtally
