/* A permission's sixteen bytes, in each layout. */
#include "base/base.h"
#include "proto/door/fields.h"

enum {
    V80_FIRST_CARD_GROUP = 1
};

static bool is_door(unsigned door)
{
    return door >= 1 && door <= GH_DOOR_DOORS;
}

static void pack_classic(struct writer *out, const gh_door_permission *entry)
{
    write_le24(out, entry->card);
    write_u8(out, entry->door);
    door_write_date(out, entry->first_day);
    door_write_date(out, entry->last_day);
    write_u8(out, is_door(entry->door) ? entry->profiles[entry->door - 1] : 0);
    write_le24(out, entry->pin);
    write_u8(out, entry->first_card);
    write_u8(out, entry->group);
    write_le16(out, 0);
}

static void pack_v80(struct writer *out, const gh_door_permission *entry)
{
    write_le32(out, entry->card);
    write_le16(out, entry->first_card && !entry->group ? V80_FIRST_CARD_GROUP : entry->group);
    door_write_date(out, entry->last_day);
    write_u8(out, entry->door);
    write_le24(out, entry->pin);
    write_bytes(out, entry->profiles, sizeof entry->profiles);
}

void gh_door_permission_pack(gh_door_layout layout, const gh_door_permission *entry,
                             uint8_t bytes[GH_DOOR_PERMISSION_SIZE])
{
    struct writer out = writer_of(bytes, GH_DOOR_PERMISSION_SIZE);
    if (layout == GH_DOOR_V80)
        pack_v80(&out, entry);
    else
        pack_classic(&out, entry);
}

static void unpack_classic(struct reader *in, gh_door_permission *entry)
{
    entry->card = read_le24(in);
    entry->door = read_u8(in);
    entry->first_day = door_read_date(in);
    entry->last_day = door_read_date(in);
    entry->profiles[is_door(entry->door) ? entry->door - 1 : 0] = read_u8(in);
    entry->pin = read_le24(in);
    entry->first_card = read_u8(in) != 0;
    entry->group = read_u8(in);
}

static void unpack_v80(struct reader *in, gh_door_permission *entry)
{
    entry->card = read_le32(in);
    unsigned group = read_le16(in);
    entry->group = (uint8_t)MIN(group, UINT8_MAX);
    entry->first_card = group == V80_FIRST_CARD_GROUP;
    entry->last_day = door_read_date(in);
    entry->door = read_u8(in);
    entry->pin = read_le24(in);
    read_bytes(in, entry->profiles, sizeof entry->profiles);
}

gh_door_permission gh_door_permission_unpack(gh_door_layout layout,
                                             const uint8_t bytes[GH_DOOR_PERMISSION_SIZE])
{
    gh_door_permission entry = {0};
    struct reader in = reader_of(bytes, GH_DOOR_PERMISSION_SIZE);
    if (door_is_blank(bytes, GH_DOOR_PERMISSION_SIZE))
        return entry;
    if (layout == GH_DOOR_V80)
        unpack_v80(&in, &entry);
    else
        unpack_classic(&in, &entry);
    return entry;
}
