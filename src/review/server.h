#pragma once

#include <memory>
#include <string>

#include "form/settings.h"

namespace formtally {

class Listener;
class Site;
class Study;

// The review page of one study, listening from the moment that it is made.
//
// Without a certificate it takes a loopback address only, and every request needs this launch's secret.
// With one it is a team's server, on any address, and accounts take the secret's place.
class ReviewServer {
 public:
  // Throws UsageError for settings that are unsafe or cannot be used.
  ReviewServer(Study& study, const ReviewSettings& settings);
  ~ReviewServer();

  // With the secret, if there is one.
  const std::string& url() const { return url_; }

  // Serves until `stop` is called from another thread.
  void run();
  void stop();

 private:
  std::unique_ptr<Listener> listener_;
  std::unique_ptr<Site> site_;
  std::string url_;
};

}  // namespace formtally
