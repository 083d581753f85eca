#include "export/report_scores.h"

#include <algorithm>

#include "base/text.h"
#include "export/usable_forms.h"
#include "export/visit_order.h"

namespace formtally {
namespace {

// The charts' own units.
constexpr double kSpreadWidth = 900;
constexpr double kSpreadFloor = 170;
constexpr double kTallestBar = 110;
constexpr double kNarrowestLabelledBar = 24;
constexpr double kCourseWidth = 96;
constexpr double kCourseHeight = 36;
constexpr double kCourseMargin = 4;

Markup spread_bands(const Instrument& instrument, const std::vector<int>& totals, double step) {
  Markup bands;
  bool shaded = true;
  for (const SeverityBand& band : instrument.bands) {
    const double left = band.from * step;
    const double width = (band.to - band.from + 1) * step;
    const size_t count =
        std::ranges::count_if(totals, [&](int total) { return band.from <= total && total <= band.to; });
    if (shaded)
      bands +=
          html(R"(<rect class="band" x="{:.1f}" width="{:.1f}" height="{}"/>)", left, width, kSpreadFloor);
    shaded = !shaded;
    bands += html(
        R"(<text class="name" x="{0:.1f}" y="17">{1}</text><text x="{0:.1f}" y="33">{2} ({3:.0f}%)</text>)",
        left + width / 2, band.name, count, 100.0 * count / totals.size());
  }
  return bands;
}

Markup spread_chart(const Instrument& instrument, const std::vector<int>& totals) {
  const int highest = highest_total(instrument);
  const double step = kSpreadWidth / (highest + 1);
  const bool roomy = step >= kNarrowestLabelledBar;
  std::map<int, size_t> counts;
  size_t most = 0;
  for (const int total : totals) most = std::max(most, ++counts[total]);
  const int commonest = std::ranges::max_element(counts, {}, &std::pair<const int, size_t>::second)->first;
  Markup chart = spread_bands(instrument, totals, step);
  for (const auto& [total, count] : counts) {
    const double height = std::max(1.5, kTallestBar * count / most);
    chart += html(
        R"(<rect class="bar" x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}"><title>Total {}: {}</title></rect>)",
        (total + 0.1) * step, kSpreadFloor - height, 0.8 * step, height, total, count_of(count, "form"));
    if (roomy || most < 10 || total == commonest)
      chart += html(R"(<text x="{:.1f}" y="{:.1f}">{}</text>)", (total + 0.5) * step,
                    kSpreadFloor - height - 4, count);
  }
  const int tick = roomy ? 1 : 5 * (highest / 100 + 1);
  for (int total = 0; total <= highest; total += tick) {
    chart += html(R"(<text x="{:.1f}" y="{}">{}</text>)", (total + 0.5) * step, kSpreadFloor + 16, total);
  }
  return html(
      R"(<svg class="spread" viewBox="0 0 {0} {1}" role="img" aria-label="Forms at each {2} total">{3})"
      R"(<line x2="{0}" y1="{4}" y2="{4}"/></svg>)",
      kSpreadWidth, kSpreadFloor + 22, instrument.name, chart, kSpreadFloor);
}

Markup instrument_spread(const Dataset& data, const Instrument& instrument) {
  std::vector<int> totals;
  size_t without = 0;
  for (const FormRecord* form : data.forms()) {
    if (form->instrument_id != instrument.id) continue;
    if (form->score.total.value) totals.push_back(*form->score.total.value);
    without += !form->score.total.value;
  }
  if (instrument.domains.empty() || totals.size() + without == 0) return {};
  if (totals.empty())
    return html("<h3>{}</h3><p>{}, none with a total.</p>", instrument.name, count_of(without, "form"));
  std::ranges::sort(totals);
  const double median = (totals[(totals.size() - 1) / 2] + totals[totals.size() / 2]) / 2.0;
  return html(
      R"(<figure><h3>{}</h3><p class="soft">{} with a total: median {:g}, from {} to {}.{}</p>{}</figure>)",
      instrument.name, count_of(totals.size(), "form"), median, totals.front(), totals.back(),
      without == 0 ? Markup{} : html(" Not shown: {} with no total.", without),
      spread_chart(instrument, totals));
}

Markup course_chart(const Instrument& instrument, const FormList& course) {
  if (course.size() < 2) return {};
  const double highest = std::max(1, highest_total(instrument));
  const auto height_of = [&](int total) {
    return kCourseHeight - kCourseMargin - total / highest * (kCourseHeight - 2 * kCourseMargin);
  };
  Markup points;
  Markup marks;
  for (size_t i = 0; i < course.size(); ++i) {
    if (!course[i]->score.total.value) continue;
    const double x =
        kCourseMargin + i * (kCourseWidth - 2 * kCourseMargin) / std::max<size_t>(1, course.size() - 1);
    const double y = height_of(*course[i]->score.total.value);
    points += html("{:.0f},{:.0f} ", x, y);
    marks += html(R"(<circle cx="{:.0f}" cy="{:.0f}" r="2"/>)", x, y);
  }
  if (instrument.remission_at_most) {
    marks += html(R"(<line x2="{0}" y1="{1:.0f}" y2="{1:.0f}"/>)", kCourseWidth,
                  height_of(*instrument.remission_at_most));
  }
  return html(R"(<svg class="course" aria-hidden="true"><polyline points="{}"/>{}</svg>)", points, marks);
}

Markup visit_total(const FormRecord& form) {
  const Tally& total = form.score.total;
  const Markup shown = total.value                         ? html("<b>{}</b>", *total.value)
                       : form.not_performed                ? html("<i>not done</i>")
                       : form.status == FormStatus::review ? html("<i>in review</i>")
                                                           : html("<i>incomplete</i>");
  const std::string& name = !form.visit.empty() ? form.visit : form.date;
  return html(R"(<span class="visit"><small>{}</small>{}</span>)", name.empty() ? "no visit" : name, shown);
}

Markup remission_tag(const Instrument& instrument, const Score& latest) {
  const auto reached = [](const std::optional<int>& total, const std::optional<int>& bound) {
    return total && bound && *total <= *bound;
  };
  if (reached(latest.total.value, instrument.remission_at_most))
    return html(R"(<span class="tag">Remission</span>)");
  if (instrument.derived && latest.derived &&
      reached(latest.derived->total.value, instrument.derived->remission_at_most)) {
    return html(R"(<span class="tag">Remission, by derived {}</span>)", instrument.derived->name);
  }
  return {};
}

// The latest form against the baseline. No other visit stands in when either lacks a total.
Markup course_outcome(const Dataset& data, const Instrument& instrument, const FormList& course) {
  const FormRecord& first = *course.front();
  const FormRecord& latest = *course.back();
  const std::vector<std::string>& visits = data.settings().visits;
  const bool from_baseline = visits.empty() || first.visit == visits.front();
  if (course.size() == 1 && from_baseline) return html("<td><td>");
  Markup change;
  Markup tags;
  if (from_baseline && first.score.total.value && latest.score.total.value) {
    const int before = *first.score.total.value;
    const int after = *latest.score.total.value;
    change = before == after ? html("0") : html("{}{}", after < before ? "−" : "+", std::abs(after - before));
    if (is_response(instrument, before, after).value_or(false))
      tags = html(R"(<span class="tag">Response</span> )");
  }
  return html(R"(<td class="number">{}<td>{}{})", change, tags, remission_tag(instrument, latest.score));
}

std::string outcome_rules(const Dataset& data, const Instrument& instrument) {
  const std::vector<std::string>& visits = data.settings().visits;
  std::string rules =
      fmt::format("The latest form against {}.", visits.empty() ? "the first" : "visit " + visits.front());
  if (instrument.response_fall_percent)
    rules += fmt::format(" Response: a fall of {}% or more.", *instrument.response_fall_percent);
  if (instrument.remission_at_most) {
    rules += fmt::format(" Remission: {} or less (dotted line).", *instrument.remission_at_most);
  } else if (instrument.derived && instrument.derived->remission_at_most) {
    rules += fmt::format(" Remission: a derived {} of {} or less.", instrument.derived->name,
                         *instrument.derived->remission_at_most);
  }
  return rules;
}

// The subjects are those of the chosen forms, each with all of their visits.
Markup instrument_subjects(const Dataset& data, const Instrument& instrument) {
  const auto belongs = [&](const FormRecord& form) {
    return form.instrument_id == instrument.id && form.excluded.empty() && !form.subject.empty() &&
           identity_doubt(form) == nullptr;
  };
  std::map<std::string, FormList, decltype(&natural_less)> courses(natural_less);
  for (const FormRecord* form : data.forms()) {
    if (belongs(*form)) courses.try_emplace(form->subject);
  }
  if (courses.empty() || instrument.domains.empty()) return {};
  for (const FormRecord& form : data.every_form()) {
    const auto course = belongs(form) ? courses.find(form.subject) : courses.end();
    if (course != courses.end()) course->second.push_back(&form);
  }
  Markup rows;
  for (auto& [subject, course] : courses) {
    const bool in_order = sort_by_visit(data.settings(), course);
    Markup totals;
    for (const FormRecord* form : course) totals += visit_total(*form);
    rows += html("<tr><td><b>{}</b><td>{}", subject, totals);
    rows +=
        in_order
            ? html("<td>{}{}\n", course_chart(instrument, course), course_outcome(data, instrument, course))
            : html(R"(<td colspan="3"><small>Order unknown: list the visits in export.visits</small>)");
  }
  return html(
      R"(<h3>{}</h3><p class="soft">{}</p><table class="subjects"><thead><tr><th>Subject<th>Totals<th>Course)"
      R"(<th class="number">Change<th>Outcome<tbody>{}</table>)",
      instrument.name, outcome_rules(data, instrument), rows);
}

}  // namespace

Markup spread_section(const Dataset& data) {
  Markup body;
  for (const Instrument* instrument : data.instruments()) body += instrument_spread(data, *instrument);
  return html(R"(<h2 id="scores">Spread of scores</h2>{})",
              body.text.empty() ? html("<p>No form has a score.</p>") : body);
}

Markup subjects_section(const Dataset& data) {
  Markup body;
  for (const Instrument* instrument : data.instruments()) body += instrument_subjects(data, *instrument);
  const size_t unowned = std::ranges::count_if(data.forms(), [](const FormRecord* form) {
    return form->subject.empty() || identity_doubt(*form) != nullptr;
  });
  if (unowned > 0) {
    body += html(
        R"(<p class="soft">Not shown: {} with no subject id, or with an open flag on whose form it is.</p>)",
        count_of(unowned, "form"));
  }
  return html(R"(<h2 id="subjects">Subjects over visits</h2>{})",
              body.text.empty() ? html("<p>No subject has a score.</p>") : body);
}

}  // namespace formtally
