#pragma once

#include <gmock/gmock.h>

#include "base/error.h"
#include "base/files.h"
#include "study/decisions.h"
#include "study/forms.h"
#include "study/verify.h"
#include "synthetic/synthetic.h"

namespace formtally {

using synthetic::page;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::SizeIs;
using testing::ThrowsMessage;

// These two make a complete form with a total of 7 and no alert.
constexpr std::string_view kFront = "100011-0-";
constexpr std::string_view kBack = "1101100";

// A new study with the synthetic layout. Unless a test damages it on purpose, it must verify at the end.
class StudyTest : public testing::Test {
 protected:
  StudyTest();
  void TearDown() override;

  static ReadPage other_page(PageKind kind, const std::string& key);

  // Files the pages under this name and regroups. The file's bytes are the pages' keys, unless given.
  FiledFile scan(const std::string& name, const std::vector<ReadPage>& pages,
                 const std::optional<std::string>& bytes = {});
  // A two-page form in a new hand.
  FormRecord scan_form(const std::string& name, std::string_view front = kFront,
                       std::string_view back = kBack);
  void reread(const std::string& page_id, const ReadPage& reading);
  void configure(const std::string& toml);

  FormRecord form(const std::string& id) { return find_form(study, id).value(); }
  AuditEntry set_item(const std::string& form_id, const std::string& item, std::vector<std::string> values);
  // Each form as "a.tif:1 a.tif:2", then each page set aside as "b.tif:1 blank".
  std::vector<std::string> accounting();
  static std::vector<std::string> kinds(const std::vector<Flag>& flags);

  TempFolder scratch;
  std::filesystem::path folder = scratch.path() / "study";
  Study study = Study::open_or_create(folder);
  const Signature by{"manager1", "checked against the paper"};
  bool damaged = false;

 private:
  unsigned next_pen_ = 1000;
};

}  // namespace formtally
