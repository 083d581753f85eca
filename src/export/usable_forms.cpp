#include "export/usable_forms.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/text.h"

namespace formtally {
namespace {

constexpr std::array kIdentityDoubts = {flag_kind::kUnknownSubject, flag_kind::kUnknownVisit,
                                        flag_kind::kIdentityConflict, flag_kind::kRescan,
                                        flag_kind::kDuplicateVisit};

std::string identity_objection(const Dataset& data, const FormRecord& form) {
  if (const Flag* doubt = identity_doubt(form)) return fmt::format("its {} flag awaits review", doubt->kind);
  return subject_key(data, form).empty() ? "no subject id" : "";
}

}  // namespace

std::string subject_key(const Dataset& data, const FormRecord& form) {
  return form.subject.empty() && data.request().form_ids ? form.id : form.subject;
}

const Flag* identity_doubt(const FormRecord& form) {
  for (const Flag& flag : form.flags) {
    if (std::ranges::count(kIdentityDoubts, flag.kind) > 0) return &flag;
  }
  return nullptr;
}

FormList usable_forms(Dataset& data, const FormList& forms, const Objection& objection) {
  FormList usable;
  std::string named;
  size_t stand_ins = 0;
  bool subject_missing = false;
  for (const FormRecord* form : forms) {
    std::string why = identity_objection(data, *form);
    if (why.empty() && objection) why = objection(*form);
    if (why.empty()) {
      usable.push_back(form);
      stand_ins += form->subject.empty();
    } else {
      named += fmt::format("\n  {} (form {}): {}", printable(form_place(*form)), form->id, printable(why));
      subject_missing = subject_missing || subject_key(data, *form).empty();
    }
  }
  if (stand_ins > 0)
    data.warn(fmt::format("Forms with no subject id stand under their form id: {}.", stand_ins));
  if (named.empty()) return usable;
  const std::string count = fmt::format("{} of {} forms", forms.size() - usable.size(), forms.size());
  const std::string& format = data.request().format;
  if (!data.request().skip_unusable) {
    throw UsageError(fmt::format(
        "{} cannot take {}, so nothing was written:{}\n{}Mend that, or add --skip-unusable to export the "
        "rest.",
        format, count, named,
        subject_missing
            ? "Ids come from `formtally scan --name-pattern`, labels, covers or `formtally review`. "
            : ""));
  }
  data.warn(fmt::format("Left out {}, which {} cannot take:{}", count, format, named));
  return usable;
}

FormList coded_forms(Dataset& data, const std::function<bool(const Instrument&)>& has_codes) {
  FormList coded;
  std::map<std::string, size_t> left_out;
  for (const FormRecord* form : data.forms()) {
    if (has_codes(data.instrument_of(*form))) {
      coded.push_back(form);
    } else {
      ++left_out[form->instrument_id];
    }
  }
  for (const auto& [instrument, count] : left_out) {
    data.warn(fmt::format("Left out the forms of {}, which has no {} codes: {} in all.", instrument,
                          data.request().format, count));
  }
  return coded;
}

FormList in_order_of_arrival(const Dataset& data) {
  FormList forms;
  forms.reserve(data.every_form().size());
  for (const FormRecord& form : data.every_form()) forms.push_back(&form);
  std::ranges::stable_sort(forms, {}, &FormRecord::first_run);
  return forms;
}

}  // namespace formtally
