#include <fmt/core.h>

#include "batch/regroup.h"
#include "form/catalog.h"
#include "identity/id_rules.h"
#include "review/cards.h"
#include "review/views.h"
#include "study/alerts.h"
#include "study/audit.h"
#include "study/decisions.h"
#include "study/forms.h"

#include "study/overview.h"
#include "study/queue.h"

namespace formtally {
namespace {

constexpr int kCardsAhead = 4;  // The one shown, and three whose crops load meanwhile.
constexpr int kMostCards = 50;
constexpr int kAlertsAPage = 10;

Target target_named(const std::string& name) {
  const auto target = parse_target(name);
  if (!target) throw Refusal(400, fmt::format("There is no target \"{}\".", name));
  return *target;
}

Reply get_queue(Call& call) {
  const Snapshot snapshot(call.study);
  const QueueFilter filter{.after = call.request.parameter("after"),
                           .kind = call.request.parameter("kind"),
                           .form_id = call.request.parameter("form"),
                           .limit = std::min(call.request.number("limit", kCardsAhead), kMostCards)};
  Json cards = Json::array();
  for (const OpenFlag& open : open_flags(call.study, filter)) {
    cards.push_back(make_card(call, call.form(open.form_id), open.target, open.key));
    cards.back()["cursor"] = open.cursor;
  }
  return json_reply({{"cards", cards}});
}

Reply get_card(Call& call) {
  const Request& request = call.request;
  return json_reply(make_card(call, call.form(request.parameter("form")),
                              target_named(request.parameter("target")), request.parameter("key")));
}

Reply post_decision(Call& call) {
  const Decision decision{.target = target_named(call.text("target")),
                          .key = call.text_or_empty("key"),
                          .values = call.body.value("values", std::vector<std::string>()),
                          .cannot_tell = call.body.value("cannot_tell", false)};
  const Signature by = call.signature();
  if (!by.seen) throw Refusal(400, "\"seen\" is missing: give the revision of the form that was looked at.");
  const std::string id = call.text("form");
  const AuditEntry entry = decide(call.study, id, decision, by);
  const FormRecord form = call.form(id);
  return json_reply({{"entry", view_of(entry)},
                     {"form", brief_view(form, call.study.catalog().instrument_of(form.template_id))}});
}

// A slip of the finger would file a form under someone else, so a typed id is checked as a read one is.
Reply get_subject(Call& call) {
  const IdRules rules(call.study.settings().identity);
  const std::string typed = call.request.parameter("typed");
  if (const auto rows = rules.roster().rows_of(typed); !rows.empty()) {
    return json_reply({{"subject", rows.front()->subject}, {"doubt", ""}});
  }
  std::string doubt;
  if (!rules.is_id(typed)) doubt = typed + " does not fit the study's id pattern.";
  if (!rules.roster().rows().empty()) doubt = typed + " is not on the roster.";
  return json_reply({{"subject", typed}, {"doubt", doubt}});
}

Reply post_undo(Call& call) {
  const std::int64_t layouts_before = layouts_version(call.study);
  const AuditEntry entry = undo(call.study, call.body.at("entry").get<std::int64_t>(), call.signature());
  regroup(call.study);
  if (layouts_version(call.study) != layouts_before) call.workspace.rereading.request();
  return json_reply({{"entry", view_of(entry)}});
}

Reply get_alerts(Call& call) {
  const Snapshot snapshot(call.study);

  Json shown = Json::array();
  for (const Alert& alert : open_alerts(call.study, kAlertsAPage, call.request.number("offset"))) {
    Json view = view_of(alert);
    const auto form = find_form(call.study, alert.form_id);
    view["pictures"] = form ? make_blind_card(call, *form, alert.item)["pictures"] : Json::array();
    view["date"] = form ? form->date : "";
    shown.push_back(std::move(view));
  }
  return json_reply({{"alerts", shown},
                     {"count", overview(call.study).open_alerts},
                     {"limit", kAlertsAPage},
                     {"revision", audit_length(call.study)}});
}

Reply post_acknowledgement(Call& call) {
  return json_reply(
      {{"entry", view_of(acknowledge_alert(call.study, call.text("alert"), call.signature()))}});
}

}  // namespace

std::vector<Route> queue_routes() {
  return {{Verb::get, "/api/queue", get_queue},
          {Verb::get, "/api/card", get_card},
          {Verb::post, "/api/decide", post_decision},
          {Verb::post, "/api/undo", post_undo},
          {Verb::get, "/api/subject", get_subject},
          {Verb::get, "/api/alerts", get_alerts},
          {Verb::post, "/api/acknowledge", post_acknowledgement}};
}

}  // namespace formtally
