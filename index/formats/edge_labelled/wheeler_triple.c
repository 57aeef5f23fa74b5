/*
 * A Wheeler graph as three files, with its nodes in Wheeler order (Gagie, Manzini and Siren, 2017).
 * STEM.out and STEM.in have, for each node, a 0 for each edge that leaves or enters it and then a
 * 1. STEM.L has the letters of the edges in the order of STEM.out. In the order of STEM.in the
 * edges are sorted by letter, and then by tail.
 */
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "index/base/characters.h"
#include "index/base/radix_sort.h"
#include "index/formats/edge_labelled/reader.h"

enum { LETTERS, OUT, IN, PARTS };

static const char *const extensions[PARTS] = {".L", ".out", ".in"};
static const char *const packings[] = {"", ".gz", ".bz2", ".xz", ".zst"};

/* Which file of a triple the path names, or PARTS. */
static size_t part_of(const char *path, pdx_span *stem) {
    pdx_span name = *stem = pdx_span_of(path);
    for (size_t i = 1; i < PDX_COUNT(packings); i++)
        if (pdx_span_ends_with(*stem, packings[i]))
            name.size -= strlen(packings[i]);
    for (size_t part = 0; part < PARTS; part++)
        if (pdx_span_ends_with(name, extensions[part])) {
            stem->size = name.size - strlen(extensions[part]);
            return part;
        }
    return PARTS;
}

/* The packing with which the file exists, or NULL. */
static const char *packing_of(pdx_span stem, size_t part) {
    for (size_t i = 0; i < PDX_COUNT(packings); i++) {
        char path[PATH_MAX];
        if (snprintf(path, sizeof path, "%.*s%s%s", (int)stem.size, stem.data, extensions[part],
                     packings[i]) < PATH_MAX &&
            access(path, F_OK) == 0)
            return packings[i];
    }
    return NULL;
}

/* The path of the file, or where there is none the one that it should have. The caller frees it. */
static char *find_part(pdx_span stem, size_t part, pdx_error *error) {
    const char *packing = packing_of(stem, part);
    return pdx_format(error, "%.*s%s%s", (int)stem.size, stem.data, extensions[part],
                      packing ? packing : "");
}

bool names_a_triple(const char *path) {
    pdx_span stem;
    size_t part = part_of(path, &stem);
    if (part == PARTS && (strcmp(path, "-") == 0 || access(path, F_OK) == 0))
        return false;
    return part == LETTERS || packing_of(stem, LETTERS) || packing_of(stem, part == IN ? OUT : IN);
}

typedef struct triple {
    edge_labelled_reader *reader;
    char *paths[PARTS];
    pdx_document files[PARTS];
    size_t nodes[PARTS], edges[PARTS]; /* that each file has */
} triple;

static bool find_parts(triple *input, const char *const *paths, size_t count) {
    pdx_error *error = input->reader->error;
    pdx_span stem;
    for (size_t i = count; i-- > 0;) {
        size_t part = part_of(paths[i], &stem);
        if (part == PARTS ? count > 1 : input->paths[part] != NULL)
            return pdx_fail(error, PDX_BAD_INPUT,
                            "%s: a triple is a whole graph, and takes no other input", paths[i]);
        if (part < PARTS && !(input->paths[part] = pdx_format(error, "%s", paths[i])))
            return false;
    }
    part_of(paths[0], &stem);
    for (size_t part = 0; part < PARTS; part++)
        if (!input->paths[part] && !(input->paths[part] = find_part(stem, part, error)))
            return false;
    return true;
}

static bool count_degrees(triple *input, size_t part) {
    pdx_document *file = &input->files[part];
    const char *open = NULL; /* the first 0 that no 1 follows */
    for (const char *at = file->text.data; *(at = pdx_skip_space(at)); at++) {
        if (*at != '0' && *at != '1')
            return pdx_document_fail(file, at, input->reader->error, "expected 0 or 1, found %s",
                                     pdx_found_at(at).text);
        (*at == '0' ? input->edges : input->nodes)[part]++;
        open = *at == '1' ? NULL : open ? open : at;
    }
    if (open)
        return pdx_document_fail(file, open, input->reader->error,
                                 "no 1 ends node %zu; is the file cut short?", input->nodes[part]);
    return input->nodes[part] > 0 ||
           pdx_document_fail(file, file->text.data, input->reader->error, "there is no node in it");
}

/* Line ends are no letters. */
static bool take_letter(pdx_span *rest, uint32_t *letter) {
    while (rest->size > 0)
        if ((*letter = pdx_take_character(rest)) != '\n')
            return true;
    return false;
}

static bool read_part(triple *input, size_t part) {
    edge_labelled_reader *reader = input->reader;
    pdx_document *file = &input->files[part];
    const char *path = input->paths[part];
    if (!pdx_document_read(file, path, pdx_source_open(path, reader->error), reader->progress,
                           reader->error) ||
        !pdx_document_to_utf8(file, NULL, reader->error))
        return false;
    if (part != LETTERS)
        return count_degrees(input, part);
    for (pdx_span rest = pdx_document_text(file); take_letter(&rest, &(uint32_t){0});)
        input->edges[LETTERS]++;
    return true;
}

/* Blanks are letters, unless there is a letter for each edge without them. */
static void drop_stray_blanks(triple *input) {
    pdx_buffer *text = &input->files[LETTERS].text;
    size_t blanks = 0;
    for (size_t i = 0; i < text->size; i++)
        blanks += pdx_is_blank(text->data[i]);
    if (blanks == 0 || input->edges[LETTERS] - blanks != input->edges[OUT])
        return;
    size_t kept = 0;
    for (size_t i = 0; i <= text->size; i++)
        if (!pdx_is_blank(text->data[i]))
            text->data[kept++] = text->data[i];
    text->size -= blanks;
    input->edges[LETTERS] -= blanks;
}

/* Where a file has its edge or node of that number. `mark` is its digit, or 0 for any letter. */
static const char *place_of(const pdx_document *file, char mark, size_t number) {
    for (pdx_span rest = pdx_document_text(file);;) {
        const char *at = rest.data;
        uint32_t code = pdx_take_character(&rest);
        if ((mark ? code == (uint32_t)mark : code != '\n') && number-- == 0)
            return at;
    }
}

/* The error is at the first edge or node that the other file lacks. */
static bool require_same(triple *input, bool of_nodes, size_t one, size_t other) {
    const size_t *counts = of_nodes ? input->nodes : input->edges;
    if (counts[one] == counts[other])
        return true;
    size_t more = counts[one] > counts[other] ? one : other;
    size_t fewer = one + other - more;
    const char *unit = of_nodes ? "nodes (1s)" : "edges (0s)";
    pdx_document *file = &input->files[more];
    char mark = (char)(more == LETTERS ? 0 : '0' + of_nodes);
    return pdx_document_fail(file, place_of(file, mark, counts[fewer]), input->reader->error,
                             "the files disagree: this one has %zu %s, and %s has %zu %s",
                             counts[more], more == LETTERS ? "letters" : unit, input->paths[fewer],
                             counts[fewer], fewer == LETTERS ? "letters" : unit);
}

static bool add_tails(triple *input) {
    pdx_span letters = pdx_document_text(&input->files[LETTERS]);
    pdx_edge edge = {0};
    for (const char *at = input->files[OUT].text.data; *at != 0; at++) {
        edge.tail += *at == '1';
        if (*at == '0' && take_letter(&letters, &edge.letter) &&
            !reader_add_edge(input->reader, edge))
            return false;
    }
    return true;
}

/* `sorted` has the edges in the order of STEM.in. */
static bool add_heads(triple *input, const uint32_t *sorted) {
    pdx_edge_labelled *graph = input->reader->into;
    pdx_document *file = &input->files[IN];
    const pdx_edge *last = NULL;
    uint32_t node = 0;
    graph->is_sorted_forest = true;
    for (const char *at = file->text.data; *at != 0; at++) {
        if (*at == '1' && last && last->head != node)
            return pdx_document_fail(file, at, input->reader->error,
                                     "no edge enters node %u, and in a Wheeler order such nodes "
                                     "come first",
                                     node);
        node += *at == '1';
        if (*at != '0')
            continue;
        pdx_edge *edge = &graph->edges.items[*sorted++];
        bool shares_head = last && last->head == node;
        if (shares_head && last->letter != edge->letter)
            return pdx_document_fail(file, at, input->reader->error,
                                     "the files disagree: by the letters of %s, edges with two "
                                     "different letters enter node %u",
                                     input->paths[LETTERS], node);
        graph->is_sorted_forest &= !shares_head;
        edge->head = node;
        last = edge;
    }
    return true;
}

static bool add_edges(triple *input) {
    pdx_error *error = input->reader->error;
    const pdx_edge_labelled *graph = input->reader->into;
    if (!add_tails(input))
        return false;
    size_t count = graph->edges.count;
    uint64_t *letters = pdx_allocate(count, sizeof *letters, error);
    uint32_t *sorted = pdx_allocate_zeroed(count, sizeof *sorted, error);
    bool ok = letters && sorted;
    for (uint32_t i = 0; ok && i < count; i++) {
        letters[i] = graph->edges.items[i].letter;
        sorted[i] = i;
    }
    ok = ok && pdx_sort_pairs(letters, sorted, count, error) && add_heads(input, sorted);
    pdx_free(letters);
    pdx_free(sorted);
    return ok;
}

bool read_triple(edge_labelled_reader *reader, const char *const *paths, size_t count) {
    triple input = {.reader = reader};
    bool ok = find_parts(&input, paths, count);
    for (size_t part = 0; ok && part < PARTS; part++)
        ok = read_part(&input, part);
    if (ok)
        drop_stray_blanks(&input);
    reader->into->format = "triple";
    reader->into->naming = PDX_NAMED_BY_NUMBER;
    reader->into->nodes = input.nodes[OUT];
    ok = ok && require_same(&input, false, LETTERS, OUT) && require_same(&input, false, OUT, IN) &&
         require_same(&input, true, OUT, IN) && reader_check_nodes(reader, input.nodes[OUT]) &&
         add_edges(&input);
    for (size_t part = 0; part < PARTS; part++) {
        pdx_document_free(&input.files[part]);
        pdx_free(input.paths[part]);
    }
    return ok;
}
