// Fills in the blanks of a flavour's shapes.
#include "support/random_draft.h"

#include <string.h>

enum { MOST_LEVELS = 4 };

// SplitMix64.
uint32_t random_below(Generator *generator, uint32_t limit) {
    uint64_t bits = generator->state += UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ (bits >> 30U)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27U)) * UINT64_C(0x94d049bb133111eb);
    return (uint32_t)((((bits ^ (bits >> 31U)) >> 32U) * limit) >> 32U);
}

bool random_chance(Generator *generator, uint32_t percent) {
    return random_below(generator, 100) < percent;
}

static bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

// Later digits are likelier: they make chains of rules, where timing adds up.
static char choose_digit(Generator *generator, char letter, char blank) {
    uint32_t *levels = &generator->levels[letter - 'A'];
    uint32_t digit = 0;
    if (is_digit(blank)) {
        digit = (uint32_t)(blank - '0');
    } else if (blank == '!' && *levels < MOST_LEVELS && random_chance(generator, 65)) {
        digit = *levels;
    } else if (*levels) {
        digit = random_chance(generator, 35) ? *levels - 1 : random_below(generator, *levels);
    }
    *levels = digit < *levels ? *levels : digit + 1;
    return (char)('0' + digit);
}

// `premises` is NULL within a premise.
static const char *choose_term(Generator *generator, const char *premises) {
    static const char *const in_premise[] = {"X", "X", "X", "Y", "Y", "Y", "Z", "a"};
    static const char *const in_product[] = {"X", "X", "Y", "Y", "Z", "a", "b", "N", "f(X)"};
    if (!premises) {
        return in_premise[random_below(generator, sizeof in_premise / sizeof *in_premise)];
    }
    for (;;) {
        const char *term =
            in_product[random_below(generator, sizeof in_product / sizeof *in_product)];
        const char *variable = strpbrk(term, "XYZ");
        if (!variable || strchr(premises, *variable)) {
            return term;
        }
    }
}

static char *fill_blanks(Generator *generator, const char *shape, const char *premises) {
    Text text = {.arena = generator->arena};
    for (const char *at = shape; *at; at++) {
        if (*at == '?' || is_digit(*at) || (*at == '!' && at[1] != '=')) {
            text_format(&text, "%c", choose_digit(generator, at[-1], *at));
        } else if (*at == '%') {
            text_add(&text, random_chance(generator, 60) ? "a" : "b");
        } else if (*at == '$') {
            text_add(&text, choose_term(generator, premises));
        } else {
            text_append(&text, at, 1);
        }
    }
    return arena_string(generator->arena, text_string(&text), text.length);
}

static bool is_provided(const Generator *generator, const char *shape) {
    for (const char *at = shape; *at && *at != '-'; at++) {
        if ((*at == '?' || is_digit(*at)) && !generator->levels[at[-1] - 'A']) {
            return false;
        }
    }
    return true;
}

static char *trim(char *text) {
    text += strspn(text, " ");
    for (size_t length = strlen(text); length && text[length - 1] == ' '; length--) {
        text[length - 1] = '\0';
    }
    return text;
}

// Ends `text` at the separator, and gives what follows; without one, that is "".
static char *cut(char *text, const char *separator) {
    char *found = strstr(text, separator);
    if (!found) {
        return text + strlen(text);
    }
    *found = '\0';
    return trim(found + strlen(separator));
}

static uint32_t split_facts(char *text, const char **facts) {
    uint32_t count = 0;
    while (*text) {
        char *rest = cut(text, ";");
        facts[count++] = trim(text);
        text = rest;
    }
    return count;
}

static const char *bind_fresh_names(Arena *arena, const char *products) {
    Text text = {.arena = arena};
    for (const char *name = "NMKJ"; *name; name++) {
        if (strchr(products, *name)) {
            text_format(&text, "%s%c", text.length ? ", " : "exists ", *name);
        }
    }
    text_add(&text, text.length ? ". " : "");
    return text_string(&text);
}

static const char *choose_shape(Generator *generator, const char *const *shapes, bool are_facts) {
    for (;;) {
        const char *shape = shapes[random_below(generator, FLAVOUR_MOST_SHAPES)];
        if (shape && (are_facts || is_provided(generator, shape))) {
            return shape;
        }
    }
}

Draft random_draft(Generator *generator, const char *const *shapes, bool are_facts) {
    char *shape = arena_format(generator->arena, "%s%s", are_facts ? "-> " : "",
                               choose_shape(generator, shapes, are_facts));
    const char *product_shapes = cut(shape, "->");
    const char *guard = trim(cut(shape, "|"));
    char *premises = fill_blanks(generator, trim(shape), NULL);
    char *products = fill_blanks(generator, product_shapes, premises);
    Draft draft = {.exists = bind_fresh_names(generator->arena, products),
                   .uses_table = strcmp(guard, "D") == 0,
                   .inequality = strstr(guard, "!=") ? guard : NULL,
                   .is_initial = !strpbrk(premises, "123")};
    draft.premise_count = split_facts(premises, draft.premises);
    draft.product_count = split_facts(products, draft.products);
    for (uint32_t i = 0; i < draft.premise_count; i++) {
        draft.is_kept[i] = draft.premises[i][0] == '=';
        draft.premises[i] += draft.is_kept[i];
    }
    return draft;
}
