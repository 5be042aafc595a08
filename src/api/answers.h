/* Describes what routes answer with. The tables in api/answers/ become the OpenAPI document's
 * schemas, and from those the console's types. Operations do not read the tables, so the tests
 * have the server check every answer against them. */
#ifndef API_ANSWERS_H
#define API_ANSWERS_H

#include "api/route.h"

enum {
    OR_NULL = 1 << 0,
    MAY_LACK = 1 << 1, /* Any other member is always there. */
    OPTIONAL = OR_NULL | MAY_LACK,
    LIST_OF = 1 << 2,
    NULL_ITEMS = 1 << 3,  /* An item of the list may be null. */
    ONE_OR_LIST = 1 << 4, /* One such value, or a list of them. */
    MAP_OF = 1 << 5,      /* An object with such values, under any names. */
    FRACTIONAL = 1 << 6,  /* With FIELD_INT: the number need not be whole. */
};

/* A list of these ends with {0}. */
struct answer_member {
    const char *name;
    enum field_type type;
    const char *help;
    unsigned flags;
    const struct answer *object; /* What a FIELD_OBJECT is; NULL for any. */
    const char *const *choices;
};

struct answer {
    const char *name; /* Its schema's. */
    const struct answer_member *members;
    const struct answer *base;    /* Members are inherited from this answer, unless redefined. */
    const struct field *settings; /* And those of these that were set. */
    const struct answer_member *beside_items; /* In a list of such objects. */
    /* If set, the answer has one of these forms and no members of its own. */
    const struct answer *const *one_of;
};

#define MEMBERS(...) ((const struct answer_member[]){__VA_ARGS__, {0}})
#define ANSWERS(...) ((const struct answer *const[]){__VA_ARGS__, NULL})

extern const struct answer empty_answer;

enum {
    ANSWER_MOST_MEMBERS = 64
};

/* All the members of one object. */
struct answer_shape {
    struct answer_member members[ANSWER_MOST_MEMBERS];
    size_t count;
};

void answer_shape_of(const struct answer *answer, struct answer_shape *shape);
/* For a route that answers with a list: "items", "next" and whatever stands beside them. */
void answer_shape_of_list(const struct route *route, struct answer_shape *shape);
const struct answer_member *answer_shape_find(const struct answer_shape *shape, const char *name);

/* GH_SYSTEM, naming the first member that is missing, extra or mistyped. NULL stands for {}. */
gh_status answer_check(const struct route *route, json_t *answer, gh_error *err);

#endif
