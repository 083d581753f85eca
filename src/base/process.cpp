#include "base/process.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <fstream>
#include <system_error>
#include <utility>

#include "base/files.h"

namespace formtally {
namespace {

constexpr int kLookEveryMs = 100;
// A longer gap between two looks means that we were held up ourselves.
constexpr double kLongestGapSeconds = 0.5;

std::vector<char*> pointers_to(const std::vector<std::string>& words) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (const std::string& word : words) pointers.push_back(const_cast<char*>(word.c_str()));
  pointers.push_back(nullptr);
  return pointers;
}

std::vector<std::string> environment_with(const std::vector<std::string>& settings) {
  std::vector<std::string> all = settings;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view name(*entry, std::strcspn(*entry, "=") + 1);
    const auto overrides = [&](const std::string& setting) { return setting.starts_with(name); };
    if (std::none_of(settings.begin(), settings.end(), overrides)) all.emplace_back(*entry);
  }
  return all;
}

double cpu_seconds_of(pid_t pid) {
  clockid_t clock{};
  timespec time{};
  if (::clock_getcpuclockid(pid, &clock) != 0 || ::clock_gettime(clock, &time) != 0) return 0;
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9;
}

bool is_runnable(pid_t pid) {
  std::string line;
  std::getline(std::ifstream(fmt::format("/proc/{}/stat", pid)), line);
  const size_t name_end = line.rfind(')');
  return name_end != std::string::npos && line.compare(name_end, 3, ") R") == 0;
}

struct Link {
  Descriptor ours;
  Descriptor theirs;
};

Link output_link() {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw std::system_error(errno, std::generic_category());
  ::fcntl(ends[0], F_SETFL, O_NONBLOCK);
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

// A pipe whose reading end we keep open too, so that writing to it can never raise SIGPIPE.
Link input_link() {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw std::system_error(errno, std::generic_category());
  ::fcntl(ends[1], F_SETFL, O_NONBLOCK);
  return {Descriptor(ends[1]), Descriptor(ends[0])};
}

// Returns whether anything was waiting.
bool collect(Descriptor& from, std::string& text, size_t limit) {
  if (!from) return false;
  std::array<char, 1 << 16> block;
  const ssize_t count = ::read(from.get(), block.data(), block.size());
  if (count > 0) text.append(block.data(), std::min<size_t>(count, limit - text.size()));
  if (count == 0) from = Descriptor();
  return count > 0;
}

void feed(Descriptor& to, std::string_view& rest) {
  if (!to) return;
  const ssize_t count = ::write(to.get(), rest.data(), rest.size());
  if (count > 0) rest.remove_prefix(count);
  if (rest.empty()) to = Descriptor();
}

ProcessResult attend(const std::vector<std::string>& arguments, const ProcessOptions& options) {
  Link in = input_link();
  Link out = output_link();
  Link err = output_link();
  Child child(arguments, {in.theirs.get(), out.theirs.get(), err.theirs.get()}, options.environment);
  if (options.max_memory > 0) child.limit_memory(options.max_memory);
  out.theirs = Descriptor();
  err.theirs = Descriptor();

  std::string output;
  std::string errors;
  const auto ended = [&](Ending cut_short = Ending::exited) {
    ProcessResult result = child.finish();
    if (cut_short != Ending::exited) result = {.ending = cut_short};
    result.output = std::move(output);
    result.errors = std::move(errors);
    return result;
  };
  std::string_view unsent = options.input;
  int closing_wait_ms = 0;
  while (true) {
    feed(in.ours, unsent);
    const bool gone = child.has_ended();
    const bool more_output = collect(out.ours, output, options.max_output);
    const bool more_errors = collect(err.ours, errors, options.max_output);
    if (gone && !more_output && !more_errors) return ended();
    if (options.stop != nullptr && *options.stop) return ended(Ending::stopped);
    if (child.used_seconds() > options.seconds) return ended(Ending::timed_out);
    // Its streams close a moment before it can be seen to have ended.
    const bool closed = !out.ours && !err.ours;
    if (closed) closing_wait_ms = std::min(2 * closing_wait_ms + 1, kLookEveryMs);
    std::array<pollfd, 3> waits{
        {{in.ours.get(), POLLOUT, 0}, {out.ours.get(), POLLIN, 0}, {err.ours.get(), POLLIN, 0}}};
    ::poll(waits.data(), waits.size(), closed ? closing_wait_ms : kLookEveryMs);
  }
}

}  // namespace

std::string ProcessResult::outcome() const {
  switch (ending) {
    case Ending::exited:
      return fmt::format("exited with status {}", code);
    case Ending::signalled:
      return fmt::format("was ended by signal {} ({})", code, ::strsignal(code));
    case Ending::timed_out:
      return "took too long and was ended";
    case Ending::stopped:
      return "was interrupted";
    case Ending::not_started:
      break;
  }
  return "could not be started: " + std::generic_category().message(code);
}

ProcessResult run_process(const std::vector<std::string>& arguments, const ProcessOptions& options) {
  try {
    return attend(arguments, options);
  } catch (const std::system_error& error) {
    return {.ending = Ending::not_started, .code = error.code().value()};
  }
}

Child::Child(const std::vector<std::string>& arguments, const std::array<int, 3>& streams,
             const std::vector<std::string>& environment) {
  if (arguments.empty()) throw std::system_error(EINVAL, std::generic_category());
  const std::vector<std::string> settings = environment_with(environment);
  const std::vector<char*> argv = pointers_to(arguments);
  const std::vector<char*> envp = pointers_to(settings);

  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  for (int stream = 0; stream < 3; ++stream)
    ::posix_spawn_file_actions_adddup2(&actions, streams[stream], stream);
  // Libraries open files and sockets without O_CLOEXEC, and a child must not hold on to those.
  ::posix_spawn_file_actions_addclosefrom_np(&actions, 3);
  sigset_t none;
  sigset_t all;
  ::sigemptyset(&none);
  ::sigfillset(&all);
  posix_spawnattr_t attributes;
  ::posix_spawnattr_init(&attributes);
  ::posix_spawnattr_setsigmask(&attributes, &none);
  ::posix_spawnattr_setsigdefault(&attributes, &all);
  ::posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
  const int error = ::posix_spawnp(&pid_, argv[0], &actions, &attributes, argv.data(), envp.data());
  ::posix_spawnattr_destroy(&attributes);
  ::posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::system_error(error, std::generic_category());
  restart_clock();
}

Child::~Child() { finish(); }

void Child::limit_memory(size_t bytes) const {
  const rlimit limit{bytes, bytes};
  ::prlimit(pid_, RLIMIT_AS, &limit, nullptr);
}

void Child::restart_clock() {
  used_ = 0;
  cpu_seen_ = cpu_seconds_of(pid_);
  last_look_ = std::chrono::steady_clock::now();
}

double Child::used_seconds() {
  const auto now = std::chrono::steady_clock::now();
  const double gap = std::chrono::duration<double>(now - last_look_).count();
  if (gap * 2000 < kLookEveryMs) return used_;
  last_look_ = now;
  const double cpu = std::max(cpu_seconds_of(pid_), cpu_seen_);
  const double worked = cpu - std::exchange(cpu_seen_, cpu);
  used_ += is_runnable(pid_) ? worked : std::max(worked, std::min(gap, kLongestGapSeconds));
  return used_;
}

bool Child::has_ended() const {
  siginfo_t info{};
  return pid_ == 0 || ::waitid(P_PID, pid_, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

ProcessResult Child::finish() {
  if (pid_ == 0) return {.ending = Ending::stopped};
  if (!has_ended()) ::kill(-pid_, SIGKILL);
  int status = 0;
  const pid_t pid = std::exchange(pid_, 0);
  while (::waitpid(pid, &status, 0) < 0) {
    if (errno != EINTR) return {.ending = Ending::not_started, .code = errno};
  }
  if (WIFSIGNALED(status)) return {.ending = Ending::signalled, .code = WTERMSIG(status)};
  return {.ending = Ending::exited, .code = WEXITSTATUS(status)};
}

}  // namespace formtally
