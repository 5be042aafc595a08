/* A list of holidays, from an iCalendar file or a table. Days are counted from 1970. */
#ifndef FILES_HOLIDAYS_LIST_H
#define FILES_HOLIDAYS_LIST_H

#include "files/table.h"
#include "util/zone.h"

enum {
    HOLIDAY_FILE_MAX_MIB = 4,
    HOLIDAY_FILE_MAX_ENTRIES = 20000,
    HOLIDAY_FILE_MAX_DAYS = 366, /* In one entry. */
    HOLIDAY_FILE_NAME_SIZE = 256,
};

enum listed_as {
    LISTED_PLAIN,       /* The file does not say what the day is. */
    LISTED_OFF,         /* Marked as a day off. */
    LISTED_WORKED,      /* A working day, in exchange for a day off. */
    LISTED_OBSERVANCE,  /* A festival or a meeting, on an ordinary day. */
    LISTED_UNREAD_RULE, /* It repeats by a rule that we do not follow. */
};

struct listed_holiday {
    char name[HOLIDAY_FILE_NAME_SIZE];
    int32_t first_day, last_day;
    enum listed_as as;
    unsigned weekday;   /* What a worked day counts as: 1 for Monday; 0 if the file does not say. */
    bool has_part_days; /* It begins or ends in the middle of a day, and that day is left out. */
};

struct holiday_file {
    ARRAY_OF(struct listed_holiday);
    struct encoding encoding;
    /* What a table has that was not read; each may be "". */
    char ignored_columns[HOLIDAY_FILE_NAME_SIZE], other_sheet[TABLE_SHEET_NAME_SIZE];
};

struct holiday_file_options {
    const struct zone *zone;     /* For times in UTC. */
    int32_t first_day, last_day; /* A yearly rule is followed between these. */
    unsigned date_orders;        /* As date_read takes them. */
    const char *encoding, *sheet;
};

#endif
