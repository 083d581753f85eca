#pragma once

#include <map>
#include <string>
#include <vector>

#include "export/export.h"
#include "form/catalog.h"

namespace formtally {

using FormList = std::vector<const FormRecord*>;

bool lets_all_through(const FormFilter& filter);

// The forms of one export, which every format starts from.
class Dataset {
 public:
  Dataset(Study& study, const ExportRequest& request);

  Study& study() const { return study_; }
  const ExportRequest& request() const { return request_; }
  const ExportSettings& settings() const { return study_.settings().exports; }
  const Catalog& catalog() const { return catalog_; }
  bool prorate() const { return request_.prorate || settings().prorate; }
  std::string study_name() const;  // Its folder's.

  // Those that pass the filters, in stack order.
  const FormList& forms() const { return chosen_; }
  // Excluded ones too. Baselines and sequence numbers come from these, so that no filter changes them.
  const std::vector<FormRecord>& every_form() const { return every_form_; }
  // Those in use, so that the columns stay the same from one night's filtered export to the next.
  const std::vector<const Template*>& templates() const { return templates_; }
  const std::vector<const Instrument*>& instruments() const { return instruments_; }
  const Instrument& instrument_of(const FormRecord& form) const;

  std::vector<SetAside> set_aside() const;

  void warn(std::string warning) { warnings_.push_back(std::move(warning)); }
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  void check_filter() const;
  void choose_forms();
  void find_templates();

  Study& study_;
  const ExportRequest& request_;
  Snapshot snapshot_;
  const Catalog& catalog_;
  std::vector<FormRecord> every_form_;
  FormList chosen_;
  std::vector<const Template*> templates_;
  std::vector<const Instrument*> instruments_;
  std::vector<std::string> warnings_;
};

// The item's values. There are none while it is flagged, whatever the record holds.
const std::vector<std::string>& settled_values(const FormRecord& form, const std::string& item_id);

// Likewise for a write-in field.
std::optional<std::string> settled_value(const Field& field);

// "box4/S1001.pdf, page 3", or just the file.
std::string page_place(const PageRef& page);

// Where a person finds the form: the place of its first page.
std::string form_place(const FormRecord& form);

// Something on a form that awaits a person.
struct ListedFlag {
  const FormRecord* form = nullptr;
  const ItemSpec* item = nullptr;  // Null for a field's flag, or the form's own.
  std::string field;
  std::string kinds;
  std::string reason;
  std::string suggestion;
  bool safety = false;
};

// Those on the safety item first.
std::vector<ListedFlag> list_open_flags(const Dataset& data);

// The page on which the flag is to be seen.
PageRef page_of_flag(const ListedFlag& flag);

}  // namespace formtally
