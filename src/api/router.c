#include "api/router.h"

#include <string.h>

#include "base/base.h"
#include "base/text.h"

static const struct route_group *group_at(const struct route_group *const *extra, size_t index)
{
    for (const struct route_group *const *group = api_route_groups; *group; group++)
        if (index-- == 0)
            return *group;
    return extra ? extra[index] : NULL;
}

const struct route *route_next(struct route_walk *walk)
{
    while (!walk->group || !walk->group->routes[walk->next_route].method) {
        walk->group = group_at(walk->extra, walk->next_group);
        if (!walk->group)
            return NULL;
        walk->next_group++;
        walk->next_route = 0;
    }
    return &walk->group->routes[walk->next_route++];
}

/* Scores a path against a pattern: 0 for no match, and higher the earlier its fixed words come. */
static unsigned fit(const char *pattern, const char *path)
{
    unsigned score = 1;
    while (*pattern == '/' && *path == '/') {
        size_t wanted = strcspn(++pattern, "/"), given = strcspn(++path, "/");
        bool fixed = *pattern != '{';
        if (fixed ? wanted != given || memcmp(pattern, path, given) != 0 : given == 0)
            return 0;
        score = score << 1 | fixed;
        pattern += wanted;
        path += given;
    }
    return *pattern || *path ? 0 : score;
}

const struct route *route_find(const struct route_group *const *extra, const char *method,
                               const char *path)
{
    const struct route *best = NULL;
    unsigned best_score = 0;
    struct route_walk walk = {extra};
    for (const struct route *route; (route = route_next(&walk));) {
        unsigned score = !method || text_equal(route->method, method) ? fit(route->path, path) : 0;
        if (score > best_score) {
            best = route;
            best_score = score;
        }
    }
    return best;
}

bool route_allows(const struct route *route, enum role role)
{
    return ((route->roles | ROLE_ADMIN) & role) != 0;
}

enum op_mode route_mode(const struct route *route)
{
    if (route->mode)
        return route->mode;
    return text_equal(route->method, "GET") ? OP_READ : OP_WRITE;
}

const struct field route_seen_field = {
    "seen", FIELD_OBJECT,
    "Members of the thing as you read them. If any has changed since, the edit is refused."};

bool route_takes_seen(const struct route *route)
{
    return route->snapshot &&
           (text_equal(route->method, "PATCH") || text_equal(route->method, "PUT") ||
            text_equal(route->method, "DELETE"));
}

int route_patience_ms(const struct route *route)
{
    if (route_mode(route) == OP_READ || text_equal(route->method, "GET"))
        return 0;
    if (route->patience_ms)
        return route->patience_ms;
    if (route->upload_limit)
        return PATIENCE_UPLOAD_MS;
    /* A route that even a viewer may call changes only the caller's own account. Any other
     * change by a guard or a cashier has somebody waiting for it, as does a manager's command to
     * a device. */
    bool is_order = !(route->roles & ROLE_VIEWER) &&
                    (route->roles & (ROLE_GUARD | ROLE_CASHIER) ||
                     (route->roles & ROLE_MANAGER && route_mode(route) == OP_FREE));
    return is_order ? PATIENCE_ORDER_MS : PATIENCE_EDIT_MS;
}

enum field_place route_field_place(const struct route *route, const struct field *field)
{
    char segment[80];
    text_format(segment, sizeof segment, "{%s}", field->name);
    if (strstr(route->path, segment))
        return IN_PATH;
    bool bodiless = text_equal(route->method, "GET") || text_equal(route->method, "DELETE");
    return bodiless || route->upload_limit ? IN_QUERY : IN_BODY;
}

const struct field *route_cutting_fields(const struct route *route)
{
    static const struct field fields[] = {
        {"after", FIELD_INT, "The \"next\" of the page before.", .max = INT32_MAX},
        {"limit", FIELD_INT, "The most items in a page; all unless given.", .min = 1, .max = 1000},
        {0},
    };
    return route->columns && !field_named(route->fields, "limit") ? fields : NULL;
}

const struct field *route_field_at(const struct route *route, size_t index)
{
    const struct field *const lists[] = {route->fields, route_cutting_fields(route)};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        for (const struct field *field = lists[i]; field && field->name; field++)
            if (index-- == 0)
                return field;
    return NULL;
}

int64_t route_largest_page(const struct route *route)
{
    const struct field *limit = field_named(route->fields, "limit");
    return limit && field_named(route->fields, "after") ? limit->max : 0;
}
