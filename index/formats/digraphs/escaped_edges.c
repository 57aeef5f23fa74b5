/*
 * Lines of from, a tab and to, in which every byte counts and a backslash escapes. This is what
 * `pathdex export join-graph` prints, and it can hold any name.
 */
#include "index/formats/digraphs/reader.h"

/* The mark is the first line, until the lines are sorted. */
bool is_escaped_edges(const digraph_reader *reader) {
    pdx_span text = pdx_document_text(reader->document);
    const char *first = memchr(text.data, '#', text.size);
    const char *mark = first ? strstr(first, PDX_ESCAPED_EDGES_MARK "\n") : NULL;
    return mark && (mark == text.data || mark[-1] == '\n');
}

static int hex_value(char c) {
    return pdx_is_digit(c) ? c - '0' : pdx_is_one_of(c, "abcdef") ? c - 'a' + 10 : -1;
}

/* Takes an escape off the text, whose document goes on after it. Returns 0 if it is malformed. */
static char take_escape(pdx_span *text) {
    static const char letters[] = "\\tnr";
    const char *at = text->data;
    if (pdx_is_one_of(at[1], letters)) {
        *text = pdx_span_skip(*text, 2);
        return "\\\t\n\r"[strchr(letters, at[1]) - letters];
    }
    if (at[1] != 'x' || !pdx_is_one_of(at[2], "01234567") || hex_value(at[3]) < 0)
        return 0;
    *text = pdx_span_skip(*text, 4);
    return (char)(16 * hex_value(at[2]) + hex_value(at[3]));
}

static bool take_name(digraph_reader *reader, pdx_span text, pdx_buffer *name, uint32_t *id) {
    for (name->size = 0; text.size > 0;) {
        const char *place = text.data;
        char c = *place;
        if (c == '\\' && pdx_span_starts_with(text, PDX_ESCAPED_BYTE_ORDER_MARK)) {
            pdx_buffer_text(name, PDX_BYTE_ORDER_MARK);
            text = pdx_span_skip(text, strlen(PDX_ESCAPED_BYTE_ORDER_MARK));
            continue;
        }
        if (c != '\\')
            text = pdx_span_skip(text, 1);
        else if ((c = take_escape(&text)) == 0)
            return graph_fail(reader, place,
                              "expected \\\\, \\t, \\n, \\r or one of \\x01 to \\x7f, found %s",
                              pdx_found_at(place).text);
        pdx_buffer_put(name, c);
    }
    return pdx_buffer_ok(name, reader->error) &&
           graph_add_vertex(reader, pdx_buffer_view(name), id);
}

static bool take_line(digraph_reader *reader, pdx_span line, pdx_buffer *name) {
    uint32_t ends[2];
    if (!pdx_span_has(line, '\t') && (pdx_span_trim(line).size == 0 || line.data[0] == '#' ||
                                      pdx_span_starts_with(line, PDX_FENCE)))
        return true;
    pdx_span head = line;
    pdx_span tail = pdx_span_cut(&head, '\t');
    head.size -= pdx_span_ends_with(head, "\t");
    if (tail.size == line.size || pdx_span_has(head, '\t'))
        return graph_fail(reader, line.data, "expected two names with one tab between them");
    return take_name(reader, tail, name, &ends[0]) && take_name(reader, head, name, &ends[1]) &&
           graph_add_arc(reader, ends[0], ends[1]);
}

bool read_escaped_edges(digraph_reader *reader) {
    pdx_buffer name = {0};
    bool ok = true;
    for (pdx_span rest = pdx_document_text(reader->document); ok && rest.size > 0;)
        ok = take_line(reader, pdx_span_cut(&rest, '\n'), &name);
    pdx_buffer_free(&name);
    return ok;
}
