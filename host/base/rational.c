#include "base/rational.h"

#include <string.h>

enum { MOST_CHARACTERS = 10000 };

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

// Reads digits with an optional decimal point, and gives where they end, or NULL.
static const char *parse_decimal(mpq_ptr value, const char *text) {
    bool has_point = false;
    bool has_digit = false;
    mpq_set_ui(value, 0, 1);
    for (; is_digit(*text) || (*text == '.' && !has_point && is_digit(text[1])); text++) {
        if (*text == '.') {
            has_point = true;
            continue;
        }
        has_digit = true;
        mpz_mul_ui(mpq_numref(value), mpq_numref(value), 10);
        mpz_add_ui(mpq_numref(value), mpq_numref(value), (unsigned long)(*text - '0'));
        mpz_mul_ui(mpq_denref(value), mpq_denref(value), has_point ? 10 : 1);
    }
    mpq_canonicalize(value);
    return has_digit ? text : NULL;
}

bool rational_parse(mpq_ptr value, const char *text, Error *error) {
    if (strlen(text) > MOST_CHARACTERS) {
        return error_set(error, CIRCA_BAD_INPUT, "a number may have at most %d characters",
                         MOST_CHARACTERS);
    }
    const char *end = parse_decimal(value, text + (*text == '-' || *text == '+'));
    if (end && *end == '/') {
        mpq_t divisor;
        mpq_init(divisor);
        end = parse_decimal(divisor, end + 1);
        bool is_zero = mpq_sgn(divisor) == 0;
        if (!is_zero) {
            mpq_div(value, value, divisor);
        }
        mpq_clear(divisor);
        if (end && is_zero) {
            return error_set(error, CIRCA_BAD_INPUT, "'%s' divides by zero", text);
        }
    }
    if (end && *end == ',' && is_digit(end[1])) {
        return error_set(error, CIRCA_BAD_INPUT,
                         "'%s' has a comma: write decimals with a point, as in 3.25, and "
                         "thousands with no separator",
                         text);
    }
    if (!end || *end) {
        return error_set(error, CIRCA_BAD_INPUT, "'%s' is not a number such as 3, 3.25 or 13/4",
                         text);
    }
    if (*text == '-') {
        mpq_neg(value, value);
    }
    return true;
}

const char *rational_text(Arena *arena, mpq_srcptr value) {
    size_t size = mpz_sizeinbase(mpq_numref(value), 10) + mpz_sizeinbase(mpq_denref(value), 10) + 3;
    return mpq_get_str(arena_allocate(arena, size, 1), 10, value);
}
