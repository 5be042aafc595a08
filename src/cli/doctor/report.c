/* The findings, as JSON or for people. */
#include "base/base.h"
#include "cli/doctor/doctor.h"
#include "cli/output.h"
#include "util/json.h"

enum {
    PERCENT = 100
};

static json_t *tally_json(const struct tally *tally)
{
    unsigned missed = tally->sent - tally->answered;
    json_t *delay =
        tally->answered == 0
            ? json_null()
            : json_pack("{sI sI sI}", "least", (json_int_t)tally->least_ms, "median",
                        (json_int_t)tally->median_ms, "most", (json_int_t)tally->most_ms);
    return json_pack("{s{si si si si si} si so}", "reads", "sent", (int)tally->sent, "answered",
                     (int)tally->answered, "lost", (int)tally->lost, "damaged", (int)tally->damaged,
                     "late", (int)tally->late, "loss_percent",
                     (int)((missed * PERCENT + tally->sent - 1) / tally->sent), "delay_ms", delay);
}

static json_t *target_json(const struct family *family, const struct doctor_target *target)
{
    char clock[GH_DATETIME_TEXT_SIZE];
    json_t *shown = json_object();
    int failed = 0;
    if (family->address_option)
        failed |= json_object_set_new(shown, family->address_option, json_integer(target->address));
    if (target->details)
        failed |= json_object_update(shown, target->details);
    if (target->has_clock)
        failed |= json_object_set_new(shown, "clock",
                                      json_string(gh_datetime_format(target->clock, clock)));
    failed |= json_object_update_new(shown, tally_json(&target->tally));
    if (!failed)
        return shown;
    json_decref(shown);
    return NULL;
}

static json_t *link_json(const struct doctor *doctor)
{
    const gh_link_address *address = gh_link_get_address(doctor->link);
    bool has_baud = doctor->family && address->kind == GH_LINK_SERIAL;
    return json_pack("{ss ss? so sb}", "link", gh_link_name(doctor->link), "family",
                     doctor->family ? doctor->family->name : NULL, "baud",
                     has_baud ? json_integer(address->baud) : json_null(), "echo", doctor->echoes);
}

static gh_status print_json(const struct doctor *doctor, json_t *advice)
{
    json_t *report = link_json(doctor), *devices = json_array();
    int failed = 0;
    for (size_t i = 0; i < doctor->count; i++)
        failed |= json_array_append_new(devices, target_json(doctor->family, &doctor->targets[i]));
    failed |= json_object_set_new(report, "devices", devices);
    failed |= json_object_set(report, "advice", advice);
    if (!failed)
        return cli_print(doctor->cli, report);
    json_decref(report);
    return FAIL_MEMORY(doctor->cli->err);
}

static gh_status print_for_people(const struct doctor *doctor, const json_t *advice)
{
    TRY(cli_print(doctor->cli, link_json(doctor)));
    for (size_t i = 0; i < doctor->count; i++) {
        putchar('\n');
        TRY(cli_print(doctor->cli, target_json(doctor->family, &doctor->targets[i])));
    }
    printf("\n%s\n", json_array_size(advice) ? TEXT("What to check:") : TEXT("No fault was seen."));
    for (size_t i = 0; i < json_array_size(advice); i++) {
        const json_t *item = json_array_get(advice, i);
        const char *device = member_text(item, "device");
        printf("- %s%s%s\n", device ? device : "", device ? ": " : "", member_text(item, "text"));
    }
    return GH_OK;
}

gh_status doctor_report(struct doctor *doctor, gh_datetime now)
{
    json_t *advice = doctor_advice(doctor, now);
    if (!advice)
        return FAIL_MEMORY(doctor->cli->err);
    for (size_t i = 0; i < json_array_size(advice); i++) {
        const json_t *item = json_array_get(advice, i);
        doctor_note(doctor, "%s: %s", member_text(item, "code"), member_text(item, "text"));
    }
    gh_status status =
        doctor->cli->json ? print_json(doctor, advice) : print_for_people(doctor, advice);
    json_decref(advice);
    return status;
}
