/*
 * The route table. From one row come a route's validation, its roles, its entry in the OpenAPI
 * document and the audit trail, and its site command in the CLI.
 */
#ifndef API_ROUTE_H
#define API_ROUTE_H

#include "site/op.h"

/* How a value reaches the operation, whether it came as JSON, in a query or on a command line. */
enum field_type {
    FIELD_TEXT,   /* UTF-8 with no NUL, of `min` to `max` characters (0: 200). */
    FIELD_NAME,   /* Text of 1 to 64 characters, trimmed, with no control characters. */
    FIELD_INT,    /* From `min` to `max`; any if both are 0. */
    FIELD_BOOL,   /* In a query: 1, 0, true or false. */
    FIELD_CHOICE, /* Text, one of `choices`. */
    FIELD_DATE,   /* Text, a real day as YYYY-MM-DD. */
    FIELD_TIME,   /* Given as zone_parse reads it; the operation gets the instant, an integer. */
    FIELD_CARD, /* Any spelling, as text or a number; the operation gets text, yet to be parsed. */
    FIELD_LIST, /* An array of `item`, with `min` to `max` (0: 1000) of them. */
    FIELD_OBJECT, /* With those `members`; or with any, for the operation to check, if NULL. */
};

/* A field is in the path if the path names it. Otherwise it is in the query for GET, DELETE and
 * uploads, and in the JSON body for the rest. A field that is not in the table is refused. */
struct field {
    const char *name;
    enum field_type type;
    const char *help;
    bool required; /* Path fields always are. */
    bool nullable; /* null clears it; on a command line, an empty value. */
    bool secret;   /* Never audited, logged or repeated in an error. */
    int64_t min, max;
    const char *const *choices;
    const struct field *item, *members;
    /* The field's name in a body or on a command line, where the path already uses its own. */
    const char *alias;
};

/* A list of fields ends with {0}, and one of choices with NULL. */
#define FIELDS(...)  ((const struct field[]){__VA_ARGS__, {0}})
#define CHOICES(...) ((const char *const[]){__VA_ARGS__, NULL})
#define ITEM(...)    (&(const struct field){"item", __VA_ARGS__})

/* For a list that op_reply_page answers. `after` is an integer, unless a list makes it text. */
#define PAGE_LIMIT_FIELD                                                                           \
    {                                                                                              \
        "limit", FIELD_INT, "The most items in a page; 100 unless given.", .min = 1, .max = 1000   \
    }
#define PAGE_FIELDS                                                                                \
    {"after", FIELD_INT, "The \"next\" of the page before.", .max = INT64_MAX}, PAGE_LIMIT_FIELD

/* clang-format off */
#define PERIOD_FIELDS                                                                              \
    {"from", FIELD_TIME, "From this time on."}, {"to", FIELD_TIME, "Up to, but not at, this time."}
/* clang-format on */

/* Who may call a route. An admin may call any. */
enum {
    FOR_ADMINS = ROLE_ADMIN,
    FOR_MANAGERS = FOR_ADMINS | ROLE_MANAGER,
    FOR_GUARDS = FOR_MANAGERS | ROLE_GUARD,
    FOR_CASHIERS = FOR_MANAGERS | ROLE_CASHIER,
    FOR_STAFF = FOR_GUARDS | FOR_CASHIERS,
    FOR_EVERY_ROLE = FOR_STAFF | ROLE_VIEWER,
    FOR_ANYBODY = FOR_EVERY_ROLE | 1 << 8, /* With no login. */
};

/* How long after a person asks for a change the server may still begin it. */
enum {
    PATIENCE_ORDER_MS = 8 * 1000, /* Somebody stands at the door, the barrier or the till. */
    PATIENCE_EDIT_MS = 30 * 1000,
    PATIENCE_UPLOAD_MS = 30 * 60 * 1000, /* This includes the time that the file takes to arrive. */
};

struct answer;
struct request;

/* A list of these ends with {0}. */
struct route {
    const char *method;
    const char *path; /* Below /api/v1, such as "/doors/{name}/open". */
    unsigned roles;
    operation *run;
    const char *summary;
    const struct field *fields;

    enum op_mode mode; /* Unless set: OP_READ for GET, else OP_WRITE. All but reads are audited. */
    /* See struct op_plan. A PATCH or a PUT needs one, against which a stale edit is refused. */
    operation *snapshot;
    int patience_ms;      /* If set, overrides what route_patience_ms would choose. */
    size_t upload_limit;  /* The body is a file of up to this many bytes. */
    const char *download; /* The media type of its answer, if that is a file or a stream. */
    /* Set for a route that answers {"items":[...]}, which then takes ?format=csv|xlsx. These
     * keys are the columns of the CLI's table. */
    const char *columns;
    /* The CLI's columns, if they differ from an export's first columns. */
    const char *table;
    const struct answer *answer; /* What it answers with; for a list, what each item is. */
    /* Takes charge of the few routes that need HTTP itself, such as logins and streams. */
    gh_status (*serve)(struct request *request);

    /* The site command, such as "doors open". Path fields are its bare words, and the rest its
     * options, with dashes for underscores. */
    const char *command;
    const char *example; /* What follows the command's words, without --data. */
    const char *confirm; /* The question to ask first, if it destroys something. */
};

/* A heading in --help, such as {"doors", "Name and open doors."}. A list ends with {0}. */
struct route_heading {
    const char *words, *summary;
};

#define HEADINGS(...) ((const struct route_heading[]){__VA_ARGS__, {0}})

struct route_group {
    const char *name; /* Its tag in the OpenAPI document. */
    const struct route_heading *headings;
    const struct route *routes;
};

extern const struct route_group *const api_route_groups[];

#endif
