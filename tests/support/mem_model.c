#include "tests/support/mem_model.h"

#include <ctype.h>
#include <stdlib.h>

model_graph *model_new(void) {
    model_graph *graph = keep(calloc(1, sizeof(model_graph)));
    graph->letters = "ACGT";
    return graph;
}

size_t model_add_node(model_graph *graph, const char *label) {
    require(graph->steps < MODEL_STEPS, "too many nodes");
    graph->labels[graph->steps++] = label;
    graph->labels[graph->steps++] = graph->alphabet == PDX_DNA ? reverse_complement(label) : label;
    return graph->steps - 2;
}

void model_add_link(model_graph *graph, size_t from, size_t to) {
    graph->edges[from][to] = graph->edges[to ^ 1][from ^ 1] = true;
}

void model_add_overlap(model_graph *graph, size_t from, size_t to, size_t overlap) {
    model_add_link(graph, from, to);
    graph->overlaps[from][to] = graph->overlaps[to ^ 1][from ^ 1] = (uint8_t)overlap;
}

static bool take_random_edge(const model_graph *graph, size_t *step) {
    size_t from = *step;
    size_t seen = 0;
    for (size_t to = 0; to < graph->steps; to++)
        if (graph->edges[from][to] && random_below(++seen) == 0)
            *step = to;
    return seen > 0;
}

void model_add_random_paths(model_graph *graph, size_t count) {
    for (; graph->path_count < count; graph->path_count++) {
        size_t *length = &graph->path_lengths[graph->path_count];
        size_t step = random_below(pdx_min(graph->steps, 4));
        do
            graph->paths[graph->path_count][(*length)++] = step;
        while (*length < MODEL_PATH_STEPS && take_random_edge(graph, &step));
    }
}

char *model_read(const model_graph *graph, size_t length) {
    pdx_buffer spelled = {0};
    bool dna = graph->alphabet == PDX_DNA;
    size_t step = dna ? random_below(graph->steps) : 2 * random_below(graph->steps / 2);
    pdx_buffer_text(&spelled, graph->labels[step] + random_below(strlen(graph->labels[step])) / 2);
    for (size_t from = step; spelled.size < length && take_random_edge(graph, &step); from = step)
        pdx_buffer_text(&spelled, graph->labels[step] + graph->overlaps[from][step]);
    spelled.size = pdx_min(spelled.size, length);
    return mutate(keep_text(&spelled), random_below(3), dna ? "ACGTacguNR" : graph->letters);
}

/* Text has bytes that other alphabets fold, refuse or use for themselves. */
char *model_written(const model_graph *graph, const char *letters) {
    static const char text[] = "aA \x01-\xfe\xc3>@#NnXx.0uUtT\x7f\x80?;~c";
    char *written = format("%s", letters);
    for (char *c = written; *c && graph->alphabet != PDX_DNA; c++) {
        if (graph->alphabet == PDX_TEXT)
            *c = text[*c - 'A'];
        else if (*c == 'N')
            *c = 'X';
        else if (random_below(4) == 0)
            *c = (char)tolower(*c);
    }
    return written;
}

static char sign(size_t step) {
    return step & 1 ? '-' : '+';
}

char *model_gfa(const model_graph *graph) {
    pdx_buffer text = {0};
    for (size_t from = 0; from < graph->steps; from++) {
        if (from % 2 == 0)
            pdx_buffer_text(&text, format("S\tn%zu\t%s\n", from / 2,
                                          model_written(graph, graph->labels[from])));
        for (size_t to = 0; to < graph->steps; to++)
            if (graph->edges[from][to])
                pdx_buffer_text(&text, format("L\tn%zu\t%c\tn%zu\t%c\t%dM\n", from / 2, sign(from),
                                              to / 2, sign(to), graph->overlaps[from][to]));
    }
    for (size_t p = 0; p < graph->path_count; p++) {
        pdx_buffer_text(&text, format("P\th%zu", p));
        for (size_t i = 0; i < graph->path_lengths[p]; i++)
            pdx_buffer_text(&text, format("%cn%zu%c", i > 0 ? ',' : '\t', graph->paths[p][i] / 2,
                                          sign(graph->paths[p][i])));
        pdx_buffer_text(&text, "\t*\n");
    }
    return keep_text(&text);
}

typedef struct match_search {
    const model_graph *graph;
    const pdx_mem_options *options;
    const char *query;
    size_t x, offset; /* where the match starts, in the query and in path[0] */
    size_t *path, depth;
    size_t *furthest; /* by query position: the end of the longest match from there */
    bool reporting;
    pdx_buffer rows;
} match_search;

static unsigned letter_bit(char letter) {
    return 1U << (letter - 'A');
}

static bool extends(unsigned letters, char letter) {
    return letter != 0 && letter != 'N' && (letters & letter_bit(letter));
}

static unsigned letters_before(const model_graph *graph, size_t step, size_t offset) {
    unsigned letters = offset > 0 ? letter_bit(graph->labels[step][offset - 1]) : 0;
    for (size_t from = 0; offset == 0 && from < graph->steps; from++)
        if (graph->edges[from][step])
            letters |= letter_bit(
                graph->labels[from][strlen(graph->labels[from]) - 1 - graph->overlaps[from][step]]);
    return letters;
}

static unsigned letters_after(const model_graph *graph, size_t step, size_t offset) {
    char inside = graph->labels[step][offset + 1];
    unsigned letters = inside ? letter_bit(inside) : 0;
    for (size_t to = 0; !inside && to < graph->steps; to++)
        if (graph->edges[step][to])
            letters |= letter_bit(graph->labels[to][graph->overlaps[step][to]]);
    return letters;
}

bool model_holds(const model_graph *graph, size_t haplotype, const size_t *steps, size_t count) {
    const size_t *held = graph->paths[haplotype];
    for (size_t at = 0; at + count <= graph->path_lengths[haplotype]; at++) {
        bool forward = true;
        bool backward = true;
        for (size_t i = 0; i < count; i++) {
            forward &= held[at + i] == steps[i];
            backward &= held[at + count - 1 - i] == (steps[i] ^ 1);
        }
        if (forward || backward)
            return true;
    }
    return false;
}

static bool on_haplotype(const match_search *s) {
    for (size_t p = 0; p < s->graph->path_count; p++)
        if (model_holds(s->graph, p, s->path, s->depth))
            return true;
    return false;
}

static bool fits_mode(const match_search *s, size_t y, size_t last) {
    if (s->options->mode == PDX_MEM_SMEM)
        return s->furthest[s->x] == y && (s->x == 0 || s->furthest[s->x - 1] < y);
    bool all = s->options->mode == PDX_MEM_ALL;
    unsigned right = letters_after(s->graph, s->path[s->depth - 1], last);
    if (extends(right, s->query[y]) && !(all && __builtin_popcount(right) > 1))
        return false;
    unsigned left = letters_before(s->graph, s->path[0], s->offset);
    return s->x == 0 || !extends(left, s->query[s->x - 1]) || (all && __builtin_popcount(left) > 1);
}

/* query[x, y) is spelled along the path, up to offset `last` of its last step. */
static void consider(match_search *s, size_t y, size_t last) {
    if (y - s->x < s->options->min_length)
        return;
    s->furthest[s->x] = pdx_max(s->furthest[s->x], y);
    if (!s->reporting || !fits_mode(s, y, last) ||
        (s->options->nodes > 0 && s->options->nodes != s->depth) ||
        (s->options->haplotypes && !on_haplotype(s)))
        return;
    size_t length = 0;
    char piece[64];
    snprintf(piece, sizeof piece, "%zu %zu ", s->x, y);
    pdx_buffer_text(&s->rows, piece);
    for (size_t i = 0; i < s->depth; i++) {
        snprintf(piece, sizeof piece, "%cn%zu", s->path[i] & 1 ? '<' : '>', s->path[i] / 2);
        pdx_buffer_text(&s->rows, piece);
        length += strlen(s->graph->labels[s->path[i]]) -
                  (i > 0 ? s->graph->overlaps[s->path[i - 1]][s->path[i]] : 0);
    }
    snprintf(piece, sizeof piece, " %zu %zu\n", length, s->offset);
    pdx_buffer_text(&s->rows, piece);
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as a test's query is long */
static void spell(match_search *s, size_t step, size_t offset, size_t y) {
    const char *label = s->graph->labels[step];
    if ((s->options->forward_only || s->graph->alphabet != PDX_DNA) && (step & 1))
        return;
    s->path[s->depth++] = step;
    for (; label[offset] && label[offset] != 'N' && label[offset] == s->query[y]; offset++)
        consider(s, ++y, offset);
    /* The first node must hold a letter of the match that the second does not. */
    for (size_t to = 0; !label[offset] && to < s->graph->steps; to++)
        if (s->graph->edges[step][to] && (s->depth > 1 || y - s->x > s->graph->overlaps[step][to]))
            spell(s, to, s->graph->overlaps[step][to], y);
    s->depth--;
}

static void try_position(match_search *s) {
    const char *query = s->query + s->x;
    /* A match that goes on to the left inside its node is never a row: the longer one stands in. */
    char before = (char)(s->x > 0 && *(query - 1) != 'N' ? *(query - 1) : '-');
    if (s->x > 0 && s->furthest[s->x - 1] >= s->x + s->options->min_length)
        s->furthest[s->x] = pdx_max(s->furthest[s->x], s->furthest[s->x - 1]);
    for (size_t step = 0; step < s->graph->steps; step++) {
        const char *label = s->graph->labels[step];
        for (size_t offset = 0; label[offset]; offset++) {
            if (label[offset] == *query && (offset == 0 || label[offset - 1] != before)) {
                s->offset = offset;
                spell(s, step, offset, s->x);
            }
        }
    }
}

/* Sorted rows of one query interval are neighbours. */
static char *cap_hits(const char *rows, uint64_t max_hits) {
    pdx_buffer capped = {0};
    while (*rows) {
        size_t interval = (size_t)(strchr(strchr(rows, ' ') + 1, ' ') + 1 - rows);
        const char *end = rows;
        size_t count = 0;
        for (; strncmp(end, rows, interval) == 0; count++)
            end = strchr(end, '\n') + 1;
        pdx_buffer_append(&capped, rows, count > max_hits ? interval : (size_t)(end - rows));
        pdx_buffer_text(&capped, count > max_hits ? "* 0 0\n" : "");
        rows = end;
    }
    return keep_text(&capped);
}

char *model_mems(const model_graph *graph, const char *query, const pdx_mem_options *options) {
    size_t length = strlen(query);
    char *clean = format("%s", query);
    for (size_t i = 0; i < length; i++) {
        int letter =
            graph->alphabet == PDX_DNA && toupper(query[i]) == 'U' ? 'T' : toupper(query[i]);
        clean[i] = (char)(strchr(graph->letters, letter) ? letter : 'N');
    }
    match_search s = {.graph = graph,
                      .options = options,
                      .query = clean,
                      .path = keep(calloc(length + 2, sizeof(size_t))),
                      .furthest = keep(calloc(length + 1, sizeof(size_t)))};
    for (int pass = options->mode == PDX_MEM_SMEM ? 0 : 1; pass < 2; pass++) {
        s.reporting = pass == 1;
        for (s.x = 0; s.x < length; s.x++)
            try_position(&s);
    }
    char *rows = sort_lines(keep_text(&s.rows));
    return options->max_hits > 0 ? cap_hits(rows, options->max_hits) : rows;
}

static int compare_lines(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

char *model_xgfa(const model_graph *graph) {
    return format("M\t1\t1\nX\t1\nB\t%zu\n%s", graph->steps / 2, model_gfa(graph));
}

char *sort_lines(const char *text) {
    size_t count = count_lines(text);
    char **lines = keep(calloc(count + 1, sizeof *lines));
    char *rest = format("%s", text);
    for (size_t i = 0; i < count; i++)
        lines[i] = strsep(&rest, "\n");
    qsort(lines, count, sizeof *lines, compare_lines);
    pdx_buffer sorted = {0};
    for (size_t i = 0; i < count; i++) {
        pdx_buffer_text(&sorted, lines[i]);
        pdx_buffer_put(&sorted, '\n');
    }
    return keep_text(&sorted);
}
