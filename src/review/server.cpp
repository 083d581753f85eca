#include "review/server.h"

#include <fmt/core.h>

#include <csignal>

#include "base/error.h"
#include "review/listener.h"
#include "review/secrets.h"
#include "review/site.h"
#include "study/accounts.h"

namespace formtally {
namespace {

std::optional<Tls> checked_tls(Study& study, const ReviewSettings& settings) {
  const bool has_tls = !settings.certificate.empty();
  if (has_tls == settings.private_key.empty())
    throw UsageError("Give --certificate and --private-key together.");
  if (!has_tls && !is_loopback(settings.address)) {
    throw UsageError(fmt::format(
        "Other machines can reach {}, so it needs accounts and TLS. Run \"formtally account add NAME\", "
        "and give --certificate and --private-key.",
        settings.address));
  }
  if (!has_tls) return std::nullopt;
  if (list_accounts(study).empty()) {
    throw UsageError(
        "A team's server needs accounts, and the study has none. Run \"formtally account add NAME\".");
  }
  return Tls(settings.certificate, settings.private_key);
}

// The name by which browsers are to call the server.
std::string public_name(const ReviewSettings& settings, const std::optional<Tls>& tls) {
  const std::string name = !tls || tls->covers(settings.address) ? settings.address : tls->first_name();
  if (name.empty()) {
    throw UsageError(
        fmt::format("{}: it names neither a host nor {}. Give a certificate whose subjectAltName does.",
                    settings.certificate.string(), settings.address));
  }
  return name.find(':') == std::string::npos ? name : "[" + name + "]";
}

}  // namespace

ReviewServer::ReviewServer(Study& study, const ReviewSettings& settings) {
  std::signal(SIGPIPE, SIG_IGN);  // OpenSSL writes to sockets that a browser may have closed.
  const std::optional<Tls> tls = checked_tls(study, settings);
  const std::string name = public_name(settings, tls);
  listener_ = std::make_unique<Listener>(settings.address, settings.port, tls);
  const int port = listener_->port();

  Gate gate{.tls = tls.has_value(), .is_own_host = is_loopback};
  if (tls) {
    gate.is_own_host = [tls](const std::string& host) { return tls->covers(host); };
    url_ = fmt::format("https://{}:{}/", name, port);
  } else {
    gate.secret = new_secret();
    gate.secret_cookie = fmt::format("formtally-key-{}", port);
    url_ = fmt::format("http://{}:{}/?key={}", name, port, gate.secret);
  }
  site_ = std::make_unique<Site>(study, std::move(gate), port);
}

ReviewServer::~ReviewServer() = default;

void ReviewServer::run() {
  listener_->run(
      [this](Request& request, const auto& read_body) { return site_->respond(request, read_body); });
}

void ReviewServer::stop() { listener_->stop(); }

}  // namespace formtally
