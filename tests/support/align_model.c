#include "tests/support/align_model.h"

#include <ctype.h>
#include <stdlib.h>

pdx_mem_align_options default_align_options(void) {
    return (pdx_mem_align_options){.match = 2, .mismatch = 4, .gap_open = 4, .gap_extend = 2};
}

static const char *kept(pdx_span text) {
    return format("%.*s", (int)text.size, text.data);
}

aligned_rows align_batch(const pdx_index *index, pdx_mem_align_options options,
                         const char *const *reads, size_t count) {
    pdx_span *spans = keep(calloc(count + 1, sizeof *spans));
    for (size_t i = 0; i < count; i++)
        spans[i] = pdx_span_of(reads[i]);
    pdx_mem_aligner *aligner = pdx_mem_aligner_open(index->view, &options, spans, count, &error);
    assert_ok(aligner);
    PDX_VECTOR(aligned) rows = {0};
    aligned_rows all = {0};
    pdx_mem_alignment row;
    for (pdx_event event; (event = pdx_mem_aligner_next(aligner, &row, &error)) != PDX_DONE;) {
        assert_ok(event != PDX_FAILED);
        all.pauses += event == PDX_PAUSED;
        all.most_bytes = pdx_max(all.most_bytes, pdx_mem_aligner_bytes(aligner));
        if (event == PDX_FOUND)
            assert_ok(pdx_push(&rows, ((aligned){row, kept(row.path), kept(row.cigar)}), &error));
    }
    pdx_mem_aligner_close(aligner);
    all.items = rows.items ? keep(rows.items) : NULL;
    all.count = rows.count;
    return all;
}

static bool is_same_base(char in_read, char in_graph) {
    const char upper = (char)toupper(in_read);
    return in_graph != 'N' && (upper == 'U' ? 'T' : upper) == in_graph;
}

/* The letters from path_start to path_end. */
static const char *spelled(const pdx_index *index, const aligned *found) {
    const pdx_mem_alignment *row = &found->row;
    pdx_mem_path_steps steps = {0};
    assert_ok(pdx_mem_follow(index->view, pdx_span_of(found->path), &steps, &error));
    const pdx_mem_path_step *items = keep(steps.items);
    assert_int_equal(items[steps.count - 1].end, row->path_length);
    assert_true(row->path_start < items[0].end && row->path_start < row->path_end &&
                row->path_end <= row->path_length);
    assert_true(steps.count == 1 || row->path_end > items[steps.count - 2].end);
    pdx_buffer text = {0};
    for (size_t i = 0, at = row->path_start; i < steps.count; i++)
        for (; at < pdx_min(items[i].end, row->path_end); at++)
            pdx_buffer_put(&text, pdx_mem_letter(index->view, items[i].step, at - items[i].start));
    return keep_text(&text);
}

void require_true_row(const pdx_index *index, const pdx_mem_align_options *options,
                      const char *read, const aligned *found) {
    const pdx_mem_alignment *row = &found->row;
    const char *text = spelled(index, found);
    const char *query = read + row->query_start;
    size_t counts[2] = {0};
    int64_t score = 0;
    char last = 0;
    for (char *rest = (char *)found->cigar; *rest; last = *rest++) {
        const size_t length = strtoul(rest, &rest, 10);
        const bool is_gap = *rest == 'I' || *rest == 'D';
        require(length > 0 && *rest != last && strchr("=XID", *rest) &&
                    !(is_gap && (!last || !rest[1])),
                "%s is not plain", found->cigar);
        counts[*rest != '='] += length;
        score += is_gap ? -(int64_t)(options->gap_open + length * options->gap_extend)
                        : (int64_t)length * (*rest == '=' ? (int64_t)options->match
                                                          : -(int64_t)options->mismatch);
        for (size_t i = 0; i < length; i++, query += *rest != 'D', text += *rest != 'I')
            require((*rest == 'D' || *query) && (*rest == 'I' || *text) &&
                        (is_gap || is_same_base(*query, *text) == (*rest == '=')),
                    "%s is false for %s on %s", found->cigar, read, found->path);
    }
    assert_true(query == read + row->query_end && *text == 0 && row->quality <= 60);
    assert_int_equal(score, row->score);
    assert_int_equal(counts[0], row->matches);
    assert_int_equal(counts[1], row->edits);
}

int64_t merit_of_row(const pdx_mem_align_options *options, const char *read, const aligned *row) {
    const int ends = (row->row.query_start == 0) + (row->row.query_end == strlen(read));
    return row->row.score + ends * (int64_t)(options->match + options->mismatch);
}

aligned_rows align_checked(const pdx_index *index, pdx_mem_align_options options,
                           const char *read) {
    const aligned_rows all = align_batch(index, options, &read, 1);
    for (size_t i = 0; i < all.count; i++) {
        require_true_row(index, &options, read, &all.items[i]);
        assert_true(i == 0 || merit_of_row(&options, read, &all.items[i]) <=
                                  merit_of_row(&options, read, &all.items[i - 1]));
    }
    return all;
}

/* The graph with a vertex for each letter of each step. */
typedef struct letter_graph {
    pdx_buffer letters;
    PDX_VECTOR(size_t) tails, heads;
} letter_graph;

static void add_arc(letter_graph *to, size_t tail, size_t head) {
    assert_ok(pdx_push(&to->tails, tail, &error) && pdx_push(&to->heads, head, &error));
}

static letter_graph letter_graph_of(const model_graph *graph) {
    letter_graph all = {0};
    size_t starts[MODEL_STEPS + 1] = {0};
    for (size_t step = 0; step < graph->steps; step++) {
        pdx_buffer_text(&all.letters, graph->labels[step]);
        starts[step + 1] = all.letters.size;
    }
    for (size_t step = 0; step < graph->steps; step++) {
        for (size_t at = starts[step] + 1; at < starts[step + 1]; at++)
            add_arc(&all, at - 1, at);
        for (size_t next = 0; next < graph->steps; next++)
            if (graph->edges[step][next])
                add_arc(&all, starts[step + 1] - 1, starts[next] + graph->overlaps[step][next]);
    }
    return all;
}

static bool raise_to(int64_t *cell, int64_t score) {
    const bool rises = score > *cell;
    *cell = rises ? score : *cell;
    return rises;
}

/* The best scores of alignments that end at one letter of the graph, in three ways. */
typedef struct cell {
    int64_t any, paired, inserted, deleted;
} cell;

static const int64_t UNREACHED = INT32_MIN;

/* Deletions may go round cycles, so they are relaxed until nothing changes. */
static void add_deletions(const letter_graph *all, const pdx_mem_align_options *options,
                          cell *row) {
    const int64_t extend = (int64_t)options->gap_extend;
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = 0; i < all->tails.count; i++) {
            const cell tail = row[all->tails.items[i]];
            cell *head = &row[all->heads.items[i]];
            changed |= raise_to(&head->deleted, tail.deleted - extend);
            changed |= raise_to(&head->deleted, tail.any - (int64_t)options->gap_open - extend);
            raise_to(&head->any, head->deleted);
        }
    }
}

static void fill_row(const letter_graph *all, const pdx_mem_align_options *options, char letter,
                     int64_t opening, const cell *before, cell *row) {
    for (size_t v = 0; v < all->letters.size; v++)
        row[v] = (cell){UNREACHED, opening, UNREACHED, UNREACHED};
    for (size_t i = 0; i < all->tails.count; i++)
        raise_to(&row[all->heads.items[i]].paired, before[all->tails.items[i]].any);
    for (size_t v = 0; v < all->letters.size; v++) {
        row[v].any = row[v].paired += is_same_base(letter, all->letters.data[v])
                                          ? (int64_t)options->match
                                          : -(int64_t)options->mismatch;
        raise_to(&row[v].inserted, before[v].inserted - (int64_t)options->gap_extend);
        raise_to(&row[v].inserted,
                 before[v].any - (int64_t)(options->gap_open + options->gap_extend));
        raise_to(&row[v].any, row[v].inserted);
    }
    add_deletions(all, options, row);
}

int64_t model_best_merit(const model_graph *graph, const pdx_mem_align_options *options,
                         const char *read) {
    const int64_t bonus = (int64_t)(options->match + options->mismatch);
    letter_graph all = letter_graph_of(graph);
    const size_t size = all.letters.size;
    cell *rows = keep(calloc(2 * size + 1, sizeof *rows));
    int64_t best = 0;
    for (size_t v = 0; v < size; v++)
        rows[size + v] = (cell){UNREACHED, UNREACHED, UNREACHED, UNREACHED};
    for (size_t y = 0; read[y]; y++) {
        cell *row = rows + y % 2 * size;
        fill_row(&all, options, read[y], y == 0 ? bonus : 0, rows + (y + 1) % 2 * size, row);
        for (size_t v = 0; v < size; v++)
            raise_to(&best, row[v].paired + (read[y + 1] ? 0 : bonus));
    }
    pdx_buffer_free(&all.letters);
    pdx_free(all.tails.items);
    pdx_free(all.heads.items);
    return best;
}

char *with_errors(const char *read, size_t errors, size_t longest) {
    pdx_buffer changed = {0};
    for (size_t at = 0, length = strlen(read); at < length; at++) {
        const size_t kind = random_below(length - at) < errors ? random_below(3) : SIZE_MAX;
        errors -= kind != SIZE_MAX;
        if (kind < 2)
            pdx_buffer_text(&changed,
                            random_text(kind == 0 ? 1 : random_between(2, longest + 1), "ACGT"));
        else if (kind == 2)
            at += random_below(longest);
        else
            pdx_buffer_put(&changed, read[at]);
    }
    return keep_text(&changed);
}
