/* The small parsers: cells, PINs, plates, board parameters, display text and speech. */
#include <gatehouse/door_proto.h>
#include <gatehouse/gb2312.h>
#include <gatehouse/lanehub_proto.h>
#include <gatehouse/tcc202_proto.h>

#include "files/cell.h"
#include "fuzz.h"
#include "rules/card.h"
#include "rules/parking/pass.h"

static void check_cell(const char *text)
{
    char narrow[32], *copy = strdup(text);
    REQUIRE(copy);
    char *cell = cell_clean(copy);
    cell_join_lines(cell);
    cell_tidy_whole_number(cell);
    cell_is_scientific(cell);
    cell_yes_or_no(cell);
    if (fuzz_is_utf8(text)) {
        REQUIRE(fuzz_is_utf8(cell));
        REQUIRE(!cell_narrow(text, narrow, sizeof narrow) || fuzz_is_utf8(narrow));
        REQUIRE(!cell_fold(text, narrow, sizeof narrow) || fuzz_is_utf8(narrow));
    }
    free(copy);
}

static void check_parameters(const char *text)
{
    gh_door_setting setting;
    gh_error err = {0};
    if (fuzz_ok(gh_door_setting_find(text, &setting, &err), &err))
        REQUIRE(gh_door_setting_address(setting, 0) < GH_DOOR_PARAMETER_SPACE);
    for (const gh_door_parameter *parameter = gh_door_parameters; parameter->name; parameter++) {
        char shown[GH_DOOR_VALUE_TEXT_SIZE];
        uint32_t value, again;
        if (!fuzz_ok(gh_door_value_parse(parameter, text, &value, &err), &err))
            continue;
        gh_door_value_format(parameter, value, shown);
        REQUIRE(gh_door_value_parse(parameter, shown, &again, NULL) == GH_OK && again == value);
    }
}

static void check_lane_text(const char *text)
{
    uint8_t bytes[GH_LANEHUB_MAX_TEXT];
    char plate[PLATE_SIZE];
    gh_lanehub_speech speech = {0};
    uint64_t card;
    size_t size;
    gh_error err = {0};
    if (fuzz_ok(plate_parse(text, plate, &err), &err))
        REQUIRE(!fuzz_is_utf8(text) || fuzz_is_utf8(plate));
    if (fuzz_ok(gh_tcc202_plate_parse(text, bytes, &err), &err))
        gh_tcc202_plate_format(bytes, (char[GH_TCC202_PLATE_TEXT_SIZE]){0});
    fuzz_ok(gh_tcc202_card_parse(text, &card, &err), &err);
    if (fuzz_ok(gh_gb2312_encode(text, bytes, sizeof bytes, &size, &err), &err))
        REQUIRE(size <= sizeof bytes);
    if (fuzz_ok(gh_lanehub_say_words(&speech, text, &err), &err))
        for (size_t i = 0; i < speech.count; i++)
            REQUIRE(gh_lanehub_clip_words(speech.clips[i]));
}

static void check(const char *text)
{
    uint32_t pin;
    gh_error err = {0};
    if (fuzz_ok(card_pin_parse(text, &pin, &err), &err))
        REQUIRE(pin <= GH_DOOR_MAX_PIN);
    check_cell(text);
    check_parameters(text);
    check_lane_text(text);
}

void fuzz_one(const uint8_t *bytes, size_t size)
{
    fuzz_text(bytes, size, check);
}
