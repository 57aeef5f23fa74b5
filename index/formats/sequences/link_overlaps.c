/*
 * A path names its segments and not its links, so two steps can overlap in one way only. All that
 * the files say of a pair of steps is therefore gathered in one junction: first from its links, in
 * either direction, and where those say '*', from the paths through it.
 */
#include "index/formats/sequences/link_overlaps.h"

#include <stdio.h>

#include "index/base/digraph.h"
#include "index/base/sort.h"
#include "index/formats/sequences/shared_letters.h"

typedef enum overlap_source { NOT_GIVEN, FROM_LINK, FROM_PATH } overlap_source;
typedef enum fault { USABLE, INEXACT, TWO_OVERLAPS, TOO_LONG, DIFFERENT, UNKNOWN } fault;

typedef struct junction {
    uint64_t ends; /* the same for both ways to write it */
    size_t link;   /* the first, or the one at fault */
    uint32_t overlap;
    uint32_t detail; /* the second of TWO_OVERLAPS, or the equal letters of DIFFERENT */
    overlap_source source;
    fault fault;
} junction;

typedef struct junction_table {
    pdx_graph_draft *draft;
    junction *all;
    size_t count;
    bool paths_give_overlaps;
} junction_table;

static uint64_t ends_of(pdx_link link) {
    return pdx_min(pdx_arc(link.from, link.to), pdx_arc(link.to ^ 1, link.from ^ 1));
}

static int compare_junctions(const void *a, const void *b) {
    const junction *left = a;
    const junction *right = b;
    return left->ends != right->ends ? pdx_order(left->ends, right->ends)
                                     : pdx_order(left->link, right->link);
}

/* Or NULL, since a path may pass where no link is. */
static junction *junction_of(const junction_table *table, pdx_link link) {
    const uint64_t ends = ends_of(link);
    junction *first = table->all;
    for (size_t count = table->count; count > 1; count -= count / 2)
        first += first[count / 2].ends <= ends ? count / 2 : 0;
    return first->ends == ends ? first : NULL;
}

/* Adds what a further link or a path says. */
static void merge(junction *into, const junction *more) {
    if (into->fault != USABLE || more->source == NOT_GIVEN)
        return;
    if (into->source == NOT_GIVEN || more->fault != USABLE) {
        *into = *more;
    } else if (into->overlap != more->overlap) {
        into->fault = TWO_OVERLAPS;
        into->link = more->link;
        into->detail = more->overlap;
    }
}

static junction junction_for(const pdx_graph_draft *draft, size_t link) {
    const pdx_sequence_graph *graph = draft->graph;
    const unsigned kind = draft->links.items[link].kind;
    return (junction){.ends = ends_of(graph->links.items[link]),
                      .link = link,
                      .overlap = pdx_overlap_of(graph, link),
                      .source = kind == PDX_OVERLAP_NOT_GIVEN ? NOT_GIVEN : FROM_LINK,
                      .fault = kind == PDX_OVERLAP_INEXACT ? INEXACT : USABLE};
}

static bool gather_links(junction_table *table, pdx_error *error) {
    const size_t links = table->draft->links.count;
    junction *all = table->all = pdx_allocate(links, sizeof *all, error);
    if (!all)
        return false;
    for (size_t i = 0; i < links; i++)
        all[i] = junction_for(table->draft, i);
    pdx_sort(all, links, sizeof *all, compare_junctions);
    for (size_t i = 0; i < links; i++) {
        junction *last = &all[table->count - (table->count > 0)];
        if (table->count == 0 || last->ends != all[i].ends) {
            all[table->count++] = all[i];
            continue;
        }
        /* Strictly, '*' beside a given overlap is 0M. */
        if (table->draft->rules.strict && last->source != all[i].source)
            last->source = all[i].source = FROM_LINK;
        merge(last, &all[i]);
    }
    return true;
}

/*
 * A list has an entry between any two steps, and one more if the path is a circle. Old versions of
 * vg and odgi wrote the length of each step there.
 */
static size_t count_overlaps(const pdx_sequence_graph *graph, pdx_run steps, pdx_span list) {
    size_t entries = 1;
    for (size_t i = 0; i < list.size; i++)
        entries += list.data[i] == ',';
    uint32_t first;
    bool is_exact;
    const bool has_lengths = pdx_parse_overlap(pdx_span_cut(&list, ','), &first, &is_exact) &&
                             first == pdx_label_of(graph, steps.items[0] >> 1).size;
    return entries + 1 == steps.count || (entries == steps.count && !has_lengths) ? entries : 0;
}

static void gather_path(junction_table *table, pdx_run steps, pdx_span list) {
    const size_t count = count_overlaps(table->draft->graph, steps, list);
    for (size_t i = 0; i < count; i++) {
        const pdx_span cigar = pdx_span_trim(pdx_span_cut(&list, ','));
        junction *at =
            junction_of(table, (pdx_link){steps.items[i], steps.items[(i + 1) % steps.count]});
        uint32_t overlap;
        bool is_exact;
        if (!at || at->source == FROM_LINK || !pdx_parse_overlap(cigar, &overlap, &is_exact))
            continue;
        merge(at,
              &(junction){at->ends, at->link, overlap, 0, FROM_PATH, is_exact ? USABLE : INEXACT});
        table->paths_give_overlaps |= overlap > 0;
    }
}

/*
 * Pangenomes write '*' for no overlap. It is known to mean something else where paths fill it in,
 * and in the graphs of ABySS, which have no letters and write it for a gap.
 */
static bool means_unknown(const junction_table *table, size_t link) {
    const pdx_graph_draft *draft = table->draft;
    return table->paths_give_overlaps || (draft->graph->overlaps.count > 0 &&
                                          pdx_draft_file_of_link(draft, link)->has_bare_segments);
}

static void judge(const junction_table *table, junction *at) {
    const pdx_sequence_graph *graph = table->draft->graph;
    const pdx_link link = graph->links.items[at->link];
    if (at->fault != USABLE)
        return;
    if (at->source == NOT_GIVEN)
        at->overlap = table->draft->rules.overlap;
    if (at->source == NOT_GIVEN && !table->draft->rules.has_overlap &&
        means_unknown(table, at->link))
        at->fault = UNKNOWN;
    else if (at->overlap >= pdx_shorter_end(graph, link))
        at->fault = TOO_LONG;
    else if ((at->detail = (uint32_t)pdx_equal_letters(graph, link, at->overlap)) < at->overlap)
        at->fault = DIFFERENT;
}

static pdx_excerpt name_of(const pdx_sequence_graph *graph, uint32_t step) {
    return pdx_excerpt_of(pdx_names_at(&graph->segments, step >> 1));
}

static void describe(const pdx_sequence_graph *graph, const junction *at, pdx_error *cause) {
    const pdx_link link = graph->links.items[at->link];
    const size_t shorter = pdx_shorter_end(graph, link);
    if (at->fault == TWO_OVERLAPS)
        pdx_error_set(cause, PDX_BAD_INPUT,
                      at->source == FROM_PATH
                          ? "the link has the overlap %uM in one path and %uM in an earlier one"
                          : "the link has the overlap %uM here and %uM earlier",
                      at->detail, at->overlap);
    else if (at->fault == TOO_LONG)
        pdx_error_set(
            cause, PDX_BAD_INPUT,
            "the overlap %uM must be shorter than segment '%s', which has %zu letters", at->overlap,
            name_of(graph, pdx_label_of(graph, link.to >> 1).size == shorter ? link.to : link.from)
                .text,
            shorter);
    else if (at->fault == DIFFERENT)
        pdx_error_set(cause, PDX_BAD_INPUT,
                      "'%s' and '%s' differ at letter %u of their overlap %uM, so a path through "
                      "the link spells no one sequence",
                      name_of(graph, link.from).text, name_of(graph, link.to).text, at->detail + 1,
                      at->overlap);
    else
        pdx_error_set(cause, PDX_BAD_INPUT, "the overlap of '%s' and '%s' %s",
                      name_of(graph, link.from).text, name_of(graph, link.to).text,
                      at->fault == INEXACT
                          ? "has mismatches, insertions or deletions"
                          : "is not given, while others are; --overlap N gives it N letters");
}

static bool cut_paths(const junction_table *table, pdx_error *error) {
    const pdx_sequence_graph *graph = table->draft->graph;
    for (size_t path = 0; path < graph->path_ends.count; path++) {
        const pdx_run steps = pdx_steps_of(graph, path);
        for (size_t i = 1; i < steps.count; i++) {
            const junction *at = junction_of(table, (pdx_link){steps.items[i - 1], steps.items[i]});
            if (at && at->fault != USABLE &&
                !pdx_push(&table->draft->cuts, (size_t)(steps.items + i - graph->steps.items),
                          error))
                return false;
        }
    }
    return true;
}

/* Some junctions, and the one among them that comes first in the files. */
typedef struct tally {
    size_t count;
    const junction *first;
} tally;

static void count_in(tally *some, const junction *at) {
    some->first = some->count++ == 0 || at->link < some->first->link ? at : some->first;
}

static bool leave_out(const junction_table *table, tally faulty, pdx_error *error) {
    const pdx_graph_draft *draft = table->draft;
    const pdx_draft_file *file = pdx_draft_file_of_link(draft, faulty.first->link);
    const uint64_t line = draft->links.items[faulty.first->link].line;
    const size_t cuts = draft->cuts.count;
    pdx_error cause;
    describe(draft->graph, faulty.first, &cause);
    if (draft->rules.strict) {
        pdx_error_set(error, PDX_BAD_INPUT, "%s; correct the link, or remove it", cause.message);
        return pdx_draft_locate(file, line, error);
    }
    if (!cut_paths(table, error))
        return false;
    pdx_draft_note(
        draft, file, line,
        "%zu link%s of %zu cannot be used and %s left out%s; --strict refuses such a "
        "graph. Here, %s",
        faulty.count, faulty.count == 1 ? "" : "s", table->count, faulty.count == 1 ? "is" : "are",
        draft->cuts.count > cuts ? ", and paths are split there into NAME#1, NAME#2..." : "",
        cause.message);
    return true;
}

static void note_not_given(const pdx_graph_draft *draft, size_t link, const char *doubt) {
    pdx_draft_note(draft, pdx_draft_file_of_link(draft, link), draft->links.items[link].line,
                   "an overlap that is not given is read as 0M, although %s; --overlap N gives it "
                   "N letters",
                   doubt);
}

/* The links only ever move forwards. */
static bool rewrite_links(const junction_table *table, pdx_error *error) {
    pdx_sequence_graph *graph = table->draft->graph;
    const size_t links = graph->links.count;
    graph->links.count = graph->overlaps.count = 0;
    for (size_t i = 0; i < links; i++) {
        const pdx_link link = graph->links.items[i];
        const junction *at = junction_of(table, link);
        if (at && at->fault == USABLE &&
            !pdx_sequence_graph_add_link(graph, link, at->overlap, error))
            return false;
    }
    return true;
}

static bool settle(junction_table *table, bool are_all_given, pdx_error *error) {
    const pdx_graph_draft *draft = table->draft;
    tally faulty = {0};
    tally blunt = {0};
    for (size_t i = 0; !are_all_given && i < draft->overlapped_paths.count; i++)
        gather_path(table, pdx_steps_of(draft->graph, draft->overlapped_paths.items[i]),
                    pdx_texts_at(&draft->path_overlaps, i));
    for (junction *at = table->all; at < table->all + table->count; at++) {
        judge(table, at);
        if (at->fault != USABLE || at->source == NOT_GIVEN)
            count_in(at->fault != USABLE ? &faulty : &blunt, at);
    }
    if (faulty.first && !leave_out(table, faulty, error))
        return false;
    if (blunt.first && !draft->rules.has_overlap && draft->graph->overlaps.count > 0)
        note_not_given(draft, blunt.first->link, "other links overlap");
    return (are_all_given && !faulty.first) || rewrite_links(table, error);
}

static void note_de_bruijn(const pdx_graph_draft *draft) {
    enum { UNLIKELY_OVERLAP = 14 };
    const uint32_t overlap = pdx_common_overlap(draft->graph, 0);
    char doubt[64];
    snprintf(doubt, sizeof doubt, "the ends of the links share %u letters", overlap);
    if (overlap >= UNLIKELY_OVERLAP)
        note_not_given(draft, 0, doubt);
}

bool pdx_settle_overlaps(pdx_graph_draft *draft, pdx_error *error) {
    size_t kinds[PDX_OVERLAP_INEXACT + 1] = {0};
    for (size_t i = 0; i < draft->links.count; i++)
        kinds[draft->links.items[i].kind]++;
    const bool are_all_given = kinds[PDX_OVERLAP_NOT_GIVEN] == 0;
    if (draft->links.count == 0)
        return true;
    if (draft->graph->overlaps.count == 0 && kinds[PDX_OVERLAP_INEXACT] == 0 &&
        (are_all_given || (draft->overlapped_paths.count == 0 && draft->rules.overlap == 0))) {
        if (kinds[PDX_OVERLAP_GIVEN] == 0 && !draft->rules.has_overlap)
            note_de_bruijn(draft);
        return true;
    }
    junction_table table = {.draft = draft};
    bool ok = pdx_draft_list_links(draft, error) && gather_links(&table, error) &&
              settle(&table, are_all_given, error);
    pdx_free(table.all);
    return ok;
}
