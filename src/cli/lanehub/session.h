/* What the `gatehouse lanehub` commands share. */
#ifndef CLI_LANEHUB_SESSION_H
#define CLI_LANEHUB_SESSION_H

#include <gatehouse/lanehub.h>

#include "cli/output.h"

struct lanehub_verb {
    gh_status (*run)(struct cli *cli, gh_lanehub *hub, unsigned lane);
};

/* A command's `.run` is lanehub_run, and its `.data` this. */
#define LANEHUB_VERB(function) (&(const struct lanehub_verb){function})
gh_status lanehub_run(struct cli *cli);

extern const struct cli_option lanehub_options[];

/* A report or a reply, as `watch` prints it. NULL when out of memory. */
json_t *lanehub_report_json(const gh_lanehub_message *report);

#endif
