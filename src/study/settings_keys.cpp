#include "study/settings_keys.h"

namespace formtally {

std::vector<SettingKey> setting_keys(Settings& settings) {
  auto& [group_access, scan, limits, identity, fields, alerts, exports, review] = settings;
  return {
      {"group_access", &group_access,
       "Let the study folder's group read and write the study, as its owner can."},

      {"scan.jobs", &scan.jobs, "Pages read at once; 0 for one a core.", "", 0, 1024},
      {"scan.settle_seconds", &scan.settle_seconds, "A file is read once it has not changed for this long."},
      {"scan.wait_seconds", &scan.wait_seconds, "The longest that `scan` waits for files to settle."},
      {"scan.poll_seconds", &scan.poll_seconds, "How often `watch` looks at its folder.", "", 0.01},

      {"limits.seconds_per_page", &limits.seconds_per_page,
       "A page that takes longer to decode is unreadable.", "", 0.01},

      {"identity.name_pattern", &identity.name_pattern,
       "Where {subject}, {visit} and {date} stand in a file's path, without its extension.",
       R"("{subject}_{visit}")"},
      {"identity.id_pattern", &identity.id_pattern,
       "A regular expression for subject ids, by which printed labels are found.", "'S[0-9]{4}'"},
      {"identity.roster", &identity.roster, "A CSV file of the study's subjects and visits.",
       R"("roster.csv")"},
      {"identity.roster_encoding", &identity.roster_encoding,
       "Its encoding, if that is neither Unicode nor Windows-1252.", R"("windows-1250")"},
      {"identity.date_order",
       &identity.date_order,
       R"(How a date such as 03/04/2024 is meant: "dmy" or "mdy".)",
       R"("dmy")",
       0,
       0,
       {"dmy", "mdy"}},
      {"identity.required", &identity.required,
       "Flag a form with no subject, even without a pattern or a roster."},
      {"identity.one_form_a_visit", &identity.one_form_a_visit,
       "Flag two forms of one instrument for the same subject and visit."},

      {"fields.key", &fields.key, "Write-in fields that a person must key when they are filled in by hand.",
       R"(["date_completed", "initials"])"},
      {"fields.check_staff_total", &fields.check_staff_total,
       "Flag a form whose handwritten scores differ from the computed ones."},

      {"alerts.alert_at", &alerts.alert_at, "The answer to the safety item from which an alert is raised.",
       "", 0, 9},
      {"alerts.urgent_at", &alerts.urgent_at, "The answer from which the alert is urgent.", "", 0, 9},
      {"alerts.when_unclear", &alerts.when_unclear, "Also alert when that item is flagged or unanswered."},
      {"alerts.command", &alerts.command,
       "A program and its arguments, run for each new alert with the alert as JSON on standard input.",
       R"(["/usr/local/bin/page-clinician", "--study", "trial-7"])"},
      {"alerts.command_seconds", &alerts.command_seconds, "After this long the command counts as failed.", "",
       0.01},

      {"export.prorate", &exports.prorate,
       "Add a column with a prorated total for forms with unanswered items."},
      {"export.record_id", &exports.record_id, "The name of the REDCap project's record id field."},
      {"export.events", &exports.events, "REDCap's event name for each visit, in a longitudinal project.",
       R"({ week0 = "baseline_arm_1", week4 = "week_4_arm_1" })"},
      {"export.repeating", &exports.repeating, "The form is a repeating instrument in REDCap."},
      {"export.study_id", &exports.study_id, "STUDYID in SDTM.", R"("TRIAL7")"},
      {"export.visits", &exports.visits, "The visits in order. The first is the baseline.",
       R"(["week0", "week4", "week8"])"},
      {"export.responses", &exports.responses,
       "A CSV file of your licensed response texts, for SDTM's QSORRES.", R"("responses.csv")"},

      {"review.address", &review.address, "Where `review` listens. Any but loopback needs accounts and TLS."},
      {"review.port", &review.port, "Its port; 0 for any free one.", "", 0, 65535},
      {"review.certificate", &review.certificate, "Its TLS certificate chain, as PEM.", R"("tls/chain.pem")"},
      {"review.private_key", &review.private_key, "That certificate's private key, as PEM.",
       R"("tls/key.pem")"},
      {"review.session_minutes", &review.session_minutes, "How long a sign-in lasts.", "", 1},
  };
}

}  // namespace formtally
