/* The table of named parameters, and their places in a board's parameter space. */
#include <string.h>

#include <gatehouse/door_proto.h>

#include "base/base.h"
#include "base/text.h"

#define NAMES(...) ((const gh_door_name[]){__VA_ARGS__, {0}})
#define AT(name)   GH_DOOR_AT_##name

static const gh_door_name on_off[] = {{"off", 0}, {"on", 1}, {0}};
static const gh_door_name units[] = {{"1", 1}, {"2", 2}, {"3", 4}, {"4", 8}, {0}};

const gh_door_parameter gh_door_parameters[] = {
    {"delay",
     "How long a door stays unlocked.",
     GH_DOOR_TENTHS,
     {AT(DELAY), AT(DELAY) + 1},
     GH_DOOR_DOORS,
     2,
     UINT16_MAX,
     30},
    {"mode",
     "Whether cards decide at a door.",
     GH_DOOR_CHOICE,
     {AT(MODE)},
     GH_DOOR_DOORS,
     1,
     .factory = GH_DOOR_CONTROLLED,
     .names = NAMES({"unlocked", GH_DOOR_UNLOCKED}, {"locked", GH_DOOR_LOCKED},
                    {"controlled", GH_DOOR_CONTROLLED})},
    {"interlock",
     "Doors of which only one may be open at a time.",
     GH_DOOR_CHOICE,
     {AT(INTERLOCK), AT(INTERLOCK) + 1, AT(INTERLOCK) + 2, AT(INTERLOCK) + 3},
     .names = NAMES({"off", 0}, {"1+2", 0x00003231}, {"3+4", 0xC8C40000}, {"pairs", 0xC8C43231},
                    {"1+2+3", 0x00747271}, {"all", 0xF8F4F2F1})},
    {"keypad",
     "A reader asks for the card's PIN.",
     GH_DOOR_CHOICE,
     {AT(KEYPAD)},
     GH_DOOR_READERS,
     1,
     .names = on_off},
    {"card-entry",
     "The readers at which *card*PIN# can be typed.",
     GH_DOOR_FLAGS,
     {AT(CARD_ENTRY)},
     .names = units},
    {"record-buttons",
     "Record exit buttons.",
     GH_DOOR_CHOICE,
     {AT(RECORD_BUTTONS)},
     .names = on_off},
    {"record-alarms", "Record alarms.", GH_DOOR_CHOICE, {AT(RECORD_ALARMS)}, .names = on_off},
    {"record-sensors",
     "Record doors opening and closing.",
     GH_DOOR_CHOICE,
     {AT(RECORD_SENSORS)},
     .names = on_off},
    {"anti-passback",
     "The readers that lead in, and those that lead out.",
     GH_DOOR_CHOICE,
     {AT(ANTI_PASSBACK), AT(ANTI_PASSBACK_MASK)},
     .names = NAMES({"off", 0}, {"pairs", 0xFA01}, {"in13-out24", 0xFA02}, {"in1-out23", 0x7E03},
                    {"in1-out234", 0xFE04})},
    {"alarms",
     "The alarms that are on.",
     GH_DOOR_FLAGS,
     {AT(ALARMS)},
     .names = NAMES({"duress", GH_DOOR_ALARM_DURESS}, {"held-open", GH_DOOR_ALARM_HELD_OPEN},
                    {"forced", GH_DOOR_ALARM_FORCED}, {"locked-down", GH_DOOR_ALARM_LOCKED_DOWN},
                    {"invalid-card", GH_DOOR_ALARM_INVALID_CARD}, {"fire", GH_DOOR_ALARM_FIRE})},
    {"held-open-time",
     "How long a door may stand open before its alarm.",
     GH_DOOR_TENTHS,
     {AT(HELD_OPEN_LOW), AT(HELD_OPEN_HIGH)},
     .max = UINT16_MAX,
     .factory = 250},
    {"duress-pin",
     "The PIN that opens and raises a silent alarm.",
     GH_DOOR_NUMBER,
     {AT(DURESS_LOW), AT(DURESS_LOW) + 1, AT(DURESS_HIGH)},
     .max = GH_DOOR_MAX_PIN,
     .factory = GH_DOOR_FACTORY_DURESS_PIN,
     .secret = true},
    {"super-password",
     "Opens with no card: 1 to 4 at reader 1, 5 to 8 at reader 2, and so on.",
     GH_DOOR_NUMBER,
     {AT(SUPER_PASSWORD), AT(SUPER_PASSWORD) + 1},
     4 * GH_DOOR_READERS,
     2,
     GH_DOOR_NO_SUPER_PASSWORD - 1,
     GH_DOOR_NO_SUPER_PASSWORD,
     NAMES({"none", GH_DOOR_NO_SUPER_PASSWORD}),
     .secret = true},
    {"tasks", "Run the scheduled tasks.", GH_DOOR_CHOICE, {AT(TASKS)}, .names = on_off},
    {"first-card",
     "What a first card does at a door.",
     GH_DOOR_CHOICE,
     {AT(FIRST_CARD)},
     GH_DOOR_DOORS,
     1,
     .names = NAMES({"off", GH_DOOR_FIRST_CARD_OFF}, {"unlocks", GH_DOOR_FIRST_CARD_UNLOCKS},
                    {"locks", GH_DOOR_FIRST_CARD_LOCKS}, {"controls", GH_DOOR_FIRST_CARD_CONTROLS},
                    {"only", GH_DOOR_FIRST_CARD_ONLY})},
    {"multi-card",
     "How many cards a reader needs together; 0 for one.",
     GH_DOOR_NUMBER,
     {AT(MULTI_CARD)},
     GH_DOOR_READERS,
     1,
     UINT8_MAX},
    {"multi-card-group",
     "How many of them come from a group: 1 to 8 at reader 1, and so on.",
     GH_DOOR_NUMBER,
     {AT(MULTI_CARD_GROUP)},
     (GH_DOOR_GROUPS * GH_DOOR_READERS),
     1,
     UINT8_MAX},
    {"multi-card-gap",
     "The longest wait between those cards.",
     GH_DOOR_TENTHS,
     {AT(MULTI_CARD_GAP)},
     .max = UINT8_MAX,
     .factory = 100},
    {"output-doors",
     "The doors that an expansion output follows.",
     GH_DOOR_FLAGS,
     {AT(OUTPUT)},
     GH_DOOR_DOORS,
     6,
     .names = units},
    {"output-hold",
     "When it stays on past its delay, or stops before.",
     GH_DOOR_FLAGS,
     {AT(OUTPUT) + 1},
     GH_DOOR_DOORS,
     6,
     .names = NAMES({"while-forced", 1}, {"while-held-open", 2}, {"stop-at-reset", 4})},
    {"output-events",
     "The events that turn it on.",
     GH_DOOR_FLAGS,
     {AT(OUTPUT) + 2},
     GH_DOOR_DOORS,
     6,
     .factory = 0x27,
     .names = NAMES({"duress", 1}, {"held-open", 2}, {"forced", 4}, {"opening", 8},
                    {"invalid-card", 16}, {"fire", 32})},
    {"output-mirror",
     "What it mirrors, with no delay.",
     GH_DOOR_CHOICE,
     {AT(OUTPUT) + 3},
     GH_DOOR_DOORS,
     6,
     .names = NAMES({"off", 0}, {"relay", 1}, {"sensor", 2}, {"button", 4})},
    {"output-delay",
     "How long it stays on.",
     GH_DOOR_TENTHS,
     {AT(OUTPUT) + 4, AT(OUTPUT) + 5},
     GH_DOOR_DOORS,
     6,
     UINT16_MAX,
     100},
    {0},
};

static unsigned instances_of(const gh_door_parameter *parameter)
{
    return MAX(parameter->count, 1U);
}

gh_status gh_door_setting_find(const char *name, gh_door_setting *setting, gh_error *err)
{
    size_t length = strcspn(name, ".");
    const gh_door_parameter *row = gh_door_parameters;
    while (row->name && (strlen(row->name) != length || strncmp(row->name, name, length) != 0))
        row++;
    if (!row->name)
        return FAIL(err, GH_INVALID, "there is no parameter '%s'", name);
    if (!row->count && name[length])
        return FAIL(err, GH_INVALID, "a board has only one '%s', so it takes no number", row->name);
    int64_t number = 1;
    if (row->count && (!name[length] || !text_to_int(name + length + 1, &number) || number < 1 ||
                       number > row->count))
        return FAIL(err, GH_INVALID, "say which: %s.1 to %s.%u", row->name, row->name, row->count);
    *setting = (gh_door_setting){row, (unsigned)number};
    return GH_OK;
}

unsigned gh_door_setting_address(gh_door_setting setting, unsigned byte)
{
    const gh_door_parameter *row = setting.parameter;
    if (byte >= COUNT_OF(row->addresses) || !row->addresses[byte] || setting.number < 1 ||
        setting.number > instances_of(row))
        return 0;
    return row->addresses[byte] + (setting.number - 1) * row->stride;
}

gh_door_setting gh_door_setting_at(unsigned address)
{
    for (const gh_door_parameter *row = gh_door_parameters; row->name; row++)
        for (gh_door_setting setting = {row, 1}; setting.number <= instances_of(row);
             setting.number++)
            for (unsigned byte = 0, at; (at = gh_door_setting_address(setting, byte)); byte++)
                if (at == address)
                    return setting;
    return (gh_door_setting){0};
}

uint32_t gh_door_setting_get(gh_door_setting setting, const uint8_t image[GH_DOOR_PARAMETER_SPACE])
{
    uint32_t value = 0;
    for (unsigned byte = 0, at; (at = gh_door_setting_address(setting, byte)); byte++)
        value |= (uint32_t)image[at] << 8 * byte;
    return value;
}

void gh_door_setting_put(gh_door_setting setting, uint32_t value,
                         uint8_t image[GH_DOOR_PARAMETER_SPACE])
{
    for (unsigned byte = 0, at; (at = gh_door_setting_address(setting, byte)); byte++)
        image[at] = (uint8_t)(value >> 8 * byte);
}

void gh_door_factory_image(uint8_t image[GH_DOOR_PARAMETER_SPACE])
{
    memset(image, 0, GH_DOOR_PARAMETER_SPACE);
    for (const gh_door_parameter *row = gh_door_parameters; row->name; row++) {
        /* Each output starts out following the door of its own number. */
        bool own_door = row->addresses[0] == GH_DOOR_AT_OUTPUT;
        for (unsigned i = 0; i < instances_of(row); i++)
            gh_door_setting_put((gh_door_setting){row, i + 1}, own_door ? 1U << i : row->factory,
                                image);
    }
}
