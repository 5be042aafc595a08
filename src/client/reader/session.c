/* Finding a card, opening a sector, and getting back there after a failure. */
#include <string.h>
#include <time.h>

#include "base/base.h"
#include "client/reader/handle.h"
#include "link/clock.h"

enum {
    LOOK_AGAIN_MS = 50,
    /* One refusal is not enough, because a card that was lifted for a moment also refuses once. */
    REFUSALS_TO_BELIEVE = 2,
};

static gh_status no_card(const gh_reader *reader, gh_error *err)
{
    return FAIL(err, GH_NOT_FOUND, "no card is on the reader at %s", gh_link_name(reader->link));
}

static gh_status switch_field_on(gh_reader *reader, gh_error *err)
{
    TRY(gh_reader_call(reader, &(gh_reader_request){GH_READER_RESET}, NULL, err));
    TRY(gh_reader_call(reader, &(gh_reader_request){GH_READER_ANTENNA_ON}, NULL, err));
    reader->field_on = true;
    return GH_OK;
}

/*
 * A card that is already awake fails the first request and goes back to sleep. A card that has just
 * arrived is asleep, so a reader that was empty is asked only once.
 */
static gh_status wake(gh_reader *reader, uint16_t *type, gh_error *err)
{
    const gh_reader_request request = {GH_READER_REQUEST, .halted_too = true};
    gh_reader_reply reply;
    gh_status status = gh_reader_call(reader, &request, &reply, err);

    if (status == GH_REFUSED && !reader->was_empty)
        status = gh_reader_call(reader, &request, &reply, err);
    reader->was_empty = status == GH_REFUSED;
    *type = reply.type;
    return status == GH_REFUSED ? no_card(reader, err) : status;
}

gh_status reader_garbled(const gh_reader *reader, gh_error *err)
{
    return FAIL(err, GH_TIMEOUT, "the answers from %s disagree; check the speed and the wiring",
                gh_link_name(reader->link));
}

static gh_status read_uid(gh_reader *reader, uint8_t uid[GH_MIFARE_UID_SIZE], gh_error *err)
{
    const gh_reader_request request = {GH_READER_ANTICOLLISION};
    gh_reader_reply first, second;

    TRY(gh_reader_call(reader, &request, &first, err));
    TRY(gh_reader_call(reader, &request, &second, err));
    memcpy(uid, first.uid, sizeof first.uid);
    return memcmp(uid, second.uid, sizeof second.uid) == 0 ? GH_OK : reader_garbled(reader, err);
}

static gh_status select_once(gh_reader *reader, gh_reader_card *card, gh_error *err)
{
    gh_reader_request select = {GH_READER_SELECT};
    uint16_t again;

    *card = (gh_reader_card){0};
    if (!reader->field_on)
        TRY(switch_field_on(reader, err));
    TRY(wake(reader, &card->type, err));
    /* One wrong bit can make an S50 look like an Ultralight. */
    if (!gh_mifare_blocks(card->type)) {
        TRY(wake(reader, &again, err));
        if (again != card->type)
            return reader_garbled(reader, err);
    }
    TRY(read_uid(reader, card->uid, err));
    card->uid_is_partial = !gh_mifare_blocks(card->type) && card->uid[0] == GH_MIFARE_CASCADE;
    if (!gh_mifare_blocks(card->type))
        return GH_OK;

    memcpy(select.uid, card->uid, sizeof select.uid);
    TRY(gh_reader_call(reader, &select, NULL, err));
    reader->stage = CARD_SELECTED;
    reader->place.card = *card;
    return GH_OK;
}

/* The retries that a procedure has left. */
struct retries {
    unsigned silences, refusals;
};

static struct retries retries_of(const gh_reader *reader)
{
    return (struct retries){gh_link_retries(reader->link), REFUSALS_TO_BELIEVE - 1};
}

static bool worth_repeating(struct retries *retries, gh_status status)
{
    unsigned *left = status == GH_REFUSED ? &retries->refusals : &retries->silences;

    if ((status != GH_REFUSED && status != GH_TIMEOUT) || *left == 0)
        return false;
    --*left;
    return true;
}

static gh_status select_any(gh_reader *reader, gh_reader_card *card, gh_error *err)
{
    struct retries retries = retries_of(reader);
    gh_status status;

    do {
        /* This call makes its own retries, so its failure is final. */
        if (!reader->in_mode)
            TRY(gh_reader_choose_mode(reader, reader->mode, err));
        status = select_once(reader, card, err);
    } while (worth_repeating(&retries, status));
    return status == GH_REFUSED && reader->field_on ? no_card(reader, err) : status;
}

gh_status gh_reader_find_card(gh_reader *reader, unsigned wait_ms, gh_reader_card *card,
                              gh_error *err)
{
    int64_t deadline = link_now_ms() + wait_ms;
    gh_status status;

    while ((status = select_any(reader, card, err)) == GH_NOT_FOUND && link_now_ms() < deadline)
        nanosleep(&(struct timespec){.tv_nsec = LOOK_AGAIN_MS * 1000000L}, NULL);
    return status;
}

gh_status gh_reader_check_classic(const gh_reader_card *card, gh_error *err)
{
    if (gh_mifare_blocks(card->type))
        return GH_OK;
    return FAIL(err, GH_UNSUPPORTED,
                "this card's type is %s, and the reader serves only MIFARE Classic cards with a "
                "4-byte UID; use an S50 or an S70",
                gh_mifare_type_name(card->type));
}

static bool is_selected(const gh_reader *reader, const gh_reader_card *card)
{
    return reader->stage != CARD_UNKNOWN &&
           memcmp(reader->place.card.uid, card->uid, sizeof card->uid) == 0;
}

static gh_status select_again(gh_reader *reader, const gh_reader_card *card, gh_error *err)
{
    gh_reader_card found;

    if (is_selected(reader, card))
        return GH_OK;
    gh_status status = select_any(reader, &found, err);
    if (status == GH_NOT_FOUND || (status == GH_OK && !is_selected(reader, card)))
        return FAIL(err, GH_NOT_FOUND, "the card was taken off the reader; put it back");
    return status;
}

static gh_status open_sector(gh_reader *reader, const gh_reader_place *place, gh_error *err)
{
    const gh_reader_place *open = &reader->place;
    gh_reader_request request = {GH_READER_AUTHENTICATE, .key = place->key,
                                 .block = (uint8_t)place->block};

    if (reader->stage == CARD_OPEN && open->key.type == place->key.type &&
        gh_mifare_sector_of(open->block) == gh_mifare_sector_of(place->block) &&
        memcmp(open->key.bytes, place->key.bytes, GH_MIFARE_KEY_SIZE) == 0)
        return GH_OK;
    memcpy(request.uid, place->card.uid, sizeof request.uid);
    TRY(gh_reader_call(reader, &request, NULL, err));
    reader->stage = CARD_OPEN;
    reader->place = *place;
    return GH_OK;
}

static gh_status denied(const gh_reader_place *place, bool opened, gh_error *err)
{
    char key = place->key.type == GH_MIFARE_KEY_B ? 'B' : 'A';

    if (opened)
        return FAIL(err, GH_DENIED,
                    "the access conditions of block %u do not allow that with key %c", place->block,
                    key);
    return FAIL_FIELD(err, GH_DENIED, "key",
                      "authentication failed: that is not key %c of sector %u", key,
                      gh_mifare_sector_of(place->block));
}

gh_status reader_in_sector(gh_reader *reader, const gh_reader_place *place, sector_action *action,
                           void *context, gh_error *err)
{
    struct retries retries = retries_of(reader);
    gh_status status;
    bool opened;

    TRY(gh_reader_check_classic(&place->card, err));
    if (place->block >= gh_mifare_blocks(place->card.type))
        return FAIL_FIELD(err, GH_LIMIT, "block", "an %s has blocks 0 to %u, and no block %u",
                          gh_mifare_type_name(place->card.type),
                          gh_mifare_blocks(place->card.type) - 1, place->block);
    do {
        TRY(select_again(reader, &place->card, err));
        status = open_sector(reader, place, err);
        opened = status == GH_OK;
        if (opened && action)
            status = action(reader, place, context, err);
    } while (worth_repeating(&retries, status));

    if (status != GH_REFUSED)
        return status;
    TRY(select_again(reader, &place->card, err));
    return denied(place, opened, err);
}

gh_status gh_reader_try_key(gh_reader *reader, const gh_reader_place *place, gh_error *err)
{
    if (reader->stage == CARD_OPEN)
        reader->stage = CARD_SELECTED;
    return reader_in_sector(reader, place, NULL, NULL, err);
}
