#include "tests/support/lcp_model.h"

#include <stdlib.h>

static void free_edges(void *graph) {
    pdx_free(((lcp_model *)graph)->edges.items);
}

lcp_model *lcp_new(size_t nodes, size_t letters) {
    lcp_model *graph = keep(malloc(sizeof *graph));
    *graph = (lcp_model){.nodes = nodes, .letters = letters};
    at_end(free_edges, graph);
    return graph;
}

void lcp_add(lcp_model *graph, size_t tail, size_t head, size_t letter) {
    const pdx_edge edge = {(uint32_t)tail, (uint32_t)head, (uint32_t)letter};
    assert_ok(pdx_push(&graph->edges, edge, &error));
}

lcp_model *lcp_random(size_t nodes, size_t edges, size_t letters) {
    lcp_model *graph = lcp_new(nodes, letters);
    while (graph->edges.count < edges) {
        size_t tail = random_below(nodes);
        size_t head = random_below(nodes);
        lcp_add(graph, tail, head, random_below(letters));
    }
    return graph;
}

static void put_letter(pdx_buffer *out, size_t letter) {
    size_t code = 0x100 + letter;
    if (letter < 4)
        pdx_buffer_put(out, "ACGT"[letter]);
    else
        pdx_buffer_append(out, (char[]){(char)(0xc0 | code >> 6), (char)(0x80 | (code & 63))}, 2);
}

const char *lcp_text(const lcp_model *graph) {
    pdx_buffer out = {0};
    for (size_t v = 0; v < graph->nodes; v++) {
        pdx_buffer_number(&out, v);
        pdx_buffer_put(&out, '\n');
    }
    for (size_t i = 0; i < graph->edges.count; i++) {
        pdx_edge edge = graph->edges.items[i];
        pdx_buffer_text(&out, format("%u\t%u\t", edge.tail, edge.head));
        put_letter(&out, edge.letter);
        pdx_buffer_put(&out, '\n');
    }
    return keep_text(&out);
}

/* Each string as `width` letters from 1, with zeros past its end. Two that differ do so in time. */
typedef struct spelled_strings {
    uint16_t *letters;
    size_t width;
} spelled_strings;

static const uint16_t *spelling_of(spelled_strings strings, size_t string) {
    return strings.letters + string * strings.width;
}

/* Gives each string its next letter: the best on an edge from the nodes that it has got to. */
static void spell_string(const lcp_model *graph, size_t string, uint16_t *letters, size_t width) {
    bool *is_at = keep(calloc(2, graph->nodes));
    bool *is_next = is_at + graph->nodes;
    const pdx_edge *edges = graph->edges.items;
    is_at[string / 2] = true;
    for (size_t depth = 0; depth < width; depth++) {
        size_t best = string % 2 ? 0 : SIZE_MAX;
        memset(is_next, 0, graph->nodes);
        for (size_t e = 0; e < graph->edges.count; e++)
            if (is_at[edges[e].head]) {
                best = (string % 2 ? pdx_max : pdx_min)(best, edges[e].letter + 1);
                is_next[edges[e].head] = true;
            }
        bool meets_source = memcmp(is_at, is_next, graph->nodes) != 0;
        if (best == 0 || (string % 2 == 0 && meets_source))
            return;
        letters[depth] = (uint16_t)best;
        memset(is_next, 0, graph->nodes);
        for (size_t e = 0; e < graph->edges.count; e++)
            is_next[edges[e].tail] |= is_at[edges[e].head] && edges[e].letter + 1 == best;
        memcpy(is_at, is_next, graph->nodes);
    }
}

static spelled_strings spell_strings(const lcp_model *graph) {
    spelled_strings strings = {.width = 2 * graph->nodes + 2};
    strings.letters = keep(calloc(2 * graph->nodes * strings.width, sizeof *strings.letters));
    for (size_t string = 0; string < 2 * graph->nodes; string++)
        spell_string(graph, string, strings.letters + string * strings.width, strings.width);
    return strings;
}

static uint32_t shared_by(spelled_strings strings, size_t one, size_t other) {
    for (uint32_t at = 0; at < strings.width; at++)
        if (spelling_of(strings, one)[at] != spelling_of(strings, other)[at] ||
            spelling_of(strings, one)[at] == 0)
            return at;
    return PDX_LCP_INFINITE;
}

void check_lcp_strings(const pdx_index *index, const lcp_model *graph) {
    const pdx_lcp *lcp = index->view;
    spelled_strings strings = spell_strings(graph);
    size_t count = 2 * graph->nodes;
    size_t distinct = 1;
    bool *is_seen = keep(calloc(count, sizeof *is_seen));
    assert_int_equal(pdx_lcp_nodes(lcp)->count, graph->nodes);
    is_seen[pdx_lcp_string_at(lcp, 0)] = true;
    for (size_t place = 1; place < count; place++) {
        uint32_t before = pdx_lcp_string_at(lcp, place - 1);
        uint32_t string = pdx_lcp_string_at(lcp, place);
        uint32_t shared = shared_by(strings, before, string);
        int order = shared == PDX_LCP_INFINITE ? 0
                                               : spelling_of(strings, string)[shared] -
                                                     spelling_of(strings, before)[shared];
        require(order >= 0 && !is_seen[string] && pdx_lcp_value_at(lcp, place) == shared &&
                    pdx_lcp_repeats_at(lcp, place) == (order == 0),
                "place %zu of:\n%s", place, lcp_text(graph));
        is_seen[string] = true;
        distinct += order > 0;
    }
    assert_int_equal(pdx_lcp_distinct(lcp), distinct);
    for (uint32_t one = 0; one < count; one++)
        for (uint32_t other = 0; other < count; other += (uint32_t)random_between(1, count / 8 + 1))
            assert_int_equal(pdx_lcp_between(lcp, one, other), shared_by(strings, one, other));
}

pdx_run lcp_lengths(const pdx_index *index, const char *pattern) {
    uint32_t *lengths = keep(calloc(strlen(pattern) + 1, sizeof *lengths));
    size_t count = 0;
    pdx_lcp_matcher *matcher = pdx_lcp_matcher_open(index->view, &error);
    assert_ok(matcher);
    pdx_lcp_match(matcher, pdx_span_of(pattern));
    pdx_run run;
    for (pdx_event event; (event = pdx_lcp_next_lengths(matcher, &run, &error)) != PDX_DONE;) {
        assert_ok(event != PDX_FAILED);
        for (size_t i = 0; event == PDX_FOUND && i < run.count; i++)
            lengths[count++] = run.items[i];
    }
    pdx_lcp_matcher_close(matcher);
    return (pdx_run){lengths, count};
}

/* That of a random edge from the node, which it moves on. Now and then, any letter and node. */
static size_t next_letter(const lcp_model *graph, size_t *node, size_t calm) {
    size_t count = random_below(calm) > 0 ? graph->edges.count : 0;
    for (size_t i = 0, first = random_below(count + 1); i < count; i++) {
        pdx_edge edge = graph->edges.items[(first + i) % count];
        if (edge.tail == *node) {
            *node = edge.head;
            return edge.letter;
        }
    }
    *node = random_below(2) ? *node : random_below(graph->nodes);
    return random_below(graph->letters + (random_below(8) == 0));
}

void check_lcp_matches(const pdx_index *index, const lcp_model *graph, size_t length) {
    for (size_t calm = 1; calm <= 64; calm *= 4) {
        pdx_buffer text = {0};
        uint32_t *wanted = keep(calloc(length, sizeof *wanted));
        uint32_t *ending = keep(calloc(2 * graph->nodes, sizeof *ending));
        uint32_t *longer = ending + graph->nodes;
        for (size_t i = 0, node = random_below(graph->nodes); i < length; i++) {
            size_t letter = next_letter(graph, &node, calm);
            put_letter(&text, letter);
            memset(longer, 0, graph->nodes * sizeof *longer);
            for (size_t e = 0; e < graph->edges.count; e++) {
                pdx_edge edge = graph->edges.items[e];
                if (edge.letter == letter)
                    longer[edge.head] = (uint32_t)pdx_max(longer[edge.head], ending[edge.tail] + 1);
                wanted[i] = (uint32_t)pdx_max(wanted[i], longer[edge.head]);
            }
            memcpy(ending, longer, graph->nodes * sizeof *ending);
        }
        const char *pattern = keep_text(&text);
        pdx_run found = lcp_lengths(index, pattern);
        require(found.count == length && memcmp(found.items, wanted, length * sizeof *wanted) == 0,
                "the pattern %s on:\n%s", pattern, lcp_text(graph));
    }
}
