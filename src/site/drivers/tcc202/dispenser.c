/* Works the dispenser of the one-way firmware, which issues and collects cards on command but
 * reports no button. */
#include "base/base.h"
#include "site/drivers/tcc202/controller.h"
#include "util/clock.h"

enum {
    /* A card is offered again, since the lot may have been full. The lane gives a car at most
     * one. */
    OFFER_AGAIN_MS = 4000,
};

bool tcc202_card_is_due(struct device *device, bool card_shown)
{
    struct controller *controller = device->state;
    int64_t wait_ms = device_setting_int(&device->row, "issue_after_ms", -1);
    int64_t now_ms = clock_steady_ms();
    if (wait_ms < 0 || controller->firmware != GH_TCC202_ONE_WAY ||
        !controller->state.car_on_loop) {
        controller->issue_at_ms = 0;
        return false;
    }
    if (card_shown)
        controller->issue_at_ms = NEVER;
    else if (controller->issue_at_ms == 0)
        controller->issue_at_ms = now_ms + wait_ms;
    if (now_ms < controller->issue_at_ms)
        return false;
    controller->issue_at_ms = now_ms + OFFER_AGAIN_MS;
    return true;
}

gh_status tcc202_work_dispenser(struct device *device, gh_tcc202_output output, gh_error *err)
{
    const struct controller *controller = device->state;
    /* Cars are served ahead of the duty that finds the firmware, so it may not have run yet. */
    if (controller->firmware == GH_TCC202_FIRMWARE_AUTO)
        TRY(tcc202_find_firmware(device, err));
    if (controller->firmware != GH_TCC202_ONE_WAY)
        return GH_OK;
    gh_status status = gh_tcc202_drive(controller->client, output, 1, err);
    if (output != GH_TCC202_OUTPUT_COLLECT || (status != GH_REFUSED && status != GH_UNSURE))
        return status;
    /* The car has paid, so its barrier must open even if the card stays with the driver. */
    lane_port_report_uncollected(device);
    return GH_OK;
}
