#include "export/visit_order.h"

#include <algorithm>
#include <set>

#include "base/text.h"
#include "identity/roster.h"

namespace formtally {
namespace {

bool names_the_baseline(const std::string& visit) {
  const std::string key = visit_key(visit);
  return key == "baseline" || key == "bl" || key == "pre";
}

// Names give an order when, but for the baseline, they differ only in their numbers.
bool names_give_order(const FormList& forms) {
  std::set<std::string> patterns;
  for (const FormRecord* form : forms) {
    if (form->visit.empty()) return false;
    std::string pattern = visit_key(form->visit);
    std::erase_if(pattern, [](char c) { return c >= '0' && c <= '9'; });
    if (!names_the_baseline(form->visit)) patterns.insert(pattern);
  }
  return patterns.size() <= 1;
}

}  // namespace

bool visit_name_less(const std::string& first, const std::string& second) {
  if (names_the_baseline(first) != names_the_baseline(second)) return names_the_baseline(first);
  return natural_less(visit_key(first), visit_key(second));
}

bool sort_by_visit(const ExportSettings& settings, FormList& forms) {
  const auto place = [&](const FormRecord* form) { return std::ranges::find(settings.visits, form->visit); };
  const bool by_list = std::ranges::none_of(
      forms, [&](const FormRecord* form) { return place(form) == settings.visits.end(); });
  const bool by_date =
      !by_list && std::ranges::none_of(forms, [](const FormRecord* form) { return form->date.empty(); });
  const auto earlier = [&](const FormRecord* a, const FormRecord* b) {
    return by_list ? place(a) < place(b) : by_date ? a->date < b->date : visit_name_less(a->visit, b->visit);
  };
  std::ranges::stable_sort(forms, earlier);
  const bool tied = std::ranges::adjacent_find(forms, std::not_fn(earlier)) != forms.end();
  return forms.size() == 1 || (!tied && (by_list || by_date || names_give_order(forms)));
}

}  // namespace formtally
