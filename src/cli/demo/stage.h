/* Runs the demo's scenes, and prints the events that come of them. */
#ifndef CLI_DEMO_STAGE_H
#define CLI_DEMO_STAGE_H

#include "cli/command.h"
#include "cli/demo/demo.h"

struct stage_part {
    const struct demo_scene *scene;
    void *state;
    int64_t due_ms;
};

/* The caller sets the first two members, and `url` before playing. Free the stage on every path. */
struct stage {
    struct cli *cli;
    struct demo *demo;
    ARRAY_OF(struct stage_part);
    const char *url;
    int64_t last_event;
};

gh_status stage_build(struct stage *stage);
/* Prints a link that logs in once. */
gh_status stage_invite(const struct stage *stage);
gh_status stage_play(struct stage *stage); /* Until Ctrl-C. */
void stage_free(struct stage *stage);

#endif
