/*
 * The lane hub's driver. It never waits for an answer, so that one lane cannot hold up another: a
 * query is only sent, and its answer comes in its turn among the reports.
 */
#ifndef SITE_DRIVERS_LANEHUB_HUB_H
#define SITE_DRIVERS_LANEHUB_HUB_H

#include <gatehouse/lanehub.h>

#include "site/parking/lane_port.h"

/* Times are steady milliseconds, and 0 for none. */
struct hub_lane {
    int64_t unanswered_ms; /* Since when its queries have gone unanswered. */
    bool silent;
    bool clock_is_set; /* Its display's. */

    /* The barrier loop. */
    int64_t asked_ms;
    bool unproved_clear; /* The loop's last reading was "clear", with a wrong checksum. */
    bool answered_car;   /* The loop's last reading was an answer that said "a car". */
    /* A car's arrival was reported while answers already showed a car, and its departure has not
     * been. A wrong firmware setting looks like this, because it inverts every answer. */
    bool contradicted;

    bool collects;                 /* It is an exit, whose dispenser needs no cards. */
    enum lane_dispenser dispenser; /* As its status last had it. */
    unsigned warnings;             /* Of HUB_DISPENSER_WARNINGS, those that its status has. */
    unsigned warned;               /* Those that have been reported. */
    int64_t status_due_ms;

    gh_lanehub_speech speech;
    size_t clips_sent;
    int64_t next_clip_ms;
};

enum {
    HUB_SILENCE_MS =
        3500, /* How long the hub or a lane may say nothing, through several queries. */
    HUB_DISPENSER_WARNINGS = GH_LANEHUB_CARDS_LOW | GH_LANEHUB_BIN_FULL,
};

struct hub_signal {
    unsigned address; /* GH_LANEHUB_ADDRESS: a loss that concerns any lane, or the desk reader. */
    struct lane_signal signal;
    int64_t not_before_ms; /* The link was empty at this time, so the signal came later. */
};

/* A misbehaviour of the hub, which raises an alarm at intervals while it lasts. */
struct hub_fault {
    int64_t count, reported, alarmed_ms;
};

struct hub {
    struct lane_port *port;
    gh_lanehub *client;
    gh_lanehub_firmware firmware;
    int64_t gap_ms, stall_ms; /* Its settings. */

    int64_t heard_ms, greeted_ms, looked_ms;
    int64_t drained_ms;       /* When the link was last found empty. */
    int64_t resumed_ms;       /* When the last stall ended. */
    gh_link_counters counted; /* As at the last look for damage. */
    struct {
        ARRAY_OF(struct hub_signal);
        size_t next; /* The signals before this index have been passed on. */
    } waiting;
    struct {
        ARRAY_OF(gh_lanehub_message);
    } outbox;

    unsigned greetings; /* Handshakes sent while it spoke, until it has answered one. */
    bool answers_handshake;
    size_t next_probed;     /* The lane to ask next while nothing is heard. */
    int64_t next_status_ms; /* No dispenser is asked before then. */
    int64_t stalls;
    struct hub_fault failures, unknown_frames, contradictions;
    struct hub_lane lanes[UINT8_MAX + 1];
};

extern const struct duty lanehub_listen_duty, lanehub_clock_duty;

/* reports.c */

/* Takes in all that the hub has sent, and what it sends for `ms` more, as waiting signals. */
gh_status hub_drain(struct device *device, int64_t ms, gh_error *err);
gh_status hub_queue(struct hub *hub, unsigned address, struct lane_signal signal, gh_error *err);

/* listen.c */

gh_status hub_catch_up(struct device *device, gh_error *err);

/* outbox.c: with a gap between frames, what is urgent goes first. */

/* Waits out the gap, and leaves the link drained. An urgent frame is then sent directly. */
gh_status hub_await_turn(struct device *device, gh_error *err);
/* Queues a frame that is not urgent. It replaces any queued frame that it makes pointless. */
gh_status hub_post(struct hub *hub, const gh_lanehub_message *message, gh_error *err);
gh_status hub_send_posted(struct hub *hub, gh_error *err);
bool hub_line_is_free(const struct hub *hub);

/* actions.c */

gh_status hub_perform(struct device *device, struct lane_place place,
                      const struct lane_action *action, gh_error *err);
bool hub_is_clear(const struct device *device);

/* health.c */

/* Once a second: finds silent lanes, asks the dispensers, raises alarms and publishes the state. */
gh_status hub_look_after(struct device *device, gh_error *err);
gh_status hub_hear_dispenser(struct hub *hub, const gh_lanehub_message *reply, gh_error *err);

/* words.c */

gh_status hub_show(struct hub *hub, unsigned address, const char *words, gh_lanehub_text style,
                   gh_error *err);
gh_status hub_tell(struct hub *hub, unsigned address, const struct lane_words *words,
                   gh_error *err);
/* Sends a lane's next clip, if it is due. */
gh_status hub_go_on_speaking(struct hub *hub, unsigned address, gh_error *err);

#endif
