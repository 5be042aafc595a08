/* What a board makes of a card, a PIN or a password at one of its readers. */
#include "base/base.h"
#include "sim/door/board.h"

enum {
    SUPER_PASSWORDS = 4, /* For each reader. */
    /* Subtracting this from a first-card state gives the mode that it leads to. */
    FIRST_CARD_THEN = 0x10,
    PASSBACK_PAIRS = 1,
};

/* For each kind of anti-passback, the readers that lead in and out. Bit 0 is reader 1. */
static const struct {
    uint8_t in, out;
} passback_readers[] = {{0}, {0x5, 0xA}, {0x5, 0xA}, {0x1, 0x6}, {0x1, 0xE}};

/* False if anti-passback does not watch that reader. */
static bool passage_of(const struct sim_board *board, const struct swipe *swipe,
                       struct board_passage *passage)
{
    unsigned kind = board->params[GH_DOOR_AT_ANTI_PASSBACK], bit = 1U << swipe->reader;
    if (kind >= COUNT_OF(passback_readers))
        return false;
    *passage = (struct board_passage){swipe->card, kind == PASSBACK_PAIRS && swipe->reader >= 2,
                                      passback_readers[kind].in & bit};
    return passage->inward || passback_readers[kind].out & bit;
}

static struct board_passage *last_passage(const struct sim_board *board,
                                          struct board_passage passage)
{
    for (size_t i = 0; i < board->passages.count; i++) {
        struct board_passage *last = &board->passages.items[i];
        if (last->card == passage.card && last->boundary == passage.boundary)
            return last;
    }
    return NULL;
}

static bool is_passed_back(const struct sim_board *board, const struct swipe *swipe)
{
    struct board_passage passage, *last;
    return passage_of(board, swipe, &passage) && (last = last_passage(board, passage)) &&
           last->inward == passage.inward;
}

static void remember_passage(struct sim_board *board, const struct swipe *swipe)
{
    struct board_passage passage, *last;
    if (!passage_of(board, swipe, &passage))
        return;
    if ((last = last_passage(board, passage)))
        *last = passage;
    else if (!ARRAY_PUSH(&board->passages, passage))
        ARRAY_FREE(&board->passages);
}

static bool wants_pin(const struct sim_board *board, const struct swipe *swipe)
{
    return swipe->typed || board->params[GH_DOOR_AT_KEYPAD + swipe->reader];
}

static bool is_under_duress(const struct sim_board *board, const struct swipe *swipe)
{
    uint32_t pin = (uint32_t)board->params[GH_DOOR_AT_DURESS_HIGH] << 16 |
                   sim_board_param16(board, GH_DOOR_AT_DURESS_LOW);
    return board->params[GH_DOOR_AT_ALARMS] & GH_DOOR_ALARM_DURESS && wants_pin(board, swipe) &&
           swipe->pin != 0 && swipe->pin == pin;
}

static bool has_right_pin(const struct sim_board *board, const struct swipe *swipe, uint32_t pin)
{
    if (pin == 0)
        return !swipe->typed; /* A card's number alone opens nothing. */
    return !wants_pin(board, swipe) || swipe->pin == pin || is_under_duress(board, swipe);
}

/* The mode that a first card would put the door in, or 0. */
static unsigned mode_after_first_card(const struct sim_board *board, unsigned door)
{
    unsigned state = board->params[GH_DOOR_AT_FIRST_CARD + door];
    return state > FIRST_CARD_THEN && state < GH_DOOR_FIRST_CARD_ONLY ? state - FIRST_CARD_THEN : 0;
}

gh_door_reason sim_board_judge(const struct sim_board *board, const struct swipe *swipe,
                               gh_datetime time)
{
    unsigned door = sim_board_door_of(board, swipe->reader);
    const gh_door_permission *permission = sim_permission_find(board, swipe->card, door);
    if (!permission)
        return GH_DOOR_NO_PERMISSION;
    if (!sim_permission_holds_at(board, permission, door, time))
        return GH_DOOR_OUT_OF_TIME;
    if (!has_right_pin(board, swipe, permission->pin))
        return GH_DOOR_WRONG_PIN;
    unsigned mode = permission->first_card ? mode_after_first_card(board, door) : 0;
    if (board->locked_down || (!mode && board->params[GH_DOOR_AT_MODE + door] == GH_DOOR_LOCKED))
        return GH_DOOR_ALWAYS_LOCKED;
    if (board->params[GH_DOOR_AT_FIRST_CARD + door] != GH_DOOR_FIRST_CARD_OFF &&
        !permission->first_card)
        return GH_DOOR_FIRST_CARD;
    if (is_passed_back(board, swipe))
        return GH_DOOR_ANTI_PASSBACK;
    return sim_door_is_interlocked(board, door) ? GH_DOOR_INTERLOCK : GH_DOOR_NO_REASON;
}

static bool party_is_complete(const struct sim_board *board, unsigned reader)
{
    const struct board_party *party = &board->parties[reader];
    for (unsigned group = 1; group <= GH_DOOR_GROUPS; group++) {
        unsigned present = 0;
        for (size_t i = 0; i < party->count; i++)
            present += party->items[i].group == group;
        if (present <
            board->params[GH_DOOR_AT_MULTI_CARD_GROUP + reader * GH_DOOR_GROUPS + group - 1])
            return false;
    }
    return party->count >= board->params[GH_DOOR_AT_MULTI_CARD + reader];
}

/* True once enough different cards have come, each soon enough after the one before. */
static bool join_party(struct sim_board *board, unsigned reader,
                       const gh_door_permission *permission)
{
    struct board_party *party = &board->parties[reader];
    int64_t now = sim_elapsed_ms(board->device);
    if (now - party->last_ms > board->params[GH_DOOR_AT_MULTI_CARD_GAP] * MS_PER_TENTH)
        party->count = 0;
    party->last_ms = now;
    for (size_t i = 0; i < party->count; i++)
        if (party->items[i].card == permission->card)
            return false;
    return ARRAY_PUSH(party, *permission) && party_is_complete(board, reader);
}

static void admit(struct sim_board *board, struct swipe swipe, bool first_card)
{
    struct board_party *party = &board->parties[swipe.reader];
    unsigned door = sim_board_door_of(board, swipe.reader),
             mode = mode_after_first_card(board, door);
    if (first_card && mode) {
        board->params[GH_DOOR_AT_MODE + door] = (uint8_t)mode;
        board->params[GH_DOOR_AT_FIRST_CARD + door] = GH_DOOR_FIRST_CARD_OFF;
    }
    for (; party->count > 0; party->count--) {
        swipe.card = party->items[party->count - 1].card;
        remember_passage(board, &swipe);
    }
    sim_door_unlock(board, door);
}

gh_door_reason sim_board_swipe(struct sim_board *board, const struct swipe *swipe)
{
    unsigned door = sim_board_door_of(board, swipe->reader);
    const gh_door_permission *permission = sim_permission_find(board, swipe->card, door);
    gh_door_reason refusal = sim_board_judge(board, swipe, sim_board_clock(board));
    if (!refusal && !join_party(board, swipe->reader, permission))
        refusal = GH_DOOR_MULTI_CARD;
    uint8_t reader = (uint8_t)(swipe->reader + 1);
    sim_log_add(board, (gh_door_event){refusal ? GH_DOOR_DENIED : GH_DOOR_GRANTED, refusal,
                                       swipe->card, reader});
    if (!refusal)
        admit(board, *swipe, permission->first_card);
    if (refusal == GH_DOOR_NO_PERMISSION)
        sim_door_alarm(board, door, GH_DOOR_ALARM_INVALID_CARD);
    if (permission && is_under_duress(board, swipe) &&
        sim_door_alarm(board, door, GH_DOOR_ALARM_DURESS))
        sim_log_add(board, (gh_door_event){GH_DOOR_DURESS, .reader = reader});
    return refusal;
}

bool sim_board_super_password(struct sim_board *board, unsigned reader, unsigned password)
{
    bool known = false;
    for (unsigned i = reader * SUPER_PASSWORDS; i < (reader + 1) * SUPER_PASSWORDS; i++)
        known |= sim_board_param16(board, GH_DOOR_AT_SUPER_PASSWORD + 2 * i) == password;
    if (!known || password == GH_DOOR_NO_SUPER_PASSWORD ||
        !sim_door_release(board, sim_board_door_of(board, reader)))
        return false;
    sim_log_add(board, (gh_door_event){GH_DOOR_SUPER_PASSWORD, .reader = (uint8_t)(reader + 1)});
    return true;
}
