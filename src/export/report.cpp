#include "export/report.h"

#include <algorithm>

#include "base/error.h"
#include "base/text.h"
#include "base/time.h"
#include "export/html.h"
#include "export/report_scores.h"
#include "export/report_style.h"
#include "study/alerts.h"
#include "study/runs.h"

namespace formtally {
namespace {

// Each crop decodes a page, and nobody reads thousands of rows. What is left off is counted; alerts never
// are.
constexpr size_t kMostReportCrops = 60;
constexpr size_t kMostReportRows = 500;

// "2026-03-05 02:10 UTC".
std::string short_time(const std::string& iso) {
  return iso.substr(0, 10) + ' ' + iso.substr(11, 5) + " UTC";
}

std::string in_words(std::string kind) {
  std::ranges::replace(kind, '_', ' ');
  return kind;
}

std::string whose_form(const std::string& subject, const std::string& visit) {
  return (subject.empty() ? "No subject id" : subject) + (visit.empty() ? "" : ", " + visit);
}

Markup filter_note(const FormFilter& filter) {
  std::vector<std::string> parts;
  std::vector<std::string> statuses;
  statuses.reserve(filter.statuses.size());
  for (const FormStatus status : filter.statuses) statuses.emplace_back(status_name(status));
  if (!statuses.empty()) parts.push_back("with the status " + listed(statuses, "or"));
  if (!filter.instrument_id.empty()) parts.push_back("of " + filter.instrument_id);
  if (!filter.template_id.empty()) parts.push_back("of " + filter.template_id);
  if (!filter.date_from.empty()) parts.push_back("dated from " + filter.date_from);
  if (!filter.date_to.empty()) parts.push_back("dated up to " + filter.date_to);
  if (filter.since_run > 0)
    parts.push_back(fmt::format("added or changed since run {} began", filter.since_run));
  return parts.empty() ? Markup{}
                       : html("<p><b>Only forms {}.</b> Safety alerts are those of the whole study.</p>",
                              listed(parts));
}

Markup report_heading(const Dataset& data) {
  const std::vector<Run> runs = list_runs(data.study());
  Markup latest = html("Nothing has been scanned yet.");
  if (!runs.empty() && runs.back().finished.empty()) {
    latest = html("<b>Run {}, begun {}, has not finished.</b>", runs.back().number,
                  short_time(runs.back().started));
  } else if (!runs.empty()) {
    latest = html("The latest scans came in run {}, which ended {}.", runs.back().number,
                  short_time(runs.back().finished));
  }
  return html(R"(<h1>Study report: {}</h1><p class="soft">Made {}. {}</p>{})", data.study_name(),
              short_time(utc_now()), latest, filter_note(data.request().filter));
}

Markup report_tiles(const Dataset& data, size_t alerts, size_t flags, size_t set_aside) {
  const auto with = [&](FormStatus status) {
    return std::ranges::count(data.forms(), status, &FormRecord::status);
  };
  const auto tile = [](const char* section, size_t count, const char* label, bool alarm = false) {
    return html(R"(<a href="#{}" class="{}"><b>{}</b>{}</a>)", section, alarm ? "alarm" : "", count, label);
  };
  return html(R"(<nav class="tiles">{}{}{}{}{}{}</nav>)", tile("alerts", alerts, "Safety alerts", alerts > 0),
              tile("scores", with(FormStatus::complete), "Forms complete"),
              tile("subjects", with(FormStatus::incomplete), "Forms incomplete"),
              tile("flags", with(FormStatus::review), "Forms in review"), tile("flags", flags, "Open flags"),
              tile("pages", set_aside, "Pages set aside"));
}

Markup alerts_section(const std::vector<Alert>& alerts) {
  Markup rows;
  for (const Alert& alert : alerts) {
    rows +=
        html(R"(<tr><td><span class="tag {}">{}</span><td class="whose"><b>{}</b><td>{}<td class="long">{})",
             alert.urgent ? "urgent" : "alert", alert.urgent ? "URGENT" : "Alert",
             whose_form(alert.subject, alert.visit), alert.reason, page_place(alert.page));
  }
  return html(
      R"(<h2 id="alerts">Safety alerts</h2>{})",
      alerts.empty()
          ? html("<p>No alert is open.</p>")
          : html("<p>Each stays open until someone acknowledges it in <code>formtally review</code>.</p>"
                 "<table><thead><tr><th>Level<th>Subject<th>Why<th>Scan<tbody>{}</table>",
                 rows));
}

Markup rows_left_off(size_t count, size_t shown) {
  if (count <= shown) return {};
  return html(
      "<p><b>{} more are not listed.</b> <code>formtally export --format xlsx</code> has them all.</p>",
      count - shown);
}

// Takes one page from `next`, and with it those that follow it in its file for the same reason.
Markup set_aside_row(const std::vector<SetAside>& pages, size_t& next) {
  const SetAside& first = pages[next++];
  int last = first.page.page;
  for (; next < pages.size(); ++next, ++last) {
    const SetAside& other = pages[next];
    if (other.page.file != first.page.file || other.page.page != last + 1 || other.reason != first.reason ||
        other.detail != first.detail)
      break;
  }
  return html(R"(<tr><td class="long">{}<td>{}<td class="long">{})",
              last == first.page.page
                  ? page_place(first.page)
                  : fmt::format("{}, pages {}–{}", first.page.file, first.page.page, last),
              first.reason, first.detail);
}

Markup set_aside_list(const std::vector<SetAside>& set_aside) {
  std::vector<SetAside> pages;
  // What may be a lost form comes first.
  for (const char* reason : {"unreadable", "unrecognised", "duplicate"}) {
    std::ranges::copy_if(set_aside, std::back_inserter(pages),
                         [&](const SetAside& aside) { return aside.reason == reason; });
  }
  if (pages.empty()) return {};
  Markup rows;
  size_t shown = 0;
  for (size_t row = 0; row < kMostReportRows && shown < pages.size(); ++row)
    rows += set_aside_row(pages, shown);
  return html("<h3>Pages to look at</h3><table><thead><tr><th>Scan<th>Reason<th>Detail<tbody>{}</table>{}",
              rows, rows_left_off(pages.size(), shown));
}

Markup pages_section(const Dataset& data, const std::vector<SetAside>& set_aside) {
  const int since_run = data.request().filter.since_run;
  const auto pages_of = [](const auto& forms) {
    size_t pages = 0;
    for (const FormRecord* form : forms) pages += form->pages.size();
    return pages;
  };
  FormList period;
  for (const FormRecord& form : data.every_form()) {
    if (form.excluded.empty() && form.last_run >= since_run) period.push_back(&form);
  }
  Markup rows;
  size_t sum = 0;
  const auto add = [&](const std::string& where, size_t count) {
    if (count > 0) rows += html(R"(<tr><td>{}<td class="number">{})", where, count);
    sum += count;
  };
  add("In " + count_of(data.forms().size(), "form"), pages_of(data.forms()));
  add("In forms that the filters leave out",
      pages_of(period) - std::min(pages_of(period), pages_of(data.forms())));
  std::map<std::string, size_t> reasons;
  for (const SetAside& aside : set_aside)
    ++reasons[aside.reason + (aside.page.page == 0 ? " (whole files)" : "")];
  for (const auto& [reason, count] : reasons) add("Set aside: " + reason, count);
  return html(
      R"(<h2 id="pages">Page accounting</h2><table class="account"><tbody>{}<tfoot><tr><td>All pages<td class="number">{}</table>{})",
      rows, sum, set_aside_list(set_aside));
}

std::string flag_title(const ListedFlag& flag) {
  if (flag.item == nullptr) return flag.field.empty() ? "Whole form" : "Field: " + in_words(flag.field);
  const bool labelled = !flag.item->label.empty() && flag.item->label != flag.item->id;
  return "Item " + flag.item->id + (labelled ? ": " + flag.item->label : "");
}

std::string crop_of_flag(Dataset& data, const ListedFlag& flag) {
  try {
    return data.request().crop(*flag.form, flag.item->id);
  } catch (const Unfinished&) {
    throw;
  } catch (const std::exception& error) {
    // One damaged original must not cost the morning's alerts.
    data.warn(fmt::format("No picture of {}: {}", printable(page_place(page_of_flag(flag))), error.what()));
    return {};
  }
}

Markup flag_card(const ListedFlag& flag, const std::string& picture) {
  return html(R"(<div class="flag{}"><p><b>{}</b> {}</p><p>{}{}</p><img alt="The scan of {}" src="{}">)"
              R"(<p><small>{} · {}</small></p></div>)",
              flag.safety ? " safety" : "", flag_title(flag),
              flag.safety ? html(R"(<span class="tag alert">Safety item</span>)") : Markup{}, flag.reason,
              flag.suggestion.empty() ? Markup{} : html(" Suggested: <b>{}</b>.", flag.suggestion),
              flag_title(flag), picture_address(picture), whose_form(flag.form->subject, flag.form->visit),
              page_place(page_of_flag(flag)));
}

// Takes one flag from `next`, and with it those that only repeat it, as for the items of a lost page.
Markup flag_row(const std::vector<const ListedFlag*>& flags, size_t& next) {
  const ListedFlag& flag = *flags[next++];
  std::vector<std::string> items;
  if (flag.item != nullptr && !flag.safety) items.push_back(flag.item->id);
  for (; !items.empty() && next < flags.size(); ++next) {
    const ListedFlag& other = *flags[next];
    if (other.form != flag.form || other.item == nullptr || other.reason != flag.reason ||
        other.suggestion != flag.suggestion)
      break;
    items.push_back(other.item->id);
  }
  return html(R"(<tr><td class="whose">{}<td>{} {}<td>{}{}<td class="long">{})",
              whose_form(flag.form->subject, flag.form->visit),
              items.size() > 1 ? "Items " + listed(items) : flag_title(flag),
              flag.safety ? html(R"(<span class="tag alert">Safety item</span>)") : Markup{}, flag.reason,
              flag.suggestion.empty() ? Markup{} : html(" Suggested: <b>{}</b>.", flag.suggestion),
              page_place(page_of_flag(flag)));
}

Markup flags_section(Dataset& data, const std::vector<ListedFlag>& flags) {
  Markup section = html(R"(<h2 id="flags">Open flags</h2>)");
  if (flags.empty()) return section += html("<p>Nothing awaits review.</p>");
  Markup cards;
  size_t crops = 0;
  std::vector<const ListedFlag*> plain;
  for (const ListedFlag& flag : flags) {
    const bool wanted = data.request().crop && flag.item != nullptr && crops < kMostReportCrops;
    const std::string picture = wanted ? crop_of_flag(data, flag) : "";
    if (picture.empty()) {
      plain.push_back(&flag);
    } else {
      cards += flag_card(flag, picture);
      ++crops;
    }
  }
  section += html(
      R"(<p>Settle these in <code>formtally review</code>. A suggestion is not a value.{}</p><div class="flags">{}</div>)",
      crops == kMostReportCrops ? html(" The first {} are pictured.", crops) : Markup{}, cards);
  if (plain.empty()) return section;
  Markup rows;
  size_t shown = 0;
  for (size_t row = 0; row < kMostReportRows && shown < plain.size(); ++row) rows += flag_row(plain, shown);
  return section += html("<table><thead><tr><th>Subject<th>Where<th>Why<th>Scan<tbody>{}</table>{}", rows,
                         rows_left_off(plain.size(), shown));
}

}  // namespace

std::string write_report(Dataset& data) {
  const std::vector<Alert> alerts = open_alerts(data.study());
  const std::vector<ListedFlag> flags = list_open_flags(data);
  const std::vector<SetAside> set_aside = data.set_aside();
  Markup page = html(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Study report: {}</title><style>{}</style></head><body>
)",
                     data.study_name(), Markup{std::string(kReportStyle)});
  page += report_heading(data);
  page += report_tiles(data, alerts.size(), flags.size(), set_aside.size());
  page += alerts_section(alerts);
  page += pages_section(data, set_aside);
  page += flags_section(data, flags);
  page += spread_section(data);
  page += subjects_section(data);
  page += html(
      "<footer>Made by formtally. This report holds health data. It does not replace checking the safety "
      "item "
      "while the participant is present.</footer></body></html>\n");
  return page.text;
}

}  // namespace formtally
