#pragma once

#include <functional>
#include <string>

#include "review/http.h"

namespace formtally {

// The checks that every request passes before its body is read or anyone asks who sent it.
struct Gate {
  static constexpr size_t kLargestBody = size_t{1} << 20;
  static constexpr size_t kLargestUpload = size_t{64} << 20;  // A long colour PDF.

  bool tls = false;
  std::string secret;         // For this launch. Empty for a team, where accounts alone give access.
  std::string secret_cookie;  // Named for the port, since browsers share cookies among a host's ports.
  std::function<bool(const std::string& name)> is_own_host;

  // Throws Refusal for a foreign Host or Origin, and for a missing secret.
  void admit(const Request& request) const;

  // The length of the body that may follow. Throws Refusal for one too long or of unknown length.
  static size_t body_length(const Request& request, bool upload);

  // A Set-Cookie value that scripts and other sites cannot use. An empty value removes the cookie.
  std::string cookie(const std::string& name, const std::string& value) const;
};

// Whether a host name or address, without brackets or port, can only mean this machine.
bool is_loopback(const std::string& host);

}  // namespace formtally
