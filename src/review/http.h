#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace formtally {

// A request as the routes see it, free of the server library.
struct Request {
  std::string method = "GET";
  std::string path;
  std::map<std::string, std::string> query;
  std::map<std::string, std::string> headers;  // By lower-case name; repeats are joined with commas.
  std::string peer;                            // The client's address.
  std::string body;

  // Each is empty when absent.
  std::string parameter(const std::string& name) const;
  std::string header(const std::string& name) const;
  std::string cookie(const std::string& name) const;

  // A whole-number parameter from 0 up. Throws Refusal if it is anything else.
  int number(const std::string& name, int absent = 0) const;
};

struct Reply {
  int status = 200;
  std::string type = "application/json";
  std::string body = "{}";
  std::vector<std::pair<std::string, std::string>> headers;
};

// Ends a request with an HTTP status and a message for the person at the browser.
struct Refusal : std::runtime_error {
  Refusal(int http_status, const std::string& message) : std::runtime_error(message), status(http_status) {}
  int status;
};

}  // namespace formtally
