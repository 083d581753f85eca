#pragma once

#include <filesystem>
#include <memory>
#include <string>

struct ssl_ctx_st;

namespace formtally {

// The server's certificate and key.
class Tls {
 public:
  // Both are PEM files. Throws UsageError.
  Tls(const std::filesystem::path& certificate, const std::filesystem::path& key);

  // Whether the certificate is for this host name or address.
  bool covers(const std::string& host) const;

  // The first plain host name on the certificate, or empty.
  std::string first_name() const;

  ssl_ctx_st* context() const { return context_.get(); }

 private:
  std::shared_ptr<ssl_ctx_st> context_;
};

}  // namespace formtally
