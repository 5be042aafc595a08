#include "util/zone_names.h"

#include <glob.h>
#include <limits.h>
#include <regex.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"

enum {
    LINE_SIZE = 256,
    LARGEST_ZONE_FILE = 8192, /* The largest in the database is under half of this. */
};

/* For a machine with no tzdata.zi: the old names that browsers still give, and the best known. */
/* clang-format off */
static const char *const renamed[][2] = {
    {"Africa/Asmera", "Africa/Asmara"}, {"America/Buenos_Aires", "America/Argentina/Buenos_Aires"},
    {"America/Catamarca", "America/Argentina/Catamarca"},
    {"America/Coral_Harbour", "America/Atikokan"}, {"America/Cordoba", "America/Argentina/Cordoba"},
    {"America/Godthab", "America/Nuuk"}, {"America/Indianapolis", "America/Indiana/Indianapolis"},
    {"America/Jujuy", "America/Argentina/Jujuy"},
    {"America/Louisville", "America/Kentucky/Louisville"},
    {"America/Mendoza", "America/Argentina/Mendoza"}, {"Asia/Calcutta", "Asia/Kolkata"},
    {"Asia/Chongqing", "Asia/Shanghai"}, {"Asia/Chungking", "Asia/Shanghai"},
    {"Asia/Dacca", "Asia/Dhaka"}, {"Asia/Harbin", "Asia/Shanghai"}, {"Asia/Kashgar", "Asia/Urumqi"},
    {"Asia/Katmandu", "Asia/Kathmandu"}, {"Asia/Macao", "Asia/Macau"},
    {"Asia/Rangoon", "Asia/Yangon"}, {"Asia/Saigon", "Asia/Ho_Chi_Minh"},
    {"Asia/Ulan_Bator", "Asia/Ulaanbaatar"}, {"Atlantic/Faeroe", "Atlantic/Faroe"},
    {"Europe/Kiev", "Europe/Kyiv"}, {"GB", "Europe/London"}, {"Hongkong", "Asia/Hong_Kong"},
    {"Japan", "Asia/Tokyo"}, {"PRC", "Asia/Shanghai"}, {"Pacific/Enderbury", "Pacific/Kanton"},
    {"Pacific/Ponape", "Pacific/Pohnpei"}, {"Pacific/Truk", "Pacific/Chuuk"},
    {"ROC", "Asia/Taipei"}, {"ROK", "Asia/Seoul"}, {"Singapore", "Asia/Singapore"},
    {"US/Central", "America/Chicago"}, {"US/Eastern", "America/New_York"},
    {"US/Mountain", "America/Denver"}, {"US/Pacific", "America/Los_Angeles"},
};
/* clang-format on */

struct zone_file {
    size_t size;
    char bytes[LARGEST_ZONE_FILE + 1];
};

static const char *zone_folder(void)
{
    const char *folder = getenv("TZDIR");
    return folder && *folder ? folder : "/usr/share/zoneinfo";
}

static const char *path_of(const char *name, char path[PATH_MAX])
{
    text_format(path, PATH_MAX, "%s/%s", zone_folder(), name);
    return path;
}

static bool read_zone_file(const char *path, struct zone_file *zone)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return false;
    zone->size = fread(zone->bytes, 1, LARGEST_ZONE_FILE, file);
    zone->bytes[zone->size] = '\0';
    fclose(file);
    return zone->size > strlen("TZif") && memcmp(zone->bytes, "TZif", strlen("TZif")) == 0;
}

static bool read_named_zone(const char *name, struct zone_file *zone)
{
    char path[PATH_MAX];
    return strlen(name) < ZONE_NAME_SIZE && name[0] != '/' && !strchr(name, '.') &&
           read_zone_file(path_of(name, path), zone);
}

bool zone_name_has_file(const char *name)
{
    struct zone_file zone;
    return read_named_zone(name, &zone);
}

static bool take_if_there(const char *name, struct zone_name *taken)
{
    if (!zone_name_has_file(name))
        return false;
    text_copy(taken->text, sizeof taken->text, name);
    return true;
}

/* tzdata.zi has a line "L TARGET NAME" for each other name, even where its file is not shipped. */
static bool follow_link(const char *name, struct zone_name *target)
{
    char path[PATH_MAX], line[LINE_SIZE], to[ZONE_NAME_SIZE], from[ZONE_NAME_SIZE];
    FILE *file = fopen(path_of("tzdata.zi", path), "re");
    bool found = false;
    while (file && !found && fgets(line, sizeof line, file))
        found = sscanf(line, "L %63s %63s", to, from) == 2 && text_equal(from, name);
    if (file)
        fclose(file);
    return found && take_if_there(to, target);
}

bool zone_name_current(const char *name, struct zone_name *current)
{
    for (size_t i = 0; i < COUNT_OF(renamed); i++)
        if (text_equal(renamed[i][0], name) && take_if_there(renamed[i][1], current))
            return true;
    return take_if_there(name, current) || follow_link(name, current);
}

static bool matches(const char *pattern, const char *text)
{
    regex_t compiled;
    if (regcomp(&compiled, pattern, REG_EXTENDED | REG_NOSUB) != 0)
        return false;
    bool matched = regexec(&compiled, text, 0, NULL, 0) == 0;
    regfree(&compiled);
    return matched;
}

#define ABBREVIATION "([A-Za-z]{3,6}|<[-+0-9A-Za-z]{3,6}>)"
#define MINUTES      "(:[0-5][0-9]){0,2}"
#define OFFSET       "[-+]?(0?[0-9]|1[0-4])" MINUTES
#define CHANGE       ",(M(1[0-2]|[1-9])\\.[1-5]\\.[0-6]|J?[0-9]{1,3})(/-?[0-9]{1,3}" MINUTES ")?"

bool zone_name_is_rule(const char *name)
{
    return strlen(name) < ZONE_NAME_SIZE && !matches("^(UTC|GMT|utc|gmt)[-+]?0?[1-9]", name) &&
           matches("^" ABBREVIATION OFFSET "(" ABBREVIATION "(" OFFSET ")?" CHANGE CHANGE ")?$",
                   name);
}

static bool add_if_there(struct zone_names *names, const char *name)
{
    struct zone_name taken;
    return !take_if_there(name, &taken) || ARRAY_PUSH(names, taken);
}

/* zone.tab has each country's zones, by their names of today, in its third column. */
static bool list_from_table(struct zone_names *names)
{
    char path[PATH_MAX], line[LINE_SIZE], name[ZONE_NAME_SIZE];
    FILE *file = fopen(path_of("zone.tab", path), "re");
    bool fits = true;
    while (file && fits && fgets(line, sizeof line, file))
        if (line[0] != '#' && sscanf(line, "%*s %*s %63s", name) == 1)
            fits = add_if_there(names, name);
    if (file)
        fclose(file);
    return fits;
}

static bool list_from_files(struct zone_names *names)
{
    char pattern[PATH_MAX];
    glob_t found;
    int result = glob(path_of("[[:upper:]]*/{*,*/*}", pattern), GLOB_BRACE, NULL, &found);
    bool fits = result != GLOB_NOSPACE;
    for (size_t i = 0; result == 0 && fits && i < found.gl_pathc; i++)
        fits = add_if_there(names, found.gl_pathv[i] + strlen(zone_folder()) + 1);
    globfree(&found);
    return fits;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(((const struct zone_name *)a)->text, ((const struct zone_name *)b)->text);
}

bool zone_names_list(struct zone_names *names)
{
    if (!ARRAY_PUSH(names, (struct zone_name){"UTC"}) || !list_from_table(names) ||
        (names->count == 1 && !list_from_files(names)))
        return false;
    qsort(names->items + 1, names->count - 1, sizeof *names->items, compare_names);
    return true;
}

/* A zone file ends with a line that holds its rule for the years to come. */
static bool take_rule(const struct zone_file *zone, struct zone_name *rule)
{
    const char *end = zone->bytes + zone->size - 1;
    const char *start = *end == '\n' ? memrchr(zone->bytes, '\n', zone->size - 1) : NULL;
    return start &&
           text_format(rule->text, sizeof rule->text, "%.*s", (int)(end - start - 1), start + 1) &&
           zone_name_is_rule(rule->text);
}

/* The name in a path such as /usr/share/zoneinfo/posix/Asia/Shanghai. */
static bool name_in_path(const char *path, struct zone_name *name)
{
    const char *rest = strstr(path, "zoneinfo/");
    if (!rest)
        return false;
    rest += strlen("zoneinfo/");
    if (strncmp(rest, "posix/", strlen("posix/")) == 0 ||
        strncmp(rest, "right/", strlen("right/")) == 0)
        rest = strchr(rest, '/') + 1;
    return take_if_there(rest, name) || zone_name_current(rest, name);
}

/* The symbolic link is read even if it dangles, as a link to an old name does after an upgrade. */
static bool name_by_link(const char *path, struct zone_name *name)
{
    char target[PATH_MAX] = "";
    return name_in_path(path, name) ||
           (readlink(path, target, sizeof target - 1) > 0 && name_in_path(target, name)) ||
           (realpath(path, target) && name_in_path(target, name));
}

/* /etc/timezone is often left behind when the zone is changed, so it must match the file. */
static bool name_by_label(const char *label_path, const struct zone_file *zone,
                          struct zone_name *name)
{
    char label[ZONE_NAME_SIZE];
    struct zone_file named;
    struct zone_name rule, named_rule;
    FILE *file = fopen(label_path, "re");
    bool has_label = file && fscanf(file, "%63s", label) == 1;
    if (file)
        fclose(file);
    return has_label && zone_name_current(label, name) && read_named_zone(name->text, &named) &&
           take_rule(zone, &rule) && take_rule(&named, &named_rule) &&
           text_equal(rule.text, named_rule.text);
}

static bool name_by_contents(const struct zone_file *zone, struct zone_name *name)
{
    struct zone_names names = {0};
    struct zone_file other;
    bool found = false, listed = zone_names_list(&names);
    for (size_t i = 0; listed && !found && i < names.count; i++) {
        *name = names.items[i];
        found = read_named_zone(name->text, &other) && other.size == zone->size &&
                memcmp(other.bytes, zone->bytes, zone->size) == 0;
    }
    ARRAY_FREE(&names);
    return found;
}

/* A copy from another release of the database matches no file, but still holds its own rule. */
static bool name_of_file(const char *path, const char *label_path, struct zone_name *name)
{
    struct zone_file zone;
    return name_by_link(path, name) || (read_zone_file(path, &zone) &&
                                        (name_by_label(label_path, &zone, name) ||
                                         name_by_contents(&zone, name) || take_rule(&zone, name)));
}

gh_status zone_name_of_machine(const char *tz, const char *localtime_path,
                               const char *timezone_path, struct zone_name *name, gh_error *err)
{
    char target[PATH_MAX];
    bool has_localtime =
        access(localtime_path, F_OK) == 0 || readlink(localtime_path, target, sizeof target) > 0;
    const char *given = tz ? tz + (*tz == ':') : has_localtime ? localtime_path : "";
    /* With nothing set, the machine really does run on UTC. */
    if (!*given || text_equal(given, "UTC") || text_equal(given, "UTC0")) {
        *name = (struct zone_name){"UTC"};
        return GH_OK;
    }
    if (*given == '/' ? name_of_file(given, timezone_path, name)
                      : take_if_there(given, name) || zone_name_current(given, name))
        return GH_OK;
    if (!zone_name_is_rule(given))
        return FAIL_FIELD(err, GH_INVALID, "zone",
                          "cannot tell this machine's time zone from '%s': name one such as "
                          "Asia/Shanghai, with --zone or in TZ",
                          given);
    text_copy(name->text, sizeof name->text, given);
    return GH_OK;
}
