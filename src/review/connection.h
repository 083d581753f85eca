#pragma once

#include <array>
#include <chrono>
#include <memory>

#include "base/files.h"
#include "review/tls.h"

struct ssl_st;

namespace formtally {

// One client's socket, plain or TLS, with a limit on the bytes and the time that its request may take.
// cpp-httplib's own connections put neither limit on a request's head.
class Connection {
 public:
  Connection(Descriptor socket, const Tls* tls);
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection();

  // Lets a body of this length follow the head.
  void allow_body(size_t length);

  // The bytes moved; 0 or less at the end, on failure and past a limit.
  ssize_t read(char* data, size_t size);
  ssize_t write(const char* data, size_t size);

  int socket() const { return socket_.get(); }

 private:
  bool fill();
  bool await(short event) const;
  // Repeats a read or write for as long as the socket is merely not ready.
  template <typename Transfer>
  ssize_t retry(short event, Transfer transfer);

  Descriptor socket_;
  std::unique_ptr<ssl_st, void (*)(ssl_st*)> tls_;
  size_t allowed_;
  std::chrono::steady_clock::time_point deadline_;
  std::array<char, 16384> buffer_{};
  size_t buffered_ = 0;
  size_t taken_ = 0;
};

}  // namespace formtally
