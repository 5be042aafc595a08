#include "api/answers/devices.h"

#include "api/device_fields.h"

/* clang-format off */

static const struct answer link_counts = {"LinkCounts", MEMBERS(
    {"frames_sent", FIELD_INT}, {"frames_received", FIELD_INT}, {"bytes_sent", FIELD_INT},
    {"bytes_received", FIELD_INT}, {"timeouts", FIELD_INT}, {"retries", FIELD_INT},
    {"bad_frames", FIELD_INT}, {"stale_frames", FIELD_INT}, {"noise_bytes", FIELD_INT},
    {"reopenings", FIELD_INT})};

const struct answer device_answer = {"Device", MEMBERS(
    {"name", FIELD_NAME}, {"kind", FIELD_CHOICE, .choices = device_kind_names},
    {"link", FIELD_TEXT}, {"online", FIELD_BOOL},
    {"pending", FIELD_INT, "Changes that it has yet to confirm."},
    {"seconds_left", FIELD_INT, "About how long they will take."},
    {"problem", FIELD_TEXT, NULL, OR_NULL}, {"last_seen", FIELD_TIME, NULL, OR_NULL},
    {"state", FIELD_OBJECT, "Depends on the kind."},
    {"link_counts", FIELD_OBJECT, .object = &link_counts},
    {"push_url", FIELD_TEXT, "Camera: the secret URL to type into it. Only admins and managers get "
     "it, and it is null unless the server listens for cameras.", OPTIONAL},
    {"has_password", FIELD_BOOL, "Camera: a password is kept for it.", MAY_LACK}),
    .settings = device_setting_fields};

static const struct answer setting_choice = {"SettingChoice", MEMBERS(
    {"value", FIELD_TEXT, "In digits, for a setting that is an integer."}, {"caption", FIELD_TEXT})};

static const struct answer device_setting = {"DeviceSetting", MEMBERS(
    {"name", FIELD_TEXT, "Its field in POST /devices."},
    {"type", FIELD_CHOICE, .choices = CHOICES("integer", "boolean", "string")},
    {"caption", FIELD_TEXT}, {"hint", FIELD_TEXT, NULL, OR_NULL},
    {"choices", FIELD_OBJECT, "The first is the usual one.", LIST_OF, &setting_choice},
    {"secret", FIELD_BOOL, "It can be set, and is never shown."},
    {"usually_on", FIELD_BOOL, "A boolean that is true unless given."})};

static const struct answer door_count = {"DoorCount", MEMBERS(
    {"from", FIELD_INT, "From this serial number up to the next item's."}, {"doors", FIELD_INT})};

const struct answer device_kind_answer = {"DeviceKind", MEMBERS(
    {"kind", FIELD_CHOICE, .choices = device_kind_names},
    {"protocol", FIELD_TEXT, "A kind may have several: the address chooses."},
    {"address_field", FIELD_CHOICE, "The field that holds a device's address.", OR_NULL,
     .choices = CHOICES("serial", "address")},
    {"lowest_address", FIELD_INT}, {"highest_address", FIELD_INT},
    {"door_counts", FIELD_OBJECT, NULL, LIST_OF, &door_count},
    {"settings", FIELD_OBJECT, NULL, LIST_OF, &device_setting})};

const struct answer found_board_answer = {"FoundBoard", MEMBERS(
    {"serial", FIELD_INT}, {"link", FIELD_TEXT}, {"doors", FIELD_INT}, {"mac", FIELD_TEXT})};

static const struct answer frame_field = {"FrameField", MEMBERS(
    {"offset", FIELD_INT}, {"hex", FIELD_TEXT}, {"name", FIELD_TEXT}, {"value", FIELD_TEXT})};

const struct answer frame_answer = {"Frame", MEMBERS(
    {"id", FIELD_INT}, {"time", FIELD_TIME}, {"ms", FIELD_INT, "Milliseconds past that time."},
    {"kind", FIELD_CHOICE,
     .choices = CHOICES("sent", "received", "echo", "stale", "corrupt", "noise")},
    {"family", FIELD_TEXT, NULL, OR_NULL},
    {"from", FIELD_CHOICE, NULL, OR_NULL, .choices = CHOICES("host", "device")},
    {"hex", FIELD_TEXT}, {"ok", FIELD_BOOL}, {"error", FIELD_TEXT, NULL, OR_NULL},
    {"summary", FIELD_TEXT}, {"fields", FIELD_OBJECT, NULL, LIST_OF, &frame_field},
    {"masked", FIELD_BOOL, "A PIN or a key in it is hidden.", MAY_LACK})};

const struct answer sync_answer = {"BoardSync", MEMBERS(
    {"device", FIELD_NAME},
    {"activity", FIELD_CHOICE, .choices = CHOICES("reading", "reloading", "sending", "in_step")},
    {"pending", FIELD_INT, "Changes that the board has yet to confirm."},
    {"revocations", FIELD_INT}, {"permissions", FIELD_INT}, {"withheld", FIELD_INT},
    {"inherited", FIELD_INT, "Permissions that came with the board."},
    {"permission_limit", FIELD_INT}, {"profiles", FIELD_INT}, {"profile_limit", FIELD_INT},
    {"warnings", FIELD_TEXT, NULL, LIST_OF})};

const struct answer inherited_card_answer = {"InheritedCard", MEMBERS(
    {"id", FIELD_INT, "Its plain value."}, {"card", FIELD_CARD},
    {"doors", FIELD_INT, "Their numbers on the board.", LIST_OF},
    {"to", FIELD_DATE, "Its last day.", OR_NULL}, {"has_pin", FIELD_BOOL})};

const struct answer adoption_answer = {"Adoption", MEMBERS(
    {"new_cards", FIELD_INT}, {"known_cards", FIELD_INT}, {"schedules", FIELD_INT},
    {"skipped", FIELD_INT}, {"merged", FIELD_INT})};

/* clang-format on */
