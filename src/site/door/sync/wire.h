/* A board's permissions and profiles, read and written in the site's terms. One exchange each. */
#ifndef SITE_DOOR_SYNC_WIRE_H
#define SITE_DOOR_SYNC_WIRE_H

#include "rules/board_entry.h"
#include "site/driver.h"

/* Not present where the board had nothing, or after a deletion. */
struct held_entry {
    struct entry_key key;
    struct packed have;
};

/* False, leaving *v80 alone, until the board has answered. */
bool wire_layout(struct device *device, bool *v80);
/* A guess at the time that a write takes, until one has been timed. */
double wire_usual_ms(struct device *device);

gh_status wire_count(struct device *device, int64_t *count, gh_error *err);
gh_status wire_clear(struct device *device, gh_error *err);
/* Adds, changes or deletes. Deleting what is not there succeeds. */
gh_status wire_write(struct device *device, struct held_entry entry, gh_error *err);
gh_status wire_append(struct device *device, int64_t index, struct held_entry entry, gh_error *err);
gh_status wire_read(struct device *device, int64_t index, struct held_entry *entry, gh_error *err);

enum {
    WIRE_MOST_READ = 32
};

struct wire_reader {
    int unused;
};

gh_status wire_read_some(struct device *device, struct wire_reader *reader, int64_t index, int64_t last,
                         struct held_entry entries[WIRE_MOST_READ], size_t *count, gh_error *err);
int64_t wire_read_at_once(const struct wire_reader *reader);

gh_status wire_write_profile(struct device *device, unsigned number, const struct packed *profile,
                             gh_error *err);
gh_status wire_read_profile(struct device *device, unsigned number, struct packed *profile,
                            gh_error *err);

#endif
