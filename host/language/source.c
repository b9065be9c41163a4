// source_parse: a file's statements, with those of the files that it includes in their place.
#include "language/include.h"
#include "language/parser.h"

#include <string.h>

static void parse_file(Arena *arena, Source *source, SourceFile file, uint32_t depth);

static void include(Parser *parser, const Syntax *name) {
    Source *source = parser->source;
    SourceFile file;
    Error error = {0};
    if (!include_read(parser->arena, &parser->file, source->names.items[name->name].text, &file,
                      &error)) {
        parser_fail(parser, name->location, "%s", error.message);
        source->is_cut_short = true; // whatever follows would only miss its declarations
        return;
    }
    file.identity = include_identity(parser->arena, file.path);
    for (uint32_t i = 0; i < source->files.count; i++) {
        if (strcmp(source->files.items[i].identity, file.identity) == 0) {
            return;
        }
    }
    if (parser->depth == MOST_INCLUDE_DEPTH || source->files.count == MOST_FILES) {
        parser_fail(
            parser, name->location,
            "too many files are included\nthe limits are %d within each other and %d in all",
            MOST_INCLUDE_DEPTH, MOST_FILES);
        source->is_cut_short = true;
        return;
    }
    parse_file(parser->arena, source, file, parser->depth + 1);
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
