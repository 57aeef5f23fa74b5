/*
 * Users' text in pictures, on standard output. Nothing in it is markup: control characters, and
 * bytes that are not UTF-8, show as \xNN. DOT labels are of the HTML-like kind, between < and >.
 */
#ifndef PDX_CLI_DRAW_ESCAPE_H
#define PDX_CLI_DRAW_ESCAPE_H

#include "index/base/text.h"

/* For an element's content or an attribute's value. */
void draw_svg_text(pdx_span text);

/* For the inside of a label. A long text goes on in further lines. */
void draw_dot_text(pdx_span text);

/* The same for a sequence. A long one shows its ends, and how many letters lie between them. */
void draw_dot_letters(pdx_span letters);

/* Opens a digraph in the common style. The caller prints its title, and then ends the heading. */
void draw_dot_begin(const char *direction);
void draw_dot_end_heading(const char *legend);

/* Opens a smaller, paler line of a label. "</FONT>" closes it, after at least one character. */
void draw_dot_small_line(void);

#endif
