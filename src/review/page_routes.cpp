#include <fmt/core.h>

#include "base/text.h"
#include "batch/regroup.h"
#include "batch/upload.h"
#include "review/views.h"
#include "study/arrange.h"
#include "study/audit.h"
#include "study/forms.h"
#include "study/pages.h"

namespace formtally {
namespace {

constexpr int kSetAsideAPage = 50;

std::string form_holding(Study& study, const std::string& page_id) {
  const auto form = form_of_page(study, page_id);
  return form ? form->id : "";
}

// A page with what became of it.
Json fate_view(Study& study, const PageRef& ref) {
  Json view = view_of(ref);
  const auto stored = find_page(study, ref.id);
  view["form"] = form_holding(study, ref.id);
  view["recognised"] = stored && stored->reading.kind == PageKind::form;
  view["readable"] = stored && stored->reading.kind != PageKind::unreadable;
  view["detail"] = stored ? valid_utf8(stored->reading.detail) : "";
  if (stored && stored->same_as) view["same_as"] = view_of(*stored->same_as);
  return view;
}

Reply get_set_aside(Call& call) {
  const Snapshot snapshot(call.study);
  const SetAsideFilter filter{.reason = call.request.parameter("reason"),
                              .offset = call.request.number("offset"),
                              .limit = kSetAsideAPage,
                              .with_excluded_forms = !call.request.query.contains("loose")};
  Json pages = Json::array();
  for (const SetAside& aside : list_set_aside(call.study, filter)) {
    Json view = fate_view(call.study, aside.page);
    view["reason"] = aside.reason;
    view["detail"] = valid_utf8(aside.detail);
    pages.push_back(std::move(view));
  }
  return json_reply({{"pages", pages}, {"limit", kSetAsideAPage}, {"revision", audit_length(call.study)}});
}

// The entry, and a page by which to find the form that came of it.
std::pair<AuditEntry, std::string> arrange_pages(Call& call) {
  Study& study = call.study;
  const Signature by = call.signature();
  const std::string action = call.text("action");
  if (action == "join") {
    const FormRecord form = call.form(call.text("form"));
    return {join_forms(study, form.id, call.text("other"), by), form.pages.at(0).ref.id};
  }
  if (action == "key_by_hand") {
    const auto pages = call.body.at("pages").get<std::vector<std::string>>();
    if (pages.empty()) throw Refusal(400, "Choose at least one page.");
    return {key_by_hand(study, pages, call.text("template"), by), pages.front()};
  }
  const std::string page = call.text("page");
  if (action == "split") return {split_form(study, page, by), page};
  if (action == "move") return {move_page(study, page, call.text_or_empty("form"), by), page};
  if (action == "replace") return {replace_page(study, page, call.text("with"), by), call.text("with")};
  if (action == "set_aside") return {set_page_aside(study, page, call.text("as"), by), page};
  throw Refusal(400, fmt::format("There is no action \"{}\".", action));
}

Reply post_arrangement(Call& call) {
  const auto [entry, page] = arrange_pages(call);
  regroup(call.study);
  return json_reply({{"entry", view_of(entry)}, {"form", form_holding(call.study, page)}});
}

Reply post_scan(Call& call) {
  const std::string name = std::filesystem::path(call.request.parameter("name")).filename();
  if (name.empty()) throw Refusal(400, "\"name\" is missing: give the file's name.");
  Json pages = Json::array();
  for (const PageRef& page : add_upload(call.study, name, call.request.body)) {
    pages.push_back(fate_view(call.study, page));
  }
  return json_reply({{"pages", pages}});
}

}  // namespace

std::vector<Route> page_routes() {
  return {{Verb::get, "/api/set-aside", get_set_aside},
          {Verb::post, "/api/arrange", post_arrangement},
          {Verb::upload, "/api/scan", post_scan}};
}

}  // namespace formtally
