#include "form/catalog.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.h"
#include "base/files.h"
#include "form/form_file.h"
#include "form/json_reader.h"

namespace formtally {
namespace {

std::vector<std::filesystem::path> json_files_in(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> files;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    const bool hidden = entry.path().filename().string().starts_with('.');
    if (!hidden && entry.path().extension() == ".json") files.push_back(entry.path());
  }
  if (error && error != std::errc::no_such_file_or_directory && error != std::errc::not_a_directory) {
    throw UsageError(fmt::format("{}: cannot be listed: {}", folder.string(), error.message()));
  }
  std::sort(files.begin(), files.end());
  return files;
}

template <typename Entry>
const Entry* entry_with_id(const std::vector<Entry>& entries, std::string_view id) {
  const auto found =
      std::find_if(entries.begin(), entries.end(), [&](const Entry& entry) { return entry.id == id; });
  return found == entries.end() ? nullptr : &*found;
}

}  // namespace

Catalog Catalog::load(const std::filesystem::path& study_folder) {
  Catalog catalog;
  const std::filesystem::path built_in = data_folder() / "templates";
  catalog.add_folder(built_in);
  if (catalog.templates_.empty()) {
    throw UsageError(fmt::format("{}: holds no templates; install formtally again", built_in.string()));
  }
  if (!study_folder.empty()) catalog.add_folder(study_folder / "templates");
  return catalog;
}

void Catalog::add_folder(const std::filesystem::path& folder) {
  for (const auto& file : json_files_in(folder)) {
    throw UsageError(
        fmt::format("{}: move it into the folder instruments, variants or forms beside it", file.string()));
  }
  for (const auto& file : json_files_in(folder / "instruments")) add(load_instrument(file), file);
  for (const auto& file : json_files_in(folder / "variants"))
    add(read_template(JsonValue::load(file), instruments_), file);
  for (const auto& file : json_files_in(folder / "forms"))
    add(read_form_file(JsonValue::load(file), instruments_), file);
}

void Catalog::add(Instrument instrument, const std::filesystem::path& file) {
  if (find_instrument(instrument.id)) {
    throw UsageError(fmt::format("{}: id: there is already an instrument \"{}\"; choose another",
                                 file.string(), instrument.id));
  }
  instruments_.push_back(std::move(instrument));
}

void Catalog::add(Template form, const std::filesystem::path& file) {
  if (find_template(form.id)) {
    throw UsageError(
        fmt::format("{}: id: there is already a template \"{}\"; choose another", file.string(), form.id));
  }
  templates_.push_back(std::move(form));
}

void Catalog::add(FormFile form, const std::filesystem::path& file) {
  if (find_template(form.form.id) || (form.instrument && find_instrument(form.instrument->id))) {
    throw UsageError(fmt::format("{}: name: there is already a template or instrument \"{}\"; choose another",
                                 file.string(), form.form.id));
  }
  if (form.instrument) instruments_.push_back(std::move(*form.instrument));
  templates_.push_back(std::move(form.form));
}

const Instrument* Catalog::find_instrument(std::string_view instrument_id) const {
  return entry_with_id(instruments_, instrument_id);
}

const Template* Catalog::find_template(std::string_view template_id) const {
  return entry_with_id(templates_, template_id);
}

const Template& Catalog::template_of(std::string_view template_id) const {
  if (const Template* found = find_template(template_id)) return *found;
  std::vector<std::string> known;
  known.reserve(templates_.size());
  for (const Template& form : templates_) known.push_back(form.id);
  throw UsageError(
      fmt::format("there is no template \"{}\"; there are {}", template_id, fmt::join(known, ", ")));
}

const Instrument& Catalog::instrument_of(std::string_view template_id) const {
  return *find_instrument(template_of(template_id).instrument);
}

std::filesystem::path form_file_path(const std::filesystem::path& study_folder, std::string_view name) {
  return study_folder / "templates" / "forms" / fmt::format("{}.json", name);
}

}  // namespace formtally
