#include "review/listener.h"

#include <fmt/core.h>
#include <httplib.h>

#include "base/error.h"
#include "review/connection.h"

namespace formtally {
namespace {

constexpr size_t kServerThreads = 48;  // A browser opens six connections, some of them ahead of need.

const httplib::Headers kSafetyHeaders = {
    {"Content-Security-Policy",
     "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
     "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"},
    {"X-Content-Type-Options", "nosniff"},
    {"X-Frame-Options", "DENY"},
    {"Referrer-Policy", "no-referrer"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
    {"Cross-Origin-Opener-Policy", "same-origin"},
    {"Cache-Control", "no-store"},  // Scans are health data: none may stay in a browser's cache.
};

class ConnectionStream : public httplib::Stream {
 public:
  explicit ConnectionStream(Connection& connection) : connection_(connection) {}

  bool is_readable() const override { return true; }
  bool is_writable() const override { return true; }
  ssize_t read(char* data, size_t size) override { return connection_.read(data, size); }
  ssize_t write(const char* data, size_t size) override {
    for (size_t sent = 0; sent < size;) {
      const ssize_t count = connection_.write(data + sent, size - sent);
      if (count <= 0) return -1;
      sent += count;
    }
    return static_cast<ssize_t>(size);
  }
  socket_t socket() const override { return connection_.socket(); }
  void get_local_ip_and_port(std::string&, int&) const override {}
  void get_remote_ip_and_port(std::string& ip, int&) const override {
    sockaddr_storage peer{};
    socklen_t size = sizeof peer;
    std::array<char, NI_MAXHOST> text{};
    auto* address = reinterpret_cast<sockaddr*>(&peer);
    if (getpeername(socket(), address, &size) == 0) {
      getnameinfo(address, size, text.data(), text.size(), nullptr, 0, NI_NUMERICHOST);
    }
    ip = text.data();
  }

 private:
  Connection& connection_;
};

Request head_of(const httplib::Request& parsed) {
  Request request{.method = parsed.method, .path = parsed.path, .peer = parsed.remote_addr};
  request.query.insert(parsed.params.begin(), parsed.params.end());
  for (const auto& [spelling, value] : parsed.headers) {
    std::string name = spelling;
    std::transform(name.begin(), name.end(), name.begin(), [](unsigned char c) { return std::tolower(c); });
    const auto [entry, added] = request.headers.emplace(name, value);
    if (!added) entry->second += ", " + value;
  }
  return request;
}

std::string read_exactly(Connection& connection, size_t length) {
  connection.allow_body(length);
  std::string body(length, '\0');
  for (size_t got = 0; got < length;) {
    const ssize_t count = connection.read(body.data() + got, length - got);
    if (count <= 0) throw Refusal(400, "The request ended early.");
    got += count;
  }
  return body;
}

// The connection that this thread is serving: cpp-httplib hands its handlers none.
thread_local Connection* current_connection = nullptr;

}  // namespace

class Listener::Server : public httplib::Server {
 public:
  Server(const std::string& address, int wanted_port, std::optional<Tls> tls) : tls_(std::move(tls)) {
    new_task_queue = [] { return new httplib::ThreadPool(kServerThreads); };
    set_default_headers(kSafetyHeaders);
    set_tcp_nodelay(true);
    // The default, SO_REUSEPORT, would let two studies share a port and answer by turns.
    set_socket_options([](socket_t socket) {
      const int on = 1;
      setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    });
    port = wanted_port == 0                     ? bind_to_any_port(address)
           : bind_to_port(address, wanted_port) ? wanted_port
                                                : -1;
    if (port < 0) {
      throw UsageError(
          fmt::format("Cannot listen on {}, port {}: it is taken, not allowed or not this machine's. "
                      "Try --port 0 for any free port.",
                      address, wanted_port));
    }
    ::listen(svr_sock_, SOMAXCONN);  // The library's backlog of 5 overflows when a page loads.
  }

  void run(Responder responder) {
    responder_ = std::move(responder);
    set_pre_routing_handler([this](const httplib::Request& parsed, httplib::Response& response) {
      answer(parsed, response);
      return HandlerResponse::Handled;
    });
    listen_after_bind();
  }

  // Unlike the library's `stop`, this also works just before the accepting loop has begun.
  void close_port() {
    const Descriptor listening(svr_sock_.exchange(INVALID_SOCKET));
    shutdown(listening.get(), SHUT_RDWR);
    // Connections opened ahead of need would otherwise hold their threads until they time out.
    const std::scoped_lock lock(mutex_);
    for (const int socket : open_) shutdown(socket, SHUT_RD);
  }

  int port = 0;

 private:
  void answer(const httplib::Request& parsed, httplib::Response& response) const {
    Request request = head_of(parsed);
    Reply reply =
        responder_(request, [&](size_t length) { request.body = read_exactly(*current_connection, length); });
    response.status = reply.status;
    response.body = std::move(reply.body);
    response.set_header("Content-Type", reply.type);
    for (const auto& [name, value] : reply.headers) response.set_header(name, value);
  }

  // One request a connection, so that the unread body of a refused one is never taken for the next.
  bool process_and_close_socket(socket_t socket) override {
    Connection connection(Descriptor(socket), tls_ ? &*tls_ : nullptr);
    ConnectionStream stream(connection);
    current_connection = &connection;
    if (!track(socket)) return false;
    bool closed = false;
    const bool served = process_request(stream, true, closed, [](httplib::Request& parsed) {
      parsed.headers.erase("Accept-Encoding");  // The library's Brotli setting takes longer than it saves.
      parsed.ranges.clear();
    });
    const std::scoped_lock lock(mutex_);
    open_.erase(socket);
    return served;
  }

  bool track(int socket) {
    const std::scoped_lock lock(mutex_);
    return svr_sock_ != INVALID_SOCKET && open_.insert(socket).second;
  }

  std::optional<Tls> tls_;
  Responder responder_;
  std::mutex mutex_;
  std::set<int> open_;
};

Listener::Listener(const std::string& address, int port, std::optional<Tls> tls)
    : server_(std::make_unique<Server>(address, port, std::move(tls))) {}

Listener::~Listener() { stop(); }

int Listener::port() const { return server_->port; }
void Listener::run(Responder responder) { server_->run(std::move(responder)); }
void Listener::stop() { server_->close_port(); }

}  // namespace formtally
