/* One glycan in IUPAC notation. It is read from left to right, so children come before parents. */
#include "index/formats/node_labelled/iupac.h"

#include "index/formats/node_labelled/iupac_words.h"

#define glycan_fail(parser, ...) reader_fail((parser)->reader, (parser)->place, __VA_ARGS__)

/* A query that lost a part would find glycans without it. */
static bool leave_out(iupac_parser *parser, glycan_guess guess, pdx_span part) {
    parser->notes->drafted[guess] = true;
    return !parser->reader->options->is_query ||
           glycan_fail(parser, "'%s' is %s, which is not supported in a query", PDX_SHOW(part),
                       guess == GUESS_FLOATING ? "a floating part" : "a spacer");
}

/* As in "{Fuc(a1-?)}{6S}Gal(b1-4)GlcNAc". */
static bool take_floating_parts(iupac_parser *parser) {
    for (pdx_span *rest = &parser->rest; starts_with_one_of(*rest, "{");) {
        const char *close = pdx_span_find(*rest, "}");
        pdx_span part = close ? pdx_span_between(rest->data, close + 1) : *rest;
        if (!close || pdx_span_has(pdx_span_skip(part, 1), '{'))
            return glycan_fail(parser, "a '{' of '%s' is never closed", PDX_SHOW(*rest));
        *rest = pdx_span_trim(pdx_span_skip(*rest, part.size));
        if (rest->size == 0)
            return glycan_fail(parser, "no fixed part follows the floating part '%s'",
                               PDX_SHOW(part));
        if (!leave_out(parser, GUESS_FLOATING, part))
            return false;
    }
    return true;
}

/* Like "Sp8", "Ser/Thr" or "O(CH2)3NH2". It must not hide more of the glycan, nor other cells. */
static bool is_spacer(const iupac_parser *parser, pdx_span text) {
    if (parser->branches.size > 0 || text.size == 0 || !pdx_is_letter(text.data[0]))
        return false;
    size_t depth = 0;
    for (pdx_span rest = text; rest.size > 0; rest = pdx_span_skip(rest, 1)) {
        if (find_sugar(rest) || opens_linkage(rest) || starts_with_one_of(rest, " \t,;[]{}") ||
            (rest.data[0] == ')' && depth-- == 0 && rest.size > 1))
            return false;
        depth += rest.data[0] == '(';
    }
    return !pdx_span_starts_with(text, "P-");
}

static bool take_spacer(iupac_parser *parser, pdx_span spacer) {
    parser->rest = pdx_span_skip(spacer, spacer.size);
    return leave_out(parser, GUESS_SPACER, spacer);
}

static bool expected_linkage(iupac_parser *parser, pdx_span found) {
    return glycan_fail(parser, "expected a linkage like (b1-4), found '%s'", PDX_SHOW(found));
}

/* As in "(a1-P-6)" and "(b1-N)". */
static void take_bridge(pdx_span *rest, iupac_linkage *linkage) {
    while (linkage->has_dash && starts_with_one_of(*rest, "PSNO-")) {
        *rest = pdx_span_skip(*rest, 1);
        take_position(rest);
        linkage->other = pdx_span_between(linkage->other.data, rest->data);
    }
}

/* The reducing end may have one that is left open, or that leads to a spacer. */
static bool take_linkage_in_parentheses(iupac_parser *parser, iupac_linkage *linkage) {
    const pdx_span whole = parser->rest;
    pdx_span *rest = &parser->rest;
    take_prefix(rest, "(");
    *linkage = take_linkage_fields(rest);
    const pdx_span after = *rest;
    const bool is_open = linkage->has_dash && linkage->other.size == 0;
    take_bridge(rest, linkage);
    if ((linkage->anomer || linkage->has_dash || pdx_span_is(linkage->own, "?")) &&
        take_prefix(rest, ")"))
        return true;
    if (rest->size == 0 &&
        ((is_open && after.size == 0) || pdx_span_ends_with(linkage->other, "-")))
        return true;
    return is_open && is_spacer(parser, after) ? take_spacer(parser, after)
                                               : expected_linkage(parser, whole);
}

/* In "Galb1-36SGlc" nothing shows where the position ends. */
static bool runs_into_name(pdx_span position) {
    uint64_t number;
    return pdx_parse_number(position, &number) && number > 11;
}

/* As in "Galb1-4Glc", "Galβ1,4Glc", "Galb4Glc", "Galβ(1-4)Glc" and "Glcb-Sp8". */
static bool take_short_linkage(iupac_parser *parser, iupac_linkage *linkage) {
    const pdx_span whole = parser->rest;
    pdx_span *rest = &parser->rest;
    *linkage = take_linkage_fields(rest);
    if (!linkage->has_dash && linkage->own.size == 0 && opens_linkage(*rest)) {
        const char anomer = linkage->anomer;
        bool ok = take_linkage_in_parentheses(parser, linkage);
        linkage->anomer = anomer;
        return ok;
    }
    if (!linkage->has_dash && take_prefix(rest, ",")) {
        linkage->has_dash = true;
        linkage->other = take_position(rest);
    }
    const bool is_cut_off = rest->size == 0 && linkage->own.size > 0 && !linkage->has_dash;
    if (is_cut_off || runs_into_name(linkage->own) || runs_into_name(linkage->other))
        return expected_linkage(parser, whole);
    if (!linkage->has_dash || linkage->other.size > 0 || rest->size == 0 || find_sugar(*rest) ||
        starts_with_one_of(*rest, "()[]"))
        return true;
    return is_spacer(parser, *rest) ? take_spacer(parser, *rest) : expected_linkage(parser, whole);
}

/* Hangs the node by it. `anomer` is the one that an extended name gave, or 0. */
static bool take_linkage(iupac_parser *parser, iupac_residue residue, char anomer, uint32_t node) {
    node_labelled_reader *reader = parser->reader;
    iupac_linkage linkage;
    if (!(residue.is_short ? take_short_linkage : take_linkage_in_parentheses)(parser, &linkage))
        return false;
    if (parser->rest.size == 0)
        return true;
    linkage.anomer = (char)(linkage.anomer ? linkage.anomer : anomer);
    parser->notes->drafted[GUESS_POSITION] |= spell_linkage(
        linkage, (char)(residue.sugar ? residue.sugar->anomeric_carbon : '?'), &parser->linkage);
    const pdx_span text = pdx_buffer_view(&parser->linkage);
    if (reader->options->is_query && reader->options->linkages &&
        (pdx_span_has(text, '?') || pdx_span_has(text, '/')))
        return glycan_fail(parser, WILDCARD_LINKAGE, PDX_SHOW(text));
    return pdx_buffer_ok(&parser->linkage, reader->error) &&
           draft_add_linkage(reader, node, text, &node) &&
           pdx_push(&parser->waiting, node, reader->error);
}

/* In the condensed notation "D-Galp" is a label like any other, so more must show the extended. */
static bool find_label(iupac_parser *parser, iupac_residue residue, pdx_span *label, char *anomer) {
    pdx_span name = residue.text;
    const bool is_alone = parser->reader->nodes.count == 0 && parser->rest.size == 0;
    const bool is_joined = name.size > 1 && name.data[name.size - 1] == '-' &&
                           (residue.is_short || (residue.sugar && opens_linkage(parser->rest)) ||
                            parser->is_extended || pdx_span_mentions(name, "D- L-"));
    name.size -= is_joined;
    parser->is_short |= residue.is_short;
    parser->is_extended |= is_joined || is_extended_name(name, !is_alone && !parser->is_short);
    *label = name;
    *anomer = 0;
    if (!parser->is_extended)
        return true;
    parser->notes->drafted[GUESS_UNKNOWN_SUGAR] |= !condense_name(name, anomer, &parser->label);
    *label = pdx_buffer_view(&parser->label);
    parser->notes->drafted[GUESS_EXTENDED] |= !pdx_span_equal(name, *label);
    return pdx_buffer_ok(&parser->label, parser->reader->error);
}

static bool take_residue(iupac_parser *parser) {
    node_labelled_reader *reader = parser->reader;
    pdx_u32s *waiting = &parser->waiting;
    const iupac_residue residue = take_residue_text(&parser->rest, parser->is_short);
    pdx_span label;
    char anomer;
    uint32_t node;
    if (!find_label(parser, residue, &label, &anomer))
        return false;
    if (label.size == 0)
        return glycan_fail(parser, "expected a residue, found '%s'", PDX_SHOW(parser->rest));
    if (!check_residue(reader, parser->place, label) || !draft_add(reader, PDX_NONE, &node) ||
        !draft_set_label(reader, node, label))
        return false;
    for (; waiting->count > 0 && waiting->items[waiting->count - 1] != PDX_NONE; waiting->count--)
        reader->nodes.items[waiting->items[waiting->count - 1]].parent = node;
    if (parser->rest.size == 0)
        return true;
    if (parser->rest.data[0] == ')')
        return glycan_fail(parser, "no '(' opens the ')' after '%s'", PDX_SHOW(label));
    if (parser->rest.data[0] != '(' && !residue.is_short)
        return glycan_fail(parser, "the residue '%s' has no linkage", PDX_SHOW(label));
    return take_linkage(parser, residue, anomer, node);
}

/* Older notation has branches in parentheses, as in "Gal(b1-4)(Fuc(a1-3))GlcNAc". */
static bool opens_branch(pdx_span rest) {
    return starts_with_one_of(rest, "[(") && !starts_with_modifier(rest) && !opens_linkage(rest);
}

static bool open_branch(iupac_parser *parser) {
    node_labelled_reader *reader = parser->reader;
    pdx_buffer_put(&parser->branches, parser->rest.data[0]);
    parser->rest = pdx_span_skip(parser->rest, 1);
    return pdx_buffer_ok(&parser->branches, reader->error) &&
           reader_check_nesting(reader, parser->place, parser->branches.size, PDX_MAX_TREE_NESTING,
                                "branches") &&
           pdx_push(&parser->waiting, PDX_NONE, reader->error);
}

/* The branch's own root is on top of its mark, and takes its place. */
static bool close_branch(iupac_parser *parser) {
    pdx_u32s *waiting = &parser->waiting;
    pdx_buffer *branches = &parser->branches;
    char closing = parser->rest.data[0];
    char opening = closing == ']' ? '[' : '(';
    parser->rest = pdx_span_skip(parser->rest, 1);
    if (branches->size == 0 || branches->data[branches->size - 1] != opening)
        return glycan_fail(parser, "no '%c' opens the '%c' before '%s'", opening, closing,
                           PDX_SHOW(parser->rest));
    uint32_t *top = &waiting->items[waiting->count - 1];
    if (*top == PDX_NONE || top[-1] != PDX_NONE)
        return glycan_fail(parser, "the branch before '%s' does not end in one residue",
                           PDX_SHOW(parser->rest));
    top[-1] = *top;
    waiting->count--;
    branches->size--;
    return true;
}

/* The extended notation joins its parts with hyphens. */
static bool take_part(iupac_parser *parser) {
    if ((parser->is_extended || parser->is_short) && parser->rest.size > 1)
        take_prefix(&parser->rest, "-");
    return starts_with_one_of(parser->rest, "])") ? close_branch(parser)
           : opens_branch(parser->rest)           ? open_branch(parser)
                                                  : take_residue(parser);
}

bool draft_iupac(iupac_parser *parser, const char *place, pdx_span text) {
    parser->place = place;
    parser->rest = text;
    parser->waiting.count = parser->branches.size = 0;
    parser->is_short = parser->is_extended = false;
    if (!take_floating_parts(parser))
        return false;
    while ((parser->rest = pdx_span_trim(parser->rest)).size > 0)
        if (!take_part(parser))
            return false;
    if (parser->branches.size > 0)
        return glycan_fail(parser, "a '%c' of '%s' is never closed", parser->branches.data[0],
                           PDX_SHOW(text));
    return (parser->waiting.count == 0 && parser->reader->nodes.count > 0) ||
           glycan_fail(parser, "'%s' ends in a branch, not in a residue", PDX_SHOW(text));
}

void iupac_parser_free(iupac_parser *parser) {
    pdx_free(parser->waiting.items);
    pdx_buffer_free(&parser->branches);
    pdx_buffer_free(&parser->label);
    pdx_buffer_free(&parser->linkage);
}
