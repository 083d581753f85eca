#pragma once

#include <functional>
#include <mutex>
#include <optional>

#include "review/throttle.h"

namespace formtally {

// An account's password hash, or nothing if there is no such account.
using FindPassword = std::function<std::optional<std::string>(const std::string& name)>;

struct Credentials {
  std::string name;
  std::string password;
  std::string peer;
};

// Who is signed in. It is kept in memory, so stopping the server signs everyone out. Safe across threads.
class SignIns {
 public:
  static constexpr std::chrono::minutes kIdleLimit{30};
  static constexpr int kTriesPerName = 5;
  static constexpr int kTriesPerPeer = 20;  // A whole site may come from one address.

  SignIns(FindPassword find_password, std::chrono::minutes lifetime)
      : find_password_(std::move(find_password)), lifetime_(lifetime) {}

  // The new sign-in's token. Throws Refusal: 401 for wrong credentials, 429 while throttled.
  std::string open(const Credentials& credentials, Moment now);

  // The account behind a token, until it expires, the account goes or its password changes.
  std::optional<std::string> account(const std::string& token, Moment now);

  // Restarts the idle time.
  void touch(const std::string& token, Moment now);
  void close(const std::string& token);

 private:
  struct SignIn {
    std::string name;
    std::string password_hash;
    Moment ends;
    Moment used;

    bool expired(Moment now) const { return now - used > kIdleLimit || now > ends; }
  };

  std::string check(const Credentials& credentials, Moment now);

  FindPassword find_password_;
  std::chrono::minutes lifetime_;

  // One attempt at a time: each takes 64 MB, and parallel guesses must not outrun the throttles.
  std::mutex attempt_mutex_;
  Throttle names_{kTriesPerName};
  Throttle peers_{kTriesPerPeer};

  std::mutex mutex_;
  std::map<std::string, SignIn> by_token_hash_;  // Hashed, so that a look-up's time tells nothing.
};

}  // namespace formtally
