#include "cli/command.h"

#include <algorithm>
#include <array>

namespace formtally {
namespace {

std::vector<Command>& registry() {
  static std::vector<Command> all;
  return all;
}

// The order of a working day. Other commands follow, by name.
std::pair<long, std::string_view> help_rank(const Command& command) {
  constexpr std::array<std::string_view, 6> kFirst{"scan", "status", "review", "export", "enroll", "watch"};
  return {std::find(kFirst.begin(), kFirst.end(), command.name) - kFirst.begin(), command.name};
}

}  // namespace

std::filesystem::path Arguments::study() const { return values_.at("--study").back(); }

bool Arguments::has(const std::string& name) const { return values_.contains(name); }

std::optional<std::string> Arguments::text(const std::string& name) const {
  const std::vector<std::string> all = texts(name);
  return all.empty() ? std::nullopt : std::optional(all.back());
}

std::optional<long> Arguments::number(const std::string& name) const {
  const std::optional<std::string> digits = text(name);
  return digits ? std::optional(std::stol(*digits)) : std::nullopt;
}

std::vector<std::string> Arguments::texts(const std::string& name) const {
  return has(name) ? values_.at(name) : std::vector<std::string>{};
}

std::vector<std::filesystem::path> Arguments::paths(const std::string& name) const {
  const std::vector<std::string> all = texts(name);
  return {all.begin(), all.end()};
}

Registration::Registration(Command command) {
  command.options.push_back({.name = "--study",
                             .takes = Takes::folder,
                             .placeholder = "DIR",
                             .help = "The study's folder",
                             .fallback = "./study"});
  std::vector<Command>& all = registry();
  all.push_back(std::move(command));
  std::sort(all.begin(), all.end(), [](const auto& a, const auto& b) { return help_rank(a) < help_rank(b); });
}

const std::vector<Command>& commands() { return registry(); }

std::string_view program_version() { return FORMTALLY_VERSION; }

std::string_view program_summary() { return "turn scanned paper questionnaires into scored, checked data"; }

}  // namespace formtally
