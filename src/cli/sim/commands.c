/* `gatehouse sim`: one command for each family, made from its tables; `run`; and `send`. */
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/output.h"
#include "cli/sim/control.h"
#include "cli/terminal.h"
#include "cli/text_input.h"
#include "util/json.h"
#include "util/open_files.h"

enum {
    WORD_SIZE = 64,
    MOST_OPTIONS = 40,
    MOST_DEVICES = 10000,
    SCRIPT_LIMIT = 64 * 1024 * 1024,
};

/* An option is its parameter's name, with dashes. */
static const char *option_name(const struct sim_param *param, char name[WORD_SIZE])
{
    text_copy(name, WORD_SIZE, param->name);
    text_replace(name, '_', '-');
    return name;
}

static void append_quoted(struct buffer *line, const char *text)
{
    buffer_append_text(line, "\"");
    for (; *text; text++)
        buffer_printf(line, strchr("\"\\", *text) ? "\\%c" : "%c", *text == '\n' ? ' ' : *text);
    buffer_append_text(line, "\"");
}

/* Appends the options that were given as NAME=VALUE, but for the one that is `left_out`. */
static void append_options(const struct cli *cli, const struct sim_param *params,
                           const char *left_out, struct buffer *line)
{
    char name[WORD_SIZE];
    for (const struct sim_param *param = params; param && param->name; param++) {
        if (text_equal(param->name, left_out) || text_equal(param->name, "bus") ||
            !cli_has(cli, option_name(param, name)))
            continue;
        bool is_switch = param->type == SIM_FLAG && !param->fallback;
        buffer_printf(line, " %s=", param->name);
        append_quoted(line, is_switch ? "on" : cli_text(cli, name));
    }
}

static gh_status run_built(struct cli *cli, struct sim *sim, struct buffer *line, json_t **answer)
{
    gh_status status =
        line->failed ? FAIL_MEMORY(cli->err) : sim_run(sim, buffer_text(line), answer, cli->err);
    buffer_free(line);
    return status;
}

/* Adds one device for each address given. They share the first one's link. */
static gh_status add_bus(struct cli *cli, struct sim *sim, int64_t shift)
{
    const struct sim_family *family = cli->command->data;
    char first[WORD_SIZE] = "";
    const char *given = family->address ? cli_text(cli, family->address) : NULL;
    size_t index = 0;
    do {
        struct buffer line = {0};
        json_t *added;
        int64_t address;
        buffer_printf(&line, "add %s", family->name);
        append_options(cli, family->params, family->address, &line);
        append_options(cli, sim_device_params, index > 0 || shift > 0 ? "name" : NULL, &line);
        if (given && text_to_int(given, &address))
            buffer_printf(&line, " %s=%" PRId64, family->address, address + shift);
        if (index > 0)
            buffer_printf(&line, " bus=%s", first);
        TRY(run_built(cli, sim, &line, &added));
        text_copy(first, sizeof first, member_text(added, "name"));
        json_decref(added);
    } while (given && (given = cli_text_at(cli, family->address, ++index)));
    return GH_OK;
}

static gh_status add_family(struct cli *cli, struct sim *sim)
{
    for (int64_t i = 0; i < cli_int(cli, "count"); i++)
        TRY(add_bus(cli, sim, i));
    struct buffer line = {0};
    buffer_append_text(&line, "all faults");
    append_options(cli, sim_fault_params, NULL, &line);
    return run_built(cli, sim, &line, NULL);
}

static gh_status run_script(struct cli *cli, struct sim *sim)
{
    const char *path = cli_text(cli, "script");
    struct buffer script = {0};
    gh_status status = path ? cli_read_text(cli, path, SCRIPT_LIMIT, &script) : GH_OK;
    char *rest = script.bytes;
    for (size_t number = 1; status == GH_OK && rest; number++) {
        status = sim_run(sim, strsep(&rest, "\n"), NULL, cli->err);
        if (status != GH_OK)
            gh_error_prefix(cli->err, "%s:%zu", path, number);
    }
    buffer_free(&script);
    return status;
}

/* Runs on the simulator's thread. */
static void print_entry(void *context, const json_t *entry)
{
    const struct cli *cli = context;
    enum {
        HEADING_MEMBERS = 4
    }; /* n, device, time and what */
    struct buffer line = {0};
    const char *key;
    json_t *value;
    size_t place = 0;
    json_object_foreach (cli->json ? NULL : (json_t *)entry, key, value) {
        char *text = json_is_string(value) ? strdup(json_string_value(value))
                                           : json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT);
        if (place >= HEADING_MEMBERS && text && !json_is_null(value))
            buffer_printf(&line, " %s=%s", key, text);
        else if (place > 0 && place < HEADING_MEMBERS && text)
            buffer_printf(&line, place > 1 ? "  %s" : "%s", text);
        free(text);
        place++;
    }
    flockfile(stdout);
    if (cli->json) {
        json_dumpf(entry, stdout, JSON_COMPACT);
    } else if (line.bytes) {
        text_make_safe(line.bytes);
        fputs(line.bytes, stdout);
    }
    putchar('\n');
    fflush(stdout);
    funlockfile(stdout);
    buffer_free(&line);
}

static gh_status populate_and_serve(struct cli *cli, struct sim *sim, int listener)
{
    json_t *devices;
    TRY(cli->command->data ? add_family(cli, sim) : run_script(cli, sim));
    TRY(sim_run(sim, "list", &devices, cli->err));
    if (cli->json || json_array_size(json_object_get(devices, "items")) > 0)
        TRY(control_print(cli, devices));
    else
        json_decref(devices);
    cli_say(cli, "Ready. Type help for the commands; quit or Ctrl-C stops it.");
    control_serve(cli, sim, listener);
    return GH_OK;
}

static gh_status simulate(struct cli *cli)
{
    struct sim_config config = {(uint64_t)cli_int(cli, "seed"), cli_text(cli, "zone"),
                                cli_has(cli, "quiet") ? NULL : print_entry, cli};
    struct sim *sim = NULL;
    int listener;
    cli_catch_interrupts();
    signal(SIGPIPE, SIG_IGN);
    open_files_raise_limit();
    TRY(control_listen(cli, &listener));
    gh_status status = sim_start(&config, &sim, cli->err);
    if (status == GH_OK)
        status = populate_and_serve(cli, sim, listener);
    sim_stop(sim);
    control_close(cli, listener);
    return status;
}

static gh_status send_command(struct cli *cli)
{
    struct buffer line = {0};
    const char *word;
    for (size_t i = 0; (word = cli_text_at(cli, "word", i)); i++) {
        buffer_append_text(&line, i ? " " : "");
        if (strpbrk(word, " \t\n\"\\#"))
            append_quoted(&line, word);
        else
            buffer_append_text(&line, word);
    }
    buffer_append_text(&line, "\n");
    gh_status status = line.failed ? FAIL_MEMORY(cli->err) : control_send(cli, line.bytes);
    buffer_free(&line);
    return status;
}

static const struct cli_option running_options[] = {
    {"control", OPTION_PATH, "PATH", "Take commands on a Unix socket too, and answer in JSON."},
    {"seed", OPTION_INT, "N", "The same seed gives the same faults.", .max = INT64_MAX,
     .fallback = "1"},
    {"zone", OPTION_TEXT, "AREA/CITY", "Start the clocks in this time zone, not the machine's."},
    {"quiet", OPTION_FLAG, NULL, "Do not print what happens at the devices."},
    {0},
};

/* The storage behind one family's command. */
struct family_command {
    char words[WORD_SIZE], details[4096], names[MOST_OPTIONS][WORD_SIZE];
    struct cli_option options[MOST_OPTIONS + 1];
    size_t count;
};

static void add_options(struct family_command *made, const struct sim_param *params,
                        const char *address)
{
    static const struct cli_option shapes[] = {
        [SIM_INT] = {.type = OPTION_INT, "N"},
        [SIM_FLAG] = {.type = OPTION_TEXT, "on|off"},
        [SIM_TEXT] = {.type = OPTION_TEXT, "TEXT"},
        [SIM_CHOICE] = {.type = OPTION_CHOICE, "WORD"},
        [SIM_DATETIME] = {.type = OPTION_DATETIME, "TIME"},
    };
    for (const struct sim_param *p = params; p && p->name && made->count < MOST_OPTIONS; p++) {
        if (text_equal(p->name, "bus"))
            continue;
        bool is_switch = p->type == SIM_FLAG && !p->fallback;
        made->options[made->count] =
            (struct cli_option){option_name(p, made->names[made->count]),
                                is_switch ? OPTION_FLAG : shapes[p->type].type,
                                shapes[p->type].value,
                                p->help,
                                p->required,
                                .repeats = text_equal(p->name, address),
                                p->min,
                                p->max,
                                p->choices,
                                p->fallback};
        made->count++;
    }
}

static gh_status add_command(struct command_table *table, const struct sim_family *family,
                             gh_error *err)
{
    struct family_command *made = command_table_alloc(table, sizeof *made);
    if (!made)
        return FAIL_MEMORY(err);
    struct buffer verbs = {0};
    sim_list_verbs(family->verbs, &verbs);
    text_format(made->words, sizeof made->words, "sim %s", family->name);
    text_format(made->details, sizeof made->details,
                "While it runs, type commands to it. 'help' lists these, and those for its "
                "clock, power and line:\n%s",
                buffer_text(&verbs));
    buffer_free(&verbs);
    add_options(made, family->params, family->address);
    add_options(made, sim_device_params, NULL);
    add_options(made,
                SIM_PARAMS({"count", SIM_INT, "Make this many, numbered upwards, a link each.",
                            .min = 1, MOST_DEVICES, .fallback = "1"}),
                NULL);
    add_options(made, sim_fault_params, NULL);
    struct command command = {made->words,      family->summary, simulate,        made->options,
                              family->examples, made->details,   running_options, family};
    return command_table_add(table, SECTION_TOOL, &command, err);
}

static gh_status generate(struct command_table *table, gh_error *err)
{
    for (const struct sim_family *const *family = sim_families; *family; family++)
        TRY(add_command(table, *family, err));
    return GH_OK;
}

static const struct command commands[] = {
    {"sim", "Simulate devices on real sockets and ptys.",
     .details = "A simulator answers on this machine alone unless --link says otherwise, and runs "
                "until it is stopped. Repeat a device's number to put several on one bus.",
     .examples = CLI_STRINGS("gatehouse sim door --serial 60001 --link udp://127.0.0.1:60000",
                             "gatehouse sim door --serial 21001 --serial 41002 --link pty",
                             "gatehouse sim run --script site.sim --control sim.sock")},
    {"sim run", "Simulate any mix of devices, which commands add.", simulate,
     CLI_OPTIONS({"script", OPTION_PATH, "FILE", "Commands to run first, one a line."}),
     CLI_STRINGS("gatehouse sim run --script site.sim --control sim.sock"),
     "For example: add door name=lobby serial=60001 link=udp://127.0.0.1:60000", running_options},
    {"sim send", "Give a command to a running simulator.", send_command,
     CLI_OPTIONS({"word", OPTION_TEXT, "WORD", "The command.", true, true, true},
                 {"control", OPTION_PATH, "PATH", "The simulator's control socket.", true}),
     CLI_STRINGS("gatehouse sim send --control sim.sock lobby swipe 25409969 reader=2")},
    {0},
};

const struct command_group sim_commands = {SECTION_TOOL, commands, .generate = generate};
