/* The handle, and what the files of the door client share. */
#ifndef CLIENT_DOOR_EXCHANGE_H
#define CLIENT_DOOR_EXCHANGE_H

#include <gatehouse/door.h>

enum door_pages {
    PAGES_UNTRIED,
    PAGES_PROVEN,
    PAGES_UNUSABLE,
};

struct gh_door {
    gh_link *link;
    uint16_t serial;
    gh_door_layout given_layout, layout;
    uint32_t permissions; /* The last count. A fuller board takes longer over a change. */
    enum door_pages pages;
    struct door_strays *strays; /* NULL over UDP, where each request has a port of its own. */
};

enum {
    DOOR_DONE = 1 /* The result byte of a command that worked. */
};

/* REQUEST(GH_DOOR_OPEN, .door = 1) */
#define REQUEST(...) (&(gh_door_message){.function = __VA_ARGS__})

/* A scanner for the replies to a request: its context is that gh_door_message. */
gh_scanner door_scan;

/* Checks a request, and learns what it needs: the layout, or whether the link echoes. */
gh_status door_prepare(gh_door *board, const gh_door_message *request, gh_error *err);

/* Sends a command that answers with a result byte. Returns GH_REFUSED unless that is DOOR_DONE. */
gh_status door_command(gh_door *board, const gh_door_message *request, gh_error *err);
/* Sends a command whose reply repeats the request. Returns GH_REFUSED for any other reply. */
gh_status door_echoed(gh_door *board, const gh_door_message *request, gh_error *err);
gh_status door_refused(const gh_door *board, unsigned function, gh_error *err);

bool door_same_permission(gh_door_layout layout, const gh_door_permission *a,
                          const gh_door_permission *b);

#endif
