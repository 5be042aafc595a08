/* The vendor's bit tables for dates and times count from the top bit. */
#include "base/base.h"
#include "proto/door/fields.h"

gh_date door_read_date(struct reader *in)
{
    unsigned packed = read_le16(in);
    return (gh_date){(uint16_t)(DOOR_FIRST_YEAR + (packed >> 9)), packed >> 5 & 0x0F,
                     packed & 0x1F};
}

void door_write_date(struct writer *out, gh_date date)
{
    unsigned year = (unsigned)MAX(date.year, DOOR_FIRST_YEAR) - DOOR_FIRST_YEAR;
    write_le16(out, year << 9 | (date.month & 0x0FU) << 5 | (date.day & 0x1FU));
}

uint32_t door_read_time_of_day(struct reader *in)
{
    unsigned packed = read_le16(in);
    return (packed >> 11) * SECONDS_PER_HOUR + (packed >> 5 & 0x3F) * SECONDS_PER_MINUTE +
           (packed & 0x1F) * 2;
}

void door_write_time_of_day(struct writer *out, uint32_t seconds)
{
    unsigned hour = seconds / SECONDS_PER_HOUR;
    unsigned minute = seconds % SECONDS_PER_HOUR / SECONDS_PER_MINUTE;
    write_le16(out, hour << 11 | minute << 5 | seconds % SECONDS_PER_MINUTE / 2);
}

gh_datetime door_read_clock(struct reader *in)
{
    gh_datetime time;
    uint8_t year = read_bcd(in);
    time.date.year = year == NOT_BCD ? 0 : DOOR_FIRST_YEAR + year;
    time.date.month = read_bcd(in);
    time.date.day = read_bcd(in);
    read_skip(in, 1); /* The weekday. */
    time.hour = read_bcd(in);
    time.minute = read_bcd(in);
    time.second = read_bcd(in);
    return time;
}

void door_write_clock(struct writer *out, gh_datetime time)
{
    write_bcd(out, time.date.year);
    write_bcd(out, time.date.month);
    write_bcd(out, time.date.day);
    /* Sunday is 0. */
    write_bcd(out, gh_date_valid(time.date) ? gh_date_weekday(time.date) % DAYS_PER_WEEK : 0);
    write_bcd(out, time.hour);
    write_bcd(out, time.minute);
    write_bcd(out, time.second);
}
