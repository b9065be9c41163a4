// What the language and a terminal make of a Unicode character, whatever the locale.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// Has no width and no meaning: a zero-width space, a soft hyphen, a mark of direction.
bool character_is_invisible(uint32_t character);

// Could move a terminal's cursor or change its state.
bool character_is_control(uint32_t character);

bool character_is_letter(uint32_t character);
bool character_is_capital(uint32_t character);

// The ASCII character that a typographic one stands for, such as - for a minus sign; else itself.
uint32_t character_plain(uint32_t character);

// The cells that it takes on a terminal: 0, 1 or 2.
uint32_t character_width(uint32_t character);
