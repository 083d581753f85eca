#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "form/form_file.h"
#include "form/instrument.h"
#include "form/template.h"

namespace formtally {

// Every instrument and template that a study can use.
class Catalog {
 public:
  // The built-in ones, and those in the study's `templates` folder, which need not exist. Throws UsageError.
  static Catalog load(const std::filesystem::path& study_folder = {});

  // Adds the .json files in the `instruments`, `variants` and `forms` folders of `folder`.
  void add_folder(const std::filesystem::path& folder);

  // Adds a form file that was read from `file`, unless its name is taken.
  void add(FormFile form, const std::filesystem::path& file);

  const std::vector<Instrument>& instruments() const { return instruments_; }
  const std::vector<Template>& templates() const { return templates_; }

  const Instrument* find_instrument(std::string_view instrument_id) const;
  const Template* find_template(std::string_view template_id) const;

  // These throw a UsageError that lists the known templates.
  const Template& template_of(std::string_view template_id) const;
  const Instrument& instrument_of(std::string_view template_id) const;

 private:
  void add(Instrument instrument, const std::filesystem::path& file);
  void add(Template form, const std::filesystem::path& file);

  std::vector<Instrument> instruments_;
  std::vector<Template> templates_;
};

// Where a study keeps the form file of this name, so that its catalog finds it.
std::filesystem::path form_file_path(const std::filesystem::path& study_folder, std::string_view name);

}  // namespace formtally
