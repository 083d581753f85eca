#include "review/gate.h"

#include <gmock/gmock.h>

#include "base/error.h"
#include "review/assets.h"
#include "review/reviewer.h"

namespace formtally {
namespace {

using HeaderMap = std::map<std::string, std::string>;

const Gate kGate{.secret = "s3cret", .secret_cookie = "key-80", .is_own_host = is_loopback};

// 200 for a request that is let in. `changed` is laid over the headers of one that is.
int admission(HeaderMap changed, const std::string& path = "/api/queue") {
  changed.insert({{"host", "127.0.0.1:80"}, {"cookie", "other=1; key-80=s3cret"}});
  try {
    kGate.admit({.path = path, .headers = changed});
    return 200;
  } catch (const Refusal& refusal) {
    return refusal.status;
  }
}

int body_verdict(HeaderMap headers, bool upload = false) {
  headers.emplace("content-type", upload ? "application/octet-stream" : "application/json");
  try {
    Gate::body_length({.method = "POST", .headers = headers}, upload);
    return 200;
  } catch (const Refusal& refusal) {
    return refusal.status;
  }
}

TEST(Gate, TakesTheSecretInACookieAHeaderOrTheAddress) {
  EXPECT_EQ(admission({}), 200);
  EXPECT_EQ(admission({{"cookie", ""}, {"authorization", "Bearer s3cret"}}), 200);
  EXPECT_NO_THROW(kGate.admit({.query = {{"key", "s3cret"}}, .headers = {{"host", "localhost"}}}));
}

TEST(Gate, RefusesAnythingButTheWholeSecret) {
  for (const char* cookie :
       {"", "key-80=", "key-80=s3cre", "key-80=s3crets", "key-81=s3cret", "xkey-80=s3cret"}) {
    EXPECT_EQ(admission({{"cookie", cookie}}), 401) << cookie;
  }
}

TEST(Gate, KnowsLoopbackUnderAnyPort) {
  for (const char* host : {"localhost", "localhost:9000", "127.0.0.1:9000", "[::1]:80", "[::1]"}) {
    EXPECT_EQ(admission({{"host", host}}), 200) << host;
  }
}

TEST(Gate, RefusesForeignAndMalformedHosts) {
  for (const char* host :
       {"", "other.example", "localhost.other.example", "127.0.0.1.other.example:80", "0.0.0.0",
        "localhost:80@other.example", "localhost:80, other.example", "[::1", "[::1]x", "[::]"}) {
    EXPECT_EQ(admission({{"host", host}}), 403) << host;
  }
}

TEST(Gate, TakesOnlyItsOwnOrigin) {
  EXPECT_EQ(admission({{"origin", "http://127.0.0.1:80"}}), 200);
  for (const char* origin :
       {"", "null", "http://other.example", "http://127.0.0.1:81", "https://127.0.0.1:80"}) {
    EXPECT_EQ(admission({{"origin", origin}}), 403) << origin;
  }
}

TEST(Gate, LetsOtherSitesLinkToThePageButEmbedNothing) {
  EXPECT_EQ(admission({{"sec-fetch-site", "cross-site"}, {"sec-fetch-dest", "document"}}, "/"), 200);
  EXPECT_EQ(admission({{"sec-fetch-site", "cross-site"}, {"sec-fetch-dest", "iframe"}}, "/"), 403);
  EXPECT_EQ(admission({{"sec-fetch-site", "same-site"}, {"sec-fetch-dest", "image"}}, "/picture/page"), 403);
  EXPECT_EQ(admission({{"sec-fetch-site", "same-site"}, {"sec-fetch-dest", "document"}}, "/api/export"), 403);
}

TEST(Gate, CapsBodies) {
  const auto length = [](size_t bytes) { return HeaderMap{{"content-length", std::to_string(bytes)}}; };
  EXPECT_EQ(body_verdict(length(Gate::kLargestBody)), 200);
  EXPECT_EQ(body_verdict(length(Gate::kLargestBody + 1)), 413);
  EXPECT_EQ(body_verdict(length(Gate::kLargestUpload), true), 200);
  EXPECT_EQ(body_verdict(length(Gate::kLargestUpload + 1), true), 413);
  EXPECT_EQ(body_verdict({{"content-length", std::string(30, '9')}}), 413);
}

TEST(Gate, RefusesABodyOfUnknownLengthOrAnotherType) {
  for (const char* length : {"", "-1", "2, 2", "ten"})
    EXPECT_EQ(body_verdict({{"content-length", length}}), 411);
  EXPECT_EQ(body_verdict({{"content-length", "2"}, {"transfer-encoding", "chunked"}}), 411);
  EXPECT_EQ(body_verdict({{"content-length", "2"}, {"content-encoding", "gzip"}}), 411);
  EXPECT_EQ(body_verdict({{"content-length", "2"}, {"content-type", "text/plain"}}), 415);
}

TEST(Reviewer, ATypedNameStandsBesideTheLogin) {
  EXPECT_EQ(reviewer_name("", "site4"), "site4");
  EXPECT_EQ(reviewer_name("site4", "site4"), "site4");
  EXPECT_EQ(reviewer_name(" manager1 ", "site4"), "manager1 (login site4)");
  EXPECT_THROW(reviewer_name("two\nlines", "site4"), UsageError);
}

TEST(WebAssets, NameNoOtherHost) {
  ASSERT_GT(web_assets().size(), 10U);
  for (const Asset& asset : web_assets()) {
    for (size_t at = 0; (at = asset.bytes.find("://", at + 1)) != std::string::npos;) {
      EXPECT_TRUE(asset.bytes.substr(at).starts_with("://www.w3.org/2000/svg\"")) << asset.path;
    }
  }
}

}  // namespace
}  // namespace formtally
