#pragma once

#include <string>

namespace formtally {

// 256 random bits, safe in a URL and a cookie.
std::string new_secret();

// Takes the same time wherever the two differ.
bool same_secret(const std::string& a, const std::string& b);

// A salted Argon2id hash in the PHC string format. Throws UsageError for a password that is too short.
std::string hash_password(const std::string& password);

bool password_matches(const std::string& hash, const std::string& password);

}  // namespace formtally
