#include "intake/scan_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <csignal>
#include <cstring>

#include "base/error.h"
#include "intake/common/bad_file.h"
#include "intake/decoder_process.h"
#include "intake/render.h"

namespace formtally {
namespace {

// After this many, the rest of the file is given up: else one stack could use up the night.
constexpr int kMostTimeOutsAFile = 3;
// Counting the pages of a damaged PDF means searching all of it.
constexpr double kCountingTimeFactor = 2;

bool was_interrupted(const ProcessResult& result) {
  return result.ending == Ending::stopped ||
         (result.ending == Ending::signalled &&
          (result.code == SIGINT || result.code == SIGTERM || result.code == SIGHUP));
}

}  // namespace

struct ScanFile::State {
  std::string name;
  IntakeOptions options;
  Descriptor file;
  wire::Request request;
  int page_count = 0;
  std::string failure;
  std::atomic<int> time_outs = 0;

  void open(const std::filesystem::path& path) {
    static std::atomic<uint64_t> files_opened = 0;
    // Without O_NONBLOCK a named pipe would hold us here for ever.
    file = Descriptor(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
    struct stat facts {};
    if (!file || ::fstat(file.get(), &facts) != 0) {
      const int error = errno;
      const std::string cause = "it cannot be opened: " + std::generic_category().message(error);
      if (error == EMFILE || error == ENFILE || error == ENOMEM || error == EINTR) {
        throw Unfinished(fmt::format("{}: {}. Run the command again.", name, cause));
      }
      throw BadFile(cause + ". Check the name and its permissions.");
    }
    if (!S_ISREG(facts.st_mode)) throw BadFile("it is not an ordinary file. Name a PDF or an image.");
    request = {.file_id = ++files_opened, .file_size = facts.st_size};
  }

  Decoded attempt(int page, Detail detail, Decoder which) const {
    IntakeOptions allowed = options;
    if (page == 0) allowed.seconds_a_page *= kCountingTimeFactor;
    Decoded decoded = ask_decoder({request.file_id, request.file_size, page, detail}, file, allowed, which);
    if (decoded.reply.kind == wire::Kind::bad_file) throw BadFile(decoded.bytes);
    if (decoded.reply.kind == wire::Kind::drawing) {
      decoded.picture = render_pdf(std::move(decoded.bytes), decoded.reply, options);
    }
    return decoded;
  }

  Decoded decode(int page, Detail detail) {
    if (time_outs >= kMostTimeOutsAFile) {
      throw BadFile(
          fmt::format("it was not tried, since {} pages of this file ran past the time limit. "
                      "Split the file or scan it again.",
                      kMostTimeOutsAFile));
    }
    // A child may die of an earlier file or by someone's hand, so only the death of a fresh one counts.
    for (bool first_try = true;; first_try = false) {
      try {
        return attempt(page, detail, first_try ? Decoder::any : Decoder::fresh);
      } catch (const ChildLost& lost) {
        const bool stopping = options.stop != nullptr && *options.stop;
        if (stopping || (!first_try && was_interrupted(lost.result))) {
          throw Unfinished(fmt::format("{}: interrupted. Run the command again to finish.", name));
        }
        if (lost.result.ending == Ending::timed_out) {
          ++time_outs;
          throw BadFile(
              fmt::format("decoding it ran past the time limit of {:g} seconds a page. Scan it again.",
                          options.seconds_a_page));
        }
        if (!first_try) {
          throw BadFile(
              fmt::format("the decoder crashed on it twice: it {}. Scan it again.", lost.result.outcome()));
        }
      }
    }
  }
};

ScanFile::ScanFile(const std::filesystem::path& path, const IntakeOptions& options)
    : state_(std::make_shared<State>()) {
  state_->name = path;
  state_->options = options;
  try {
    state_->open(path);
    state_->page_count = state_->decode(0, Detail::reading).reply.count;
  } catch (const BadFile& bad) {
    state_->failure = bad.what();
  }
}

const std::string& ScanFile::failure() const { return state_->failure; }

int ScanFile::page_count() const { return state_->page_count; }

Page ScanFile::page(int number, Detail detail) const {
  if (!failure().empty()) return {.number = number, .failure = failure()};
  if (number < 1 || number > page_count()) {
    return {.number = number,
            .failure = fmt::format("the file has no page {}; its last is {}.", number, page_count())};
  }
  try {
    const Decoded decoded = state_->decode(number, detail);
    const wire::Reply& reply = decoded.reply;
    return {.number = number,
            .grey = decoded.picture,
            .dpi = reply.dpi > 0 ? std::optional(reply.dpi) : std::nullopt,
            .key = std::string(reply.key.begin(), reply.key.end())};
  } catch (const BadFile& bad) {
    return {.number = number, .failure = bad.what()};
  }
}

std::vector<Page> read_all_pages(const std::filesystem::path& path, Detail detail) {
  // They are all held at once, and no questionnaire is this long.
  constexpr int kMostPages = 64;
  const ScanFile file(path);
  if (!file.failure().empty()) throw UsageError(fmt::format("{}: {}", path.string(), file.failure()));
  if (file.page_count() > kMostPages) {
    throw UsageError(
        fmt::format("{}: it has {} pages, and at most {} are taken here. Give the pages of one form only.",
                    path.string(), file.page_count(), kMostPages));
  }
  std::vector<Page> pages;
  for (int number = 1; number <= file.page_count(); ++number) {
    pages.push_back(file.page(number, detail));
    if (!pages.back().failure.empty()) {
      throw UsageError(fmt::format("{}, page {}: {}", path.string(), number, pages.back().failure));
    }
  }
  return pages;
}

}  // namespace formtally
