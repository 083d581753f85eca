#include <thread>

#include "base/error.h"
#include "batch/interrupt.h"
#include "cli/command.h"
#include "cli/terminal.h"
#include "review/server.h"
#include "study/study.h"

namespace formtally {
namespace {

Exit run_review(const Arguments& args) {
  Study study = Study::open(args.study());
  ReviewSettings settings = study.settings().review;
  settings.address = args.text("--address").value_or(settings.address);
  settings.port = static_cast<int>(args.number("--port").value_or(settings.port));
  settings.certificate = args.text("--certificate").value_or(settings.certificate);
  settings.private_key = args.text("--private-key").value_or(settings.private_key);

  ReviewServer server(study, settings);
  catch_interrupts();
  print_line(server.url());
  flush_output();
  print_message(
      "Open this address in a browser. Press Ctrl-C to stop; each decision is saved as it is made.");

  const std::jthread stopper([&](const std::stop_token& ended) {
    while (!interrupted() && !ended.stop_requested())
      std::this_thread::sleep_for(std::chrono::milliseconds(100));
    server.stop();
  });
  server.run();
  if (!interrupted()) throw Unfinished("The server can take no more connections. Start it again.");
  return Exit::done;
}

const Registration kReviewCommand({
    .name = "review",
    .summary = "Settle flags in the browser",
    .description =
        "Serves the review page and prints its address. There you settle flags with one key each, "
        "acknowledge "
        "safety alerts, correct values, rearrange pages, adjust layouts and download exports. Every decision "
        "goes into the audit trail.\n\n"
        "By default only this machine can connect, and only with the secret in the printed address. To serve "
        "a "
        "team, add accounts with \"formtally account\" and give an address, a certificate and its key. The "
        "[review] table of study.toml holds the same settings.",
    .options =
        {{.name = "--port",
          .takes = Takes::number,
          .placeholder = "N",
          .help = "The port to listen on; 0, the default, takes any free one",
          .most = 65535},
         {.name = "--address",
          .takes = Takes::text,
          .placeholder = "IP",
          .help = "The address to listen on, 127.0.0.1 by default; any but loopback needs accounts and TLS"},
         {.name = "--certificate",
          .takes = Takes::file,
          .placeholder = "FILE",
          .help = "The server's TLS certificate, with its chain, in PEM format"},
         {.name = "--private-key",
          .takes = Takes::file,
          .placeholder = "FILE",
          .help = "The certificate's key, in PEM format"}},
    .examples =
        {{"formtally review", "Review on this machine"},
         {"formtally review --address 0.0.0.0 --port 8443 --certificate site.pem --private-key site.key",
          "Serve a team"}},
    .run = run_review,
});

}  // namespace
}  // namespace formtally
