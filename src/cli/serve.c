/* gatehouse serve */
#include <signal.h>
#include <stdio.h>

#include "api/server/server.h"
#include "base/base.h"
#include "cli/command.h"
#include "cli/supervisor.h"
#include "site/operators/login.h"
#include "util/log.h"

static const char *const level_names[] = {"error", "warning", "info", "debug", NULL};
static const enum log_level levels[] = {LEVEL_ERROR, LEVEL_WARNING, LEVEL_INFO, LEVEL_DEBUG};

static void announce(struct site *site, const struct server *server)
{
    char link[SECRET_TEXT_SIZE];
    gh_error err;
    gh_status status = login_first_admin_link(site, link, &err);
    printf("listening on %s\n", server_url(server));
    fflush(stdout);
    if (server_cameras_url(server))
        log_info("listening for cameras on %s", server_cameras_url(server));
    if (status != GH_OK)
        log_error("cannot make the first admin's link: %s", err.message);
    else if (*link)
        fprintf(stderr,
                "There is no admin yet. Make one with this link, which works once, for a day:\n"
                "  %s%s/#setup=%s\n"
                "or with: gatehouse operators add --name NAME --role admin --data %s\n",
                server_url(server), server_base_path(server), link, site_folder(site));
}

static gh_status serve(struct cli *cli)
{
    const struct server_config config = {
        .listen = cli_text(cli, "listen"),
        .tls_certificate = cli_text(cli, "tls-cert"),
        .tls_key = cli_text(cli, "tls-key"),
        .allow_plain_http = cli_has(cli, "allow-plain-http"),
        .base_path = cli_text(cli, "base-path"),
        .trusted_proxies = cli_text(cli, "trusted-proxy"),
        .cameras = cli_text(cli, "cameras"),
        .cameras_url = cli_text(cli, "cameras-url"),
    };
    TRY(server_check(&config, cli->err));
    log_set_level(levels[cli_choice(cli, "log-level")]);

    /* Signals are blocked from the start, so that an early one still ends in a clean stop. */
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    signal(SIGPIPE, SIG_IGN);

    struct site *site;
    struct server *server;
    TRY(site_open(cli_text(cli, "data"), cli_text(cli, "zone"), &site, cli->err));
    gh_status status = server_start(site, &config, &server, cli->err);
    if (status == GH_OK) {
        announce(site, server);
        supervisor_attend(site, server, &signals);
        server_stop(server);
    }
    site_close(site);
    return status;
}

static const struct command commands[] = {
    {"serve", "Run a site: its devices, its database and its API.", serve,
     CLI_OPTIONS({"data", OPTION_PATH, "DIR", "The site's folder. It is made if need be.",
                  .required = true},
                 {"listen", OPTION_TEXT, "HOST:PORT", "Where to listen. Port 0 picks one.",
                  .fallback = SERVER_USUAL_ADDRESS},
                 {"zone", OPTION_TEXT, "AREA/CITY",
                  "The site's time zone. It is remembered; at first it is this machine's."},
                 {"tls-cert", OPTION_PATH, "FILE", "Serve HTTPS with this certificate, in PEM."},
                 {"tls-key", OPTION_PATH, "FILE", "The certificate's private key, in PEM."},
                 {"allow-plain-http", OPTION_FLAG, NULL,
                  "Listen beyond this machine without TLS, where passwords can be overheard."},
                 {"base-path", OPTION_TEXT, "PATH",
                  "The path under which a proxy shows the site, such as /gate."},
                 {"trusted-proxy", OPTION_TEXT, "ADDRESSES",
                  "Believe X-Forwarded-For from these addresses or networks, split at commas."},
                 {"cameras", OPTION_TEXT, "HOST:PORT",
                  "Listen here for plate cameras, and for nothing else. Port 0 picks one."},
                 {"cameras-url", OPTION_TEXT, "URL",
                  "How cameras reach that listener, if not by its own address."},
                 {"log-level", OPTION_CHOICE, "LEVEL", "Log nothing less urgent than this.",
                  .choices = level_names, .fallback = "info"}),
     CLI_STRINGS("gatehouse serve --data site --zone Asia/Shanghai",
                 "gatehouse serve --data site --cameras 0.0.0.0:8081",
                 "gatehouse serve --data site --listen 0.0.0.0:8443 --tls-cert cert.pem "
                 "--tls-key key.pem"),
     "It prints 'listening on URL' when it is ready, and stops cleanly on Ctrl-C or SIGTERM. "
     "SIGHUP reads the certificate again. "
     "Over the network the API needs a login. Site commands use DIR/api.sock, which needs none "
     "and is open only to the user who runs the server."},
    {0},
};

const struct command_group serve_commands = {SECTION_SERVER, commands};
