/* Trying families and speeds, the likeliest first, until something answers. */
#include "base/base.h"
#include "base/text.h"
#include "cli/doctor/doctor.h"
#include "cli/terminal.h"

enum {
    LISTEN_MS = 300,
    LONG_SHOT_MS = 150, /* The time-out at an unusual speed or address, unless one was given. */
};

static const unsigned bauds[] = {9600, 38400, 4800, 115200, 19200, 57600, 2400};

void doctor_add(struct doctor *doctor, struct doctor_target target)
{
    for (size_t i = 0; i < doctor->count; i++)
        if (doctor->targets[i].address == target.address)
            return;
    if (doctor->count < DOCTOR_MOST_DEVICES)
        doctor->targets[doctor->count++] = target;
}

gh_status doctor_try(struct doctor *doctor, struct doctor_target target)
{
    gh_status status = doctor->family->ask(doctor, &target);
    if (status == GH_OK)
        doctor_add(doctor, target);
    return doctor_ignore_silence(doctor, status);
}

unsigned doctor_named(const struct doctor *doctor, size_t index)
{
    const char *option = doctor->family->address_option;
    const char *text = option ? cli_text_at(doctor->cli, option, index) : NULL;
    int64_t address;
    return text && text_to_int(text, &address) ? (unsigned)address : 0;
}

static bool has_speeds(const struct doctor *doctor)
{
    return gh_link_get_address(doctor->link)->kind == GH_LINK_SERIAL;
}

/* Whether the search should still try that family. */
static bool is_open(const struct doctor *doctor, const struct family *family)
{
    return doctor->count == 0 && (!doctor->wanted || doctor->wanted == family);
}

static gh_status tune(struct doctor *doctor, const struct family *family, unsigned baud)
{
    doctor->family = family;
    gh_link_set_echo(doctor->link, doctor->echoes ? GH_ECHO_YES : GH_ECHO_UNKNOWN);
    if (!has_speeds(doctor)) {
        doctor_note(doctor, "trying %s", family->name);
        return GH_OK;
    }
    doctor_note(doctor, "trying %s at %u baud", family->name, baud);
    return gh_link_set_baud(doctor->link, baud, doctor->cli->err);
}

static bool is_likely(const struct doctor *doctor, const struct family *family, unsigned baud)
{
    if (doctor->given_baud)
        return baud == doctor->given_baud;
    return baud == family->usual_bauds[0] || baud == family->usual_bauds[1];
}

static unsigned likeliest_baud(const struct doctor *doctor, const struct family *family)
{
    return doctor->given_baud ? doctor->given_baud : family->usual_bauds[0];
}

static gh_status try_at(struct doctor *doctor, const struct family *family, unsigned baud)
{
    if (!is_open(doctor, family))
        return GH_OK;
    TRY(tune(doctor, family, baud));
    return family->find(doctor);
}

static gh_status try_likely(struct doctor *doctor)
{
    for (const struct family *family = doctor_families; family->name; family++) {
        TRY(try_at(doctor, family, likeliest_baud(doctor, family)));
        if (has_speeds(doctor) && !doctor->given_baud && family->usual_bauds[1])
            TRY(try_at(doctor, family, family->usual_bauds[1]));
    }
    return GH_OK;
}

static gh_status try_other_speeds(struct doctor *doctor)
{
    struct cli_progress progress = {"speeds"};
    gh_status status = GH_OK;
    for (size_t i = 0; i < COUNT_OF(bauds) && has_speeds(doctor) && doctor->count == 0; i++) {
        cli_progress_show(&progress, i, COUNT_OF(bauds));
        for (const struct family *family = doctor_families; family->name; family++)
            if (status == GH_OK && !is_likely(doctor, family, bauds[i]))
                status = try_at(doctor, family, bauds[i]);
    }
    cli_progress_end(&progress);
    return status;
}

static gh_status try_other_addresses(struct doctor *doctor)
{
    for (const struct family *family = doctor_families; family->name; family++) {
        if (family->find_more && is_open(doctor, family)) {
            TRY(tune(doctor, family, likeliest_baud(doctor, family)));
            TRY(family->find_more(doctor));
        }
    }
    return GH_OK;
}

static gh_status take_long_shots(struct doctor *doctor, gh_status (*search)(struct doctor *))
{
    unsigned timeout = gh_link_timeout(doctor->link);
    if (!cli_has(doctor->cli, "timeout"))
        gh_link_set_timeout(doctor->link, LONG_SHOT_MS);
    gh_status status = search(doctor);
    gh_link_set_timeout(doctor->link, timeout);
    return status;
}

/* Once any device has answered, a named device that has not is measured too, as it may be dead. */
static void add_named(struct doctor *doctor)
{
    bool heads = doctor->targets[0].alternate_heads;
    for (size_t i = 0; doctor_named(doctor, i); i++)
        doctor_add(doctor, (struct doctor_target){doctor_named(doctor, i), heads});
}

gh_status doctor_search(struct doctor *doctor, unsigned retries)
{
    TRY(doctor_listen(doctor, MIN(gh_link_timeout(doctor->link), LISTEN_MS), &doctor->overheard));
    TRY(doctor_test_echo(doctor));
    doctor->garbled = 0;
    for (unsigned round = 0; round <= retries && doctor->count == 0; round++) {
        TRY(try_likely(doctor));
        if (round == 0 || doctor->garbled > 0)
            TRY(take_long_shots(doctor, try_other_speeds));
    }
    if (doctor->count == 0)
        TRY(take_long_shots(doctor, try_other_addresses));
    else if (doctor->family->find_more && cli_has(doctor->cli, "scan"))
        TRY(take_long_shots(doctor, doctor->family->find_more));

    if (doctor->count > 0)
        add_named(doctor);
    else
        doctor->family = NULL;
    return GH_OK;
}
