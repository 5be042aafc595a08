/* Reads a row's first and last day, with their times. */
#include "files/cell.h"
#include "files/dates.h"
#include "site/roster/place.h"

enum {
    LAST_MINUTE = MINUTES_PER_DAY - 1
};

static int32_t minute_of(gh_datetime time)
{
    return time.hour * 60 + time.minute;
}

/* Programs write a whole day with the time 00:00, or a last day with 23:59. */
static bool is_whole_day(gh_datetime time, enum roster_field field)
{
    return minute_of(time) == 0 || (field == ROSTER_TO && minute_of(time) == LAST_MINUTE);
}

/* Gives a time on the site's clock. False if the cell is a whole day, which has no zone. */
static bool to_site_time(const struct place *place, enum roster_field field,
                         struct written_date *date)
{
    struct import *import = place->import;
    bool whole = is_whole_day(date->time, field);

    if (!date->has_offset)
        return !whole;

    const struct zone *zone = site_zone(import->op->site);
    int64_t instant = gh_datetime_to_seconds(date->time) - date->offset;
    if (whole && zone_offset(zone, instant) != date->offset && !import->notes.foreign_days++)
        import_warn(import,
                    TEXT("'%.40s' in row %u, and any like it, was read as that whole day at the "
                         "site, although its time zone is another"),
                    place->text, place->entry->row->number);
    if (!whole)
        date->time = zone_wall_time(zone, instant);
    return !whole;
}

/*
 * A date such as 03/04/2027 is ambiguous, so this takes the reading that locks nobody out: the
 * earliest From, or the latest To. A card that has expired on every reading still opens nothing.
 */
static bool read_widest(const struct place *place, enum roster_field field,
                        struct written_date *date)
{
    struct import *import = place->import;
    char name[COLUMN_HEADING_SIZE], day[GH_DATE_TEXT_SIZE];
    bool found = false;

    for (unsigned order = DATE_DMY; order <= DATE_YMD; order <<= 1) {
        struct written_date reading;

        if (!(import->guessed_date_orders & order) ||
            date_read_written(place->text, order, &reading, NULL) != GH_OK)
            continue;
        if (!found || (gh_date_to_days(reading.time.date) > gh_date_to_days(date->time.date)) ==
                          (field == ROSTER_TO))
            *date = reading;
        found = true;
    }
    if (found && !import->notes.unclear_dates++)
        import_warn(import,
                    TEXT("'%.40s' in row %u, column %.100s, could be more than one day, and was "
                         "read as %s; with any date like it, a card may open for too long, so "
                         "import with date_order=dmy, mdy or ymd"),
                    place->text, place->entry->row->number,
                    import_column_name(import, place->column, name),
                    gh_date_format(date->time.date, day));
    return found;
}

static bool read_date(struct place *place, enum roster_field field, struct written_date *date)
{
    const struct import *import = place->import;
    bool is_guess = import_is_guess(import, field);
    unsigned orders = is_guess ? import->guessed_date_orders : import->date_orders;
    gh_error err;

    if (!place_move_to_field(place, field) || cell_is_placeholder(place->text) ||
        (field == ROSTER_TO && date_means_no_end(place->text)))
        return false;
    if (date_read_written(place->text, orders, date, &err) == GH_OK ||
        (is_guess && read_widest(place, field, date)))
        return true;
    place_reject_because(place, *err.field ? "date_order" : NULL, &err);
    return false;
}

/*
 * Rounds the validity to whole days where it can, without ever admitting a card at an extra time.
 */
static void round_to_whole_days(const struct place *place, struct card_terms *terms)
{
    struct import *import = place->import;
    struct card card = {.terms = *terms};
    gh_datetime now = zone_wall_time(site_zone(import->op->site), import->op->now);
    bool begun = card_standing(&card, now) != CARD_NOT_YET_VALID;
    bool has_days = terms->last_day - terms->first_day > 1;
    bool start = terms->start_minute > 0 && (begun || has_days);
    bool end =
        terms->end_minute < MINUTES_PER_DAY && has_days && import_is_guess(import, ROSTER_TO);

    import->notes.roundable_times += start || end;
    if (import->whole_days && start) {
        terms->first_day += !begun;
        terms->start_minute = 0;
    }
    if (import->whole_days && end) {
        terms->last_day--;
        terms->end_minute = MINUTES_PER_DAY;
    }
}

void place_read_validity(struct place *place)
{
    struct card_terms *terms = &place->entry->terms;
    struct written_date date;
    gh_error err;

    if (read_date(place, ROSTER_FROM, &date)) {
        to_site_time(place, ROSTER_FROM, &date);
        card_terms_start_at(terms, date.time);
    }
    if (read_date(place, ROSTER_TO, &date)) {
        if (to_site_time(place, ROSTER_TO, &date))
            card_terms_end_at(terms, date.time);
        else
            terms->last_day = gh_date_to_days(date.time.date);
    }
    import_drop_clashing_dates(place->import, place->entry, OPEN_TERMS);
    if (card_terms_check(terms, &err) != GH_OK)
        import_fault_because(place->import, place_fault(place, NULL), &err);
    round_to_whole_days(place, terms);
}

static unsigned orders_fitting(const struct import *import, bool guesses)
{
    const struct table *table = &import->table;
    unsigned orders = DATE_ANY_ORDER;

    for (enum roster_field field = ROSTER_FROM; field <= ROSTER_TO; field++) {
        if (import_is_guess(import, field) != guesses)
            continue;
        for (size_t i = import->first_row; i < table->rows.count; i++)
            orders &= date_orders_fitting(
                table_cell(table, &table->rows.items[i], import->column_of[field]));
    }
    return orders;
}

void import_settle_date_orders(struct import *import)
{
    unsigned named = date_order_named(op_text(import->op, "date_order"));

    import->date_orders = import->guessed_date_orders = named;
    if (named != DATE_ANY_ORDER)
        return;

    /* A guessed column may help to decide the other column's date order, but never overrules it. */
    unsigned sure = orders_fitting(import, false), both = sure & orders_fitting(import, true);
    if (sure)
        import->date_orders = both ? both : sure;
    if (both)
        import->guessed_date_orders = both;
}
