/*
 * gatehouse door parameters, at a 64-byte board. A setting that has a function of its own goes by
 * that, which every board takes. The rest go by address, which a board must prove that it has.
 */
#include "base/base.h"
#include "cli/door/session.h"
#include "cli/terminal.h"
#include "decode/wg64/wg64.h"

enum {
    TENTHS_PER_SECOND = 10
};

/* The place of a choice among its parameter's names, which is the order of this board's modes. */
static unsigned place_of(const gh_door_parameter *parameter, uint32_t value)
{
    unsigned place = 0;
    while (parameter->names[place].name && parameter->names[place].value != value)
        place++;
    return place;
}

static unsigned address_of(gh_door_setting setting)
{
    return setting.parameter->addresses[0];
}

static bool is_always_readable(gh_door_setting setting)
{
    unsigned address = address_of(setting);
    return address == GH_DOOR_AT_MODE || address == GH_DOOR_AT_DELAY ||
           address == GH_DOOR_AT_ANTI_PASSBACK;
}

/* Whether the parameter is known to lie at the same address as on the older boards. */
static bool is_in_image(gh_door_setting setting)
{
    unsigned address = address_of(setting);
    return address == GH_DOOR_AT_DELAY || address == GH_DOOR_AT_KEYPAD ||
           address == GH_DOOR_AT_RECORD_ALARMS || address == GH_DOOR_AT_ALARMS ||
           address == GH_DOOR_AT_HELD_OPEN_LOW || address == GH_DOOR_AT_DURESS_LOW ||
           address == GH_DOOR_AT_FIRST_CARD || address == GH_DOOR_AT_MULTI_CARD ||
           address == GH_DOOR_AT_MULTI_CARD_GAP || address == GH_DOOR_AT_CARD_ENTRY ||
           (address >= GH_DOOR_AT_OUTPUT && address < GH_DOOR_AT_ANTI_PASSBACK_MASK);
}

static gh_status read_directly(struct cli *cli, gh_wg64 *board, gh_door_setting setting,
                               uint32_t *value)
{
    gh_door_mode mode;
    unsigned number;
    if (address_of(setting) == GH_DOOR_AT_ANTI_PASSBACK) {
        TRY(gh_wg64_get_anti_passback(board, &number, cli->err));
        *value =
            number <= GH_WG64_LAST_ANTI_PASSBACK ? setting.parameter->names[number].value : number;
        return GH_OK;
    }
    TRY(gh_wg64_get_door(board, setting.number, &mode, &number, cli->err));
    *value = address_of(setting) == GH_DOOR_AT_MODE ? (uint32_t)mode : number * TENTHS_PER_SECOND;
    return GH_OK;
}

static gh_status list_one(struct cli_table *table, gh_wg64 *board, gh_door_setting setting,
                          const uint8_t *image)
{
    uint32_t value;
    bool of_a_door = is_always_readable(setting) && setting.parameter->count > 0;
    if (of_a_door && setting.number > gh_wg64_count_doors(gh_wg64_serial(board)))
        return GH_OK;
    if (image && is_in_image(setting))
        value = gh_door_setting_get(setting, image);
    else if (is_always_readable(setting))
        TRY(read_directly(table->cli, board, setting, &value));
    else
        return GH_OK;
    return cli_table_add(table, door_setting_json(table->cli, setting, value));
}

gh_status wg64_cli_list_parameters(struct cli *cli, gh_wg64 *board)
{
    uint8_t image[GH_WG64_PARAMETER_SPACE];
    gh_status status = gh_wg64_read_parameters(board, image, cli->err);
    bool readable = status == GH_OK;
    if (status == GH_UNSUPPORTED) {
        cli_say(cli, "This board tells only these of its settings.");
        status = GH_OK;
    }
    struct cli_table table = {cli};
    for (const gh_door_parameter *row = gh_door_parameters; row->name; row++)
        for (gh_door_setting one = {row, 1}; status == GH_OK && gh_door_setting_address(one, 0);
             one.number++)
            status = list_one(&table, board, one, readable ? image : NULL);
    cli_table_end(&table);
    return status;
}

gh_status wg64_cli_get_parameter(struct cli *cli, gh_wg64 *board)
{
    gh_door_setting setting;
    unsigned address = 0;
    uint32_t value;
    uint8_t image[GH_WG64_PARAMETER_SPACE];
    TRY(door_find_setting(cli, &setting, &address));
    if (!setting.parameter) {
        TRY(door_check_shown(cli, address));
        TRY(gh_wg64_read_parameters(board, image, cli->err));
        return cli_print(cli, json_pack("{so si}", "address", json_sprintf("0x%02X", address),
                                        "value", image[address]));
    }
    if (is_always_readable(setting)) {
        TRY(read_directly(cli, board, setting, &value));
    } else if (is_in_image(setting)) {
        TRY(gh_wg64_read_parameters(board, image, cli->err));
        value = gh_door_setting_get(setting, image);
    } else {
        return FAIL(cli->err, GH_UNSUPPORTED, "a 64-byte board does not tell its %s",
                    setting.parameter->name);
    }
    return cli_print(cli, door_setting_json(cli, setting, value));
}

static gh_status write_by_address(gh_wg64 *board, gh_door_setting setting, uint32_t value,
                                  gh_error *err)
{
    uint8_t image[GH_DOOR_PARAMETER_SPACE] = {0};
    gh_wg64_parameter bytes[sizeof setting.parameter->addresses];
    size_t count = 0;
    gh_door_setting_put(setting, value, image);
    for (unsigned at; (at = gh_door_setting_address(setting, (unsigned)count)); count++)
        bytes[count] = (gh_wg64_parameter){(uint16_t)at, image[at]};
    return gh_wg64_write_parameters(board, bytes, count, err);
}

static gh_status set_door(gh_wg64 *board, gh_door_setting setting, uint32_t value, gh_error *err)
{
    gh_door_mode mode;
    unsigned seconds;
    bool is_mode = address_of(setting) == GH_DOOR_AT_MODE;
    if (!is_mode && (value % TENTHS_PER_SECOND != 0 || value / TENTHS_PER_SECOND > UINT8_MAX))
        return write_by_address(board, setting, value, err);
    TRY(gh_wg64_get_door(board, setting.number, &mode, &seconds, err));
    return gh_wg64_set_door(board, setting.number, is_mode ? (gh_door_mode)value : mode,
                            is_mode ? seconds : value / TENTHS_PER_SECOND, err);
}

/* The four are set together, so the other three must be read first. */
static gh_status set_keypad(gh_wg64 *board, unsigned reader, bool on, gh_error *err)
{
    uint8_t image[GH_WG64_PARAMETER_SPACE];
    unsigned readers = 0;
    gh_status status = gh_wg64_read_parameters(board, image, err);
    if (status == GH_UNSUPPORTED)
        return FAIL(err, GH_UNSUPPORTED,
                    "this board does not tell its other keypads: set all four with 'gatehouse door "
                    "keypads'");
    TRY(status);
    image[GH_DOOR_AT_KEYPAD + reader - 1] = on;
    for (unsigned i = 0; i < GH_DOOR_READERS; i++)
        readers |= (image[GH_DOOR_AT_KEYPAD + i] ? 1U : 0U) << i;
    return gh_wg64_set_keypads(board, readers, err);
}

static gh_status set_named(struct cli *cli, gh_wg64 *board, gh_door_setting setting, uint32_t value)
{
    unsigned place;
    switch (address_of(setting)) {
    case GH_DOOR_AT_MODE:
    case GH_DOOR_AT_DELAY:
        return set_door(board, setting, value, cli->err);
    case GH_DOOR_AT_ANTI_PASSBACK:
        return gh_wg64_set_anti_passback(board, place_of(setting.parameter, value), cli->err);
    case GH_DOOR_AT_INTERLOCK:
        place = place_of(setting.parameter, value);
        return gh_wg64_set_interlock(
            board, place > GH_WG64_INTERLOCK_1_2_3 ? GH_WG64_INTERLOCK_ALL : place, cli->err);
    case GH_DOOR_AT_KEYPAD:
        return set_keypad(board, setting.number, value, cli->err);
    case GH_DOOR_AT_RECORD_BUTTONS:
    case GH_DOOR_AT_RECORD_SENSORS:
        cli_say(cli, "A 64-byte board has one switch for both buttons and sensors.");
        return gh_wg64_record_inputs(board, value, cli->err);
    case GH_DOOR_AT_SUPER_PASSWORD:
        return FAIL(cli->err, GH_UNSUPPORTED,
                    "a 64-byte board takes a door's four passwords together: use 'gatehouse door "
                    "passcodes'");
    default:
        if (!is_in_image(setting))
            return FAIL(cli->err, GH_UNSUPPORTED, "a 64-byte board has no %s",
                        setting.parameter->name);
        return write_by_address(board, setting, value, cli->err);
    }
}

gh_status wg64_cli_set_parameter(struct cli *cli, gh_wg64 *board)
{
    gh_door_setting setting;
    unsigned address = 0;
    uint32_t value;
    TRY(door_find_setting(cli, &setting, &address));
    TRY(door_parse_value(cli, setting, &value));
    if (setting.parameter)
        return set_named(cli, board, setting, value);
    return gh_wg64_write_parameters(board, &(gh_wg64_parameter){(uint16_t)address, (uint8_t)value},
                                    1, cli->err);
}
