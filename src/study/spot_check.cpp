#include "study/spot_check.h"

#include <algorithm>
#include <random>

#include "form/catalog.h"
#include "study/database.h"
#include "study/forms.h"

namespace formtally {
namespace {

// If this many tries a sample find too few, so few are left that it is quicker to list them all.
constexpr int kTriesASample = 100;

// The form's items that may be drawn.
std::vector<std::string> unchecked_items(Study& study, const std::string& form_id) {
  const std::vector<std::string> checked = study.db().texts(
      "SELECT decisions.key FROM pages JOIN decisions ON page = pages.id WHERE form = ? AND target = "
      "'spot_check' "
      "AND undone_by = 0",
      {form_id});
  std::vector<std::string> items;
  const FormRecord form = find_form(study, form_id).value_or(FormRecord{});
  for (const auto& [id, answer] : form.items) {
    if (answer.state == ItemState::read && std::ranges::count(checked, id) == 0) items.push_back(id);
  }
  return items;
}

}  // namespace

std::vector<SpotSample> draw_spot_checks(Study& study, int count, std::uint64_t seed) {
  const Snapshot snapshot(study);
  const std::vector<std::string> forms = study.db().texts("SELECT id FROM forms WHERE excluded = ''");
  if (forms.empty() || count <= 0) return {};
  size_t most_items = 1;
  for (const Instrument& instrument : study.catalog().instruments()) {
    most_items = std::max(most_items, instrument.items.size());
  }
  std::mt19937_64 random(seed);
  std::vector<SpotSample> samples;
  // Every form offers the same number of slots, some of them empty, so a long form's answers are no rarer.
  for (long tries = long{kTriesASample} * count; tries > 0 && std::ssize(samples) < count; --tries) {
    const std::string& form = forms[random() % forms.size()];
    const size_t slot = random() % most_items;
    const std::vector<std::string> items = unchecked_items(study, form);
    if (slot >= items.size()) continue;
    const auto same = [&](const SpotSample& drawn) {
      return drawn.form_id == form && drawn.item == items[slot];
    };
    if (std::ranges::none_of(samples, same)) samples.push_back({form, items[slot]});
  }
  if (std::ssize(samples) == count) return samples;
  samples.clear();
  for (const std::string& form : forms) {
    for (const std::string& item : unchecked_items(study, form)) samples.push_back({form, item});
  }
  std::shuffle(samples.begin(), samples.end(), random);
  samples.resize(std::min<size_t>(samples.size(), count));
  return samples;
}

SpotTally spot_check_tally(Study& study) {
  Rows rows = study.db().query(
      "SELECT count(*), sum(value <> scope), sum(value <> scope AND scope IS (SELECT value FROM decisions "
      "later "
      "WHERE later.page = own.page AND later.target = 'item' AND later.key = own.key AND later.undone_by = 0 "
      "ORDER BY serial DESC)) FROM decisions own WHERE target = 'spot_check' AND undone_by = 0");
  rows.next();
  return {rows.integer(0), rows.integer(1), rows.integer(2)};
}

}  // namespace formtally
