#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "study/study.h"

namespace formtally {

struct Account {
  std::string name;
  std::string password_hash;
};

// By name.
std::vector<Account> list_accounts(Study& study);
std::optional<Account> find_account(Study& study, std::string_view name);

// Each change goes into the audit trail as made by `who`, without the hash.
void add_account(Study& study, const Account& account, std::string_view who);
void set_password(Study& study, const Account& account, std::string_view who);
void remove_account(Study& study, std::string_view name, std::string_view who);

}  // namespace formtally
