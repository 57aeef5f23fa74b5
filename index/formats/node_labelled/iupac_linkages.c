/* The ways in which people write the linkage of a residue. */
#include "index/formats/node_labelled/iupac_words.h"

char take_anomer(pdx_span *rest) {
    if (take_prefix(rest, "alpha") || take_prefix(rest, "a") || take_prefix(rest, "α"))
        return 'a';
    return take_prefix(rest, "beta") || take_prefix(rest, "b") || take_prefix(rest, "β") ? 'b' : 0;
}

pdx_span take_position(pdx_span *rest) {
    pdx_span position = {rest->data, 0};
    for (; position.size < rest->size; position.size++) {
        char c = rest->data[position.size];
        if (!pdx_is_digit(c) && c != '?' && c != '/')
            break;
    }
    *rest = pdx_span_skip(*rest, position.size);
    return position;
}

static bool take_dash(pdx_span *rest) {
    return take_prefix(rest, "->") || take_prefix(rest, "-") || take_prefix(rest, "→") ||
           take_prefix(rest, "–") || take_prefix(rest, "↔") || take_prefix(rest, "<->");
}

/* Older tables of glycowork have a z for what is unknown, as in "(z1-z)". */
iupac_linkage take_linkage_fields(pdx_span *rest) {
    iupac_linkage linkage = {.anomer = take_anomer(rest)};
    if (!linkage.anomer && rest->size > 1 && pdx_is_one_of(rest->data[0], "?z") &&
        pdx_is_digit(rest->data[1])) {
        linkage.anomer = '?';
        *rest = pdx_span_skip(*rest, 1);
    }
    linkage.own = take_position(rest);
    linkage.has_dash = take_dash(rest);
    linkage.other = take_position(rest);
    if (linkage.other.size == 0 && pdx_span_starts_with(*rest, "z)") && take_prefix(rest, "z"))
        linkage.other = pdx_span_of("?");
    return linkage;
}

bool opens_linkage(pdx_span text) {
    if (!take_prefix(&text, "("))
        return false;
    iupac_linkage linkage = take_linkage_fields(&text);
    return linkage.own.size > 0 && linkage.has_dash;
}

/* Ordinary text has ranges like "(1-" and words like "(beta2-", so those do not count. */
bool holds_linkage(pdx_span text) {
    for (const char *open; (open = pdx_span_find(text, "(")) != NULL;) {
        pdx_span rest = pdx_span_between(open, text.data + text.size);
        text = pdx_span_skip(rest, 1);
        if (opens_linkage(rest) && !pdx_is_one_of(open[1], "0123456789z") &&
            !pdx_is_letter(open[2]))
            return true;
    }
    return false;
}

/* The short form leaves out the anomeric carbon, so the one number of "b4" is the parent's. */
bool spell_linkage(iupac_linkage linkage, char anomeric_carbon, pdx_buffer *out) {
    const pdx_span carbon = {&anomeric_carbon, 1};
    const bool lacks_position = linkage.own.size == 0 || !linkage.has_dash;
    if (lacks_position) {
        if (!linkage.has_dash && !pdx_span_equal(linkage.own, carbon))
            linkage.other = linkage.own;
        linkage.own = carbon;
        linkage.other = linkage.other.size > 0 ? linkage.other : pdx_span_of("?");
    }
    out->size = 0;
    pdx_buffer_append(out, &linkage.anomer, linkage.anomer != 0);
    pdx_buffer_span(out, linkage.own);
    pdx_buffer_put(out, '-');
    pdx_buffer_span(out, linkage.other);
    return lacks_position;
}
