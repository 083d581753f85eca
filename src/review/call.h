#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "form/decision.h"
#include "form/form_record.h"
#include "review/http.h"
#include "review/workspace.h"

namespace formtally {

using Json = nlohmann::json;

// One admitted request, with all that a route needs to answer it.
struct Call {
  Workspace& workspace;
  Study& study;
  const Request& request;
  Json body;
  std::string who;

  // A text of the body that must be there, or that may be absent.
  std::string text(const std::string& key) const;
  std::string text_or_empty(const std::string& key) const;

  // Who is asking, with the body's "reason" and "seen".
  Signature signature() const;

  // Throws Refusal if there is no such form.
  FormRecord form(const std::string& id) const;
};

Reply json_reply(const Json& value, int status = 200);

enum class Verb { get, post, upload };

struct Route {
  Verb verb;
  std::string path;
  Reply (*answer)(Call&);
};

// Each is in the file of its name.
std::vector<Route> queue_routes();
std::vector<Route> form_routes();
std::vector<Route> page_routes();
std::vector<Route> layout_routes();
std::vector<Route> form_file_routes();
std::vector<Route> overview_routes();
std::vector<Route> picture_routes();

}  // namespace formtally
