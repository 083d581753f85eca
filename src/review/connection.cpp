#include "review/connection.h"

#include <fcntl.h>
#include <openssl/err.h>
#include <openssl/ssl.h>
#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <cerrno>

namespace formtally {
namespace {

using SteadyClock = std::chrono::steady_clock;

constexpr size_t kLongestHead = 32768;  // Other programs on localhost add their cookies to ours.
constexpr std::chrono::seconds kHeadTime(10);
constexpr size_t kSlowestBytesPerSecond = 100'000;
constexpr std::chrono::seconds kWriteTime(30);
constexpr std::chrono::seconds kLingerTime(2);

}  // namespace

Connection::Connection(Descriptor socket, const Tls* tls)
    : socket_(std::move(socket)),
      tls_(tls ? SSL_new(tls->context()) : nullptr, SSL_free),
      allowed_(kLongestHead),
      deadline_(SteadyClock::now() + kHeadTime) {
  fcntl(socket_.get(), F_SETFL, O_NONBLOCK);
  fcntl(socket_.get(), F_SETFD, FD_CLOEXEC);
  if (tls_) {
    SSL_set_fd(tls_.get(), socket_.get());
    SSL_set_accept_state(tls_.get());
  } else if (tls) {
    allowed_ = 0;  // Never fall back to plain text.
  }
}

// Closing on unread bytes resets the connection, and the client would lose the refusal that it was sent.
Connection::~Connection() {
  if (tls_) SSL_shutdown(tls_.get());
  shutdown(socket(), SHUT_WR);
  deadline_ = SteadyClock::now() + kLingerTime;
  while (await(POLLIN) && recv(socket(), buffer_.data(), buffer_.size(), 0) > 0) {
  }
}

void Connection::allow_body(size_t length) {
  allowed_ = length;
  deadline_ = SteadyClock::now() + kHeadTime + std::chrono::seconds(length / kSlowestBytesPerSecond);
}

bool Connection::await(short event) const {
  const auto left = std::chrono::duration_cast<std::chrono::milliseconds>(deadline_ - SteadyClock::now());
  pollfd watched{socket(), event, 0};
  return left.count() > 0 && poll(&watched, 1, static_cast<int>(left.count())) > 0;
}

template <typename Transfer>
ssize_t Connection::retry(short event, Transfer transfer) {
  while (true) {
    ERR_clear_error();
    const ssize_t moved = transfer();
    if (moved > 0) return moved;
    if (tls_) {
      const int error = SSL_get_error(tls_.get(), static_cast<int>(moved));
      if (error != SSL_ERROR_WANT_READ && error != SSL_ERROR_WANT_WRITE) return -1;
      event = error == SSL_ERROR_WANT_READ ? POLLIN : POLLOUT;
    } else if (moved == 0 || errno != EAGAIN) {
      return -1;
    }
    if (!await(event)) return -1;
  }
}

bool Connection::fill() {
  const ssize_t got = retry(POLLIN, [&]() -> ssize_t {
    return tls_ ? SSL_read(tls_.get(), buffer_.data(), static_cast<int>(buffer_.size()))
                : recv(socket(), buffer_.data(), buffer_.size(), 0);
  });
  taken_ = 0;
  buffered_ = std::max<ssize_t>(got, 0);
  return got > 0;
}

ssize_t Connection::read(char* data, size_t size) {
  if (allowed_ == 0 || (taken_ == buffered_ && !fill())) return -1;
  const size_t count = std::min({size, buffered_ - taken_, allowed_});
  std::copy_n(buffer_.data() + taken_, count, data);
  taken_ += count;
  allowed_ -= count;
  return static_cast<ssize_t>(count);
}

ssize_t Connection::write(const char* data, size_t size) {
  if (size == 0) return 0;
  deadline_ = SteadyClock::now() + kWriteTime;
  const int count = static_cast<int>(std::min(size, size_t{1} << 16));
  return retry(POLLOUT, [&]() -> ssize_t {
    return tls_ ? SSL_write(tls_.get(), data, count) : send(socket(), data, count, MSG_NOSIGNAL);
  });
}

}  // namespace formtally
