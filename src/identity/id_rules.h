#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "form/settings.h"
#include "form/sighting.h"
#include "form/stored_page.h"
#include "identity/roster.h"

namespace formtally {

// What a page's file name, stickers or cover code say about whose it is.
struct PageIds {
  std::vector<Sighting> sightings;
  std::string problem;        // Why the name or a sticker gave no id, as a sentence.
  bool date_refused = false;  // The problem is with a date alone.
};

// A study's way of naming subjects: its patterns and its roster. Cheap to copy and safe across threads.
class IdRules {
 public:
  // Reads the roster. Throws UsageError for a faulty roster or pattern.
  explicit IdRules(const IdentitySettings& settings);
  IdRules(const IdentitySettings& settings, Roster roster);

  const Roster& roster() const;

  // Whether a form from this page's file needs a subject.
  bool expects_id(const StoredPage& page) const;

  // From the page's path and from what was seen on it, in the roster's spelling.
  PageIds ids_of(const StoredPage& page) const;

  bool has_id_pattern() const;
  // Whether the whole text fits the id pattern. Any text does where there is none.
  bool is_id(std::string_view text) const;

  // Changes whenever the settings or the roster do.
  const std::string& fingerprint() const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace formtally
