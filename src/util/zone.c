#include "util/zone.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/base.h"
#include "base/text.h"
#include "util/array.h"
#include "util/zone_names.h"

#define YEAR_2120 INT64_C(4733510400)

enum {
    /* No zone has kept an offset for less than this since 1970. */
    PROBE_STEP = 5 * SECONDS_PER_DAY,
    WALL_TEXT_LENGTH = sizeof "YYYY-MM-DDTHH:MM:SS" - 1,
};

struct span {
    int64_t from;
    int32_t offset;
};

struct zone {
    char name[ZONE_NAME_SIZE];
    ARRAY_OF(struct span);
    struct zone *next;
};

static pthread_mutex_t loading = PTHREAD_MUTEX_INITIALIZER;
static struct zone *loaded;

/*
 * libc reads a zone only through TZ. The variable is this buffer, rewritten in place, because
 * growing the environment would race with any other thread's getenv.
 */
static char tz_variable[sizeof "TZ=" + ZONE_NAME_SIZE];

/* The machine's own zone, which is found before TZ is first overwritten. */
static struct {
    bool known;
    struct zone_name name;
    gh_status status;
    gh_error why;
} machine;

/* What TZ must hold for libc to read the zone. A name that has been retired keeps working. */
static bool find_rules(const char *name, struct zone_name *rules)
{
    text_copy(rules->text, sizeof rules->text, text_equal(name, "UTC") ? "UTC0" : name);
    return text_equal(name, "UTC") || zone_name_has_file(name) || zone_name_current(name, rules) ||
           zone_name_is_rule(name);
}

static int32_t libc_offset(int64_t instant)
{
    struct tm wall;
    time_t when = (time_t)instant;
    return localtime_r(&when, &wall) ? (int32_t)wall.tm_gmtoff : 0;
}

static int64_t first_instant_without(int32_t offset, int64_t with, int64_t without)
{
    while (without - with > 1) {
        int64_t middle = with + (without - with) / 2;
        *(libc_offset(middle) == offset ? &with : &without) = middle;
    }
    return without;
}

static bool probe_spans(struct zone *zone, const struct zone_name *rules)
{
    text_format(tz_variable, sizeof tz_variable, "TZ=%s", rules->text);
    if (!loaded && putenv(tz_variable) != 0)
        return false;
    tzset();

    struct span span = {INT64_MIN, libc_offset(0)};
    bool fits = ARRAY_PUSH(zone, span);
    for (int64_t at = PROBE_STEP; fits && at < YEAR_2120; at += PROBE_STEP) {
        if (libc_offset(at) == span.offset)
            continue;
        at = first_instant_without(span.offset, at - PROBE_STEP, at);
        span = (struct span){at, libc_offset(at)};
        fits = ARRAY_PUSH(zone, span);
    }
    return fits;
}

static gh_status find_or_load(const char *name, const struct zone **found, gh_error *err)
{
    for (*found = loaded; *found; *found = (*found)->next)
        if (text_equal((*found)->name, name))
            return GH_OK;
    struct zone_name rules;
    if (!find_rules(name, &rules))
        return FAIL_FIELD(err, GH_INVALID, "zone",
                          "'%s' is not a time zone: use a name such as Asia/Shanghai", name);
    struct zone *zone = calloc(1, sizeof *zone);
    if (!zone)
        return FAIL_MEMORY(err);
    text_copy(zone->name, sizeof zone->name, name);
    if (!probe_spans(zone, &rules)) {
        ARRAY_FREE(zone);
        free(zone);
        return FAIL_MEMORY(err);
    }
    zone->next = loaded;
    *found = loaded = zone;
    return GH_OK;
}

gh_status zone_load(const char *name, const struct zone **zone, gh_error *err)
{
    pthread_mutex_lock(&loading);
    if (!machine.known)
        machine.status = zone_name_of_machine(getenv("TZ"), "/etc/localtime", "/etc/timezone",
                                              &machine.name, &machine.why);
    machine.known = true;
    gh_status status = name ? GH_OK : machine.status;
    if (status == GH_OK)
        status = find_or_load(name ? name : machine.name.text, zone, err);
    else if (err)
        *err = machine.why;
    pthread_mutex_unlock(&loading);
    return status;
}

const char *zone_name(const struct zone *zone)
{
    return zone->name;
}

static size_t span_at(const struct zone *zone, int64_t instant)
{
    size_t low = 0, high = zone->count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(zone->items[middle].from <= instant ? &low : &high) = middle;
    }
    return low;
}

int32_t zone_offset(const struct zone *zone, int64_t instant)
{
    return zone->items[span_at(zone, instant)].offset;
}

int64_t zone_next_change(const struct zone *zone, int64_t instant)
{
    size_t next = span_at(zone, instant) + 1;
    return next < zone->count ? zone->items[next].from : INT64_MAX;
}

gh_datetime zone_wall_time(const struct zone *zone, int64_t instant)
{
    return gh_datetime_from_seconds(instant + zone_offset(zone, instant));
}

int64_t zone_instant_near(const struct zone *zone, gh_datetime wall, int64_t hint)
{
    int64_t seconds = gh_datetime_to_seconds(wall);
    int64_t early = seconds - zone_offset(zone, seconds - SECONDS_PER_DAY);
    int64_t late = seconds - zone_offset(zone, seconds + SECONDS_PER_DAY);
    bool early_fits = early + zone_offset(zone, early) == seconds;
    bool late_fits = late + zone_offset(zone, late) == seconds;
    if (early_fits && late_fits)
        return hint > early + (late - early) / 2 ? late : early;
    return late_fits ? late : early;
}

int64_t zone_instant(const struct zone *zone, gh_datetime wall)
{
    return zone_instant_near(zone, wall, INT64_MIN);
}

const char *zone_format(const struct zone *zone, int64_t instant, char text[INSTANT_TEXT_SIZE])
{
    int minutes = zone_offset(zone, instant) / SECONDS_PER_MINUTE;
    gh_datetime_format(gh_datetime_from_seconds(instant + minutes * SECONDS_PER_MINUTE), text);
    text_append(text, INSTANT_TEXT_SIZE, "%c%02d:%02d", minutes < 0 ? '-' : '+', abs(minutes) / 60,
                abs(minutes) % 60);
    return text;
}

/* Reads "Z" or "+08:00". A query string turns an unescaped plus into a space. */
static bool parse_offset(const char *text, int32_t *offset)
{
    *offset = 0;
    if (text_equal(text, "Z") || text_equal(text, "z"))
        return true;
    char as_time[GH_DATETIME_TEXT_SIZE];
    gh_datetime time;
    if (strlen(text) != strlen("+08:00") || !strchr("+- ", text[0]))
        return false;
    text_format(as_time, sizeof as_time, "1970-01-01T%s", text + 1);
    if (gh_datetime_parse(as_time, &time, NULL) != GH_OK)
        return false;
    *offset = (int32_t)gh_datetime_to_seconds(time) * (text[0] == '-' ? -1 : 1);
    return true;
}

gh_status zone_parse(const struct zone *zone, const char *text, int64_t *instant, gh_error *err)
{
    gh_datetime wall = {0};
    char wall_text[WALL_TEXT_LENGTH + 1];
    text_copy(wall_text, sizeof wall_text, text);
    if (strlen(text) == strlen("YYYY-MM-DD"))
        TRY(gh_date_parse(text, &wall.date, err));
    else
        TRY(gh_datetime_parse(wall_text, &wall, err));

    const char *rest = text + strlen(wall_text);
    if (*rest == '.')
        rest += 1 + strspn(rest + 1, "0123456789");
    int32_t offset = 0;
    if (*rest && !parse_offset(rest, &offset))
        return FAIL(err, GH_INVALID, "'%s' does not end in an offset such as +08:00 or Z", text);
    *instant = *rest ? gh_datetime_to_seconds(wall) - offset : zone_instant(zone, wall);
    return GH_OK;
}
