/*
 * Lets cards through a board's door 1 at any time, and keeps the cards that it has. A card is its
 * plain value, in decimal (the ten digits printed on it) or after 0x.
 *
 *     cc load_cards.c -o load_cards $(pkg-config --cflags --libs gatehouse)
 *     ./load_cards udp://127.0.0.1:60000 60001 0016656113 0x153E12
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <gatehouse/door.h>

static gh_status load_card(gh_door *board, gh_door_layout layout, const char *text, gh_error *err)
{
    char *end;
    unsigned long long card = strtoull(text, &end, strncmp(text, "0x", 2) == 0 ? 16 : 10);
    if (*end || card > UINT32_MAX) {
        gh_error_set(err, GH_INVALID, "card", "'%s' is not a card number", text);
        return GH_INVALID;
    }
    const gh_door_permission entry = {
        .card = (uint32_t)card,
        .door = 1,
        .first_day = {2000, 1, 1},
        .last_day = gh_door_no_end(layout),
        .profiles = {GH_DOOR_PROFILE_ALWAYS},
    };
    return gh_door_put_permission(board, &entry, err);
}

static gh_status load_cards(gh_door *board, char *const cards[], gh_error *err)
{
    gh_door_layout layout;
    gh_door_status now;
    gh_status status = gh_door_detect(board, &layout, err);
    for (; status == GH_OK && *cards; cards++)
        status = load_card(board, layout, *cards, err);
    if (status == GH_OK)
        status = gh_door_get_status(board, 0, &now, err);
    if (status == GH_OK)
        printf("the board holds %u permissions\n", (unsigned)now.permissions);
    return status;
}

int main(int argc, char *argv[])
{
    if (argc < 4) {
        fprintf(stderr, "usage: load_cards LINK SERIAL CARD...\n");
        return 2;
    }
    unsigned serial = (unsigned)strtoul(argv[2], NULL, 10);
    gh_link_defaults defaults = gh_door_link_defaults(serial);
    gh_link *link = NULL;
    gh_door *board = NULL;
    gh_error err;

    gh_status status = gh_link_new(argv[1], &defaults, &link, &err);
    if (status == GH_OK)
        status = gh_door_new(link, serial, GH_DOOR_AUTO, &board, &err);
    if (status == GH_OK)
        status = load_cards(board, argv + 3, &err);
    if (status != GH_OK)
        fprintf(stderr, "%s\n", err.message);
    gh_door_free(board);
    gh_link_free(link);
    return status != GH_OK;
}
