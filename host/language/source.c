// source_parse: a file's statements, with those of the files that it includes in their place.
#include "base/file.h"
#include "language/include.h"
#include "language/parser.h"

#include <string.h>

static void parse_file(Arena *arena, Source *source, SourceFile file, uint32_t depth);

static bool is_read_already(const Source *source, const SourceFile *file) {
    for (uint32_t i = 0; i < source->files.count; i++) {
        if (strcmp(source->files.items[i].identity, file->identity) == 0) {
            return true;
        }
    }
    return false;
}

static bool try_include(Parser *parser, const char *name, Error *error) {
    Source *source = parser->source;
    if (++source->include_count > MOST_INCLUDES) {
        return error_set(error, CIRCA_BAD_INPUT,
                         "there are too many 'include' statements\nthe limit is %d", MOST_INCLUDES);
    }
    SourceFile file;
    if (!include_find(parser->arena, &parser->file, name, &file, error)) {
        return false;
    }
    if (is_read_already(source, &file)) {
        return true;
    }
    if (parser->depth == MOST_INCLUDE_DEPTH || source->files.count == MOST_FILES) {
        return error_set(
            error, CIRCA_BAD_INPUT,
            "too many files are included\nthe limits are %d within each other and %d in all",
            MOST_INCLUDE_DEPTH, MOST_FILES);
    }
    if (!file_read_text(parser->arena, file.path, MOST_THEORY_BYTES, &file.text, error)) {
        return false;
    }
    parse_file(parser->arena, source, file, parser->depth + 1);
    return true;
}

static void include(Parser *parser, const Syntax *name) {
    Error error = {0};
    if (!try_include(parser, parser->source->names.items[name->name].text, &error)) {
        parser_fail(parser, name->location, "%s", error.message);
        parser->source->is_cut_short = true; // whatever follows would only miss its declarations
    }
}

static void parse_file(Arena *arena, Source *source, SourceFile file, uint32_t depth) {
    source->bytes += strlen(file.text);
    bool is_too_large = source->bytes > MOST_THEORY_BYTES;
    file.text = is_too_large ? "" : file.text;
    *ARENA_APPEND(arena, source->files.items, source->files.count) = file;
    Parser parser = parser_start(arena, source, file);
    parser.depth = depth;
    if (is_too_large) {
        parser_fail(&parser, (Location){.file = file.path},
                    "the file is too large\nthe limit is %d bytes, included files and all",
                    MOST_THEORY_BYTES);
        source->is_cut_short = true;
    }
    while (parser.token.kind != TOKEN_END && source->errors.count <= MOST_PROBLEMS &&
           !source->is_cut_short) {
        Parser start = parser;
        Statement *statement = ARENA_NEW(arena, Statement, 1);
        parse_statement(&parser, statement);
        statement->is_broken = parser.has_failed;
        *source->end = statement;
        source->end = &statement->next;
        if (statement->is_broken) {
            parser_recover(&parser, &start);
        } else if (statement->keyword == TOKEN_INCLUDE) {
            include(&parser, statement->names);
        }
    }
    source->is_cut_short |= parser.token.kind != TOKEN_END;
}

const Source *source_parse(Arena *arena, const char *path, const char *text) {
    Source *source = ARENA_NEW(arena, Source, 1);
    source->names.index.arena = source->errors.arena = arena;
    source->end = &source->statements;
    SourceFile file = {.path = arena_string(arena, path, strlen(path)),
                       .text = arena_string(arena, text, strnlen(text, MOST_THEORY_BYTES + 1))};
    file.identity = include_identity(arena, file.path);
    parse_file(arena, source, file, 0);
    return source;
}
