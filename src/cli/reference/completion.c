/* Each script is a table of the levels, and a few lines that walk it. */
#include <string.h>

#include "cli/help.h"
#include "cli/reference/reference.h"

static const char bash_walker[] =
    "_gatehouse() {\n"
    "    local level=gatehouse word=${COMP_WORDS[COMP_CWORD]} at key\n"
    "    for ((at = 1; at < COMP_CWORD; at++)); do\n"
    "        key=\"$level ${COMP_WORDS[at]}\"\n"
    "        [[ ${COMP_WORDS[at]} != -* && ${_gatehouse_next[$key]+known} ]] || break\n"
    "        level=$key\n"
    "    done\n"
    "    key=\"$level ${COMP_WORDS[COMP_CWORD - 1]}\"\n"
    "    if [[ $key != *' --'* || ! ${_gatehouse_next[$key]+known} ]]; then\n"
    "        key=$level\n"
    "        [[ $word != -* ]] || key=\"$level -\"\n"
    "    fi\n"
    "    mapfile -t COMPREPLY < <(compgen -W \"${_gatehouse_next[$key]}\" -- \"$word\")\n"
    "}\n"
    "complete -o default -F _gatehouse gatehouse\n";

static const char zsh_walker[] =
    "_gatehouse() {\n"
    "    local level=gatehouse found=1\n"
    "    local -a below specs\n"
    "    _gatehouse_level $level\n"
    "    while ((CURRENT > 2)) && _gatehouse_level \"$level $words[2]\"; do\n"
    "        level+=\" $words[2]\"\n"
    "        shift words\n"
    "        ((CURRENT--))\n"
    "    done\n"
    "    ((CURRENT == 2 && $#below)) && _describe command below && found=0\n"
    "    (($#specs)) && _arguments : $specs && found=0\n"
    "    return found\n"
    "}\n"
    "if [[ $funcstack[1] = _gatehouse ]]; then _gatehouse; else compdef _gatehouse gatehouse; fi\n";

static void print_path(FILE *out, const struct level *level)
{
    fprintf(out, "gatehouse%s%s", *level->words ? " " : "", level->words);
}

static void print_choices(FILE *out, const struct cli_option *option)
{
    for (const char *const *choice = option->choices; choice && *choice; choice++)
        fprintf(out, " %s", *choice);
}

static void begin_bash_row(FILE *out, const struct level *level, const char *dashes,
                           const char *name)
{
    fputs("    ['", out);
    print_path(out, level);
    fprintf(out, "%s%s']='", dashes, name);
}

/* Rows for a bare word, for a word that begins with a dash, and for each option's value. */
static void print_bash_level(FILE *out, const struct outline *outline, const struct level *level)
{
    const struct cli_option *option;
    const char *word;
    begin_bash_row(out, level, "", "");
    for (size_t i = 0; i < outline->count; i++)
        if ((word = level_word_below(&outline->items[i], level)))
            fprintf(out, " %s", word);
    for (size_t i = 0; (option = level_option(level, i)); i++)
        if (option->positional)
            print_choices(out, option);
    fputs("'\n", out);

    begin_bash_row(out, level, " -", "");
    for (size_t i = 0; (option = level_option(level, i)); i++)
        if (!option->positional)
            fprintf(out, " --%s", option->name);
    fputs(level->command->run ? "'\n" : " --help'\n", out);

    for (size_t i = 0; (option = level_option(level, i)); i++) {
        if (option->positional || option->type == OPTION_FLAG)
            continue;
        begin_bash_row(out, level, " --", option->name);
        print_choices(out, option);
        fputs("'\n", out);
    }
}

void completion_print_bash(FILE *out, const struct outline *outline)
{
    fputs("# Made by 'gatehouse completions bash'. Where a row offers nothing, files are offered.\n"
          "declare -gA _gatehouse_next=(\n",
          out);
    for (size_t i = 0; i < outline->count; i++)
        print_bash_level(out, outline, &outline->items[i]);
    fprintf(out, ")\n\n%s", bash_walker);
}

/* The first sentence, for use inside single quotes. */
static void print_zsh_text(FILE *out, const char *text)
{
    for (; text && *text && !(*text == '.' && strchr(" \n", text[1])); text++) {
        if (*text == '\'')
            fputs("'\\''", out);
        else
            fprintf(out, "%s%c", strchr("[]:\\", *text) ? "\\" : "", *text);
    }
}

static void print_zsh_value(FILE *out, const struct cli_option *option)
{
    fputc(':', out);
    print_zsh_text(out, option->value ? option->value : "VALUE");
    if (option->choices) {
        fputs(":(", out);
        print_choices(out, option);
        fputs(" )", out);
    } else {
        bool is_path = option->type == OPTION_PATH || strcmp(option->name, "link") == 0;
        fputs(is_path ? ":_files" : ": ", out);
    }
}

static void print_zsh_option(FILE *out, const struct cli_option *option)
{
    fprintf(out, "\n            '%s", option->repeats ? "*" : "");
    if (!option->positional) {
        fprintf(out, "--%s[", option->name);
        print_zsh_text(out, option->help);
        fputc(']', out);
    }
    if (option->type != OPTION_FLAG)
        print_zsh_value(out, option);
    fputc('\'', out);
}

static void print_zsh_level(FILE *out, const struct outline *outline, const struct level *level)
{
    fputs("    '", out);
    print_path(out, level);
    fputs("')\n        below=(", out);
    for (size_t i = 0; i < outline->count; i++) {
        const char *word = level_word_below(&outline->items[i], level);
        if (!word)
            continue;
        fprintf(out, "\n            '%s:", word);
        print_zsh_text(out, outline->items[i].command->summary);
        fputc('\'', out);
    }
    fputs(")\n        specs=(", out);
    const struct cli_option *option;
    for (size_t i = 0; (option = level_option(level, i)); i++)
        print_zsh_option(out, option);
    fputs(") ;;\n", out);
}

void completion_print_zsh(FILE *out, const struct outline *outline)
{
    fputs("#compdef gatehouse\n# Made by 'gatehouse completions zsh'.\n\n"
          "_gatehouse_level() {\n    case $1 in\n",
          out);
    for (size_t i = 0; i < outline->count; i++)
        print_zsh_level(out, outline, &outline->items[i]);
    fprintf(out, "    *) return 1 ;;\n    esac\n}\n\n%s", zsh_walker);
}
