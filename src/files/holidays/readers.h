/* The readers of the two kinds of holiday file: calendars and tables. */
#ifndef FILES_HOLIDAYS_READERS_H
#define FILES_HOLIDAYS_READERS_H

#include "files/holidays/list.h"

/* Takes the file as UTF-8, with its long lines joined, and cuts it up. */
gh_status holiday_calendar_read(char *text, const struct holiday_file_options *options,
                                struct holiday_file *file, gh_error *err);

gh_status holiday_table_read(const uint8_t *bytes, size_t size,
                             const struct holiday_file_options *options, struct holiday_file *file,
                             gh_error *err);

#endif
