/* A board's table of permissions, and the time profiles that they name. */
#include <string.h>

#include "base/base.h"
#include "base/cursor.h"
#include "sim/door/board.h"

enum {
    PROFILE_NEVER = 0,
    PROFILE_ALWAYS = 1,
    PROFILE_NO_LINK = 0xFF,
    PROFILE_ANY_TIME = 0x80, /* Among the weekdays. */
    PERIODS = 3,
    CLASSIC_DATE_BITS = 0x7FFF, /* Classic firmware reads six bits of the year. */
};

uint16_t pack_date(gh_date date)
{
    return (uint16_t)(date.year % 100 << 9 | date.month << 5 | date.day);
}

uint16_t pack_time(gh_datetime time)
{
    return (uint16_t)(time.hour << 11 | time.minute << 5 | time.second / 2);
}

static void read_classic(struct reader *in, struct permission *permission)
{
    permission->card = read_le24(in);
    permission->door_number = read_u8(in);
    permission->first_day = read_le16(in) & CLASSIC_DATE_BITS;
    permission->last_day = read_le16(in) & CLASSIC_DATE_BITS;
    permission->profile = read_u8(in);
    permission->pin = read_le24(in);
    permission->first_card = read_u8(in) == 1;
    permission->group = read_u8(in);
}

static void read_v80(struct reader *in, struct permission *permission)
{
    permission->card = read_le32(in);
    permission->first_card = read_u8(in) == 1;
    permission->group = read_u8(in);
    permission->last_day = read_le16(in);
    permission->door_number = read_u8(in);
    permission->pin = read_le24(in);
    read_skip(in, permission->door_number - 1U);
    permission->profile = read_u8(in);
}

struct permission permission_read(const uint8_t bytes[PERMISSION_SIZE], bool v80)
{
    struct permission permission = {0};
    struct reader in = reader_of(bytes, PERMISSION_SIZE);
    memcpy(permission.bytes, bytes, PERMISSION_SIZE);
    (v80 ? read_v80 : read_classic)(&in, &permission);
    return permission;
}

/* A binary search, so a table that was appended out of order hides some of its cards. */
static bool locate(const struct board *board, uint32_t card, unsigned door_number, size_t *place)
{
    const struct permission *table = board->permissions.items;
    size_t low = 0, high = board->permissions.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        const struct permission *entry = &table[middle];
        if (entry->door_number != door_number ? entry->door_number < door_number
                                              : entry->card < card)
            low = middle + 1;
        else
            high = middle;
    }
    *place = low;
    return low < board->permissions.count && table[low].card == card &&
           table[low].door_number == door_number;
}

const struct permission *permission_find(const struct board *board, uint32_t card, unsigned door)
{
    size_t place;
    return locate(board, card, door + 1, &place) ? &board->permissions.items[place] : NULL;
}

static void note(struct board *board, const char *what, uint32_t card, unsigned door_number)
{
    sim_note(board->device, what,
             json_pack("{so si}", "card", card_json(card), "door", (int)door_number));
}

static bool insert(struct board *board, size_t place, const struct permission *permission)
{
    if (board->permissions.count == PERMISSION_LIMIT || !ARRAY_RESERVE(&board->permissions, 1))
        return false;
    struct permission *at = &board->permissions.items[place];
    memmove(at + 1, at, (board->permissions.count++ - place) * sizeof *at);
    *at = *permission;
    return true;
}

bool permission_put(struct board *board, const struct permission *permission)
{
    size_t place;
    if (locate(board, permission->card, permission->door_number, &place))
        board->permissions.items[place] = *permission;
    else if (!insert(board, place, permission))
        return false;
    note(board, "permission_put", permission->card, permission->door_number);
    return true;
}

bool permission_append(struct board *board, size_t index, const struct permission *permission)
{
    if (index != board->permissions.count + 1 || !insert(board, index - 1, permission))
        return false;
    note(board, "permission_appended", permission->card, permission->door_number);
    return true;
}

bool permission_delete(struct board *board, uint32_t card, unsigned door_number)
{
    size_t place;
    if (!locate(board, card, door_number, &place))
        return false;
    struct permission *at = &board->permissions.items[place];
    memmove(at, at + 1, (--board->permissions.count - place) * sizeof *at);
    note(board, "permission_deleted", card, door_number);
    return true;
}

void permissions_clear(struct board *board)
{
    ARRAY_FREE(&board->permissions);
    sim_note(board->device, "permissions_cleared", NULL);
}

static bool profile_allows(const struct board *board, unsigned number, gh_datetime time,
                           unsigned *link)
{
    struct reader in = reader_of(board->profiles[number], PROFILE_SIZE);
    unsigned weekdays = read_u8(&in), now = pack_time(time), today = pack_date(time.date);
    *link = read_u8(&in);
    read_skip(&in, 2);
    bool in_period = false;
    for (unsigned i = 0; i < PERIODS; i++) {
        unsigned start = read_le16(&in), end = read_le16(&in);
        in_period |= end != 0 && start <= now && now <= end;
    }
    unsigned date_bits = board->v80 ? UINT16_MAX : CLASSIC_DATE_BITS;
    unsigned first_day = read_le16(&in) & date_bits, last_day = read_le16(&in) & date_bits;
    bool in_dates = first_day <= today && today <= last_day;
    if (weekdays & PROFILE_ANY_TIME)
        return in_dates || last_day == 0;
    return in_dates && in_period && weekdays >> (gh_date_weekday(time.date) - 1) & 1;
}

bool permission_holds_at(const struct board *board, const struct permission *permission,
                         gh_datetime time)
{
    unsigned today = pack_date(time.date), number = permission->profile;
    if (!gh_date_valid(time.date) || today < permission->first_day || today > permission->last_day)
        return false;
    /* Links may run in a circle. */
    for (unsigned hops = 0; hops < PROFILE_COUNT && number != PROFILE_NEVER; hops++) {
        if (number == PROFILE_ALWAYS || profile_allows(board, number, time, &number))
            return true;
        if (number == PROFILE_NO_LINK)
            break;
    }
    return false;
}
