#include "language/problems.h"

#include "base/utf8.h"
#include "language/characters.h"

#include <stdio.h>
#include <string.h>

enum {
    MESSAGE_BYTES = 2048,
    WHOLE_LINE_CHARACTERS = 120, // a longer line is cut to a window around the caret
    CHARACTERS_BEFORE_CARET = 60,
    WINDOW_CHARACTERS = 100,
    TAB_CELLS = 4
};

static uint64_t rank_of(Location location) {
    return (uint64_t)location.line << 32 | location.column;
}

uint32_t files_find(const SourceFiles *files, Location location) {
    for (uint32_t i = 1; i < files->count; i++) {
        if (files->items[i].path == location.file) {
            return i;
        }
    }
    return 0;
}

// Where it would go in the list; past the end of the array if it is not wanted.
static uint32_t place_for(const Problems *problems, Location location) {
    uint32_t place = problems->count;
    for (uint32_t i = problems->count; i-- > 0;) {
        Location other = problems->items[i].location;
        if (location.line && other.file != location.file) {
            continue;
        }
        if (location.line && rank_of(other) == rank_of(location)) {
            return MOST_PROBLEMS + 1;
        }
        place = rank_of(other) > rank_of(location) ? i : place;
    }
    return place;
}

bool problems_want(const Problems *problems, Location location) {
    return place_for(problems, location) <= MOST_PROBLEMS;
}

void problems_add(Problems *problems, Location location, const char *format, va_list arguments) {
    uint32_t place = place_for(problems, location);
    if (place > MOST_PROBLEMS) {
        return;
    }
    char message[MESSAGE_BYTES];
    (void)vsnprintf(message, sizeof message, format, arguments);
    Problem problem = {location, arena_string(problems->arena, message, strlen(message))};
    problems->count += problems->count <= MOST_PROBLEMS;
    for (uint32_t i = problems->count - 1; i > place; i--) {
        problems->items[i] = problems->items[i - 1];
    }
    problems->items[place] = problem;
}

// Writes the character at *next in a form that is safe on a terminal, and gives its width.
static uint32_t write_character(Text *text, const char **next) {
    uint32_t character = 0;
    *next += utf8_decode(*next, UTF8_MOST_BYTES, &character);
    if (character == '\t') {
        text_format(text, "%*s", TAB_CELLS, "");
        return TAB_CELLS;
    }
    if (character_is_invisible(character)) {
        return 0;
    }
    char bytes[UTF8_MOST_BYTES];
    character = character_is_control(character) ? UTF8_REPLACEMENT : character;
    text_append(text, bytes, utf8_encode(character, bytes));
    return character_width(character);
}

static void write_safely(Text *text, const char *start, size_t length) {
    for (const char *next = start; next < start + length;) {
        write_character(text, &next);
    }
}

static bool ends_line(const char *next) {
    return !*next || *next == '\n';
}

static const char *skip_characters(const char *next, uint32_t count) {
    for (uint32_t character = 0; count && !ends_line(next); count--) {
        next += utf8_decode(next, UTF8_MOST_BYTES, &character);
    }
    return next;
}

static const char *find_line(const char *next, uint32_t line) {
    for (; line > 1 && *next; next++) {
        line -= *next == '\n';
    }
    return next;
}

static void write_excerpt(Text *text, const char *line, Location location, int margin) {
    bool is_short = ends_line(skip_characters(line, WHOLE_LINE_CHARACTERS));
    uint32_t before = location.column - 1;
    uint32_t skipped =
        is_short || before <= CHARACTERS_BEFORE_CARET ? 0 : before - CHARACTERS_BEFORE_CARET;
    uint32_t shown = is_short ? WHOLE_LINE_CHARACTERS : WINDOW_CHARACTERS;
    const char *lead = skipped ? "..." : "";
    text_format(text, "%*u | %s", margin, location.line, lead);
    size_t indent = strlen(lead);
    const char *next = skip_characters(line, skipped);
    for (uint32_t i = 0; i < shown && !ends_line(next); i++) {
        uint32_t width = write_character(text, &next);
        indent += skipped + i < before ? width : 0;
    }
    text_format(text, "%s\n%*s | %*s^\n", ends_line(next) ? "" : "...", margin, "", (int)indent,
                "");
}

static void write_problem(Text *text, const Problem *problem, const char *severity,
                          const SourceFile *file) {
    Location location = problem->location;
    int margin = location.line < 10000 ? 5 : 8;
    size_t length = strcspn(problem->message, "\n");
    write_safely(text, location.file, strlen(location.file));
    if (location.line) {
        text_format(text, ":%u:%u", location.line, location.column);
    }
    text_format(text, ": %s: ", severity);
    write_safely(text, problem->message, length);
    text_add(text, "\n");
    if (location.line) {
        write_excerpt(text, find_line(file->text, location.line), location, margin);
    }
    if (problem->message[length]) {
        const char *advice = problem->message + length + 1;
        text_format(text, "%*s = help: ", margin, "");
        write_safely(text, advice, strlen(advice));
        text_add(text, "\n");
    }
}

uint32_t problems_write(const Problems *problems, const char *severity, const SourceFiles *files,
                        Text *text) {
    uint32_t shown = problems->count < MOST_PROBLEMS ? problems->count : MOST_PROBLEMS;
    for (uint32_t i = 0; i < shown; i++) {
        write_problem(text, &problems->items[i], severity,
                      &files->items[files_find(files, problems->items[i].location)]);
    }
    if (problems->count > shown) {
        write_safely(text, files->items->path, strlen(files->items->path));
        text_format(text, ": note: only the first %u %ss are shown\n", shown, severity);
    }
    return shown;
}
