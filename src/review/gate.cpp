#include "review/gate.h"

#include <arpa/inet.h>
#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "review/secrets.h"

namespace formtally {
namespace {

// "name:80" and "[::1]:80" without the port and brackets; empty if it is malformed. Any port will do,
// since an SSH tunnel changes it.
std::string host_name(const std::string& host) {
  const bool bracketed = host.starts_with('[');
  const size_t end = host.find(bracketed ? ']' : ':');
  if (end == std::string::npos) return bracketed ? "" : host;
  const std::string port = host.substr(bracketed ? end + 1 : end);
  if (!port.empty() && (port[0] != ':' || port.find_first_not_of("0123456789", 1) != std::string::npos)) {
    return "";
  }
  return bracketed ? host.substr(1, end - 1) : host.substr(0, end);
}

// Browsers send no Origin when another site embeds a picture or a script, but they do say this.
bool embedded_elsewhere(const Request& request) {
  const std::string site = request.header("sec-fetch-site");
  const bool link_followed = request.path == "/" && request.header("sec-fetch-dest") == "document";
  return (site == "cross-site" || site == "same-site") && !link_followed;
}

}  // namespace

void Gate::admit(const Request& request) const {
  const std::string host = request.header("host");
  if (!is_own_host(host_name(host))) {
    throw Refusal(403, "This server does not go by that name. Use the address that it printed.");
  }
  const std::string own_origin = (tls ? "https://" : "http://") + host;
  if ((request.headers.contains("origin") && request.header("origin") != own_origin) ||
      embedded_elsewhere(request)) {
    throw Refusal(403, "Requests from other sites are refused.");
  }
  if (!secret.empty() && !same_secret(request.cookie(secret_cookie), secret) &&
      !same_secret(request.parameter("key"), secret) &&
      !same_secret(request.header("authorization"), "Bearer " + secret)) {
    throw Refusal(401,
                  "Open the whole address that \"formtally review\" printed. Its key is new at each launch.");
  }
}

size_t Gate::body_length(const Request& request, bool upload) {
  // Either would let a body grow past its declared length.
  if (request.headers.contains("transfer-encoding") || request.headers.contains("content-encoding")) {
    throw Refusal(411, "Send the body as it is, with a Content-Length.");
  }
  const std::string text = request.header("content-length");
  if (text.empty() && request.method != "POST") return 0;
  size_t length = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), length);
  if (error == std::errc::invalid_argument || end != text.data() + text.size()) {
    throw Refusal(411, "Send the body with a Content-Length.");
  }
  const size_t largest = upload ? kLargestUpload : kLargestBody;
  if (error != std::errc() || length > largest) {
    throw Refusal(413, fmt::format("That is more than {} MB.{}", largest >> 20,
                                   upload ? " Read a file of this size with \"formtally scan\"." : ""));
  }
  // No HTML form can send these types, so no other site's form can make a decision.
  const std::string type = upload ? "application/octet-stream" : "application/json";
  if (request.method == "POST" && !request.header("content-type").starts_with(type)) {
    throw Refusal(415, fmt::format("Send the body as {}.", type));
  }
  return length;
}

std::string Gate::cookie(const std::string& name, const std::string& value) const {
  return fmt::format("{}={}; Path=/; HttpOnly; SameSite=Strict{}{}", name, value, tls ? "; Secure" : "",
                     value.empty() ? "; Max-Age=0" : "");
}

bool is_loopback(const std::string& host) {
  in_addr v4{};
  if (inet_pton(AF_INET, host.c_str(), &v4) == 1) return ntohl(v4.s_addr) >> 24 == IN_LOOPBACKNET;
  in6_addr v6{};
  if (inet_pton(AF_INET6, host.c_str(), &v6) == 1) return IN6_IS_ADDR_LOOPBACK(&v6);
  return host == "localhost";
}

}  // namespace formtally
