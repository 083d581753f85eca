#include "review/tls.h"

#include <fmt/core.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>

#include "base/error.h"
#include "base/files.h"

namespace formtally {

Tls::Tls(const std::filesystem::path& certificate, const std::filesystem::path& key)
    : context_(SSL_CTX_new(TLS_server_method()), SSL_CTX_free) {
  // OpenSSL's own messages do not tell a missing file from a malformed one.
  read_file(certificate);
  read_file(key);
  SSL_CTX_set_min_proto_version(context(), TLS1_2_VERSION);
  SSL_CTX_set_default_passwd_cb(context(), [](char*, int, int, void*) { return 0; });
  if (SSL_CTX_use_certificate_chain_file(context(), certificate.c_str()) != 1) {
    throw UsageError(
        fmt::format("{}: not a usable certificate. Give one in PEM format.", certificate.string()));
  }
  if (SSL_CTX_use_PrivateKey_file(context(), key.c_str(), SSL_FILETYPE_PEM) != 1 ||
      SSL_CTX_check_private_key(context()) != 1) {
    throw UsageError(fmt::format("{}: not the key of {}. Give that key in PEM format, with no passphrase.",
                                 key.string(), certificate.string()));
  }
}

bool Tls::covers(const std::string& host) const {
  // To OpenSSL a leading dot means any subdomain.
  if (host.empty() || host.starts_with('.')) return false;
  X509* certificate = SSL_CTX_get0_certificate(context());
  return X509_check_ip_asc(certificate, host.c_str(), 0) == 1 ||
         X509_check_host(certificate, host.data(), host.size(), 0, nullptr) == 1;
}

std::string Tls::first_name() const {
  void* extension =
      X509_get_ext_d2i(SSL_CTX_get0_certificate(context()), NID_subject_alt_name, nullptr, nullptr);
  const std::unique_ptr<GENERAL_NAMES, decltype(&GENERAL_NAMES_free)> names(
      static_cast<GENERAL_NAMES*>(extension), GENERAL_NAMES_free);
  for (int i = 0; i < sk_GENERAL_NAME_num(names.get()); ++i) {
    const GENERAL_NAME* entry = sk_GENERAL_NAME_value(names.get(), i);
    if (entry->type != GEN_DNS) continue;
    std::string name(reinterpret_cast<const char*>(ASN1_STRING_get0_data(entry->d.dNSName)),
                     ASN1_STRING_length(entry->d.dNSName));
    if (!name.starts_with('*')) return name;
  }
  return "";
}

}  // namespace formtally
