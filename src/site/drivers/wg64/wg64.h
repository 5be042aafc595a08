/* The driver of the 64-byte door boards. Everything here is for the board's worker. */
#ifndef SITE_DRIVERS_WG64_WG64_H
#define SITE_DRIVERS_WG64_WG64_H

#include <gatehouse/wg64.h>

#include "site/doors/board.h"

/* A card that the board holds and the site does not count. See cards.c. */
struct hidden_card {
    uint32_t number;
    bool seen; /* The card was seen since the last reading of the table began. */
};

struct wg64_upload {
    ARRAY_OF(gh_wg64_card);
    gh_wg64_upload sending;
    gh_wg64_read_back checking;
};

struct wg64 {
    struct board board;
    gh_wg64 *client;
    gh_wg64_status status; /* The status from the last poll. */
    unsigned polls_uncounted;
    int64_t counted_ms, cards_counted;
    int64_t retry_shortcuts_ms;

    struct {
        ARRAY_OF(struct hidden_card);
    } hidden;
    uint32_t wide_number; /* A card number that is too wide for `card_bits`; or 0. */
    struct wg64_upload upload;
};

static inline struct wg64 *wg64_of(const struct device *device)
{
    return device->state;
}

/* driver.c: the board may have lost all that cannot be read back from it. */
void wg64_suspect_reset(struct device *device);

/* cards.c: these are as struct door_family describes them. */
const struct board_limits *wg64_limits(unsigned variant);
gh_status wg64_count_entries(struct device *device, int64_t *count, gh_error *err);
gh_status wg64_put_entry(struct device *device, const struct permission *entry, gh_error *err);
gh_status wg64_confirm_entry(struct device *device, const struct permission *entry, gh_error *err);
gh_status wg64_delete_entry(struct device *device, struct entry_key key, gh_error *err);
gh_status wg64_read_entries(struct device *device, struct entry_reading *reading, gh_error *err);
gh_wg64_card wg64_card_for_board(const struct device *device, const struct permission *ours);
extern const struct duty wg64_card_format_duty;

/* upload.c, likewise. */
unsigned wg64_replace_rate(struct device *device);
gh_status wg64_replace_step(struct device *device, const struct held_entry *entries, size_t count,
                            size_t *sent, gh_error *err);

/* profiles.c, likewise. */
gh_status wg64_put_profile(struct device *device, unsigned number, const struct profile *profile,
                           gh_error *err);
gh_status wg64_read_profile(struct device *device, unsigned number, struct profile *profile,
                            gh_error *err);
int32_t wg64_day_of(gh_date date);

/* events.c */
void wg64_check_events(struct device *device); /* After a poll. */
extern const struct duty wg64_events_duty, wg64_backlog_duty;

/* push.c */
extern const struct duty wg64_push_duty;

#endif
