/*
 * Prints what happens at a door board from now on. It deletes nothing.
 *
 *     cc watch_door.c -o watch_door $(pkg-config --cflags --libs gatehouse)
 *     ./watch_door udp://127.0.0.1:60000 60001
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <threads.h>

#include <gatehouse/door.h>

static const struct timespec poll_interval = {.tv_nsec = 200000000};

static void print_record(const gh_door *board, const gh_door_record *record)
{
    char time[GH_DATETIME_TEXT_SIZE];
    gh_door_event event = gh_door_record_meaning(gh_door_serial(board), record);
    printf("%s %s, door %d", gh_datetime_format(record->time, time), gh_door_kind_name(event.kind),
           event.door);
    if (event.card)
        printf(", card 0x%06" PRIX32, event.card);
    putchar('\n');
}

static gh_status watch(gh_door *board, gh_error *err)
{
    gh_door_status now;
    gh_status status = gh_door_get_status(board, 0, &now, err);
    if (status != GH_OK)
        return status;
    printf("watching a %s board\n", gh_door_layout_name(now.layout));

    for (uint32_t seen = now.records;;) {
        fflush(stdout);
        status = gh_door_get_status(board, seen + 1, &now, err);
        if (status != GH_OK) {
            fprintf(stderr, "%s\n", err->message); /* The link reopens by itself: go on. */
        } else if (now.records < seen) {
            seen = now.records; /* Somebody has deleted records. */
        } else if (now.records > seen && now.record.raw_size) {
            print_record(board, &now.record);
            seen++;
            continue;
        }
        thrd_sleep(&poll_interval, NULL);
    }
}

int main(int argc, char *argv[])
{
    if (argc != 3) {
        fprintf(stderr, "usage: watch_door LINK SERIAL\n");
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
        status = watch(board, &err);
    if (status != GH_OK)
        fprintf(stderr, "%s\n", err.message);
    gh_door_free(board);
    gh_link_free(link);
    return status != GH_OK;
}
