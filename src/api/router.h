/* Questions that the server, the OpenAPI document and the CLI all ask of the route table. */
#ifndef API_ROUTER_H
#define API_ROUTER_H

#include "api/fields.h"

#define API_PREFIX "/api/v1"

/* Headers for deadlines: each answer carries the server's clock, and a request says by that
 * clock when the person made it. */
#define API_CLOCK_HEADER "Gatehouse-Clock"
#define API_GIVEN_HEADER "Gatehouse-Given"

/* Every route: `struct route_walk walk = {extra};`, then route_next until it gives NULL. */
struct route_walk {
    const struct route_group *const *extra; /* Groups beside the registry's, to a NULL; or NULL. */
    const struct route_group *group;        /* That of the latest route. */
    size_t next_group, next_route;
};

const struct route *route_next(struct route_walk *walk);

/*
 * The route for a path below the prefix, still percent-encoded; or NULL. A fixed word beats a
 * field, so /events/stream is not /events/{id}. A NULL method stands for any.
 */
const struct route *route_find(const struct route_group *const *extra, const char *method,
                               const char *path);

bool route_allows(const struct route *route, enum role role);
enum op_mode route_mode(const struct route *route);
/* Whether the route takes route_seen_field, which no route lists among its own fields. */
bool route_takes_seen(const struct route *route);
extern const struct field route_seen_field;
/* Returns 0 for a route that changes nothing, since such a request cannot be too late. */
int route_patience_ms(const struct route *route);

enum field_place {
    IN_PATH,
    IN_QUERY,
    IN_BODY,
};

enum field_place route_field_place(const struct route *route, const struct field *field);

/* Returns the two paging fields for a list whose operation does no paging, or NULL for any other
 * route. Such a list is short: it is read whole, and the server cuts the page out of it. */
const struct field *route_cutting_fields(const struct route *route);
/* Returns the field at an index: first the route's own, then its paging fields, and then NULL. */
const struct field *route_field_at(const struct route *route, size_t index);

/* The size of a page that holds as much as the route allows; 0 if it is not paged. */
int64_t route_largest_page(const struct route *route);

#endif
