#include "cli/demo/stage.h"

#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/base.h"
#include "cli/demo/diary.h"
#include "cli/output.h"
#include "cli/terminal.h"
#include "site/fleet.h"
#include "util/clock.h"
#include "util/json.h"
#include "util/log.h"

enum {
    USUAL_PAUSE_MS = 1000,
    LOOK_MS = 100, /* How often to look for new events. */
    SETTLING_MS = 60000,
    LINK_MINUTES = 24 * 60,
    CLOCK_AT = sizeof "YYYY-MM-DD",
    CLOCK_SIZE = sizeof "HH:MM:SS" - 1,
};

/* The building is first: the others use its people. */
static const struct demo_scene *const scenes[] = {&building_scene, &car_park_scene,
                                                  &plate_lot_scene, &desk_scene};

static gh_status recall_the_past(const struct stage *stage, struct diary *diary)
{
    for (int32_t ago = DEMO_PAST_DAYS; ago >= 0; ago--) {
        diary->day = stage->demo->today - ago;
        for (size_t i = 0; i < stage->count; i++)
            if (stage->items[i].scene->recall)
                TRY(stage->items[i].scene->recall(diary, stage->items[i].state));
    }
    return diary_replay(diary);
}

gh_status stage_build(struct stage *stage)
{
    gh_error *err = stage->demo->err;
    for (size_t i = 0; i < COUNT_OF(scenes); i++)
        if (!ARRAY_PUSH(stage, (struct stage_part){scenes[i]}))
            return FAIL_MEMORY(err);
    for (size_t i = 0; i < stage->count; i++) {
        struct stage_part *part = &stage->items[i];
        part->state = calloc(1, MAX(part->scene->state_size, 1));
        if (!part->state)
            return FAIL_MEMORY(err);
        TRY(part->scene->build(stage->demo, part->state));
    }
    struct diary diary = {stage->demo, clock_now()};
    gh_status status = recall_the_past(stage, &diary);
    ARRAY_FREE(&diary);
    return status;
}

gh_status stage_invite(const struct stage *stage)
{
    json_t *link;
    TRY(demo_call(stage->demo, "POST", "/operators/{operator}/link",
                  json_pack("{ss si}", "operator", DEMO_OPERATOR, "minutes", LINK_MINUTES), &link));
    cli_say(stage->cli, "Open the console: %s%s", stage->url, member_text(link, "path"));
    json_decref(link);
    return GH_OK;
}

/* Only at a terminal, and in its foreground: a read from the background would stop the demo. */
static bool enter_was_pressed(void)
{
    char typed[256];
    struct pollfd keyboard = {STDIN_FILENO, POLLIN};
    return tcgetpgrp(STDIN_FILENO) == getpgrp() && poll(&keyboard, 1, 0) > 0 &&
           read(STDIN_FILENO, typed, sizeof typed) > 0;
}

void stage_free(struct stage *stage)
{
    for (size_t i = 0; i < stage->count; i++)
        free(stage->items[i].state);
    ARRAY_FREE(stage);
}

/* A line for people: the time of day alone, and the door or else the device. */
static json_t *shorten(json_t *event)
{
    const char *time = member_text(event, "time");
    json_t *door = json_object_get(event, "door");
    if (!time)
        return NULL;
    json_object_set(event, "where", json_is_string(door) ? door : json_object_get(event, "device"));
    json_object_set_new(event, "time", json_stringn(time + CLOCK_AT, CLOCK_SIZE));
    return json_incref(event);
}

static gh_status print_events(struct stage *stage, struct cli_table *table)
{
    json_t *page, *event;
    size_t index;
    gh_status status = GH_OK;
    TRY(demo_call(stage->demo, "GET", "/events",
                  json_pack("{sI}", "after", (json_int_t)stage->last_event), &page));
    json_array_foreach (json_object_get(page, "items"), index, event) {
        stage->last_event = json_integer_value(json_object_get(event, "id"));
        if (status == GH_OK)
            status = cli_table_add(table, stage->cli->json ? json_incref(event) : shorten(event));
    }
    json_decref(page);
    return status;
}

static void wait_until_in_step(const struct stage *stage)
{
    int64_t deadline_ms = clock_steady_ms() + SETTLING_MS;
    struct fleet_totals devices;
    do
        devices = fleet_totals(stage->demo->site);
    while ((devices.online < devices.count || devices.pending > 0) &&
           clock_steady_ms() < deadline_ms && cli_pause(LOOK_MS));
}

/* Returns how long it is until the part's next turn. */
static int64_t take_turn(const struct stage *stage, struct stage_part *part)
{
    int64_t now = clock_steady_ms();
    if (now >= part->due_ms) {
        unsigned again_ms = USUAL_PAUSE_MS;
        if (part->scene->play(stage->demo, part->state, &again_ms) != GH_OK)
            log_warning("%s: %s", part->scene->name, stage->demo->err->message);
        part->due_ms = now + again_ms / cli_int(stage->cli, "speed");
    }
    return part->due_ms - now;
}

/* What the scenes did to set themselves up is not part of the show. */
static gh_status skip_past_events(struct stage *stage)
{
    json_t *status;
    TRY(demo_call(stage->demo, "GET", "/status", json_object(), &status));
    stage->last_event = json_integer_value(json_object_get(status, "last_event"));
    json_decref(status);
    return GH_OK;
}

gh_status stage_play(struct stage *stage)
{
    struct cli_table table = {stage->cli, "time where:12 kind:16 card:10 person:16 reason", true};
    gh_status status = GH_OK;
    for (const struct stage_part *part = stage->items; part < stage->items + stage->count; part++)
        if (part->scene->begin)
            TRY(part->scene->begin(stage->demo, part->state));
    TRY(skip_past_events(stage));
    wait_until_in_step(stage);
    for (int64_t pause_ms = 0; status == GH_OK && cli_pause((unsigned)pause_ms);) {
        pause_ms = LOOK_MS;
        for (size_t i = 0; i < stage->count; i++) {
            int64_t wait_ms = take_turn(stage, &stage->items[i]);
            pause_ms = MIN(pause_ms, wait_ms);
        }
        if (enter_was_pressed() && stage_invite(stage) != GH_OK)
            log_warning("%s", stage->demo->err->message);
        status = print_events(stage, &table);
    }
    cli_table_end(&table);
    return status;
}
