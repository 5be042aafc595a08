/* iCalendar's RRULE, as far as holidays use it: one date a year, fixed or by its weekday. */
#ifndef FILES_HOLIDAYS_YEARLY_H
#define FILES_HOLIDAYS_YEARLY_H

#include <gatehouse/datetime.h>

struct yearly_rule {
    gh_date start;
    int64_t interval, count, month, day_of_month;
    int64_t week; /* With a weekday: 1 for the month's first, -1 for its last. */
    unsigned weekday;
    int32_t last_day;
};

/* Returns false for any other kind of rule. `text` is modified. */
bool yearly_parse(char *text, gh_date start, struct yearly_rule *rule);

/* False if the rule has no date in that year. */
bool yearly_day(const struct yearly_rule *rule, unsigned year, int32_t *day);

/* Reads the YYYYMMDD that `text` starts with. */
bool yearly_read_date(const char *text, gh_date *date);

#endif
