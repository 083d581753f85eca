#include "review/site.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/text.h"
#include "review/assets.h"
#include "review/reviewer.h"
#include "study/accounts.h"

namespace formtally {
namespace {

constexpr int kDeepestJson = 12;

struct SignInNeeded : Refusal {
  SignInNeeded() : Refusal(401, "Sign in to go on.") {}
};

Moment wall_time() { return std::chrono::system_clock::now(); }

std::string media_type(std::string_view path) {
  if (path.ends_with(".html")) return "text/html; charset=utf-8";
  if (path.ends_with(".css")) return "text/css; charset=utf-8";
  return path.ends_with(".js") ? "text/javascript; charset=utf-8" : "image/svg+xml";
}

Json parse_body(const std::string& text) {
  const auto shallow = [](int depth, Json::parse_event_t, const Json&) {
    if (depth > kDeepestJson) throw Refusal(400, "The body is nested too deeply.");
    return true;
  };
  Json body = Json::parse(text, shallow, false);
  if (!body.is_object()) throw Refusal(400, "The body must be a JSON object.");
  return body;
}

// A person who follows a bad link reads words; the page's own code reads JSON.
Reply failure_reply(const Request& request, int status, const std::string& message) {
  if (request.path.starts_with("/api/")) return json_reply({{"error", valid_utf8(message)}}, status);
  return {status, "text/plain; charset=utf-8", valid_utf8(message) + "\n"};
}

}  // namespace

Site::Site(const Study& study, Gate gate, int port)
    : gate_(std::move(gate)),
      sign_in_cookie_(fmt::format("{}formtally-sign-in-{}", gate_.tls ? "__Host-" : "", port)),
      system_user_(system_user()),
      workspace_(study.folder()),
      sign_ins_(
          [this](const std::string& name) {
            const auto account = find_account(*workspace_.borrow_study(), name);
            return account && account->name == name ? std::optional(account->password_hash) : std::nullopt;
          },
          std::chrono::minutes(study.settings().review.session_minutes)) {
  for (const auto& routes : {queue_routes(), form_routes(), page_routes(), layout_routes(),
                             form_file_routes(), overview_routes(), picture_routes()}) {
    routes_.insert(routes_.end(), routes.begin(), routes.end());
  }
}

Reply Site::respond(Request& request, const std::function<void(size_t)>& read_body) {
  try {
    gate_.admit(request);
    return dispatch(request, read_body);
  } catch (const SignInNeeded& refusal) {
    return json_reply({{"error", refusal.what()}, {"sign_in", true}}, refusal.status);
  } catch (const Refusal& refusal) {
    return failure_reply(request, refusal.status, refusal.what());
  } catch (const Conflict& conflict) {
    return failure_reply(request, 409, conflict.what());
  } catch (const UsageError& error) {
    return failure_reply(request, 400, error.what());
  } catch (const Json::exception& error) {
    return failure_reply(request, 400,
                         fmt::format("The body is not as this route takes it: {}", error.what()));
  } catch (const Unfinished& error) {
    return failure_reply(request, 503, error.what());
  } catch (const std::exception& error) {
    return failure_reply(request, 500, fmt::format("formtally failed: {}", error.what()));
  }
}

Reply Site::dispatch(Request& request, const std::function<void(size_t)>& read_body) {
  const bool post = request.method == "POST";
  if (!post && request.method != "GET" && request.method != "HEAD") throw Refusal(405, "Use GET or POST.");
  if (!post && !request.path.starts_with("/api/") && !request.path.starts_with("/picture/")) {
    return page_file(request);
  }
  const auto route = std::find_if(routes_.begin(), routes_.end(), [&](const Route& known) {
    return known.path == request.path && (known.verb != Verb::get) == post;
  });
  const bool upload = route != routes_.end() && route->verb == Verb::upload;
  const bool signing_in = post && request.path == "/api/sign-in";

  const auto study = workspace_.borrow_study();
  const bool accounts = needs_sign_in(*study);
  Call call{workspace_, *study, request, Json::object()};
  if (accounts && !signing_in) call.who = signed_in_account(request);
  if (post) read_body(Gate::body_length(request, upload));
  if (post && !upload) call.body = parse_body(request.body);
  if (!accounts) call.who = reviewer_name(call.text_or_empty("who"), system_user_);

  if (signing_in) return sign_in(call);
  if (post && request.path == "/api/sign-out") return sign_out(request);
  if (!post && request.path == "/api/session") {
    return json_reply({{"who", call.who},
                       {"accounts", accounts},
                       {"study", valid_utf8(study->folder().filename().string())}});
  }
  if (route == routes_.end()) throw Refusal(404, "There is no such route.");
  Reply reply = route->answer(call);
  // A failing command keeps to its own pace, and is not run again at every key.
  if (post && !workspace_.alerting.state().failed) workspace_.alerting.request();
  return reply;
}

// These hold nothing of the study, so the sign-in form can be made of them.
Reply Site::page_file(const Request& request) const {
  const std::string path = request.path == "/" ? "/index.html" : request.path;
  for (const Asset& asset : web_assets()) {
    if (asset.path != path) continue;
    Reply reply{200, media_type(path), std::string(asset.bytes)};
    if (request.path == "/" && !gate_.secret.empty()) {
      reply.headers.emplace_back("Set-Cookie", gate_.cookie(gate_.secret_cookie, gate_.secret));
    }
    return reply;
  }
  throw Refusal(404, "There is no such page.");
}

// With no secret, removing the last account must lock the door, not open it.
bool Site::needs_sign_in(Study& study) const { return gate_.secret.empty() || !list_accounts(study).empty(); }

std::string Site::signed_in_account(const Request& request) {
  const std::string token = request.cookie(sign_in_cookie_);
  const auto account = sign_ins_.account(token, wall_time());
  if (!account) throw SignInNeeded();
  // The page asks for the summary by itself, which shows nobody at the keyboard.
  if (request.path != "/api/summary") sign_ins_.touch(token, wall_time());
  return *account;
}

Reply Site::sign_in(Call& call) {
  const Credentials credentials{std::string(trimmed(call.text("name"))), call.text("password"),
                                call.request.peer};
  const std::string token = sign_ins_.open(credentials, wall_time());
  sign_ins_.close(call.request.cookie(sign_in_cookie_));
  return {.headers = {{"Set-Cookie", gate_.cookie(sign_in_cookie_, token)}}};
}

Reply Site::sign_out(const Request& request) {
  sign_ins_.close(request.cookie(sign_in_cookie_));
  return {.headers = {{"Set-Cookie", gate_.cookie(sign_in_cookie_, "")}}};
}

}  // namespace formtally
