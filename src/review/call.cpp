#include "review/call.h"

#include <fmt/core.h>

#include "base/text.h"
#include "study/forms.h"

namespace formtally {

std::string Call::text_or_empty(const std::string& key) const {
  const auto found = body.find(key);
  if (found == body.end() || found->is_null()) return "";
  if (!found->is_string()) throw Refusal(400, fmt::format("\"{}\" must be text.", key));
  return *found;
}

std::string Call::text(const std::string& key) const {
  std::string value = text_or_empty(key);
  if (value.empty()) throw Refusal(400, fmt::format("\"{}\" is missing.", key));
  return value;
}

Signature Call::signature() const {
  Signature by{who, std::string(trimmed(text_or_empty("reason")))};
  if (body.contains("seen")) by.seen = body.at("seen").get<std::int64_t>();
  return by;
}

FormRecord Call::form(const std::string& id) const {
  auto found = find_form(study, id);
  if (!found) throw Refusal(404, "There is no such form. Its pages may have been moved to another.");
  return std::move(*found);
}

Reply json_reply(const Json& value, int status) {
  return {.status = status, .body = value.dump(-1, ' ', false, Json::error_handler_t::replace)};
}

}  // namespace formtally
