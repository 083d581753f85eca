#include "base/hash.h"

#include <fmt/format.h>
#include <sodium.h>

#include <array>

#include "base/error.h"

namespace formtally {

std::string content_hash(std::string_view bytes) {
  // Starting libsodium also selects the fastest implementation for this processor.
  static const bool started = sodium_init() >= 0;
  if (!started) throw Unfinished("libsodium could not start. Check that /dev/urandom is readable.");
  std::array<unsigned char, crypto_generichash_BYTES> digest{};
  crypto_generichash(digest.data(), digest.size(), reinterpret_cast<const unsigned char*>(bytes.data()),
                     bytes.size(), nullptr, 0);
  return fmt::format("{:02x}", fmt::join(digest, ""));
}

}  // namespace formtally
