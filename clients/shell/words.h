/* A line of the shell as words. */
#ifndef PDX_CLIENTS_SHELL_WORDS_H
#define PDX_CLIENTS_SHELL_WORDS_H

#include "index/base/names.h"

typedef struct shell_word {
    const char *text;
    bool is_quoted; /* so that it is plain text: no option, index or number */
} shell_word;

typedef PDX_VECTOR(shell_word) shell_word_list;

/* All zeros is an empty one. */
typedef struct shell_line {
    shell_word_list words;
    char *bytes;
} shell_line;

/*
 * Blanks separate words, and '#' before the first starts a comment. A word that starts with a quote
 * runs to the next of that kind; between double quotes, a backslash takes the next character as it
 * is, and \n and \t are a line end and a tab. Free the line whether this succeeds or not.
 */
bool shell_split(shell_line *line, pdx_span text, pdx_error *error);
void shell_line_free(shell_line *line);

/* Appends the text so that shell_split gives it back as one word. */
void shell_quote(pdx_buffer *out, pdx_span text);

#endif
