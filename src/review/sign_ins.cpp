#include "review/sign_ins.h"

#include <fmt/core.h>

#include "base/hash.h"
#include "review/http.h"
#include "review/secrets.h"

namespace formtally {

std::string SignIns::check(const Credentials& credentials, Moment now) {
  const std::scoped_lock lock(attempt_mutex_);
  const std::string name_key = content_hash(credentials.name);
  const auto wait = std::max(names_.wait(name_key, now), peers_.wait(credentials.peer, now));
  if (wait.count() > 0) {
    throw Refusal(429, fmt::format("Too many failed sign-ins. Try again in {} seconds.", wait.count()));
  }
  // An unknown name costs as much time as a wrong password, so neither gives the other away.
  static const std::string decoy = hash_password(new_secret());
  const auto hash = find_password_(credentials.name);
  if (!password_matches(hash.value_or(decoy), credentials.password) || !hash) {
    names_.fail(name_key, now);
    peers_.fail(credentials.peer, now);
    throw Refusal(401, "The name or the password is wrong.");
  }
  names_.forgive(name_key);
  return *hash;
}

std::string SignIns::open(const Credentials& credentials, Moment now) {
  const std::string hash = check(credentials, now);
  std::string token = new_secret();
  const std::scoped_lock lock(mutex_);
  std::erase_if(by_token_hash_, [&](const auto& entry) { return entry.second.expired(now); });
  by_token_hash_[content_hash(token)] = {credentials.name, hash, now + lifetime_, now};
  return token;
}

std::optional<std::string> SignIns::account(const std::string& token, Moment now) {
  const std::scoped_lock lock(mutex_);
  const auto found = by_token_hash_.find(content_hash(token));
  if (found == by_token_hash_.end()) return std::nullopt;
  const SignIn& sign_in = found->second;
  if (!sign_in.expired(now) && find_password_(sign_in.name) == sign_in.password_hash) return sign_in.name;
  by_token_hash_.erase(found);
  return std::nullopt;
}

void SignIns::touch(const std::string& token, Moment now) {
  const std::scoped_lock lock(mutex_);
  const auto found = by_token_hash_.find(content_hash(token));
  if (found != by_token_hash_.end() && !found->second.expired(now)) found->second.used = now;
}

void SignIns::close(const std::string& token) {
  const std::scoped_lock lock(mutex_);
  by_token_hash_.erase(content_hash(token));
}

}  // namespace formtally
