/* GlycoCT condensed. A record starts at RES; its substituents are nodes like its sugars. */
#include "index/formats/node_labelled/glycoct.h"

typedef struct glycoct_parser {
    node_labelled_reader *reader;
    glycan_notes *notes;
    const char *at, *end;
    pdx_names numbers; /* of the residues, which are the first nodes */
} glycoct_parser;

/* A cell of a table may have a backslash and an n in place of each line end. */
static size_t separator_size(const char *at) {
    return at[0] == '\\' && at[1] == 'n' ? 2 : *at == ';' || pdx_is_space(*at);
}

static pdx_span peek(glycoct_parser *parser) {
    while (parser->at < parser->end && (*parser->at == '#' || separator_size(parser->at) > 0))
        parser->at = *parser->at == '#' ? strchrnul(parser->at, '\n')
                                        : parser->at + separator_size(parser->at);
    parser->at = parser->at < parser->end ? parser->at : parser->end;
    const char *end = parser->at;
    while (end < parser->end && separator_size(end) == 0)
        end += 1 + strcspn(end + 1, " \t\n;\\");
    return pdx_span_between(parser->at, end < parser->end ? end : parser->end);
}

static bool starts_with_digit(pdx_span word) {
    return word.size > 0 && pdx_is_digit(word.data[0]);
}

const char *find_glycoct(pdx_span text) {
    for (const char *start; (start = pdx_span_find(text, "RES")) != NULL;) {
        glycoct_parser parser = {.at = start + strlen("RES"), .end = text.data + text.size};
        text = pdx_span_between(parser.at, parser.end);
        pdx_span word = separator_size(parser.at) > 0 ? peek(&parser) : pdx_span_of("");
        if (word.size > 3 && word.data[0] == '1' && pdx_is_letter(word.data[1]) &&
            word.data[2] == ':')
            return start;
    }
    return NULL;
}

bool holds_glycoct(pdx_span text) {
    return find_glycoct(text) != NULL;
}

static pdx_span take_digits(pdx_span *rest) {
    pdx_span digits = {rest->data, strspn(rest->data, "0123456789")};
    *rest = pdx_span_skip(*rest, digits.size);
    return digits;
}

static bool refuse(glycoct_parser *parser, pdx_span section) {
    return reader_fail(parser->reader, parser->at, "GlycoCT's %s is not supported",
                       PDX_SHOW(section));
}

/* Like "1b:b-dglc-HEX-1:5" or "2s:n-acetyl". */
static bool take_residue(glycoct_parser *parser, pdx_span word) {
    node_labelled_reader *reader = parser->reader;
    pdx_span number = take_digits(&word);
    if (word.size < 3 || word.data[1] != ':' || !pdx_is_one_of(word.data[0], "bsran"))
        return reader_expected(reader, parser->at, "a residue like 1b:b-dglc-HEX-1:5");
    if (pdx_is_one_of(word.data[0], "ran"))
        return refuse(parser, pdx_span_of(word.data[0] == 'r'   ? "REP"
                                          : word.data[0] == 'a' ? "ALT"
                                                                : "NON"));
    uint32_t id;
    if (!pdx_names_add(&parser->numbers, number, &id, reader->error))
        return false;
    if (id < reader->nodes.count)
        return reader_fail(reader, parser->at, "residue %s comes twice", PDX_SHOW(number));
    return draft_add(reader, PDX_NONE, &id) && draft_set_name(reader, id, number) &&
           draft_set_label(reader, id, pdx_span_skip(word, 2));
}

/* Takes a residue's number and the letter after it. */
static bool take_end(glycoct_parser *parser, pdx_span end, uint32_t *id) {
    pdx_span number = take_digits(&end);
    if (number.size == 0 || end.size != 1 || !pdx_is_letter(end.data[0]))
        return reader_expected(parser->reader, parser->at, "a linkage like 1:1o(4+1)2d");
    return pdx_names_find(&parser->numbers, number, id) ||
           reader_fail(parser->reader, parser->at, "there is no residue %s", PDX_SHOW(number));
}

/* Like "1:1o(4+1)2d": the parent, the positions and the child. */
static bool take_link(glycoct_parser *parser, pdx_span word) {
    node_labelled_reader *reader = parser->reader;
    uint32_t parent;
    uint32_t child;
    pdx_span_cut(&word, ':');
    if (!take_end(parser, pdx_span_cut(&word, '('), &parent))
        return false;
    pdx_span positions = pdx_span_cut(&word, ')');
    if (!take_end(parser, word, &child))
        return false;
    if (reader->options->is_query && reader->options->linkages &&
        pdx_span_mentions(positions, "-1 |"))
        return reader_fail(reader, parser->at, WILDCARD_LINKAGE, PDX_SHOW(positions));
    uint32_t earlier = reader->nodes.items[child].parent;
    if (earlier != PDX_NONE && reader->options->linkages)
        earlier = reader->nodes.items[earlier].parent;
    /* A pyruvate or an anhydro bridge is bound twice to one sugar. */
    if (earlier == parent)
        return true;
    if (earlier != PDX_NONE)
        return reader_fail(reader, parser->at,
                           "this gives a residue a second parent; rings are not supported");
    if (!draft_add_linkage(reader, child, positions, &child))
        return false;
    reader->nodes.items[child].parent = parent;
    return true;
}

/* Every node must lead up to the one root. Each is marked with the first walk that passes it. */
static bool check_tree(node_labelled_reader *reader, const char *place) {
    size_t count = reader->nodes.count;
    size_t roots = 0;
    bool has_ring = false;
    uint32_t *walks = pdx_allocate_zeroed(count, sizeof *walks, reader->error);
    if (!walks)
        return false;
    for (uint32_t v = 0; v < count; v++) {
        uint32_t at = v;
        for (; at != PDX_NONE && walks[at] == 0; at = reader->nodes.items[at].parent)
            walks[at] = v + 1;
        has_ring |= at != PDX_NONE && walks[at] == v + 1;
        roots += reader->nodes.items[v].parent == PDX_NONE;
    }
    pdx_free(walks);
    if (has_ring)
        return reader_fail(reader, place, "the linkages form a ring, which is not supported");
    return roots == 1 ||
           reader_fail(reader, place, "the record has %zu unconnected parts, and must have one",
                       roots);
}

static bool take_section(glycoct_parser *parser, bool (*take)(glycoct_parser *, pdx_span)) {
    parser->at += strlen("RES");
    for (pdx_span word; starts_with_digit(word = peek(parser)); parser->at += word.size)
        if (!take(parser, word))
            return false;
    return true;
}

static bool pass_word(glycoct_parser *parser, pdx_span word) {
    return pdx_span_has(word, ':') ||
           reader_expected(parser->reader, parser->at, "a residue or a linkage");
}

static bool take_graph(glycoct_parser *parser, bool is_floating) {
    if (!pdx_span_is(peek(parser), "RES"))
        return reader_expected(parser->reader, parser->at, "RES");
    return take_section(parser, is_floating ? pass_word : take_residue) &&
           (!pdx_span_is(peek(parser), "LIN") ||
            take_section(parser, is_floating ? pass_word : take_link));
}

static bool pass_line(glycoct_parser *parser, const char *start) {
    pdx_span word = peek(parser);
    bool found = pdx_span_starts_with(word, start);
    parser->at += found ? word.size : 0;
    return found;
}

/* Each part of UND says where it may hang, and then has a RES and a LIN of its own. */
static bool pass_floating_parts(glycoct_parser *parser) {
    if (parser->reader->options->is_query)
        return reader_fail(
            parser->reader, parser->at,
            "GlycoCT's UND holds floating parts, which are not supported in a query");
    parser->notes->drafted[GUESS_FLOATING] = true;
    parser->at += strlen("UND");
    do {
        if (!pass_line(parser, "UND") || !pass_line(parser, "ParentIDs:"))
            return reader_expected(parser->reader, parser->at,
                                   "a floating part like UND1:100.0:100.0 ParentIDs:1|2");
        while (pass_line(parser, "SubtreeLinkageID"))
            continue;
        if (!take_graph(parser, true))
            return false;
    } while (pdx_span_starts_with(peek(parser), "UND"));
    return true;
}

static bool take_record(glycoct_parser *parser) {
    const char *start = parser->at;
    pdx_names_free(&parser->numbers);
    if (!take_graph(parser, false) ||
        (pdx_span_is(peek(parser), "UND") && !pass_floating_parts(parser)))
        return false;
    pdx_span next = peek(parser);
    if (pdx_span_is_any(next, "REP ALT ISO NON STA"))
        return refuse(parser, next);
    if (next.size > 0 && !pdx_span_is(next, "RES"))
        return reader_expected(parser->reader, parser->at, "a residue, a linkage or RES");
    return check_tree(parser->reader, start);
}

bool draft_glycoct(node_labelled_reader *reader, glycan_notes *notes, pdx_span cell) {
    glycoct_parser parser = {
        .reader = reader, .notes = notes, .at = cell.data, .end = cell.data + cell.size};
    bool ok = take_record(&parser) &&
              (peek(&parser).size == 0 ||
               reader_fail(reader, parser.at, "a second glycan starts in this cell"));
    pdx_names_free(&parser.numbers);
    return ok;
}

/* The sections that are refused hold a RES of their own, whose numbers do not start again. */
static void find_next_record(glycoct_parser *parser) {
    for (pdx_span word; (word = peek(parser)).size > 0; parser->at += word.size) {
        const char *next = pdx_skip_space(word.data + word.size);
        if (pdx_span_is(word, "RES") && next[0] == '1' && pdx_is_letter(next[1]))
            return;
    }
}

bool read_glycoct_records(node_labelled_reader *reader, glycan_notes *notes) {
    const pdx_span text = reader_text(reader);
    glycoct_parser parser = {
        .reader = reader, .notes = notes, .at = text.data, .end = text.data + text.size};
    bool ok = true;
    while (ok && peek(&parser).size > 0) {
        const char *start = parser.at;
        bool read = take_record(&parser) && commit_tree(reader, pdx_span_of(""));
        ok = finish_glycan(reader, notes, start, read);
        if (!read)
            find_next_record(&parser);
    }
    pdx_names_free(&parser.numbers);
    return ok;
}
