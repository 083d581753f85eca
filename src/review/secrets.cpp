#include "review/secrets.h"

#include <fmt/core.h>
#include <sodium.h>

#include <algorithm>
#include <array>

#include "base/error.h"

namespace formtally {
namespace {

constexpr int kShortestPassword = 10;  // In characters.

void start_sodium() {
  if (sodium_init() < 0) throw Unfinished("The system has no source of random numbers.");
}

bool starts_character(char byte) { return (byte & 0xC0) != 0x80; }

}  // namespace

std::string new_secret() {
  start_sodium();
  std::array<unsigned char, 32> bits{};
  randombytes_buf(bits.data(), bits.size());
  std::array<char, sodium_base64_ENCODED_LEN(32, sodium_base64_VARIANT_URLSAFE_NO_PADDING)> text{};
  return sodium_bin2base64(text.data(), text.size(), bits.data(), bits.size(),
                           sodium_base64_VARIANT_URLSAFE_NO_PADDING);
}

bool same_secret(const std::string& a, const std::string& b) {
  return a.size() == b.size() && sodium_memcmp(a.data(), b.data(), a.size()) == 0;
}

std::string hash_password(const std::string& password) {
  if (std::count_if(password.begin(), password.end(), starts_character) < kShortestPassword) {
    throw UsageError(fmt::format("The password is too short: use {} characters or more.", kShortestPassword));
  }
  start_sodium();
  std::array<char, crypto_pwhash_STRBYTES> hash{};
  if (crypto_pwhash_str_alg(hash.data(), password.data(), password.size(), crypto_pwhash_OPSLIMIT_INTERACTIVE,
                            crypto_pwhash_MEMLIMIT_INTERACTIVE, crypto_pwhash_ALG_ARGON2ID13) != 0) {
    throw Unfinished("There is too little free memory to hash the password.");
  }
  return hash.data();
}

bool password_matches(const std::string& hash, const std::string& password) {
  start_sodium();
  return crypto_pwhash_str_verify(hash.c_str(), password.data(), password.size()) == 0;
}

}  // namespace formtally
