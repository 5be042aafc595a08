#include "api/http/released_columns.h"

#include "base/base.h"
#include "base/text.h"

/* The lists whose rows have gained members in the middle. test_released.py finds any other. */
static const struct {
    const char *path, *columns;
} lists[] = {
    {"/alarms", "id time kind device door acknowledged_by note card reader reason"
                " person person_id device_time doubtful_time detail acknowledged_at"},
    {"/cards", "card name department status from to id blocked replaced_by has_pin"
               " until first_card multi_group spellings person doors"},
    {"/departments", "name people id"},
    {"/doors", "name device number online unlocked open sensor"},
    {"/events", "id time kind device door card person reason reader person_id"
                " device_time doubtful_time detail"},
    {"/lanes", "name lot direction device online phase card held_open dispenser_state"
               " address dispenser barrier_loop close_ms back_out_ms dispense_ms"
               " car_at_reader car_under_barrier barrier_up stay"},
    {"/parking/exceptions", "id time kind lane stay card plate operator reason lot"},
    {"/parking/inside", "id lot kind card person plate entered minutes due state entry_lane"
                        " left exit_lane tariff lost_card fee paid forgiven"},
    {"/parking/revenue", "from payments cash wallet outside card total renewals corrections"
                         " forgiven to"},
    {"/passes", "card person kind lot plate to days_left reserved blocked person_id"
                " from monthly_fee stay"},
    {"/payments", "id time kind method amount stay card operator shift reason lot"
                  " corrects reference"},
    {"/people", "id name key department groups cards visitor note card_details"},
    {"/shifts", "id operator lane opened closed opening_cash cash expected counted"
                " difference closed_by wallet outside forgiven note"},
    {"/visitors", "card name status from to until id blocked replaced_by has_pin"
                  " first_card multi_group spellings person department doors"},
};

const char *released_columns_of(const char *path)
{
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        if (text_equal(lists[i].path, path))
            return lists[i].columns;
    return "";
}
