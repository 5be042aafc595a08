/* What a board makes of a card, a PIN or a password at one of its readers. */
#include "base/base.h"
#include "sim/door/board.h"

enum {
    NO_PASSWORD = 0xFFFF,
    PASSBACK_PAIRS = 1,
};

/* For each kind of anti-passback, the readers that lead in and out. Bit 0 is reader 1. */
static const struct {
    uint8_t in, out;
} passback_readers[] = {{0}, {0x5, 0xA}, {0x5, 0xA}, {0x1, 0x6}, {0x1, 0xE}};

/* False if anti-passback does not watch that reader. */
static bool passage_of(const struct board *board, const struct swipe *swipe,
                       struct board_passage *passage)
{
    unsigned kind = board->params[PARAM_ANTI_PASSBACK], bit = 1U << swipe->reader;
    if (kind >= COUNT_OF(passback_readers))
        return false;
    *passage = (struct board_passage){swipe->card, kind == PASSBACK_PAIRS && swipe->reader >= 2,
                                      passback_readers[kind].in & bit};
    return passage->inward || passback_readers[kind].out & bit;
}

static struct board_passage *last_passage(const struct board *board, struct board_passage passage)
{
    for (size_t i = 0; i < board->passages.count; i++) {
        struct board_passage *last = &board->passages.items[i];
        if (last->card == passage.card && last->boundary == passage.boundary)
            return last;
    }
    return NULL;
}

static bool is_passed_back(const struct board *board, const struct swipe *swipe)
{
    struct board_passage passage, *last;
    return passage_of(board, swipe, &passage) && (last = last_passage(board, passage)) &&
           last->inward == passage.inward;
}

static void remember_passage(struct board *board, const struct swipe *swipe)
{
    struct board_passage passage, *last;
    if (!passage_of(board, swipe, &passage))
        return;
    if ((last = last_passage(board, passage)))
        *last = passage;
    else if (!ARRAY_PUSH(&board->passages, passage))
        ARRAY_FREE(&board->passages);
}

static bool wants_pin(const struct board *board, const struct swipe *swipe)
{
    return swipe->typed || board->params[PARAM_KEYPAD + swipe->reader];
}

static bool is_under_duress(const struct board *board, const struct swipe *swipe)
{
    uint32_t pin =
        (uint32_t)board->params[PARAM_DURESS_HIGH] << 16 | board_param16(board, PARAM_DURESS_LOW);
    return board->params[PARAM_ALARMS] & ALARM_DURESS && wants_pin(board, swipe) &&
           swipe->pin != 0 && swipe->pin == pin;
}

static bool has_right_pin(const struct board *board, const struct swipe *swipe, uint32_t pin)
{
    if (pin == 0)
        return !swipe->typed; /* A card's number alone opens nothing. */
    return !wants_pin(board, swipe) || swipe->pin == pin || is_under_duress(board, swipe);
}

/* The mode that a first card would put the door in, or 0. */
static unsigned mode_after_first_card(const struct board *board, unsigned door)
{
    unsigned state = board->params[PARAM_FIRST_CARD + door];
    return state > FIRST_CARD_THEN && state < FIRST_CARD_ONLY ? state - FIRST_CARD_THEN : 0;
}

enum record_status board_judge(const struct board *board, const struct swipe *swipe,
                               gh_datetime time)
{
    unsigned door = board_door_of(board, swipe->reader);
    const struct permission *permission = permission_find(board, swipe->card, door);
    if (!permission)
        return STATUS_NO_PERMISSION;
    if (!permission_holds_at(board, permission, time))
        return STATUS_NOT_VALID_NOW;
    if (!has_right_pin(board, swipe, permission->pin))
        return STATUS_WRONG_PIN;
    unsigned mode = permission->first_card ? mode_after_first_card(board, door) : 0;
    if (board->locked_down || (!mode && board->params[PARAM_MODE + door] == MODE_CLOSED))
        return STATUS_DOOR_CLOSED;
    if (board->params[PARAM_FIRST_CARD + door] != FIRST_CARD_NONE && !permission->first_card)
        return STATUS_FIRST_CARD;
    if (is_passed_back(board, swipe))
        return STATUS_ANTI_PASSBACK;
    return door_is_interlocked(board, door) ? STATUS_INTERLOCK : STATUS_GRANTED;
}

static bool party_is_complete(const struct board *board, unsigned reader)
{
    const struct board_party *party = &board->parties[reader];
    for (unsigned group = 1; group <= GROUPS; group++) {
        unsigned present = 0;
        for (size_t i = 0; i < party->count; i++)
            present += party->items[i].group == group;
        if (present < board->params[PARAM_MULTI_GROUP + reader * GROUPS + group - 1])
            return false;
    }
    return party->count >= board->params[PARAM_MULTI_TOTAL + reader];
}

/* True once enough different cards have come, each soon enough after the one before. */
static bool join_party(struct board *board, unsigned reader, const struct permission *permission)
{
    struct board_party *party = &board->parties[reader];
    int64_t now = sim_elapsed_ms(board->device);
    if (now - party->last_ms > board->params[PARAM_MULTI_GAP] * MS_PER_TENTH)
        party->count = 0;
    party->last_ms = now;
    for (size_t i = 0; i < party->count; i++)
        if (party->items[i].card == permission->card)
            return false;
    return ARRAY_PUSH(party, *permission) && party_is_complete(board, reader);
}

static void admit(struct board *board, struct swipe swipe, bool first_card)
{
    struct board_party *party = &board->parties[swipe.reader];
    unsigned door = board_door_of(board, swipe.reader), mode = mode_after_first_card(board, door);
    if (first_card && mode) {
        board->params[PARAM_MODE + door] = (uint8_t)mode;
        board->params[PARAM_FIRST_CARD + door] = FIRST_CARD_NONE;
    }
    for (; party->count > 0; party->count--) {
        swipe.card = party->items[party->count - 1].card;
        remember_passage(board, &swipe);
    }
    door_unlock(board, door);
}

enum record_status board_swipe(struct board *board, const struct swipe *swipe)
{
    unsigned door = board_door_of(board, swipe->reader);
    const struct permission *permission = permission_find(board, swipe->card, door);
    enum record_status status = board_judge(board, swipe, board_clock(board));
    if (status == STATUS_GRANTED && !join_party(board, swipe->reader, permission))
        status = STATUS_MULTI_CARD;
    log_add(board, swipe->card, status + swipe->reader);
    if (status == STATUS_GRANTED)
        admit(board, *swipe, permission->first_card);
    if (status == STATUS_NO_PERMISSION)
        door_alarm(board, door, ALARM_INVALID_CARD);
    if (permission && is_under_duress(board, swipe) && door_alarm(board, door, ALARM_DURESS))
        log_add(board, swipe->reader, STATUS_DURESS);
    return status;
}

bool board_super_password(struct board *board, unsigned reader, unsigned password)
{
    bool known = false;
    for (unsigned i = reader * SUPER_PASSWORDS; i < (reader + 1) * SUPER_PASSWORDS; i++)
        known |= board_param16(board, PARAM_SUPER_PASSWORD + 2 * i) == password;
    if (!known || password == NO_PASSWORD || !door_release(board, board_door_of(board, reader)))
        return false;
    log_add(board, NUMBER_SUPER_PASSWORD, STATUS_PLAIN + reader);
    return true;
}
