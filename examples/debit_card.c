/*
 * Takes an amount from a value block of the card on a desk reader, with the factory's key.
 *
 *     cc debit_card.c -o debit_card $(pkg-config --cflags --libs gatehouse)
 *     ./debit_card /dev/ttyUSB0 4 250
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include <gatehouse/reader.h>

enum {
    WAIT_FOR_CARD_MS = 10000
};

static gh_status debit(gh_reader *reader, unsigned block, int32_t amount, gh_error *err)
{
    gh_reader_place place = {.block = block, .key = gh_mifare_factory_key};
    int32_t balance;
    gh_status status = gh_reader_find_card(reader, WAIT_FOR_CARD_MS, &place.card, err);
    if (status == GH_OK)
        status = gh_reader_change_value(reader, &place, -amount, &balance, err);
    if (status == GH_OK)
        printf("%" PRId32 " left\n", balance);
    if (status == GH_UNSURE)
        fprintf(stderr, "the card may have paid: read its balance before trying again\n");
    return status;
}

int main(int argc, char *argv[])
{
    char *end = NULL;
    long long amount = argc == 4 ? strtoll(argv[3], &end, 10) : 0;
    if (amount <= 0 || amount > INT32_MAX || *end) {
        fprintf(stderr, "usage: debit_card LINK BLOCK AMOUNT\n");
        return 2;
    }
    gh_link *link = NULL;
    gh_reader *reader = NULL;
    gh_error err;

    gh_status status = gh_link_new(argv[1], &gh_reader_link_defaults, &link, &err);
    if (status == GH_OK)
        status = gh_reader_new(link, &reader, &err);
    if (status == GH_OK)
        status = debit(reader, (unsigned)strtoul(argv[2], NULL, 10), (int32_t)amount, &err);
    if (status != GH_OK)
        fprintf(stderr, "%s\n", err.message);
    gh_reader_free(reader);
    gh_link_free(link);
    return status != GH_OK;
}
