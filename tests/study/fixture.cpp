#include "fixture.h"

#include <fmt/core.h>

#include "study/pages.h"

namespace formtally {

StudyTest::StudyTest() { synthetic::add_layout(study); }

void StudyTest::TearDown() {
  if (damaged) return;
  EXPECT_THAT(verify_study(folder).damage, IsEmpty());
}

ReadPage StudyTest::other_page(PageKind kind, const std::string& key) {
  return {.key = key, .reading = {.kind = kind, .detail = "a cause"}, .layouts_version = 1};
}

FiledFile StudyTest::scan(const std::string& name, const std::vector<ReadPage>& pages,
                          const std::optional<std::string>& bytes) {
  std::string keys;
  for (const ReadPage& each : pages) keys += each.key + "\n";
  const Original original = synthetic::original(study, bytes.value_or(keys));
  Filing filing(study);
  int number = 0;
  if (pages.empty()) filing.add_page(original, other_page(PageKind::unreadable, ""));
  for (ReadPage each : has_content(study, original) ? std::vector<ReadPage>{} : pages) {
    each.number = ++number;
    filing.add_page(original, each);
  }
  filing.add_file(synthetic::arrival(name), original);
  FiledFile filed = filing.commit().at(0);
  synthetic::regroup(study);
  return filed;
}

FormRecord StudyTest::scan_form(const std::string& name, std::string_view front, std::string_view back) {
  ++next_pen_;
  scan(name, {page(front, next_pen_), page(back, next_pen_)});
  return form_of_page(study, pages_of_path(study, synthetic::arrival(name).path).at(0).ref.id).value();
}

void StudyTest::reread(const std::string& page_id, const ReadPage& reading) {
  Filing filing(study);
  filing.replace_page(page_id, reading);
  filing.commit();
  synthetic::regroup(study);
}

void StudyTest::configure(const std::string& toml) {
  study.write("study.toml", toml);
  study = Study::open(folder);
}

AuditEntry StudyTest::set_item(const std::string& form_id, const std::string& item,
                               std::vector<std::string> values) {
  return decide(study, form_id, {Target::item, item, std::move(values)}, by);
}

std::vector<std::string> StudyTest::accounting() {
  std::vector<std::string> lines;
  for (const FormRecord& record : list_forms(study)) {
    std::string line;
    for (const FormPage& each : record.pages) line += fmt::format(" {}:{}", each.ref.file, each.ref.page);
    lines.push_back(line.substr(1));
  }
  for (const SetAside& aside : list_set_aside(study)) {
    lines.push_back(fmt::format("{}:{} {}", aside.page.file, aside.page.page, aside.reason));
  }
  return lines;
}

std::vector<std::string> StudyTest::kinds(const std::vector<Flag>& flags) {
  std::vector<std::string> names;
  names.reserve(flags.size());
  for (const Flag& flag : flags) names.push_back(flag.kind);
  return names;
}

}  // namespace formtally
