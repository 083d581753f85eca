#pragma once

#include <functional>

#include "review/call.h"
#include "review/gate.h"
#include "review/sign_ins.h"

namespace formtally {

// Answers every request: the gate, then who is asking, then the page's files or a route.
class Site {
 public:
  Site(const Study& study, Gate gate, int port);

  // Never throws. Safe across threads.
  Reply respond(Request& request, const std::function<void(size_t)>& read_body);

 private:
  Reply dispatch(Request& request, const std::function<void(size_t)>& read_body);
  Reply page_file(const Request& request) const;
  Reply sign_in(Call& call);
  Reply sign_out(const Request& request);
  bool needs_sign_in(Study& study) const;
  std::string signed_in_account(const Request& request);

  Gate gate_;
  std::string sign_in_cookie_;
  std::string system_user_;
  std::vector<Route> routes_;
  Workspace workspace_;
  SignIns sign_ins_;
};

}  // namespace formtally
