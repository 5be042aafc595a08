/* Man pages, in man(7)'s macros. */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/help.h"
#include "cli/reference/reference.h"
#include "cli/site/site_command.h"

static const char program_closing[] =
    ".SH EXIT STATUS\n"
    ".TP\n0\nDone.\n"
    ".TP\n1\nRefused, or failed.\n"
    ".TP\n2\nBad usage.\n"
    ".TP\n3\nNo answer from the device or the server.\n"
    ".SH ENVIRONMENT\n"
    ".TP\n.B " DATA_VARIABLE "\nThe site's folder, for site commands without \\-\\-data.\n"
    ".SH FILES\n"
    ".TP\n.I " SERVICE_DATA "\nThe site's folder, when Gatehouse runs as a service.\n"
    ".TP\n.I /etc/default/gatehouse\nThe service's options.\n";

/* Prints one character, and returns how many bytes it took. */
static size_t print_character(FILE *out, const char *text)
{
    wchar_t wide;
    int length = (uint8_t)*text < 0x80 ? 1 : mbtowc(&wide, text, MB_CUR_MAX);
    if (length > 1)
        fprintf(out, "\\[u%04X]", (unsigned)wide);
    else if (*text == '\\')
        fputs("\\e", out);
    else if (*text == '-')
        fputs("\\-", out);
    else if (*text == '\'')
        fputs("\\(aq", out);
    else
        fputc(*text, out);
    return (size_t)MAX(length, 1);
}

/* Prints `markup` as it is, then `text` as text, and ends the line. */
static void print_line(FILE *out, const char *markup, const char *text)
{
    fputs(markup, out);
    while (text && *text) {
        if (*text == '.')
            fputs("\\&", out);
        while (*text && *text != '\n')
            text += print_character(out, text);
        size_t breaks = strspn(text, "\n");
        text += breaks;
        /* A line that begins with a space makes its own break. */
        if (*text)
            fputs(breaks > 1 ? "\n.sp\n" : *text == ' ' ? "\n" : "\n.br\n", out);
    }
    fputc('\n', out);
}

static void print_title(FILE *out, const char *name, const char *summary, gh_date date)
{
    char line[HELP_TEXT_SIZE], day[GH_DATE_TEXT_SIZE];
    fprintf(out, ".TH %s 1 %s \"Gatehouse %s\" \"Gatehouse Manual\"\n.nh\n.ad l\n", name,
            gh_date_format(date, day), gh_version());
    text_format(line, sizeof line, "%s - %s", name, summary);
    print_line(out, ".SH NAME\n", line);
}

static void print_examples(FILE *out, const char *const *examples)
{
    for (; examples && *examples; examples++)
        print_line(out, ".IP $ 2\n", *examples);
}

static void print_command(FILE *out, const struct level *level)
{
    const struct command *command = level->command;
    const struct cli_option *option;
    char text[HELP_TEXT_SIZE];
    print_line(out, ".SS gatehouse ", level->words);
    if (command->run) {
        print_line(out, ".B ", help_usage(command, text));
        fputs(".PP\n", out);
    }
    print_line(out, "", command->summary);
    if (command->details)
        print_line(out, ".PP\n", command->details);
    for (size_t i = 0; (option = level_option(level, i)); i++) {
        print_line(out, ".TP\n.B ", help_option_label(option, text, sizeof text));
        print_line(out, "", help_option_text(option, text));
    }
    if (command->examples)
        fputs(".PP\nExamples:\n", out);
    print_examples(out, command->examples);
}

static void print_command_page(FILE *out, const struct outline *outline, const struct level *top)
{
    char text[HELP_TEXT_SIZE];
    if (top->command->run)
        help_usage(top->command, text);
    else
        text_format(text, sizeof text, "gatehouse %s COMMAND [OPTION...]", top->words);
    print_line(out, ".SH SYNOPSIS\n.B ", text);
    fputs(".SH COMMANDS\n", out);
    for (size_t i = 0; i < outline->count; i++) {
        const struct level *level = &outline->items[i];
        if (*level->command->summary &&
            (level == top || command_is_below(level->words, top->words)))
            print_command(out, level);
    }
    fputs(".SH SEE ALSO\n.BR gatehouse (1)\n", out);
}

static void print_program_page(FILE *out, const struct outline *outline)
{
    fputs(".SH SYNOPSIS\n.B gatehouse COMMAND [OPTION...]\n"
          ".SH DESCRIPTION\n"
          "Gatehouse talks to door boards, car park controllers, lane hubs and MIFARE desk\n"
          "readers: one at a time from the command line, or all together as a site with a web\n"
          "console and an HTTP API.\n.PP\n"
          "Data goes to standard output and messages to standard error.\n"
          "Every command takes \\-\\-help, and \\-\\-json for one JSON object a line.\n"
          ".SH COMMANDS\n",
          out);
    for (enum section section = 0; section < SECTION_COUNT; section++) {
        print_line(out, ".SS ", help_section_title(section));
        for (size_t i = 0; i < outline->count; i++) {
            const struct level *level = &outline->items[i];
            if (level->section != section || !level_word_below(level, outline->items))
                continue;
            fprintf(out, ".TP\n.BR gatehouse\\-%s (1)\n", level->words);
            print_line(out, "", level->command->summary);
        }
    }
    fprintf(out, "%s.SH EXAMPLES\n", program_closing);
    print_examples(out, help_first_examples);
}

static gh_status write_page(const struct outline *outline, const struct level *level,
                            const char *folder, gh_date date, gh_error *err)
{
    char name[LEVEL_WORDS_SIZE], path[PATH_MAX];
    text_format(name, sizeof name, "gatehouse%s%s", *level->words ? "-" : "", level->words);
    if (!text_format(path, sizeof path, "%s/%s.1", folder, name))
        return FAIL(err, GH_INVALID, "the folder's path is too long");
    FILE *out = fopen(path, "we");
    if (!out)
        return FAIL(err, GH_STORAGE, "cannot write %s: %s", path, strerror(errno));
    print_title(out, name,
                *level->command->summary ? level->command->summary : HELP_PROGRAM_SUMMARY, date);
    if (*level->words)
        print_command_page(out, outline, level);
    else
        print_program_page(out, outline);
    bool failed = ferror(out);
    if (fclose(out) != 0 || failed)
        return FAIL(err, GH_STORAGE, "cannot write %s: %s", path, strerror(errno));
    return GH_OK;
}

gh_status manual_write(const struct outline *outline, const char *folder, gh_date date,
                       gh_error *err)
{
    for (size_t i = 0; i < outline->count; i++)
        if (!strchr(outline->items[i].words, ' '))
            TRY(write_page(outline, &outline->items[i], folder, date, err));
    return GH_OK;
}
