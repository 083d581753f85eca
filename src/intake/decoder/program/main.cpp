// formtally-decode: turns the files that formtally hands it into pixels. See intake/common/wire.h.
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <malloc.h>
#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <list>
#include <opencv2/core/utility.hpp>
#include <thread>

#include "intake/common/bad_file.h"
#include "intake/common/wire.h"
#include "intake/decoder/document.h"
#include "intake/decoder/finish.h"
#include "intake/limits.h"

namespace formtally {
namespace {

constexpr int kSocket = STDIN_FILENO;

void send_all(const void* data, size_t size) {
  for (size_t done = 0; done < size;) {
    const ssize_t count = ::send(kSocket, static_cast<const char*>(data) + done, size - done, MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR) ::_exit(0);
    if (count > 0) done += count;
  }
}

void send_reply(wire::Reply reply, std::string_view following = {}, std::string_view key = {}) {
  reply.following_bytes = following.size();
  key.copy(reply.key.data(), reply.key.size());
  send_all(&reply, sizeof reply);
  send_all(following.data(), following.size());
}

void send_page(const Page& page) {
  const cv::Mat grey = page.grey.isContinuous() ? page.grey : page.grey.clone();
  send_reply(
      {.kind = wire::Kind::picture, .width = grey.cols, .height = grey.rows, .dpi = page.dpi.value_or(0)},
      {grey.ptr<char>(), grey.total()}, page.key);
}

void send_drawing(const Drawing& drawing) {
  const bool believable = is_believable_dpi(drawing.dpi, std::max(drawing.size.width, drawing.size.height));
  send_reply({.kind = wire::Kind::drawing,
              .width = drawing.size.width,
              .height = drawing.size.height,
              .dpi = believable ? drawing.dpi : 0,
              .render_dpi = drawing.dpi},
             drawing.pdf, page_key(drawing.pdf));
}

// The file that came with the request, or none when the program has gone.
Descriptor receive_request(wire::Request& request) {
  iovec content{&request, sizeof request};
  alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(int))> control{};
  msghdr message{
      .msg_iov = &content, .msg_iovlen = 1, .msg_control = control.data(), .msg_controllen = control.size()};
  int fd = -1;
  if (::recvmsg(kSocket, &message, MSG_WAITALL) == sizeof request && CMSG_FIRSTHDR(&message) != nullptr) {
    std::memcpy(&fd, CMSG_DATA(CMSG_FIRSTHDR(&message)), sizeof fd);
  }
  return Descriptor(fd);
}

// The files last asked for, so that a long stack is indexed once and not once a page.
class OpenDocuments {
 public:
  Document& get(const wire::Request& request, Descriptor file) {
    constexpr size_t kKept = 4;
    const auto found = std::find_if(open_.begin(), open_.end(),
                                    [&](const auto& entry) { return entry.first == request.file_id; });
    if (found != open_.end()) {
      open_.splice(open_.begin(), open_, found);
    } else {
      if (open_.size() == kKept) open_.pop_back();
      open_.emplace_front(request.file_id, open_document(Source(std::move(file), request.file_size)));
    }
    return *open_.front().second;
  }

 private:
  std::list<std::pair<uint64_t, std::unique_ptr<Document>>> open_;
};

void answer(const wire::Request& request, Document& document) {
  if (request.page == 0) return send_reply({.kind = wire::Kind::pages, .count = document.page_count()});
  if (request.page > document.page_count())
    throw BadFile("the file changed while it was read. Scan the folder again.");
  EncodedPage stored = document.page(request.page - 1, request.detail);
  if (const auto* drawing = std::get_if<Drawing>(&stored)) return send_drawing(*drawing);
  send_page(finish_page(std::get<Raster>(std::move(stored)), request.detail));
}

void serve() {
  OpenDocuments documents;
  wire::Request request;
  const auto refuse = [](const BadFile& bad) { send_reply({.kind = wire::Kind::bad_file}, bad.what()); };
  send_reply({.kind = wire::Kind::ready, .count = wire::kVersion});
  while (Descriptor file = receive_request(request)) {
    try {
      answer(request, documents.get(request, std::move(file)));
    } catch (const BadFile& bad) {
      refuse(bad);
    } catch (const std::bad_alloc&) {
      refuse(too_much_memory());
    } catch (const cv::Exception& error) {
      refuse(error.code == cv::Error::StsNoMem ? too_much_memory() : damaged("image", error.err));
    } catch (const std::exception& error) {
      refuse(damaged("file's", error.what()));
    }
  }
}

void confine() {
  // A service manager signals every process of the service; when to stop is the program's choice.
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) std::signal(signal, SIG_IGN);
  // A core dump would hold a patient's page.
  const rlimit no_core{0, 0};
  ::setrlimit(RLIMIT_CORE, &no_core);
  ::prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
#ifndef __SANITIZE_ADDRESS__
  const rlimit memory{kMaxDecoderMemory, kMaxDecoderMemory};
  ::setrlimit(RLIMIT_AS, &memory);
#endif
  // End with the program, even in the middle of an endless loop. PR_SET_PDEATHSIG would not do: it
  // fires when the thread that started us ends.
  std::thread([] {
    pollfd hang_up{kSocket, POLLRDHUP, 0};
    while (::poll(&hang_up, 1, -1) <= 0) continue;
    ::_exit(0);
  }).detach();
}

void tune() {
  cv::setNumThreads(0);
  // Page-sized blocks are reused, not handed back and faulted in again for each page.
  constexpr int kPageSizedBytes = 16 << 20;
  ::mallopt(M_MMAP_THRESHOLD, kPageSizedBytes);
  ::mallopt(M_TRIM_THRESHOLD, 2 * kPageSizedBytes);
  // Room for a whole page, where the system allows it, saves switching back and forth.
  const int buffer_bytes = 4 << 20;
  ::setsockopt(kSocket, SOL_SOCKET, SO_SNDBUF, &buffer_bytes, sizeof buffer_bytes);
}

}  // namespace
}  // namespace formtally

int main() try {
  struct stat input {};
  if (::fstat(formtally::kSocket, &input) != 0 || !S_ISSOCK(input.st_mode)) {
    std::fputs("formtally-decode is started by formtally, and is of no use by itself.\n", stderr);
    return 2;
  }
  formtally::confine();
  formtally::tune();
  formtally::serve();
  return 0;
} catch (const std::exception&) {
  return 1;
}
