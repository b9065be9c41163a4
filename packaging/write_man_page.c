// write_man_page TEMPLATE OUTPUT copies the template, with what the command's tables say in place
// of the lines %SYNOPSIS%, %COMMON_OPTIONS% and %COMMANDS%.
#include "cli/tables.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Failed writes are found at the end, through ferror.
static void put(const char *markup) {
    (void)fputs(markup, stdout);
}

static void put_text(const char *text) {
    for (const char *at = text; *at; at++) {
        if (*at == '.' && (at == text || at[-1] == '\n')) {
            put("\\&");
        }
        // Otherwise roff prints look-alikes, which a shell does not take.
        const char *escape = *at == '\\'   ? "\\e"
                             : *at == '-'  ? "\\-"
                             : *at == '\'' ? "\\(aq"
                             : *at == '^'  ? "\\(ha"
                                           : NULL;
        put(escape ? escape : (char[]){*at, '\0'});
    }
}

static void put_between(const char *before, const char *text, const char *after) {
    put(before);
    put_text(text);
    put(after);
}

static bool is_common(const Option *option) {
    return option->commands == (1U << COMMAND_COUNT) - 1;
}

// Those of one command, or for NULL those that all commands take.
static void put_options(const Command *command) {
    for (const Option *option = option_table; option < option_table + OPTION_COUNT; option++) {
        if (command ? command_takes(command, option) && !is_common(option) : is_common(option)) {
            put_between(".TP\n\\fB", option->name, "\\fR");
            if (option->value) {
                put_between(" \\fI", option->value, "\\fR");
            }
            put_between("\n", option->help, "\n");
        }
    }
}

static void put_usage(const Command *command) {
    put_between("\\fBcirca ", command->name, "\\fR");
    for (int i = 0; i < MOST_OPERANDS && command->operands[i]; i++) {
        put_between(" \\fI", command->operands[i], "\\fR");
    }
    put(" [\\fIOPTION\\fR]...\n.br\n");
}

static void put_command(const Command *command) {
    put_between(".SS circa ", command->name, "\n");
    put_between("", command->summary, ".\n");
    put_text(command->description);
    put_options(command);
    // Examples are as wide as the terminal, so they start further left than the text.
    put_between(".PP\nExamples:\n.PP\n.in 0\n.EX\n", command->examples, ".EE\n.in\n");
}

static void put_each_command(void (*put_one)(const Command *)) {
    for (int i = 0; i < COMMAND_COUNT; i++) {
        put_one(&command_table[i]);
    }
}

int main(int argc, char **argv) {
    if (argc != 3 || !freopen(argv[1], "r", stdin) || !freopen(argv[2], "w", stdout)) {
        perror("write_man_page TEMPLATE OUTPUT");
        return EXIT_FAILURE;
    }
    char line[BUFSIZ];
    while (fgets(line, sizeof line, stdin)) {
        if (strcmp(line, "%SYNOPSIS%\n") == 0) {
            put_each_command(put_usage);
        } else if (strcmp(line, "%COMMON_OPTIONS%\n") == 0) {
            put_options(NULL);
        } else if (strcmp(line, "%COMMANDS%\n") == 0) {
            put_each_command(put_command);
        } else {
            put(line);
        }
    }
    if (ferror(stdin) || fflush(stdout) || ferror(stdout)) {
        perror("write_man_page");
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
