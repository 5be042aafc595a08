/* The TCC202's driver: its settings, its start and its stop. */
#include "base/base.h"
#include "base/text.h"
#include "site/drivers/tcc202/controller.h"

enum {
    FEN_PER_JIAO = 10,
    LONGEST_ISSUE_WAIT_MS = 60000,
};

static gh_link_defaults link_defaults(const struct device_row *row)
{
    (void)row;
    return gh_tcc202_link_defaults;
}

static bool is_set_to(const struct device_row *row, const char *name, const char *value)
{
    return text_equal(device_setting_text(row, name, NULL), value);
}

static gh_status start(struct device *device, gh_error *err)
{
    struct controller *controller = device->state;
    const struct device_row *row = &device->row;
    bool decides = !is_set_to(row, "mode", "reader");
    controller->own_mode = decides ? GH_TCC202_MODE_OFFLINE : GH_TCC202_MODE_READER;
    controller->unit = is_set_to(row, "unit", "fen")    ? 1
                       : is_set_to(row, "unit", "jiao") ? FEN_PER_JIAO
                                                        : FEN_PER_YUAN;
    gh_tcc202_dialect dialect = {is_set_to(row, "heads", "a5"),
                                 is_set_to(row, "free_minutes", "binary")};
    TRY(gh_tcc202_new(device->link, row->address, dialect, &controller->client, err));
    gh_tcc202_set_ack(controller->client,
                      tcc202_setting_code(row, "acknowledge", gh_tcc202_ack_names()));
    return lane_port_start(device, decides, err);
}

static void stop(struct device *device)
{
    struct controller *controller = device->state;
    lane_port_stop(device);
    tcc202_plan_free(&controller->plan);
    gh_tcc202_free(controller->client);
}

/* A new address stands for a replaced controller. */
static gh_status saved(struct op *op, const struct device_row *row)
{
    return op_value(op, "address") ? store_controller_cards_doubt(op->db, row->id) : GH_OK;
}

gh_status tcc202_use_mode(struct device *device, gh_tcc202_mode mode, gh_error *err)
{
    struct controller *controller = device->state;
    if (controller->mode == mode)
        return GH_OK;
    controller->mode = 0;
    TRY(gh_tcc202_set_mode(controller->client, mode, err));
    controller->mode = mode;
    return GH_OK;
}

static const struct duty *const duties[] = {
    &tcc202_removals_duty,
    &tcc202_cards_duty,
    &tcc202_audit_duty,
    &tcc202_lane_duty,
    &tcc202_lanes_duty,
    &tcc202_plan_duty,
    &tcc202_records_duty,
    &tcc202_firmware_duty,
    &tcc202_trouble_duty,
    &tcc202_flags_duty,
    &tcc202_tariff_duty,
    &tcc202_clock_duty,
    NULL,
};

/* clang-format off */
static const struct setting settings[] = {
    {"mode", SETTING_CHOICE,
     "TCC202: whether it decides by itself (the default), or only reads cards for the server.",
     TEXT("Who decides"), .choices = SETTING_CHOICES(
         {"offline", TEXT("The controller")}, {"reader", TEXT("The server")})},
    {"unit", SETTING_CHOICE, "TCC202: the unit of its fees; yuan unless given.",
     TEXT("Unit of its fees"), .choices = SETTING_CHOICES(
         {"yuan", TEXT("Yuan")}, {"jiao", TEXT("Jiao")}, {"fen", TEXT("Fen")})},
    {"cards", SETTING_CHOICE, "TCC202: the kind of card that its reader takes; id unless given.",
     TEXT("Kind of card"), .choices = SETTING_CHOICES({"id", "ID"}, {"ic", "IC"})},
    {"heads", SETTING_CHOICE, "TCC202: the first byte of a request; da unless given.",
     TEXT("First byte of a request"), .choices = SETTING_CHOICES({"da", "DA"}, {"a5", "A5"})},
    {"free_minutes", SETTING_CHOICE, "TCC202: how its tariff holds them; bcd unless given.",
     TEXT("Coding of free minutes"), .choices = SETTING_CHOICES(
         {"bcd", "BCD"}, {"binary", TEXT("Binary")})},
    {"attended", SETTING_BOOL, "TCC202: visitors wait until somebody opens the barrier.",
     TEXT("Visitors wait until somebody opens the barrier")},
    {"firmware", SETTING_CHOICE, "TCC202: its firmware; detected unless given.", TEXT("Firmware"),
     .choices = SETTING_CHOICES({"auto", TEXT("Detect")}, {"two_way", TEXT("Two-way")},
                                {"one_way", TEXT("One-way")})},
    {"acknowledge", SETTING_CHOICE,
     "TCC202: what it wants before it forgets a record; detected unless given.",
     TEXT("Acknowledgement of records"), .choices = SETTING_CHOICES(
         {"auto", TEXT("Detect")}, {"none", TEXT("Not wanted")}, {"byte", TEXT("Address byte")},
         {"frame", TEXT("Command 74")})},
    {"issue_after_ms", SETTING_INT,
     "TCC202, one-way, in reader mode: issue a card to a car that has shown none for this long.",
     TEXT("Milliseconds until a waiting car is issued a card"),
     TEXT("For the one-way firmware, when the server decides. Left empty, none is issued."),
     .max = LONGEST_ISSUE_WAIT_MS},
    {0},
};
/* clang-format on */

const struct driver tcc202_driver = {
    .kind = "tcc202",
    .address_field = "address",
    .lowest_address = 1,
    .highest_address = GH_TCC202_MAX_ADDRESS,
    .settings = settings,
    .lanes = &tcc202_lane_family,
    .card_bits = TCC202_CARD_BITS,
    .link_defaults = link_defaults,
    .saved = saved,
    .state_size = sizeof(struct controller),
    .start = start,
    .stop = stop,
    .duties = duties,
};
