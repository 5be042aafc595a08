#include "files/dates.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/base.h"
#include "base/text.h"
#include "files/cell.h"

enum {
    SPELLING_SIZE = 64,
    SERIAL_OF_1970 = 25569,
    SERIAL_OF_10000 = 2958466,
    SERIAL_DIGITS = 5,
    COMPACT_DIGITS = 8, /* 20270105 */
    FIRST_YEAR = 1900,
    CENTURY = 2000,
    LARGEST_OFFSET_HOURS = 14,
};

static const char digits[] = "0123456789";

/* A date taken apart, but not yet put in order. */
struct spelling {
    struct part {
        unsigned value;
        size_t digits; /* 0 for a month's name. */
    } parts[3];
    unsigned count;
    unsigned orders;   /* Those that its form allows. */
    bool self_evident; /* Its form alone gives the order, whatever the rest of the file does. */
    gh_datetime time;  /* Of day. */
    bool has_offset;
    int32_t offset;
};

unsigned date_order_named(const char *name)
{
    if (text_equal(name, "dmy"))
        return DATE_DMY;
    if (text_equal(name, "mdy"))
        return DATE_MDY;
    return text_equal(name, "ymd") ? DATE_YMD : DATE_ANY_ORDER;
}

bool date_from_serial(double serial, gh_datetime *time)
{
    if (!(serial >= 1 && serial < SERIAL_OF_10000))
        return false;
    *time = gh_datetime_from_seconds(llround((serial - SERIAL_OF_1970) * SECONDS_PER_DAY));
    return true;
}

/* The place, from 1, of the name that the word is or abbreviates; or 0. */
static unsigned find_name(const char *word, size_t size, const char *const *names)
{
    for (unsigned i = 0; size >= 3 && names[i]; i++)
        if (strncasecmp(word, names[i], size) == 0)
            return i + 1;
    return 0;
}

static bool take_word(const char **at, struct spelling *date)
{
    static const char *const months[] = {"january",  "february", "march",  "april",     "may",
                                         "june",     "july",     "august", "september", "october",
                                         "november", "december", NULL};
    static const char *const weekdays[] = {"monday", "tuesday",  "wednesday", "thursday",
                                           "friday", "saturday", "sunday",    NULL};
    static const char *const fillers[] = {"st", "nd", "rd", "th", "of"};
    const char *word = *at;

    while (isalpha((unsigned char)**at))
        ++*at;
    size_t size = (size_t)(*at - word);
    unsigned month = find_name(word, size, months);
    if (month)
        date->parts[date->count++] = (struct part){month, 0};
    for (size_t i = 0; size == 2 && i < COUNT_OF(fillers); i++)
        if (strncasecmp(word, fillers[i], size) == 0)
            return true;
    return month || find_name(word, size, weekdays);
}

static struct part take_number(const char **at, size_t most_digits)
{
    struct part part = {0};

    for (; part.digits < most_digits && isdigit((unsigned char)**at); part.digits++)
        part.value = part.value * 10 + (unsigned)(*(*at)++ - '0');
    return part;
}

static bool take_text(const char **at, const char *text)
{
    bool found = strncasecmp(*at, text, strlen(text)) == 0;

    *at += found ? strlen(text) : 0;
    return found;
}

static bool take_parts(const char **at, struct spelling *date)
{
    if (strspn(*at, digits) == COMPACT_DIGITS) {
        for (; date->count < 3; date->count++)
            date->parts[date->count] = take_number(at, date->count ? 2 : 4);
        return true;
    }
    while (date->count < 3) {
        if (isdigit((unsigned char)**at)) {
            date->parts[date->count++] = take_number(at, 4);
            if (isdigit((unsigned char)**at))
                return false;
        } else if (isalpha((unsigned char)**at)) {
            if (!take_word(at, date))
                return false;
        } else if (**at && strchr(" -/.,", **at)) {
            ++*at;
        } else if (take_text(at, "年") || take_text(at, "月")) {
            date->orders = DATE_YMD;
        } else {
            return false;
        }
    }
    return true;
}

/* "Z", "UTC", "+08:00", "-0500" or "GMT+8"; or nothing. */
static bool take_offset(const char *at, struct spelling *date)
{
    at += strspn(at, " ");
    date->has_offset = take_text(&at, "Z") || take_text(&at, "UTC") || take_text(&at, "GMT");
    if (*at != '+' && *at != '-')
        return *at == '\0';

    int sign = *at++ == '-' ? -1 : 1;
    struct part hours = take_number(&at, 2);
    take_text(&at, ":");

    unsigned minutes = take_number(&at, 2).value;
    date->has_offset = true;
    date->offset = sign * (int32_t)(hours.value * SECONDS_PER_HOUR + minutes * SECONDS_PER_MINUTE);
    return *at == '\0' && hours.digits > 0 && hours.value <= LARGEST_OFFSET_HOURS && minutes < 60;
}

/* "14:30", "2:30:00 PM", "下午 2:30" or "T14:30:00.000+08:00". */
static bool take_time(const char *at, struct spelling *date)
{
    gh_datetime *time = &date->time;

    if (!take_text(&at, "日") && !take_text(&at, "号"))
        take_text(&at, ".");
    at += strspn(at, " ,T");
    if (!*at)
        return true;

    bool afternoon = take_text(&at, "下午"), morning = take_text(&at, "上午");
    at += strspn(at, " ");
    time->hour = (uint8_t)take_number(&at, 2).value;
    if (!take_text(&at, ":"))
        return false;
    time->minute = (uint8_t)take_number(&at, 2).value;
    if (take_text(&at, ":"))
        time->second = (uint8_t)take_number(&at, 2).value;
    if (take_text(&at, "."))
        at += strspn(at, digits);
    at += strspn(at, " ");
    afternoon |= take_text(&at, "PM");
    if (afternoon || morning || take_text(&at, "AM"))
        time->hour = (uint8_t)(time->hour % 12 + (afternoon ? 12 : 0));
    return take_offset(at, date);
}

static bool take_apart(const char *text, struct spelling *date)
{
    const char *at = text;
    const struct part *parts = date->parts;

    *date = (struct spelling){.orders = DATE_ANY_ORDER};
    if (!take_parts(&at, date))
        return false;
    if (parts[0].digits == 4)
        date->orders = DATE_YMD;
    else if (parts[0].digits == 0)
        date->orders = DATE_MDY;
    else if (parts[1].digits == 0)
        date->orders = DATE_DMY;
    date->self_evident = date->orders != DATE_ANY_ORDER;
    return take_time(at, date);
}

static bool put_in_order(const struct spelling *date, unsigned order, gh_datetime *time)
{
    struct part year = date->parts[order == DATE_YMD ? 0 : 2];
    struct part month = date->parts[order == DATE_MDY ? 0 : 1];
    struct part day = date->parts[order == DATE_DMY ? 0 : order == DATE_MDY ? 1 : 2];

    if (year.digits == 2)
        year.value += CENTURY;
    if (year.value < FIRST_YEAR || month.digits > 2 || day.digits > 2 || day.digits == 0)
        return false;
    *time = date->time;
    time->date = (gh_date){(uint16_t)year.value, (uint8_t)month.value, (uint8_t)day.value};
    return gh_datetime_valid(*time);
}

static unsigned valid_orders(const struct spelling *date)
{
    unsigned orders = 0;
    gh_datetime time;

    for (unsigned order = DATE_DMY; order <= DATE_YMD; order <<= 1)
        if (date->orders & order && put_in_order(date, order, &time))
            orders |= order;
    return orders;
}

unsigned date_orders_fitting(const char *text)
{
    char narrow[SPELLING_SIZE];
    struct spelling date;

    if (!cell_narrow(text, narrow, sizeof narrow) || !take_apart(narrow, &date) ||
        date.self_evident || !valid_orders(&date))
        return DATE_ANY_ORDER;
    return valid_orders(&date);
}

/* Reads the day count that a spreadsheet shows when a date's cell loses its format. */
static bool read_serial(const char *text, gh_datetime *time)
{
    char *end;

    if (strspn(text, digits) != SERIAL_DIGITS)
        return false;
    double serial = strtod(text, &end);
    return !*end && serial >= SERIAL_OF_1970 && date_from_serial(serial, time);
}

static gh_status read_in_orders(const char *text, const struct spelling *date, unsigned orders,
                                gh_datetime *time, gh_error *err)
{
    char one[GH_DATE_TEXT_SIZE], other[GH_DATE_TEXT_SIZE];
    bool found = false;
    gh_datetime reading;

    for (unsigned order = DATE_DMY; order <= DATE_YMD; order <<= 1) {
        if (!(orders & order) || !put_in_order(date, order, &reading))
            continue;
        if (found && gh_date_to_days(reading.date) != gh_date_to_days(time->date))
            return FAIL_FIELD(err, GH_INVALID, "date_order",
                              "%s could be %s or %s; import with date_order=dmy, mdy or ymd", text,
                              gh_date_format(time->date, one), gh_date_format(reading.date, other));
        *time = reading;
        found = true;
    }
    if (!found)
        return FAIL_FIELD(err, GH_INVALID, "date_order",
                          "%s is not a date in the order that date_order gives", text);
    return GH_OK;
}

gh_status date_read(const char *text, unsigned orders, gh_datetime *time, gh_error *err)
{
    char narrow[SPELLING_SIZE];
    struct spelling date;
    bool fits = cell_narrow(text, narrow, sizeof narrow);

    if (fits && read_serial(narrow, time))
        return GH_OK;
    if (!fits || !take_apart(narrow, &date) || !valid_orders(&date))
        return FAIL(err, GH_INVALID, "'%.40s' is not a real date; write it as 2027-01-31", text);
    if (date.self_evident)
        orders = date.orders;
    /* Wherever dates are written 03.04.2027, the day comes first. */
    else if (narrow[date.parts[0].digits] == '.' && date.parts[2].digits == 4 &&
             orders & valid_orders(&date) & DATE_DMY)
        orders = DATE_DMY;
    return read_in_orders(narrow, &date, orders, time, err);
}

gh_status date_read_written(const char *text, unsigned orders, struct written_date *date,
                            gh_error *err)
{
    char narrow[SPELLING_SIZE];
    struct spelling spelling;

    *date = (struct written_date){0};
    TRY(date_read(text, orders, &date->time, err));
    if (cell_narrow(text, narrow, sizeof narrow) && take_apart(narrow, &spelling)) {
        date->has_offset = spelling.has_offset;
        date->offset = spelling.offset;
    }
    return GH_OK;
}

bool date_is_spelled(const char *text)
{
    char narrow[SPELLING_SIZE];
    struct spelling date;

    return cell_narrow(text, narrow, sizeof narrow) && take_apart(narrow, &date) &&
           valid_orders(&date);
}

bool date_is_serial(const char *text)
{
    gh_datetime time;

    return read_serial(text, &time);
}

bool date_means_no_end(const char *text)
{
    static const char *const words[] = {
        "never",     "neverexpires", "noexpiry",  "noexpiration", "noend",
        "noenddate", "nolimit",      "permanent", "unlimited",    "indefinite",
        "forever",   "openended",    "longterm",  "ongoing",      "长期",
        "長期",      "长期有效",     "長期有效",  "永久",         "永久有效",
        "永不过期",  "无限期",       "无期限",    "无限制",       "无固定期限",
        NULL};
    char folded[SPELLING_SIZE];

    return cell_is_placeholder(text) ||
           (cell_fold(text, folded, sizeof folded) && text_index(words, folded) >= 0);
}
