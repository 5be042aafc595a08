/* `gatehouse doctor`: what is on a link, how well it answers, and what to check. */
#ifndef CLI_DOCTOR_DOCTOR_H
#define CLI_DOCTOR_DOCTOR_H

#include <jansson.h>
#include <stdio.h>

#include <gatehouse/link.h>

#include "cli/command.h"

enum {
    DOCTOR_MOST_DEVICES = 128,
    DOCTOR_MOST_LANES = 16,
    DOCTOR_MOST_READS = 1000,
};

/* How a run of reads went. Each one was answered, late, damaged or lost. */
struct tally {
    unsigned sent, answered, late, damaged, lost;
    uint64_t extra_frames, noise_bytes;
    int64_t least_ms, median_ms, most_ms;
};

/* What a lane hub turned out to be. */
struct hub_findings {
    bool ignores_handshake, is_of_2014, silent_dispenser, reports_failures;
    unsigned gap_ms;          /* That it needs between frames. */
    unsigned dispenser_flags; /* Of all its lanes together. */
    uint8_t lanes[DOCTOR_MOST_LANES];
    size_t lane_count;
};

/* A device that was found, or that the user named. */
struct doctor_target {
    unsigned address;     /* A serial number or a bus address; 0 in a family that has none. */
    bool alternate_heads; /* Of a TCC202. */
    struct tally tally;

    bool has_clock, has_faults;
    bool wide_card, older_record;                  /* Of a door board's newest record. */
    bool one_way, odd_tariff, binary_free_minutes; /* Of a TCC202. */
    gh_datetime clock;
    struct hub_findings hub;
    json_t *details; /* What it says of itself, for the report. */
};

struct doctor;

/* The requests that the doctor sends to a family's devices. None of them takes a record or
 * disturbs a card. */
struct family {
    const char *name;
    const char *address_option; /* The option that names one of the family's devices, or NULL. */
    unsigned usual_bauds[2];
    bool speaks_unasked;

    /* Adds what answers at the link's present speed. Silence is no failure. */
    gh_status (*find)(struct doctor *doctor);
    /* A slower search, made only at the usual speed; or NULL. */
    gh_status (*find_more)(struct doctor *doctor);
    /* One exchange. */
    gh_status (*ask)(struct doctor *doctor, const struct doctor_target *target);
    /* Fills in the clock, the faults and the details; or NULL. */
    gh_status (*describe)(struct doctor *doctor, struct doctor_target *target);
    /* Whether a frame that was received could hold a card's number; NULL if none can. */
    bool (*is_private)(const struct doctor *doctor, const uint8_t *bytes, size_t size);
};

/* Ends with a NULL name. */
extern const struct family doctor_families[];

struct doctor {
    struct cli *cli;
    gh_link *link;
    const struct family *wanted; /* NULL for any. */
    /* The family being tried; after the search, the one found, or NULL. */
    const struct family *family;
    unsigned given_baud; /* 0 if the link names none. */

    bool echoes;
    uint64_t overheard; /* Bytes that came before anything was sent. */
    uint64_t garbled;   /* Bytes that came during the search, and were neither reply nor echo. */
    struct doctor_target targets[DOCTOR_MOST_DEVICES];
    size_t count;

    FILE *transcript; /* Or NULL. */
    /* The bytes now on the line are not frames, and stay out of the transcript. */
    bool muted;
    int64_t sent_ms;
};

/* line.c: the link, whatever is on it. */

/* From now on, frames go to --save and --trace, but for those that could hold a card's number. */
void doctor_watch(struct doctor *doctor);
GH_PRINTF(2, 3) void doctor_note(struct doctor *doctor, const char *format, ...);
/* Counts the bytes that come unasked within that time. */
gh_status doctor_listen(struct doctor *doctor, unsigned ms, uint64_t *bytes);
gh_status doctor_test_echo(struct doctor *doctor);
/* Turns a mere lack of an answer into GH_OK. Fails if the link can no longer be used. */
gh_status doctor_ignore_silence(struct doctor *doctor, gh_status status);

/* search.c */

gh_status doctor_search(struct doctor *doctor, unsigned retries);
/* Does nothing for an address that is there already. */
void doctor_add(struct doctor *doctor, struct doctor_target target);
/* Asks once, and adds it if it answers. */
gh_status doctor_try(struct doctor *doctor, struct doctor_target target);
/* Returns the Nth address that the user gave for the family being tried, or 0 past the last. */
unsigned doctor_named(const struct doctor *doctor, size_t index);

/* lanehub.c: that family's part of `struct family`. */

gh_status doctor_hub_find_by_lanes(struct doctor *doctor);
gh_status doctor_hub_ask(struct doctor *doctor, const struct doctor_target *target);
gh_status doctor_hub_describe(struct doctor *doctor, struct doctor_target *target);
bool doctor_hub_is_private(const struct doctor *doctor, const uint8_t *bytes, size_t size);

/* measure.c */

gh_status doctor_measure(struct doctor *doctor, struct doctor_target *target, unsigned reads);

/* advice.c: [{"code","text"}], or NULL when out of memory. */

json_t *doctor_advice(const struct doctor *doctor, gh_datetime now);

/* report.c */

gh_status doctor_report(struct doctor *doctor, gh_datetime now);

#endif
