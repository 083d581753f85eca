#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "review/http.h"
#include "review/tls.h"

namespace formtally {

// Answers a request from its head. `read_body` fetches a body of that length into the request, so
// that a stranger's is never read at all.
using Responder = std::function<Reply(Request& request, const std::function<void(size_t)>& read_body)>;

// The HTTP server: sockets, TLS and threads, and nothing of what is served.
class Listener {
 public:
  // Port 0 takes any free port. Throws UsageError if the address cannot be used.
  Listener(const std::string& address, int port, std::optional<Tls> tls);
  ~Listener();

  int port() const;

  // Serves until `stop` is called from another thread, then finishes the requests under way.
  void run(Responder responder);
  void stop();

 private:
  class Server;
  std::unique_ptr<Server> server_;
};

}  // namespace formtally
