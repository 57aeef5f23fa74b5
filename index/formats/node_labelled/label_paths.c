/* Paths as a/b/c, one a line. A backslash escapes as in the TSV that pathdex prints, and also "/".
 */
#include <stdlib.h>

#include "index/formats/node_labelled/reader.h"

/* Appends what the escape at the start of `rest` stands for, and returns its size. */
static size_t unescape(pdx_span rest, pdx_buffer *out) {
    static const char letters[] = "tnr";
    char digits[3] = "";
    if (rest.size >= 4 && rest.data[1] == 'x')
        memcpy(digits, rest.data + 2, 2);
    if (strspn(digits, "01234567") > 0 && strspn(digits, "0123456789abcdef") == 2) {
        pdx_buffer_put(out, (char)strtol(digits, NULL, 16));
        return 4;
    }
    const char *letter = strchr(letters, rest.data[1]);
    pdx_buffer_put(out, (char)(letter ? "\t\n\r"[letter - letters] : rest.data[1]));
    return 2;
}

/* Leaves `rest` at the slash that ends the label, or empty. */
static bool take_label(node_labelled_reader *reader, pdx_span *rest, pdx_buffer *label) {
    const char *start = rest->data;
    label->size = 0;
    while (rest->size > 0 && rest->data[0] != '/') {
        bool escapes = rest->data[0] == '\\' && rest->size > 1;
        if (!escapes)
            pdx_buffer_put(label, rest->data[0]);
        *rest = pdx_span_skip(*rest, escapes ? unescape(*rest, label) : 1);
    }
    const bool is_wildcard = pdx_span_is(pdx_span_between(start, rest->data), "*");
    if (is_wildcard && !reader->options->is_motif)
        return reader_fail(reader, start,
                           "the wildcard * is not supported here; 'pathdex paths match' takes it, "
                           "and \\* is the label of that name");
    if (!is_wildcard && reader->options->is_motif && pdx_span_is(pdx_buffer_view(label), "*")) {
        label->size = 0;
        pdx_buffer_text(label, "\\*");
    }
    return pdx_buffer_ok(label, reader->error);
}

static bool take_path(node_labelled_reader *reader, pdx_span rest, pdx_buffer *label) {
    for (uint32_t node = PDX_NONE;; rest = pdx_span_skip(rest, 1)) {
        if (!take_label(reader, &rest, label) || !draft_add(reader, node, &node) ||
            !draft_set_label(reader, node, pdx_buffer_view(label)))
            return false;
        if (rest.size == 0)
            return commit_tree(reader, pdx_span_of(""));
    }
}

bool read_label_paths(node_labelled_reader *reader) {
    pdx_buffer label = {0};
    bool ok = true;
    for (const char *at = reader_text(reader).data; ok && *(at = pdx_skip_comments(at)) != 0;) {
        pdx_span line = pdx_span_between(at, strchrnul(at, '\n'));
        at += line.size;
        ok = take_path(reader, pdx_span_trim(line), &label) || reject_record(reader);
    }
    pdx_buffer_free(&label);
    return ok;
}
