#include "intake/decoder_process.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <cstring>
#include <mutex>
#include <optional>
#include <system_error>

#include "base/error.h"

namespace formtally {
namespace {

std::filesystem::path decoder_path() {
  std::filesystem::path in_build = program_folder() / "formtally-decode";
  if (std::filesystem::exists(in_build)) return in_build;
  return program_folder().parent_path() / FORMTALLY_LIBEXECDIR / "formtally/formtally-decode";
}

bool is_sound(const wire::Reply& reply) {
  if (reply.kind != wire::Kind::picture) return reply.following_bytes <= kMaxPictureBytes;
  return reply.width > 0 && reply.height > 0 && reply.following_bytes <= kMaxPictureBytes &&
         reply.following_bytes == static_cast<uint64_t>(reply.width) * reply.height;
}

class DecoderProcess {
 public:
  explicit DecoderProcess(const IntakeOptions& options) {
    std::string cause;
    try {
      start();
      wire::Reply greeting;
      receive(&greeting, sizeof greeting, {.stop = options.stop});
      if (greeting.kind == wire::Kind::ready && greeting.count == wire::kVersion) return;
      cause = "is of another version";
    } catch (const std::system_error& error) {
      cause = "could not be started: " + error.code().message();
    } catch (const ChildLost& lost) {
      if (lost.result.ending == Ending::stopped) throw;
      cause = lost.result.outcome();
    }
    throw Unfinished(
        fmt::format("{}: the decoder {}. Run the command again; if this stays, reinstall formtally.",
                    decoder_path().string(), cause));
  }

  Decoded ask(const wire::Request& request, const Descriptor& file, const IntakeOptions& options) {
    child_->restart_clock();
    last_file_id_ = request.file_id;
    send(request, file);
    Decoded decoded;
    wire::Reply& reply = decoded.reply;
    receive(&reply, sizeof reply, options);
    if (!is_sound(reply)) throw ChildLost(child_->finish());
    if (reply.kind == wire::Kind::picture) {
      decoded.picture.create(reply.height, reply.width, CV_8U);
      receive(decoded.picture.data, reply.following_bytes, options);
    } else {
      decoded.bytes.resize(reply.following_bytes);
      receive(decoded.bytes.data(), reply.following_bytes, options);
    }
    return decoded;
  }

  uint64_t last_file_id() const { return last_file_id_; }
  bool has_ended() const { return child_->has_ended(); }

 private:
  void start() {
    std::array<int, 2> ends{};
    if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
      throw std::system_error(errno, std::generic_category());
    }
    socket_ = Descriptor(ends[0]);
    const Descriptor theirs(ends[1]);
    const Descriptor nowhere(::open("/dev/null", O_WRONLY | O_CLOEXEC));
    // OpenCV loads OpenBLAS where that is installed, which would start a thread for each core.
    child_.emplace(std::vector<std::string>{decoder_path()},
                   std::array<int, 3>{theirs.get(), nowhere.get(), nowhere.get()},
                   std::vector<std::string>{"OPENBLAS_NUM_THREADS=1"});
  }

  void send(wire::Request request, const Descriptor& file) {
    iovec content{&request, sizeof request};
    alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(int))> control{};
    msghdr message{.msg_iov = &content,
                   .msg_iovlen = 1,
                   .msg_control = control.data(),
                   .msg_controllen = control.size()};
    cmsghdr* rights = CMSG_FIRSTHDR(&message);
    *rights = {.cmsg_len = CMSG_LEN(sizeof(int)), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
    const int fd = file.get();
    std::memcpy(CMSG_DATA(rights), &fd, sizeof fd);
    while (::sendmsg(socket_.get(), &message, MSG_NOSIGNAL) < 0) {
      if (errno != EINTR) throw ChildLost(child_->finish());
    }
  }

  void receive(void* destination, size_t size, const IntakeOptions& options) {
    constexpr int kLookEveryMs = 100;
    for (size_t done = 0; done < size;) {
      const ssize_t count =
          ::recv(socket_.get(), static_cast<char*>(destination) + done, size - done, MSG_DONTWAIT);
      if (count > 0) {
        done += count;
        continue;
      }
      if (count == 0 || (errno != EAGAIN && errno != EINTR)) throw ChildLost(child_->finish());
      pollfd wait{socket_.get(), POLLIN, 0};
      if (::poll(&wait, 1, kLookEveryMs) > 0) continue;
      if (options.stop != nullptr && *options.stop) throw ChildLost({.ending = Ending::stopped});
      if (child_->used_seconds() > options.seconds_a_page) throw ChildLost({.ending = Ending::timed_out});
    }
  }

  Descriptor socket_;
  std::optional<Child> child_;
  uint64_t last_file_id_ = 0;
};

class IdleDecoders {
 public:
  // One that has this file open already, if there is one.
  std::unique_ptr<DecoderProcess> take(uint64_t file_id) {
    const std::lock_guard lock(mutex_);
    std::erase_if(idle_, [](const auto& decoder) { return decoder->has_ended(); });
    if (idle_.empty()) return nullptr;
    const auto familiar = std::find_if(idle_.rbegin(), idle_.rend(), [&](const auto& decoder) {
      return decoder->last_file_id() == file_id;
    });
    if (familiar != idle_.rend()) std::swap(*familiar, idle_.back());
    std::unique_ptr<DecoderProcess> decoder = std::move(idle_.back());
    idle_.pop_back();
    return decoder;
  }

  void give_back(std::unique_ptr<DecoderProcess> decoder) {
    const std::lock_guard lock(mutex_);
    idle_.push_back(std::move(decoder));
  }

 private:
  std::mutex mutex_;
  std::vector<std::unique_ptr<DecoderProcess>> idle_;
};

}  // namespace

Decoded ask_decoder(const wire::Request& request, const Descriptor& file, const IntakeOptions& options,
                    Decoder which) {
  static IdleDecoders idle;
  std::unique_ptr<DecoderProcess> decoder = which == Decoder::any ? idle.take(request.file_id) : nullptr;
  if (!decoder) decoder = std::make_unique<DecoderProcess>(options);
  Decoded decoded = decoder->ask(request, file, options);
  idle.give_back(std::move(decoder));
  return decoded;
}

}  // namespace formtally
