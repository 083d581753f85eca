#include "review/sign_ins.h"

#include <gmock/gmock.h>

#include "base/error.h"
#include "review/http.h"
#include "review/secrets.h"

namespace formtally {
namespace {

using namespace std::chrono_literals;

constexpr const char* kPassword = "ten letters";

class SignInsTest : public testing::Test {
 protected:
  static const std::string& stored_hash() {
    static const std::string hash = hash_password(kPassword);
    return hash;
  }

  int attempt(const Credentials& credentials, Moment when) {
    try {
      sign_ins.open(credentials, when);
      return 200;
    } catch (const Refusal& refusal) {
      return refusal.status;
    }
  }

  const Moment start = Moment() + 1000h;
  const Credentials right{"manager1", kPassword, "peer1"};
  std::map<std::string, std::string> accounts{{"manager1", stored_hash()}};
  SignIns sign_ins{[this](const std::string& name) {
                     return accounts.contains(name) ? std::optional(accounts[name]) : std::nullopt;
                   },
                   1h};
};

TEST_F(SignInsTest, PasswordsAreSaltedArgon2id) {
  EXPECT_THAT(stored_hash(), testing::StartsWith("$argon2id$"));
  EXPECT_NE(hash_password(kPassword), stored_hash());
  EXPECT_THROW(hash_password("ééééééééé"), UsageError);  // Nine characters in 18 bytes.
}

TEST_F(SignInsTest, EndsWhenIdle) {
  const std::string token = sign_ins.open(right, start);
  EXPECT_EQ(sign_ins.account(token + "x", start), std::nullopt);
  EXPECT_EQ(sign_ins.account(token, start + 30min), "manager1");
  sign_ins.touch(token, start + 31min);
  EXPECT_EQ(sign_ins.account(token, start + 31min), std::nullopt);
}

TEST_F(SignInsTest, EndsWithItsLifetimeHoweverBusy) {
  const std::string token = sign_ins.open(right, start);
  for (auto age = 20min; age <= 1h; age += 20min) sign_ins.touch(token, start + age);
  EXPECT_EQ(sign_ins.account(token, start + 60min), "manager1");
  EXPECT_EQ(sign_ins.account(token, start + 61min), std::nullopt);
}

TEST_F(SignInsTest, EndsWhenThePasswordChanges) {
  const std::string token = sign_ins.open(right, start);
  accounts["manager1"] += "x";
  EXPECT_EQ(sign_ins.account(token, start), std::nullopt);
}

TEST_F(SignInsTest, FailuresLockANameFromEveryAddressForAWhile) {
  EXPECT_EQ(attempt({"nobody", kPassword, "peer1"}, start), 401);
  for (int i = 0; i < SignIns::kTriesPerName; ++i) {
    EXPECT_EQ(attempt({"manager1", "wrong", std::to_string(i)}, start), 401);
  }
  EXPECT_EQ(attempt(right, start + 29s), 429);
  EXPECT_EQ(attempt(right, start + 30s), 200);
}

TEST(Throttle, WaitsDoubleUpToALimitAndAreEachKeysOwn) {
  const Moment now = Moment() + 1000h;
  Throttle throttle(2);
  std::vector<long> waits;
  for (int i = 0; i < 8; ++i) {
    throttle.fail("a", now);
    waits.push_back(throttle.wait("a", now).count());
  }
  EXPECT_THAT(waits, testing::ElementsAre(0, 30, 60, 120, 240, 480, 960, 960));
  EXPECT_EQ(throttle.wait("b", now), 0s);
  throttle.fail("a", now + 13h);
  EXPECT_EQ(throttle.wait("a", now + 13h), 0s);
}

}  // namespace
}  // namespace formtally
