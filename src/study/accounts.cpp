#include "study/accounts.h"

#include <fmt/core.h>

#include "study/ledger.h"

namespace formtally {
namespace {

void record_account_change(Database& db, std::string_view name, std::string_view change,
                           std::string_view who) {
  append_entry(db, {.action = "account", .key = std::string(name), .new_value = std::string(change)},
               {std::string(who)});
}

[[noreturn]] void refuse_unknown_account(std::string_view name) {
  throw UsageError(
      fmt::format("There is no account {}. `formtally account list` names those there are.", name));
}

}  // namespace

std::vector<Account> list_accounts(Study& study) {
  std::vector<Account> accounts;
  for (Rows rows = study.db().query("SELECT name, password_hash FROM accounts ORDER BY name"); rows.next();) {
    accounts.push_back({rows.text(0), rows.text(1)});
  }
  return accounts;
}

std::optional<Account> find_account(Study& study, std::string_view name) {
  Rows rows = study.db().query("SELECT name, password_hash FROM accounts WHERE name = ?", {name});
  if (!rows.next()) return std::nullopt;
  return Account{rows.text(0), rows.text(1)};
}

void add_account(Study& study, const Account& account, std::string_view who) {
  Transaction transaction(study.db(), Durability::at_once);
  if (study.db().run("INSERT OR IGNORE INTO accounts VALUES (?, ?)", {account.name, account.password_hash}) ==
      0) {
    throw UsageError(fmt::format("There is an account {} already. Choose another name.", account.name));
  }
  record_account_change(study.db(), account.name, "added", who);
  transaction.commit();
}

void set_password(Study& study, const Account& account, std::string_view who) {
  Transaction transaction(study.db(), Durability::at_once);
  if (study.db().run("UPDATE accounts SET password_hash = ? WHERE name = ?",
                     {account.password_hash, account.name}) == 0) {
    refuse_unknown_account(account.name);
  }
  record_account_change(study.db(), account.name, "password changed", who);
  transaction.commit();
}

void remove_account(Study& study, std::string_view name, std::string_view who) {
  Transaction transaction(study.db(), Durability::at_once);
  if (study.db().run("DELETE FROM accounts WHERE name = ?", {name}) == 0) refuse_unknown_account(name);
  record_account_change(study.db(), name, "removed", who);
  transaction.commit();
}

}  // namespace formtally
