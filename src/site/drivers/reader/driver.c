/* The MIFARE desk reader as a device of the site. What happens at a tap is the desk's business. */
#include "base/base.h"
#include "site/desk/desk.h"

static gh_link_defaults link_defaults(const struct device_row *row)
{
    (void)row;
    return gh_reader_link_defaults;
}

static gh_status start(struct device *device, gh_error *err)
{
    struct desk *desk = device->state;

    TRY(uid_order_parse(device_setting_text(&device->row, "uid_order", NULL), &desk->order, err));
    return gh_reader_new(device->link, &desk->reader, err);
}

static void stop(struct device *device)
{
    gh_reader_free(((struct desk *)device->state)->reader);
}

static void presence(struct device *device, bool online)
{
    if (!online)
        desk_forget_card(device);
}

static const struct duty *const duties[] = {
    &desk_watch_duty,
    &desk_tap_duty,
    NULL,
};

/* clang-format off */
static const struct setting settings[] = {
    {"uid_order", SETTING_CHOICE, "Reader: which end of a UID is the low end of the card's number, "
     "as the doors read it; little unless given.",
     TEXT("Byte order of card numbers"), TEXT("As the doors' readers give them."),
     .choices = SETTING_CHOICES({"little", TEXT("Low byte first")}, {"big", TEXT("High byte first")})},
    {0},
};
/* clang-format on */

const struct driver reader_driver = {
    .kind = "reader",
    .settings = settings,
    .link_defaults = link_defaults,
    .state_size = sizeof(struct desk),
    .start = start,
    .stop = stop,
    .presence = presence,
    .duties = duties,
};
