#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace formtally {

// study.toml, a struct a table. Paths are absolute, or empty when not set.

struct ScanSettings {
  int jobs = 0;  // 0 for one a core.
  double settle_seconds = 2;
  double wait_seconds = 60;
  double poll_seconds = 5;
};

struct LimitSettings {
  double seconds_per_page = 30;
};

struct IdentitySettings {
  std::string name_pattern;
  std::string id_pattern;
  std::filesystem::path roster;
  std::string roster_encoding;  // An iconv name, for a roster that is not Unicode.
  std::string date_order;       // "dmy" or "mdy", for a roster whose dates could be either; else empty.
  bool required = false;        // Every form needs a subject, even with no pattern and no roster.
  bool one_form_a_visit = true;
};

struct FieldSettings {
  std::vector<std::string> key;  // Fields that await a person when they are filled in but were not read.
  bool check_staff_total = true;
};

struct AlertSettings {
  int alert_at = 1;
  int urgent_at = 2;
  bool when_unclear = true;  // Also when the safety item is flagged or unanswered.
  std::vector<std::string> command;
  double command_seconds = 30;
};

struct ExportSettings {
  bool prorate = false;
  std::string record_id = "record_id";
  std::map<std::string, std::string> events;  // REDCap's event name by visit.
  bool repeating = false;
  std::string study_id;
  std::vector<std::string> visits;  // In order; the first is the baseline.
  std::filesystem::path responses;
};

struct ReviewSettings {
  std::string address = "127.0.0.1";
  int port = 0;
  std::filesystem::path certificate;
  std::filesystem::path private_key;
  int session_minutes = 480;
};

struct Settings {
  bool group_access = false;  // The study folder's group may read and write the study.
  ScanSettings scan;
  LimitSettings limits;
  IdentitySettings identity;
  FieldSettings fields;
  AlertSettings alerts;
  ExportSettings exports;
  ReviewSettings review;
};

}  // namespace formtally
