#include "review/reviewer.h"

#include <fmt/core.h>
#include <pwd.h>
#include <unistd.h>

#include <array>

#include "base/error.h"
#include "base/text.h"

namespace formtally {

std::string system_user() {
  passwd entry{};
  passwd* found = nullptr;
  std::array<char, 16384> texts{};
  getpwuid_r(geteuid(), &entry, texts.data(), texts.size(), &found);
  return found ? found->pw_name : fmt::format("uid {}", geteuid());
}

std::string reviewer_name(const std::string& typed, const std::string& login) {
  constexpr size_t kLongestName = 100;
  const std::string name(trimmed(typed));
  if (name.size() > kLongestName || printable(name) != name) {
    throw UsageError("Your name must be one short line of text.");
  }
  return name.empty() || name == login ? login : fmt::format("{} (login {})", name, login);
}

}  // namespace formtally
