/* Where each residue of a motif must lie, as glycowork's column termini_spec gives it. */
#include "index/formats/node_labelled/reader.h"

/* The next word, or the next letter of a word like "ttf". Empty at the end. */
static pdx_span take_terminus(pdx_span *rest) {
    while (rest->size > 0 && pdx_is_one_of(rest->data[0], "[](),;'\" "))
        *rest = pdx_span_skip(*rest, 1);
    pdx_span word = {rest->data, 0};
    bool is_letters = true;
    for (; word.size < rest->size && !pdx_is_one_of(rest->data[word.size], "[](),;'\" ");
         word.size++)
        is_letters &= pdx_is_one_of(rest->data[word.size], "tif");
    word.size = is_letters ? pdx_min(word.size, 1) : word.size;
    *rest = pdx_span_skip(*rest, word.size);
    return word;
}

bool draft_set_termini(node_labelled_reader *reader, const char *place, pdx_span list) {
    size_t count = 0;
    if (pdx_span_is_any(list, "none NA NaN"))
        return true;
    for (pdx_span word; count <= reader->nodes.count && (word = take_terminus(&list)).size > 0;
         count++) {
        if (!pdx_span_is_any(word, "terminal internal flexible t i f"))
            return reader_fail(reader, place,
                               "a residue is terminal, internal or flexible, not '%s'",
                               PDX_SHOW(word));
        const char letter = (char)(word.data[0] | 0x20);
        if (count < reader->nodes.count)
            reader->nodes.items[count].terminus = (char)(letter == 'f' ? 0 : letter);
    }
    return count == 0 || count == reader->nodes.count ||
           reader_fail(
               reader, place,
               "the motif has %zu residues, and %s termini; --termini none passes over them",
               reader->nodes.count, count < reader->nodes.count ? "fewer" : "more");
}
