#include "study/regrouping.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "form/catalog.h"
#include "study/codec.h"
#include "study/page_rows.h"
#include "study/refresh.h"

namespace formtally {

void set_grouping_basis(Study& study, std::string_view basis) {
  Database& db = study.db();
  const std::string digest = hash_of_parts({std::string(basis)});
  if (db.meta("grouping_basis") == digest) return;
  Transaction transaction(db);
  db.set_meta("grouping_basis", digest);
  db.run("UPDATE stacks SET stale = 1");
  transaction.commit();
}

std::vector<std::int64_t> stale_stacks(Study& study) {
  std::vector<std::int64_t> ids;
  // A person is waiting for those made by hand.
  for (Rows rows = study.db().query("SELECT id FROM stacks WHERE stale ORDER BY template = '', id");
       rows.next();) {
    ids.push_back(rows.number(0));
  }
  return ids;
}

struct Regrouping::State {
  State(Study& open, std::int64_t id) : study(open), db(open.db()), transaction(db), stack_id(id) {}

  // Whether a page is this stack's to group, as SQL on p (pages) and f (files) with the stack as ?1.
  std::string_view owned() const { return stack.by_hand ? "p.placed = ?1" : "f.stack = ?1 AND p.placed = 0"; }

  void load();
  std::string made_from(std::vector<std::string> page_ids, std::string_view context) const;
  void store(MachineForm form, const std::string& source);
  MachineForm form_to_key() const;
  void set_aside_the_rest();

  Study& study;
  Database& db;
  Transaction transaction;
  std::int64_t stack_id;
  std::string basis;
  std::string hand_template;
  Stack stack;
  std::vector<FormPage> hand_pages;  // All that a person put in the form, read or not.
  std::unordered_set<std::string> standing_forms;
  std::unordered_set<std::string> left_over;
};

void Regrouping::State::load() {
  basis = db.meta("grouping_basis");
  hand_template = db.text("SELECT template FROM stacks WHERE id = ?", {stack_id}).value_or("");
  stack.by_hand = !hand_template.empty();
  const std::string_view which = stack.by_hand ? "p.placed = ? AND p.placed > 0 ORDER BY p.placed_at"
                                               : "f.stack = ? ORDER BY p.position";
  if (!stack.by_hand)
    stack.pages.reserve(db.number("SELECT sum(max(pages, 1)) FROM files WHERE stack = ?", {stack_id}));
  for (Rows rows = db.query(fmt::format("{} WHERE {}", kSelectPages, which), {stack_id}); rows.next();) {
    StoredPage page = stored_page(rows);
    if (stack.by_hand) {
      hand_pages.push_back({page.ref});
      page.elsewhere = false;
      if (page.reading.kind != PageKind::form && page.reading.kind != PageKind::cover) continue;
    }
    stack.pages.push_back(std::move(page));
  }
  const auto is_read = [](const StoredPage& page) { return page.reading.kind == PageKind::form; };
  if (stack.by_hand && std::ranges::none_of(stack.pages, is_read)) stack.pages.clear();
}

std::string Regrouping::State::made_from(std::vector<std::string> page_ids, std::string_view context) const {
  page_ids.insert(page_ids.end(), {basis, std::string(context)});
  return hash_of_parts(page_ids).substr(0, 32);
}

void Regrouping::State::store(MachineForm form, const std::string& source) {
  for (const FormPage& page : hand_pages) {
    const auto same = [&](const FormPage& other) { return other.ref.id == page.ref.id; };
    if (std::ranges::none_of(form.pages, same)) form.pages.push_back(page);
  }
  const std::string id = "F" + leading_page(form.pages).ref.id.substr(1);
  // Its former pages are let go first, since it may have fewer now.
  db.run("UPDATE pages SET form = NULL, aside = 'pending' WHERE form = ?", {id});
  for (FormPage& page : form.pages) {
    put_aside(db, page.ref.id, "pending", "");
    left_over.erase(page.ref.id);
    const auto contents = db.text(
        fmt::format(
            "SELECT contents FROM pages p JOIN files f ON f.id = p.file JOIN readings ON page = serial "
            "WHERE p.id = ?2 AND {}",
            owned()),
        {stack_id, page.ref.id});
    if (!contents) throw std::logic_error("a form has a page from outside its stack");
    decode_contents(*contents, page);
  }
  for (const FormPage& page : form.pages) {
    db.run("UPDATE pages SET form = ?, aside = NULL, changed = 0 WHERE id = ?", {id, page.ref.id});
  }
  db.run(
      "INSERT INTO forms (id, stack, position, made_from, template, first_run) "
      "SELECT ?1, ?2, (SELECT position FROM pages WHERE id = ?3), ?4, ?5, min(run) FROM pages WHERE form = "
      "?1 "
      "ON CONFLICT DO UPDATE SET stack = ?2, position = excluded.position, made_from = ?4, template = ?5, "
      "first_run = excluded.first_run",
      {id, stack_id, leading_page(form.pages).ref.id, source, form.template_id});
  db.run(
      "INSERT INTO form_contents (form, machine) SELECT serial, ?2 FROM forms WHERE id = ?1 "
      "ON CONFLICT DO UPDATE SET machine = ?2",
      {id, Blob{encode_machine_form(form)}});
  standing_forms.insert(id);
  refresh_form(study, id);
}

MachineForm Regrouping::State::form_to_key() const {
  MachineForm form{.template_id = hand_template};
  for (const ItemSpec& item : study.catalog().instrument_of(hand_template).items) {
    raise_flag(form.items[item.id],
               {"not_keyed", "The page could not be read, so this item is keyed by hand."});
  }
  const IdentitySettings& ids = study.settings().identity;
  if (ids.required || !ids.name_pattern.empty() || !ids.id_pattern.empty() || !ids.roster.empty() ||
      db.any("SELECT 1 FROM files WHERE name_pattern <> ''")) {
    form.flags.push_back(
        {std::string(flag_kind::kMissingSubject), "A form keyed by hand needs its subject too."});
  }
  return form;
}

void Regrouping::State::set_aside_the_rest() {
  // Those that are aside and unchanged need nothing, unless they were so for their place in the stack.
  const std::string sql = fmt::format(
      "SELECT p.id FROM pages p JOIN files f ON f.id = p.file WHERE {} AND aside IS NOT NULL AND "
      "(changed OR (aside <> kind AND duplicate_of IS NULL) OR aside IN ('pending', 'cover'))",
      owned());
  for (const std::string& id : db.texts(sql, {stack_id})) {
    if (left_over.contains(id)) continue;
    const PageReading reading =
        decode_reading(db.text("SELECT outline FROM pages WHERE id = ?", {id}).value_or(""));
    const auto first =
        db.text("SELECT duplicate_of FROM files WHERE id = (SELECT file FROM pages WHERE id = ?)", {id});
    if (first && reading.kind != PageKind::unreadable) {
      put_aside(db, id, "duplicate", fmt::format("The file has the same content as {}.", *first));
    } else if (reading.kind != PageKind::form) {
      put_aside(db, id, page_kind_name(reading.kind), reading.detail);
    } else {
      throw std::logic_error("a page was neither put in a form nor set aside");
    }
    db.run("UPDATE pages SET changed = 0 WHERE id = ?", {id});
    refresh_around_page(study, id);
  }
}

Regrouping::Regrouping(Study& study, std::int64_t stack_id)
    : state_(std::make_unique<State>(study, stack_id)) {
  state_->load();
}

Regrouping::~Regrouping() = default;

const Stack& Regrouping::stack() const { return state_->stack; }

PageReading Regrouping::reading(const StoredPage& page) { return reading_of(state_->db, page.ref.id); }

bool Regrouping::keep(const std::vector<std::string>& page_ids, std::string_view context) {
  if (state_->stack.by_hand || page_ids.empty()) return false;
  const auto id = state_->db.text(
      "SELECT id FROM forms WHERE id = (SELECT form FROM pages WHERE id = ?) AND made_from = ? "
      "AND NOT EXISTS (SELECT 1 FROM pages WHERE form = forms.id AND changed)",
      {page_ids.front(), state_->made_from(page_ids, context)});
  if (id) state_->standing_forms.insert(*id);
  return id.has_value();
}

void Regrouping::put(MachineForm form, std::string_view context) {
  std::vector<std::string> page_ids;
  page_ids.reserve(form.pages.size());
  for (const FormPage& page : form.pages) page_ids.push_back(page.ref.id);
  state_->store(std::move(form), state_->made_from(page_ids, context));
}

void Regrouping::set_aside(const std::string& page_id, std::string_view reason, std::string_view detail) {
  if (state_->stack.by_hand) return;  // Where a person put a page, it stays.
  state_->left_over.insert(page_id);
  put_aside(state_->db, page_id, reason, detail);
  if (state_->db.run("UPDATE pages SET changed = 0 WHERE id = ?", {page_id}) > 0) {
    refresh_around_page(state_->study, page_id);
  }
}

void Regrouping::commit() {
  State& state = *state_;
  if (!state.hand_pages.empty() && state.standing_forms.empty()) state.store(state.form_to_key(), "");
  for (const std::string& id : state.db.texts("SELECT id FROM forms WHERE stack = ?", {state.stack_id})) {
    if (!state.standing_forms.contains(id)) drop_form(state.db, id);
  }
  state.set_aside_the_rest();
  refresh_vacated_visits(state.study);
  state.db.run("UPDATE stacks SET stale = 0 WHERE id = ?", {state.stack_id});
  state.transaction.commit();
}

}  // namespace formtally
