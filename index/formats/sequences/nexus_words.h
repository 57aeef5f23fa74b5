/* The words of a NEXUS file, a line at a time, without its comments. */
#ifndef PDX_FORMATS_SEQUENCES_NEXUS_WORDS_H
#define PDX_FORMATS_SEQUENCES_NEXUS_WORDS_H

#include "index/formats/io/lines.h"

/* Start with zeros but for `lines`, and free `unquoted` at the end. */
typedef struct pdx_nexus_words {
    pdx_lines *lines;
    pdx_span word; /* valid until the next one is read */
    bool is_quoted, starts_line;
    bool has_ended; /* the file; the word is then empty */
    pdx_span rest;  /* of the line */
    pdx_buffer unquoted;
} pdx_nexus_words;

/* Moves to the next word. ';' and '=' are words of their own. */
bool pdx_nexus_next(pdx_nexus_words *words, pdx_error *error);

/* Whether the word is one of these, in any case and without quotes. */
static inline bool pdx_nexus_is(const pdx_nexus_words *words, const char *any) {
    return !words->is_quoted && pdx_span_is_any(words->word, any);
}

static inline bool pdx_nexus_ends_command(const pdx_nexus_words *words) {
    return words->has_ended || pdx_nexus_is(words, ";");
}

#endif
