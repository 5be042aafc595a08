/* What a person, or a test, does at a simulated reader. */
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "sim/reader/bridge.h"

enum {
    MOST_CARDS = 1000
};

/* Sets the UID of `wanted`. *found is NULL if the reader has not met that card. */
static gh_status look_up(const struct bridge *bridge, struct sim_call *call, struct chip *wanted,
                         struct chip **found)
{
    if (hex_parse(sim_text(call, "uid"), wanted->uid, sizeof wanted->uid, &wanted->uid_size,
                  NULL) != GH_OK ||
        (wanted->uid_size != GH_MIFARE_UID_SIZE && wanted->uid_size != CHIP_LONG_UID_SIZE))
        return FAIL_FIELD(call->err, GH_INVALID, "uid", "a UID is 4 or 7 bytes in hex");
    *found = NULL;
    for (size_t i = 0; i < bridge->count; i++)
        if (bridge->items[i]->uid_size == wanted->uid_size &&
            memcmp(bridge->items[i]->uid, wanted->uid, wanted->uid_size) == 0)
            *found = bridge->items[i];
    return GH_OK;
}

static gh_status add_card(struct bridge *bridge, struct sim_call *call, struct chip *model,
                          struct chip **chip)
{
    static const uint16_t types[] = {GH_MIFARE_S50, GH_MIFARE_S70, GH_MIFARE_ULTRALIGHT};
    bool long_uid = model->uid_size == CHIP_LONG_UID_SIZE;

    model->type = long_uid ? GH_MIFARE_ULTRALIGHT : GH_MIFARE_S50;
    if (sim_has(call, "type"))
        model->type = types[sim_unsigned(call, "type")];
    if (long_uid != (model->type == GH_MIFARE_ULTRALIGHT))
        return FAIL_FIELD(call->err, GH_INVALID, "uid",
                          "an Ultralight's UID has 7 bytes, and an S50's or S70's has 4");
    if (bridge->count == MOST_CARDS)
        return FAIL(call->err, GH_LIMIT, "a simulated reader remembers at most %d cards",
                    MOST_CARDS);
    if (!ARRAY_RESERVE(bridge, 1) || !(*chip = malloc(sizeof **chip)))
        return FAIL_MEMORY(call->err);
    chip_manufacture(model);
    **chip = *model;
    bridge->items[bridge->count++] = *chip;
    return GH_OK;
}

gh_status bridge_present(struct sim_device *device, struct sim_call *call)
{
    struct bridge *bridge = sim_state(device);
    struct chip model = {0}, *chip;

    TRY(look_up(bridge, call, &model, &chip));
    if (!chip)
        TRY(add_card(bridge, call, &model, &chip));
    bridge_remove_card(device);
    chip_lose_power(chip);
    bridge->present = chip;
    sim_note(device, "presented", json_pack("{so}", "uid", bridge_uid_json(chip)));
    return GH_OK;
}

static gh_status remove_card(struct sim_device *device, struct sim_call *call)
{
    (void)call;
    bridge_remove_card(device);
    return GH_OK;
}

static gh_status cut(struct sim_device *device, struct sim_call *call)
{
    struct bridge *bridge = sim_state(device);

    bridge->cut_in = sim_unsigned(call, "nth");
    bridge->cut = sim_unsigned(call, "how");
    bridge->hung = false;
    return GH_OK;
}

static gh_status find_block(struct sim_device *device, struct sim_call *call, uint8_t **block)
{
    struct bridge *bridge = sim_state(device);
    struct chip model, *chip = bridge->present;

    if (sim_has(call, "uid"))
        TRY(look_up(bridge, call, &model, &chip));
    if (!chip || sim_unsigned(call, "block") >= gh_mifare_blocks(chip->type))
        return FAIL(call->err, GH_NOT_FOUND, "there is no such card, or it has no such block");
    *block = chip->memory[sim_unsigned(call, "block")];
    return GH_OK;
}

static gh_status peek(struct sim_device *device, struct sim_call *call)
{
    char hex[2 * GH_MIFARE_BLOCK_SIZE + 1];
    uint8_t *block;
    int32_t value;

    TRY(find_block(device, call, &block));
    bool is_value = gh_mifare_decode_value(block, &value);
    return sim_answer(call, json_pack("{ss so}", "data",
                                      hex_format(block, GH_MIFARE_BLOCK_SIZE, hex, sizeof hex),
                                      "value", is_value ? json_integer(value) : json_null()));
}

static gh_status poke(struct sim_device *device, struct sim_call *call)
{
    uint8_t *block, data[GH_MIFARE_BLOCK_SIZE];
    size_t size;

    TRY(find_block(device, call, &block));
    if (hex_parse(sim_text(call, "data"), data, sizeof data, &size, NULL) != GH_OK ||
        size != sizeof data)
        return FAIL_FIELD(call->err, GH_INVALID, "data", "a block is 32 hex digits");
    memcpy(block, data, sizeof data);
    return GH_OK;
}

/* clang-format off */
#define BLOCK_PARAM {"block", SIM_INT, "The block's number.", true, .max = GH_MIFARE_MAX_BLOCKS - 1}
#define WHICH_CARD_PARAM {"uid", SIM_TEXT, "The card, if not the one that lies on the reader."}
/* clang-format on */

const struct sim_verb bridge_verbs[] = {
    {"present", "Lay a card on the reader. One that it has met before keeps its memory.",
     bridge_present,
     SIM_PARAMS({"uid", SIM_TEXT, "The card's UID, in hex.", true}, BRIDGE_TYPE_PARAM),
     .unpowered = true},
    {"remove", "Take the card away.", remove_card, .unpowered = true},
    {"cut", "Interrupt a coming command to a sector: authenticate, read, write, value or copy.",
     cut,
     SIM_PARAMS({"nth", SIM_INT, "Which of them, from 1; 0 calls it off, and ends a hang.",
                 .max = 1000000, .fallback = "1"},
                {"how", SIM_CHOICE,
                 "Pull the card away before, during or after it; lose its reply; or hang after it.",
                 .choices = SIM_STRINGS("before", "during", "after", "reply", "hang"),
                 .fallback = "during"})},
    {"peek", "Show a block, whatever its keys.", peek, SIM_PARAMS(BLOCK_PARAM, WHICH_CARD_PARAM),
     .unpowered = true},
    {"poke", "Set a block, whatever its keys.", poke,
     SIM_PARAMS(BLOCK_PARAM, {"data", SIM_TEXT, "32 hex digits.", true}, WHICH_CARD_PARAM),
     .unpowered = true},
    {0},
};
