/* gatehouse demo */
#include "cli/demo/demo.h"

#include <errno.h>
#include <ftw.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "api/server/server.h"
#include "base/base.h"
#include "base/text.h"
#include "cli/demo/panel.h"
#include "cli/demo/stage.h"
#include "cli/output.h"
#include "cli/terminal.h"
#include "site/folder.h"
#include "util/clock.h"
#include "util/log.h"
#include "util/scratch.h"

enum {
    OPEN_FOLDERS = 8
};

static gh_status announce(const struct stage *stage)
{
    struct cli *cli = stage->cli;
    cli_say(cli, "A simulated building is running on a real server, at %s", stage->url);
    TRY(stage_invite(stage));
    cli_say(cli, "That link logs in once. Press Enter for another.");
    cli_say(cli, "Try in another terminal: %s doors open %s --data %s", program_invocation_name,
            demo_word("Front"), site_folder(stage->demo->site));
    cli_say(cli, "Ctrl-C stops it.");
    return GH_OK;
}

static gh_status serve(struct stage *stage)
{
    struct server_config config = {.listen = cli_text(stage->cli, "listen"),
                                   .extra = panel_routes(stage->demo),
                                   .cameras = "127.0.0.1:0"};
    struct server *server;
    TRY(server_start(stage->demo->site, &config, &server, stage->cli->err));
    stage->url = server_url(server);
    gh_status status = announce(stage);
    if (status == GH_OK)
        status = stage_play(stage);
    server_stop(server);
    return status;
}

static gh_status run_stage(struct cli *cli, struct demo *demo)
{
    struct stage stage = {cli, demo};
    demo->today = gh_date_to_days(zone_wall_time(site_zone(demo->site), clock_now()).date);
    gh_status status = stage_build(&stage);
    if (status == GH_OK)
        status = serve(&stage);
    stage_free(&stage);
    ARRAY_FREE(&demo->devices);
    return status;
}

static gh_status run_site(struct cli *cli, const char *folder)
{
    struct demo demo = {.rng = {(uint64_t)clock_now_ms()}, .err = cli->err};
    if (cli_has(cli, "seed"))
        demo.rng.state = (uint64_t)cli_int(cli, "seed");
    TRY(site_open(folder, cli_text(cli, "zone"), &demo.site, cli->err));
    struct sim_config config = {rng_next(&demo.rng), cli_text(cli, "zone")};
    gh_status status = sim_start(&config, &demo.sim, cli->err);
    if (status == GH_OK)
        status = run_stage(cli, &demo);
    site_close(demo.site);
    sim_stop(demo.sim);
    return status;
}

static int remove_entry(const char *path, const struct stat *info, int type, struct FTW *walk)
{
    (void)info;
    (void)type;
    (void)walk;
    return remove(path);
}

static gh_status run_in_scratch_folder(struct cli *cli)
{
    char folder[PATH_MAX];
    TRY(scratch_folder_make("gatehouse-demo", folder, sizeof folder, cli->err));
    gh_status status = run_site(cli, folder);
    if (nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS) != 0 && status == GH_OK)
        return FAIL(cli->err, GH_STORAGE, "cannot remove %s: %s", folder, strerror(errno));
    return status;
}

static gh_status run_demo(struct cli *cli)
{
    TRY(server_check(&(struct server_config){.listen = cli_text(cli, "listen")}, cli->err));
    demo_choose_language(cli_text(cli, "language"));
    cli_catch_interrupts();
    signal(SIGPIPE, SIG_IGN);
    log_set_level(LEVEL_WARNING);
    const char *folder = cli_text(cli, "data");
    if (!folder)
        return run_in_scratch_folder(cli);
    char database[PATH_MAX];
    text_format(database, sizeof database, "%s/%s", folder, SITE_DATABASE);
    if (access(database, F_OK) == 0)
        return FAIL(cli->err, GH_CONFLICT, "%s holds a site already; the demo needs a new folder",
                    folder);
    return run_site(cli, folder);
}

static const struct command commands[] = {
    {"demo", "Watch a simulated site run.", run_demo,
     CLI_OPTIONS(
         {"listen", OPTION_TEXT, "HOST:PORT", "Where to listen. Port 0 picks one.",
          .fallback = "127.0.0.1:0"},
         {"data", OPTION_PATH, "DIR", "Keep the site in this new folder."},
         {"zone", OPTION_TEXT, "AREA/CITY", "The site's time zone, if not this machine's."},
         {"language", OPTION_CHOICE, "LANGUAGE", "That of the sample names, if not the locale's.",
          .choices = CLI_STRINGS("en", "zh")},
         {"speed", OPTION_INT, "N", "Make people come and go this many times as often.", .min = 1,
          .max = 100, .fallback = "1"},
         {"seed", OPTION_INT, "N", "Start the random choices from this number.", .max = INT64_MAX}),
     CLI_STRINGS("gatehouse demo", "gatehouse demo --speed 5 --data demo-site"),
     "It prints a link that logs in to the console, and another at each Enter. The server, its "
     "database and the import of the roster are the real ones; the devices, the people and the "
     "past three weeks are simulated. Ctrl-C stops it and, without --data, removes all that it "
     "made."},
    {0},
};

const struct command_group demo_commands = {SECTION_SERVER, commands};
