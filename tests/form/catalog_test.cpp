#include "form/catalog.h"

#include <gmock/gmock.h>

#include "base/error.h"
#include "base/files.h"
#include "form/json_reader.h"

namespace formtally {
namespace {

using testing::HasSubstr;

constexpr std::string_view kOwnInstrument = R"({"id": "pain-2", "name": "Pain", "values": [0, 1],
  "items": [{"id": "1", "label": "Rest"}, {"id": "2", "label": "Walking"}]})";

constexpr std::string_view kOwnVariant = R"({"id": "pain-ward", "instrument": "pain-2", "marking": "checkbox",
  "titles": ["Ward pain check"],
  "items": [{"id": "2", "headings": ["Pain on walking"]}, {"id": 1, "headings": ["Pain at rest"]}],
  "fields": [{"name": "nurse", "kind": "text", "beside": ["Nurse"], "side": "before"}]})";

constexpr std::string_view kOwnForm = R"({"name": "ward-survey", "marking": "checkbox", "items": [
  {"id": "1", "page": 1, "options": [{"value": "0", "at": [0.1, 0.2, 0.02, 0.01]},
                                     {"value": "1", "at": [0.3, 0.2, 0.02, 0.01]}]},
  {"id": "2", "page": 2, "options": [{"value": "1", "at": [0.1, 0.4, 0.02, 0.01]},
                                     {"value": "0", "at": [0.3, 0.4, 0.02, 0.01]}]}]})";

std::string with_edit(std::string_view sound, const std::string& before, const std::string& after) {
  std::string text(sound);
  return text.replace(text.find(before), before.size(), after);
}

class StudyTemplates : public testing::Test {
 protected:
  StudyTemplates() { put("instruments/pain.json", kOwnInstrument); }

  void put(const std::string& name, std::string_view text) {
    std::filesystem::create_directories((templates_ / name).parent_path());
    write_file(templates_ / name, text);
  }

  // The error, from the file's name within the templates folder on.
  std::string refusal(const std::string& name, std::string_view text) {
    put(name, text);
    try {
      Catalog::load(study_.path());
    } catch (const UsageError& error) {
      return std::string(error.what()).substr(templates_.string().size() + 1);
    }
    return "accepted";
  }

  TempFolder study_;
  std::filesystem::path templates_ = study_.path() / "templates";
};

TEST(BuiltInTemplates, CoverTheFiveVariantsAndAGeneralOneForEachInstrument) {
  const Catalog catalog = Catalog::load();
  for (const char* id : {"qids-sr16-epi0905", "qids-sr16-plain", "qids-sr16-clinic", "qids-sr16-rush2003"}) {
    EXPECT_EQ(catalog.instrument_of(id).id, "qids-sr16");
  }
  EXPECT_EQ(catalog.template_of("ids-sr30").items.size(), 32);
  EXPECT_TRUE(catalog.template_of("qids-sr16-general").general);
  EXPECT_TRUE(catalog.template_of("ids-sr30-general").general);
  EXPECT_EQ(catalog.template_of("qids-sr16-epi0905").find_field("score_total")->kind, FieldKind::number);
  EXPECT_THROW(catalog.template_of("phq-9"), UsageError);
}

TEST_F(StudyTemplates, AStudyAddsItsOwnInstrumentAndVariant) {
  put("variants/ward.json", kOwnVariant);
  const Catalog catalog = Catalog::load(study_.path());
  const Template& ward = catalog.template_of("pain-ward");
  EXPECT_EQ(catalog.instrument_of("pain-ward").name, "Pain");
  EXPECT_EQ(ward.items[0].headings[0], "Pain at rest");
  EXPECT_EQ(ward.find_field("nurse")->side, FieldSide::before);
}

TEST_F(StudyTemplates, AFaultyVariantIsRefusedWithTheFileTheKeyAndTheCause) {
  const auto edited = [&](const std::string& before, const std::string& after) {
    return refusal("variants/ward.json", with_edit(kOwnVariant, before, after));
  };
  EXPECT_EQ(edited("checkbox", "tick"),
            R"(variants/ward.json: marking: must be one of circle, checkbox, not "tick")");
  EXPECT_EQ(edited(R"("id": 1)", R"("id": 3)"), R"(variants/ward.json: items[1].id: pain-2 has no item "3")");
  EXPECT_EQ(edited(R"("id": 1)", R"("id": 2)"),
            R"(variants/ward.json: items[1].id: item "2" is given twice)");
  EXPECT_EQ(edited(R"("kind": "text",)", ""), "variants/ward.json: fields[0].kind: is missing");
  EXPECT_EQ(edited(R"(["Nurse"])", R"("Nurse")"),
            R"(variants/ward.json: fields[0].beside: must be a list, not "Nurse")");
  EXPECT_THAT(edited("titles", "title"), HasSubstr("ward.json: title: is not a known key"));
  EXPECT_THAT(edited("pain-2", "pain-3"),
              HasSubstr(R"(ward.json: instrument: there is no instrument "pain-3")"));
  EXPECT_THAT(edited("pain-ward", "ids-sr30"), HasSubstr("ward.json: id: there is already a template"));
  EXPECT_THAT(edited("\"titles\"", "\"marking\": \"circle\", \"titles\""),
              HasSubstr("marking: is given twice"));
  EXPECT_THAT(edited("check\"],", "check\"]"),
              HasSubstr("ward.json: is not valid JSON: parse error at line 3"));
}

TEST_F(StudyTemplates, AFileOutsideTheThreeFoldersIsNotPassedOver) {
  EXPECT_THAT(refusal("ward.json", kOwnVariant), HasSubstr("ward.json: move it into"));
}

TEST_F(StudyTemplates, AFormFileBringsItsOwnInstrumentOrNamesOne) {
  put("forms/a.json", kOwnForm);
  put("forms/b.json", with_edit(kOwnForm, R"("ward-survey")", R"("scored", "instrument": "pain-2")"));
  const Catalog catalog = Catalog::load(study_.path());
  EXPECT_THAT(catalog.instrument_of("ward-survey").find("2")->values, testing::ElementsAre("1", "0"));
  EXPECT_TRUE(catalog.instrument_of("ward-survey").domains.empty());
  EXPECT_EQ(catalog.instrument_of("scored").id, "pain-2");
}

TEST_F(StudyTemplates, AFaultyFormFileIsRefused) {
  const auto edited = [&](const std::string& before, const std::string& after) {
    return refusal("forms/a.json", with_edit(kOwnForm, before, after));
  };
  EXPECT_THAT(edited("0.3, 0.2", "30, 20"), HasSubstr("a.json: items[0].options[1].at: lies off the page"));
  EXPECT_THAT(edited("0.3, 0.2", "0.1, 0.2"), HasSubstr(R"(at: is the place of option "0" of item "1")"));
  EXPECT_THAT(edited("0.2, 0.02, 0.01", "0.2"), HasSubstr("options[0].at: must be four numbers"));
  EXPECT_THAT(edited(R"("page": 2)", R"("page": 0)"), HasSubstr("items[1].page: must be from 1"));
  EXPECT_THAT(edited(R"("id": "2")", R"("id": "1")"), HasSubstr(R"(items[1].id: "1" is given twice)"));
  EXPECT_THAT(edited("ward-survey", "../survey"), HasSubstr("a.json: name: must be"));
  EXPECT_THAT(edited("ward-survey", "qids-sr16"), HasSubstr("a.json: name: there is already"));
  EXPECT_THAT(edited(R"("marking")", R"("instrument": "qids-sr16", "marking")"),
              HasSubstr("items[0].options: must have the values 0, 1, 2, 3"));
}

TEST(JsonFiles, AreReadAsEditorsAndScriptsSaveThem) {
  EXPECT_EQ(JsonValue::parse("\xEF\xBB\xBF{\"a\": 1} // A comment.", "f").at("a").integer(), 1);
  EXPECT_EQ(JsonValue::parse(std::string("\xFF\xFE\"\0\xE9\0\"\0", 8), "f").text(), "\xC3\xA9");
  EXPECT_EQ(JsonValue::parse("2.0", "f").integer(), 2);
  EXPECT_THROW(JsonValue::parse("2.5", "f").integer(), UsageError);
  EXPECT_THROW(JsonValue::parse(std::string(100000, '['), "f"), UsageError);
}

TEST(Layouts, FractionsBecomeMillimetresAndSurviveStorage) {
  const FormFile form = read_form_file(JsonValue::parse(kOwnForm, "f"), {});
  Layout layout{"abc", "ward-survey", Marking::checkbox, 3, {scaled_to(form.pages[1], 200, 300)}};
  layout.pages[0].items[0].doubt = "unsure";
  layout.pages[0].fields.push_back({"day", FieldKind::date, {1, 2, 3, 4}});
  const Layout stored = layout_from_json(layout_to_json(layout));
  EXPECT_EQ(stored.pages[0].items[0].options[1].at, (Box{60, 120, 4, 3}));
  EXPECT_EQ(stored.pages[0].items[0].doubt, "unsure");
  EXPECT_EQ(stored.pages[0].fields[0].kind, FieldKind::date);
  EXPECT_EQ(stored.marking, Marking::checkbox);
  EXPECT_EQ(stored.learned_from, 3);
}

}  // namespace
}  // namespace formtally
