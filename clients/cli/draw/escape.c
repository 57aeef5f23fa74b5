#include "clients/cli/draw/escape.h"

#include "clients/cli/draw/draw.h"

/* Prints the first character, and returns its size. */
static size_t put_character(pdx_span text, bool dot) {
    /* Graphviz reads \N and the like even in these labels, and trips over a lone ']'. */
    const char *backslash = dot ? "\\\\" : "\\";
    pdx_span character = {text.data, pdx_max(pdx_utf8_size(text), 1)};
    char first = text.data[0];
    if (!pdx_is_printable(character) || pdx_span_is(character, "\xef\xbf\xbe") ||
        pdx_span_is(character, "\xef\xbf\xbf")) { /* XML has no U+FFFE and U+FFFF */
        for (size_t i = 0; i < character.size; i++)
            printf("%sx%02x", backslash, (unsigned char)text.data[i]);
    } else if (first == '\\') {
        fputs(backslash, stdout);
    } else if (pdx_is_one_of(first, "&<>\"']")) {
        printf("&#%d;", first);
    } else {
        fwrite(character.data, 1, character.size, stdout);
    }
    return character.size;
}

void draw_svg_text(pdx_span text) {
    while (text.size > 0)
        text = pdx_span_skip(text, put_character(text, false));
}

void draw_dot_text(pdx_span text) {
    enum { LINE = 60 };
    for (size_t count = 0; text.size > 0; count++) {
        if (count > 0 && count % LINE == 0)
            fputs("<BR/>", stdout);
        text = pdx_span_skip(text, put_character(text, true));
    }
}

/* Moves a cut back to the start of its character. */
static size_t cut_before(pdx_span text, size_t at) {
    for (size_t back = 1; back < 4; back++)
        if (pdx_utf8_size(pdx_span_skip(text, at - back)) > back)
            return at - back;
    return at;
}

void draw_dot_letters(pdx_span letters) {
    enum { WHOLE = 24, END = 8 };
    if (letters.size <= WHOLE) {
        draw_dot_text(letters);
        return;
    }
    size_t head = cut_before(letters, END);
    size_t tail = cut_before(letters, letters.size - END);
    draw_dot_text((pdx_span){letters.data, head});
    printf("<I>…%zu…</I>", tail - head);
    draw_dot_text(pdx_span_skip(letters, tail));
}

void draw_dot_begin(const char *direction) {
    printf("digraph {\n"
           "  graph [rankdir=%s, fontname=Helvetica, fontsize=14, fontcolor=\"" DRAW_INK "\",\n"
           "         labelloc=t, pad=0.2, nodesep=0.25, ranksep=0.4];\n"
           "  node [shape=box, style=\"rounded,filled\", fontname=Helvetica, fontsize=12,\n"
           "        height=0.35, margin=\"0.12,0.06\", color=\"" DRAW_LINE "\",\n"
           "        fillcolor=\"" DRAW_PAPER "\", fontcolor=\"" DRAW_INK "\"];\n"
           "  edge [color=\"" DRAW_MUTED "\", arrowsize=0.7, fontname=Helvetica, fontsize=10];\n"
           "  label=<",
           direction);
}

void draw_dot_end_heading(const char *legend) {
    draw_dot_small_line();
    printf("%s</FONT><BR/> >;\n", legend);
}

void draw_dot_small_line(void) {
    fputs("<BR/><FONT POINT-SIZE=\"10\" COLOR=\"" DRAW_MUTED "\">", stdout);
}
