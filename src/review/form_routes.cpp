#include <fmt/core.h>

#include "base/text.h"
#include "form/catalog.h"
#include "review/views.h"
#include "study/audit.h"
#include "study/forms.h"

namespace formtally {
namespace {

constexpr int kFormsAPage = 50;

FormFilter form_filter_of(const Request& request) {
  FormFilter filter{.template_id = request.parameter("template"),
                    .text = std::string(trimmed(request.parameter("text"))),
                    .offset = request.number("offset"),
                    .limit = kFormsAPage};
  const std::string show = request.parameter("show");
  if (const auto status = parse_status(show)) {
    filter.statuses = {*status};
  } else if (show == "alert") {
    filter.open_alert = true;
    filter.excluded = Excluded::with;
  } else if (show == "excluded") {
    filter.excluded = Excluded::only;
  } else if (!show.empty()) {
    throw Refusal(400, "\"show\" must be review, incomplete, complete, alert or excluded.");
  }
  return filter;
}

Reply get_forms(Call& call) {
  const Snapshot snapshot(call.study);
  const FormFilter filter = form_filter_of(call.request);
  Json forms = Json::array();
  for (const FormRecord& form : list_forms(call.study, filter)) {
    forms.push_back(brief_view(form, call.study.catalog().instrument_of(form.template_id)));
  }
  return json_reply({{"forms", forms}, {"count", count_forms(call.study, filter)}, {"limit", kFormsAPage}});
}

Json item_rows(const FormRecord& form, const Instrument& instrument) {
  Json rows = Json::array();
  for (const ItemSpec& spec : instrument.items) {
    const auto found = form.items.find(spec.id);
    const Answer answer = found == form.items.end() ? Answer() : found->second;
    rows.push_back({{"id", spec.id},
                    {"label", spec.label},
                    {"presence", presence_name(presence(instrument, form.items, spec.id))},
                    {"reviewed", answer.state == ItemState::reviewed},
                    {"values", answer.values},
                    {"flags", view_of(answer.flags)}});
  }
  return rows;
}

Json field_rows(const FormRecord& form, const Template& printed) {
  Json rows = Json::array();
  for (const FieldSpec& spec : printed.fields) {
    const Field* found = form.find_field(spec.name);
    if (!found && !form.by_hand) continue;
    const Field field = found ? *found : Field();
    rows.push_back({{"name", spec.name},
                    {"label", spec.label},
                    {"checkbox", spec.kind == FieldKind::checkbox},
                    {"value", field.value ? Json(*field.value) : Json()},
                    {"filled", field.filled},
                    {"reviewed", field.reviewed},
                    {"flagged", field.flag.has_value()}});
  }
  return rows;
}

Reply get_form(Call& call) {
  const Snapshot snapshot(call.study);
  const FormRecord form = call.form(call.request.parameter("id"));
  const Instrument& instrument = call.study.catalog().instrument_of(form.template_id);
  const auto layouts = call.workspace.layouts(call.study);
  Json view = brief_view(form, instrument);
  view["items"] = item_rows(form, instrument);
  view["fields"] = field_rows(form, call.study.catalog().template_of(form.template_id));
  view["scores"] = score_rows(form, instrument);
  view["flags"] = view_of(form.flags);
  if (form.score.derived && instrument.derived) {
    view["derived"] = {{"name", instrument.derived->name}, {"total", view_of(form.score.derived->total)}};
  }
  for (const char* list : {"pages", "alerts", "history"}) view[list] = Json::array();
  for (const FormPage& page : form.pages)
    view["pages"].push_back(page_view(page, layout_page_of(*layouts, page)));
  for (const Alert& alert : form.alerts) view["alerts"].push_back(view_of(alert));
  for (const AuditEntry& entry : form_history(call.study, form.id)) view["history"].push_back(view_of(entry));
  return json_reply(view);
}

Reply get_templates(Call& call) {
  const Catalog& catalog = call.study.catalog();
  Json templates = Json::array();
  for (const Template& form : catalog.templates())
    templates.push_back({{"id", form.id}, {"name", form.name}});
  Json instruments = Json::array();
  for (const Instrument& instrument : catalog.instruments()) {
    if (!instrument.domains.empty())
      instruments.push_back({{"id", instrument.id}, {"name", instrument.name}});
  }
  return json_reply({{"templates", templates}, {"instruments", instruments}});
}

}  // namespace

std::vector<Route> form_routes() {
  return {{Verb::get, "/api/forms", get_forms},
          {Verb::get, "/api/form", get_form},
          {Verb::get, "/api/templates", get_templates}};
}

}  // namespace formtally
