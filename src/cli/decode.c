/* gatehouse decode */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "api/language/language.h"
#include "base/base.h"
#include "base/text.h"
#include "cli/output.h"
#include "decode/capture/capture.h"
#include "util/buffer.h"
#include "util/json.h"

enum {
    HEX_COLUMN = 16, /* Digits. A longer field is cut short there. */
};

struct report {
    struct cli *cli;
    unsigned frames, bad_frames;
    gh_error first_fault;
};

static void print_field(const json_t *field)
{
    char value[1024];
    const char *hex = member_text(field, "hex");
    bool cut = strlen(hex) > HEX_COLUMN;
    text_copy(value, sizeof value, member_text(field, "value"));
    text_make_safe(value);
    printf("  %3" JSON_INTEGER_FORMAT "  %-*.*s%s  %-16s  %s\n",
           json_integer_value(json_object_get(field, "offset")), HEX_COLUMN - 2 * cut,
           HEX_COLUMN - 2 * cut, hex, cut ? ".." : "", member_text(field, "name"), value);
}

static void print_frame(const json_t *frame)
{
    const char *family = member_text(frame, "family"), *from = member_text(frame, "from");
    const char *summary = member_text(frame, "summary"), *fault = member_text(frame, "error");
    const char *time = member_text(frame, "time");
    char heading[512];
    if (json_object_get(frame, "packet"))
        printf("packet %" JSON_INTEGER_FORMAT "%s%s, %s > %s\n",
               json_integer_value(json_object_get(frame, "packet")), time ? " at " : "",
               time ? time : "", member_text(frame, "source"), member_text(frame, "destination"));
    text_format(heading, sizeof heading, "%s%s%s%s%s", family ? family : "unknown",
                from ? ", from the " : "", from ? from : "", *summary ? ": " : "", summary);
    text_make_safe(heading);
    puts(heading);
    const json_t *fields = json_object_get(frame, "fields");
    for (size_t i = 0; i < json_array_size(fields); i++)
        print_field(json_array_get(fields, i));
    if (fault)
        printf("  BAD: %s\n", fault);
}

static gh_status report_frame(void *context, json_t *explained, gh_error *err)
{
    struct report *report = context;
    json_t *frame = language_translate(LANGUAGE_ENGLISH, explained);
    if (!frame)
        return FAIL_MEMORY(err);
    const char *fault = member_text(frame, "error");
    if (fault && report->bad_frames++ == 0)
        gh_error_set(&report->first_fault, GH_PROTOCOL, NULL, "%s", fault);
    if (report->frames++ > 0 && !report->cli->json)
        putchar('\n');
    if (report->cli->json)
        return cli_print(report->cli, frame);
    print_frame(frame);
    json_decref(frame);
    return GH_OK;
}

static void report_noise(void *context, const uint8_t *bytes, size_t size)
{
    char hex[2 * PASTED_MAX_BYTES + 1];
    cli_say(((struct report *)context)->cli, "passed over bytes that are no frame: %s",
            hex_format(bytes, size, hex, sizeof hex));
}

static enum sender sender_option(const struct cli *cli)
{
    if (!cli_has(cli, "from"))
        return SENDER_UNKNOWN;
    return text_equal(cli_text(cli, "from"), "host") ? SENDER_HOST : SENDER_DEVICE;
}

/* Arguments must be all hex, so a typing mistake is an error. In a log it would be skipped as
 * text. */
static gh_status read_arguments(struct cli *cli, struct transcript *transcript)
{
    struct buffer text = {0};
    struct pasted *hex = &transcript->waiting;
    for (size_t i = 0; cli_text_at(cli, "hex", i); i++)
        buffer_printf(&text, "%s%s", i ? " " : "", cli_text_at(cli, "hex", i));
    hex->from = sender_option(cli);
    gh_status status = text.failed ? FAIL_MEMORY(cli->err)
                                   : hex_parse(buffer_text(&text), hex->bytes, sizeof hex->bytes,
                                               &hex->size, cli->err);
    buffer_free(&text);
    return status;
}

static gh_status read_log_line(struct cli *cli, struct transcript *transcript, const char *line)
{
    struct pasted hex;
    TRY(pasted_read_line(line, &hex, cli->err));
    if (hex.from == SENDER_UNKNOWN)
        hex.from = sender_option(cli);
    return transcript_add(transcript, &hex, cli->err);
}

/* Windows tools save logs as UTF-16. Without its zero bytes, such a line's hex is plain ASCII. */
static void drop_zero_bytes(char *line, size_t size)
{
    char *kept = line;
    for (size_t i = 0; i < size; i++)
        if (line[i])
            *kept++ = line[i];
    *kept = '\0';
}

static gh_status read_log(struct cli *cli, FILE *file, struct transcript *transcript)
{
    char *text = NULL;
    size_t room = 0;
    gh_status status = GH_OK;
    for (ssize_t size; status == GH_OK && (size = getline(&text, &room, file)) >= 0;) {
        drop_zero_bytes(text, (size_t)size);
        for (char *rest = text; status == GH_OK && rest;)
            status = read_log_line(cli, transcript, strsep(&rest, "\r"));
        fflush(stdout);
    }
    if (status == GH_OK && ferror(file))
        status = FAIL(cli->err, GH_STORAGE, "cannot read %s: %s",
                      file == stdin ? "standard input" : cli_text(cli, "hex"), strerror(errno));
    free(text);
    return status;
}

/* A pipe cannot be wound back, so the first bytes are pushed back, which glibc and musl allow. */
static gh_status read_file(struct cli *cli, FILE *file, struct transcript *transcript)
{
    uint8_t magic[CAPTURE_MAGIC_SIZE] = {0};
    for (size_t size = fread(magic, 1, sizeof magic, file); size > 0; size--)
        if (ungetc(magic[size - 1], file) == EOF)
            return FAIL_MEMORY(cli->err);
    struct capture_options options = {cli_unsigned(cli, "port"), sender_option(cli)};
    if (capture_has_magic(magic))
        return capture_decode(file, transcript, options, cli->err);
    if (options.port)
        return FAIL_FIELD(cli->err, GH_INVALID, "port", "--port is for a pcap or pcapng file");
    return read_log(cli, file, transcript);
}

/* A lone argument is a file's name if it is not hex, and is there or looks like a path. */
static bool names_file(const struct cli *cli)
{
    const char *text = cli_text(cli, "hex");
    uint8_t bytes[PASTED_MAX_BYTES];
    size_t size;
    return !cli_text_at(cli, "hex", 1) &&
           hex_parse(text, bytes, sizeof bytes, &size, NULL) != GH_OK &&
           (strpbrk(text, "./") || access(text, F_OK) == 0);
}

static gh_status read_input(struct cli *cli, struct transcript *transcript)
{
    const char *name = cli_text(cli, "hex");
    if (!name || text_equal(name, "-"))
        return read_file(cli, stdin, transcript);
    if (!names_file(cli))
        return read_arguments(cli, transcript);
    FILE *file = fopen(name, "rbe");
    if (!file)
        return FAIL(cli->err, GH_INVALID, "cannot read %s: %s", name, strerror(errno));
    gh_status status = read_file(cli, file, transcript);
    fclose(file);
    return status;
}

static gh_status decode(struct cli *cli)
{
    struct report report = {cli};
    struct transcript transcript = {
        {decoder_for(cli_text(cli, "family")), cli_text(cli, "layout")},
        report_frame,
        report_noise,
        &report,
    };
    TRY(read_input(cli, &transcript));
    TRY(transcript_end(&transcript, cli->err));
    if (report.frames == 0)
        return FAIL(cli->err, GH_INVALID, "found no frame: give hex, a log or a capture");
    if (report.bad_frames == 0)
        return GH_OK;
    if (report.frames == 1)
        return FAIL(cli->err, GH_PROTOCOL, "bad frame: %s", report.first_fault.message);
    return FAIL(cli->err, GH_PROTOCOL, "bad frames: %u of %u; the first: %s", report.bad_frames,
                report.frames, report.first_fault.message);
}

static const struct command commands[] = {
    {"decode", "Explain frames field by field.", decode,
     CLI_OPTIONS({"hex", OPTION_TEXT, "HEX",
                  "The bytes; or the name of a log, or of a pcap or pcapng file. Without either, "
                  "such a file is read from standard input.",
                  .positional = true, .repeats = true},
                 {"family", OPTION_CHOICE, "F", "The device family, if the bytes do not tell.",
                  .choices = CLI_STRINGS("door", "tcc202", "lanehub", "reader")},
                 {"from", OPTION_CHOICE, "WHO",
                  "The sender, where the log does not say. In a capture, who speaks first.",
                  .choices = CLI_STRINGS("host", "device")},
                 {"port", OPTION_INT, "N", "In a capture: the device's port, to read that alone.",
                  .min = 1, .max = UINT16_MAX},
                 {"layout", OPTION_CHOICE, "L", "A door board's layout.",
                  .choices = CLI_STRINGS("classic", "v80", "wg64")}),
     CLI_STRINGS(
         "gatehouse decode 7e 9d32 9d10 0101 000000000000000000000000000000000000000000000000"
         " 7e01 0d",
         "gatehouse decode --family door < serial-monitor.log", "gatehouse decode board.pcapng"),
     "Hex may be in any case, with or without spaces, commas, colons or 0x. In a log, each line's "
     "longest run of hex counts. OUT, TX, host or > before it marks the host's frames, and IN, RX, "
     "device or < the device's. A frame may run over several lines. What --trace prints is such a "
     "log. In a capture, the devices' traffic is found among the rest, over UDP, TCP or a USB "
     "serial "
     "adapter. The exit status is 1 if any frame is bad, or the capture is damaged or lacks "
     "bytes."},
    {0},
};

const struct command_group decode_commands = {SECTION_TOOL, commands};
