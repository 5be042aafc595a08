#include "cli/help.h"

#include <inttypes.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"

enum {
    LINE_WIDTH = 80,
    SUMMARY_COLUMN = 26,
    EXAMPLES_FOR_A_HEADING = 4,
};

const char *const help_first_examples[] = {
    "gatehouse demo",
    "gatehouse door status --link /dev/ttyUSB0 --serial 21001",
    "gatehouse serve --data site",
    NULL,
};

const char *help_section_title(enum section section)
{
    static const char *const titles[SECTION_COUNT] = {
        [SECTION_SERVER] = "Running a site",
        [SECTION_SITE] = "Managing a running site (with --data DIR)",
        [SECTION_PEOPLE] = "Its people and doors",
        [SECTION_MONEY] = "Its car park and card desk",
        [SECTION_DEVICE] = "Straight at a device, with no server",
        [SECTION_TOOL] = "Tools",
    };
    return titles[section];
}

/* Prints text from the cursor, which is at `indent`, and wraps it there. */
static void print_wrapped(FILE *out, const char *text, int indent)
{
    int column = indent;
    while (*text) {
        int gap = (int)strspn(text, " ");
        int length = (int)strcspn(text + gap, " \n");
        if (column > indent && column + gap + length > LINE_WIDTH) {
            column = fprintf(out, "\n%*s", indent, "") - 1;
            text += gap;
            gap = 0;
        }
        column += fprintf(out, "%.*s", gap + length, text);
        text += gap + length;
        if (*text == '\n' && *++text)
            column = fprintf(out, "\n%*s", indent, "") - 1;
    }
    fputc('\n', out);
}

static void print_item(FILE *out, const char *label, const char *text)
{
    int column = fprintf(out, "  %s", label);
    if (column > SUMMARY_COLUMN - 2) {
        fputc('\n', out);
        column = 0;
    }
    fprintf(out, "%*s", SUMMARY_COLUMN - column, "");
    print_wrapped(out, text ? text : "", SUMMARY_COLUMN);
}

const char *help_option_label(const struct cli_option *option, char *text, size_t size)
{
    const char *value = option->value ? option->value : "VALUE";
    if (option->positional)
        text_format(text, size, "%s%s", value, option->repeats ? "..." : "");
    else if (option->type == OPTION_FLAG)
        text_format(text, size, "--%s", option->name);
    else
        text_format(text, size, "--%s %s", option->name, value);
    return text;
}

const char *help_option_text(const struct cli_option *option, char text[HELP_TEXT_SIZE])
{
    text_copy(text, HELP_TEXT_SIZE, option->help ? option->help : "");
    for (size_t i = 0; option->choices && option->choices[i]; i++)
        text_append(text, HELP_TEXT_SIZE, "%s%s%s", i ? ", " : " One of: ", option->choices[i],
                    option->choices[i + 1] ? "" : ".");
    if (option->type == OPTION_INT && option->max > 0 && option->max < INT32_MAX)
        text_append(text, HELP_TEXT_SIZE, " From %" PRId64 " to %" PRId64 ".", option->min,
                    option->max);
    if (option->fallback)
        text_append(text, HELP_TEXT_SIZE, " Default: %s.", option->fallback);
    if (option->repeats && !option->positional)
        text_append(text, HELP_TEXT_SIZE, " May be repeated.");
    return text;
}

const char *help_usage(const struct command *command, char line[HELP_TEXT_SIZE])
{
    char label[HELP_LABEL_SIZE];
    const struct cli_option *option;
    text_format(line, HELP_TEXT_SIZE, "gatehouse %s", command->words);
    for (size_t i = 0; (option = command_option(command, i)); i++)
        if (option->required || option->positional)
            text_append(line, HELP_TEXT_SIZE, option->required ? " %s" : " [%s]",
                        help_option_label(option, label, sizeof label));
    text_append(line, HELP_TEXT_SIZE, " [OPTION...]");
    return line;
}

static void print_description(FILE *out, const struct command *command)
{
    const char *const paragraphs[] = {command->summary, command->details};
    for (size_t i = 0; i < COUNT_OF(paragraphs) && paragraphs[i]; i++) {
        fputc('\n', out);
        print_wrapped(out, paragraphs[i], 0);
    }
}

static void print_examples(FILE *out, const char *const *examples)
{
    for (size_t i = 0; examples && examples[i]; i++)
        fprintf(out, "%s  %s\n", i ? "" : "\nExamples:\n", examples[i]);
}

/* A heading with no examples of its own borrows from its first commands. */
static void print_examples_below(FILE *out, const struct command_table *table, const char *words)
{
    const char *examples[EXAMPLES_FOR_A_HEADING + 1] = {0};
    for (size_t i = 0, found = 0; i < table->count && found < EXAMPLES_FOR_A_HEADING; i++) {
        const struct command *command = &table->items[i].command;
        if (command->examples && command_is_below(command->words, words))
            examples[found++] = command->examples[0];
    }
    print_examples(out, examples);
}

/* Whether a command is listed under `parent` itself, and not under some heading between them. */
static bool is_listed_under(const struct command_table *table, const struct command_entry *entry,
                            const char *parent)
{
    const char *words = entry->command.words;
    if (!command_is_below(words, parent) || command_table_find(table, words) != entry)
        return false;
    for (size_t i = 0; i < table->count; i++) {
        const char *between = table->items[i].command.words;
        if (command_is_below(between, parent) && command_is_below(words, between))
            return false;
    }
    return true;
}

/* Lists the commands under `parent` that are in a section, or in any for SECTION_COUNT. */
static void print_commands(FILE *out, const struct command_table *table, const char *parent,
                           enum section section)
{
    const char *title = section == SECTION_COUNT ? "Commands" : help_section_title(section);
    for (size_t i = 0; i < table->count; i++) {
        const struct command_entry *entry = &table->items[i];
        if ((section != SECTION_COUNT && entry->section != section) ||
            !is_listed_under(table, entry, parent))
            continue;
        if (title)
            fprintf(out, "\n%s:\n", title);
        title = NULL;
        print_item(out, entry->command.words + strlen(parent) + (*parent != '\0'),
                   entry->command.summary);
    }
}

static void print_program_help(FILE *out, const struct command_table *table)
{
    fputs("Usage: gatehouse COMMAND [OPTION...]\n\n" HELP_PROGRAM_SUMMARY "\n", out);
    print_examples(out, help_first_examples);
    for (int section = 0; section < SECTION_COUNT; section++)
        print_commands(out, table, "", (enum section)section);
    fputs("\nEvery command takes --help. Exit status: 0 done, 1 refused or failed, 2 bad\n"
          "usage, 3 no answer from the device or server.\n",
          out);
}

void help_print(FILE *out, const struct command_table *table, const char *words)
{
    if (*words == '\0') {
        print_program_help(out, table);
        return;
    }
    const struct command_entry *entry = command_table_find(table, words);
    const struct command *command = entry ? &entry->command : &(struct command){.words = words};
    char label[HELP_LABEL_SIZE], text[HELP_TEXT_SIZE];
    if (command->run)
        print_wrapped(out, help_usage(command, text), fprintf(out, "Usage: "));
    else
        fprintf(out, "Usage: gatehouse %s COMMAND [OPTION...]\n", words);
    print_description(out, command);
    print_commands(out, table, words, SECTION_COUNT);

    const struct cli_option *option;
    for (size_t i = 0; command->run && (option = command_option(command, i)); i++) {
        fputs(i ? "" : "\nOptions:\n", out);
        print_item(out, help_option_label(option, label, sizeof label),
                   help_option_text(option, text));
    }
    if (command->examples)
        print_examples(out, command->examples);
    else
        print_examples_below(out, table, words);
}
