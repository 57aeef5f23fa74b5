#include "index/formats/sequences/gfa_overlaps.h"

#include "index/base/digraph.h"
#include "index/base/sort.h"

/* A step's letter. One that matches nothing is 0, for no match can tell such letters apart. */
static char letter_at(const pdx_sequence_graph *graph, uint32_t step, size_t at) {
    pdx_span label = pdx_label_of(graph, step >> 1);
    char letter = pdx_fold(graph->alphabet, label.data[step & 1 ? label.size - 1 - at : at]);
    if (!pdx_can_match(graph->alphabet, letter))
        return 0;
    return (char)(graph->alphabet == PDX_DNA && (step & 1) ? pdx_complement(letter) : letter);
}

static pdx_excerpt name_of(const pdx_sequence_graph *graph, uint32_t step) {
    return pdx_excerpt_of(pdx_names_at(&graph->segments, step >> 1));
}

static bool check_letters(const pdx_sequence_graph *graph, pdx_link link, size_t overlap,
                          pdx_error *error) {
    size_t from = pdx_label_of(graph, link.from >> 1).size;
    size_t to = pdx_label_of(graph, link.to >> 1).size;
    if (overlap >= pdx_min(from, to))
        return pdx_fail(error, PDX_BAD_INPUT,
                        "the overlap %zuM must be shorter than segment '%s', which has %zu letters",
                        overlap, name_of(graph, from < to ? link.from : link.to).text,
                        pdx_min(from, to));
    for (size_t i = 0; i < overlap; i++)
        if (letter_at(graph, link.from, from - overlap + i) != letter_at(graph, link.to, i))
            return pdx_fail(
                error, PDX_BAD_INPUT,
                "'%s' and '%s' differ at letter %zu of their overlap %zuM, so a path "
                "through the link spells no one sequence; correct the link, or remove it",
                name_of(graph, link.from).text, name_of(graph, link.to).text, i + 1, overlap);
    return true;
}

typedef struct keyed_link {
    uint64_t ends; /* the same for both ways to write it */
    size_t number;
} keyed_link;

static int compare_links(const void *a, const void *b) {
    const keyed_link *left = a;
    const keyed_link *right = b;
    return left->ends != right->ends ? pdx_order(left->ends, right->ends)
                                     : pdx_order(left->number, right->number);
}

/* A path names its segments and not its links, so two segments can overlap in one way only. */
static bool check_repeats(const pdx_sequence_graph *graph, size_t *culprit, pdx_error *error) {
    const uint32_t *overlaps = graph->overlaps.items;
    size_t count = graph->links.count;
    keyed_link *sorted = pdx_allocate(count, sizeof *sorted, error);
    bool ok = sorted != NULL;
    for (size_t i = 0; ok && i < count; i++) {
        pdx_link link = graph->links.items[i];
        sorted[i] = (keyed_link){
            pdx_min(pdx_arc(link.from, link.to), pdx_arc(link.to ^ 1, link.from ^ 1)), i};
    }
    pdx_sort(sorted, ok ? count : 0, sizeof *sorted, compare_links);
    for (size_t i = 1; ok && i < count; i++) {
        uint32_t earlier = overlaps[sorted[i - 1].number];
        *culprit = sorted[i].number;
        ok = sorted[i - 1].ends != sorted[i].ends || earlier == overlaps[*culprit] ||
             pdx_fail(error, PDX_BAD_INPUT,
                      "the link has the overlap %uM here and %uM earlier; keep one of them",
                      overlaps[*culprit], earlier);
    }
    pdx_free(sorted);
    return ok;
}

bool pdx_check_overlaps(const pdx_sequence_graph *graph, const pdx_u32s *link_lines,
                        const pdx_lines *lines, pdx_error *error) {
    size_t first = graph->links.count - link_lines->count;
    size_t link = first;
    if (graph->overlaps.count == 0 || link_lines->count == 0)
        return true;
    while (link < graph->links.count &&
           check_letters(graph, graph->links.items[link], graph->overlaps.items[link], error))
        link++;
    if (link == graph->links.count && check_repeats(graph, &link, error))
        return true;
    return error->status == PDX_BAD_INPUT &&
           pdx_lines_locate(lines, link_lines->items[link - first], error);
}
