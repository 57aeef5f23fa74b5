#include "tests/support/all_queries.h"

#include <xxhash.h>

#include "index/join/join.h"
#include "index/lcp/lcp.h"
#include "index/mem/mem.h"
#include "index/paths/paths.h"
#include "index/st/st.h"
#include "protocol/pack.h"

enum { CALLS = 300, ROUNDS = 12, MAX_TEXT = 400, SMALL = 200 };

typedef struct trial {
    const void *view;
    pdx_span text, bases; /* the bases are the text's A, C, G and T */
    uint64_t digest;
    pdx_error *error;
} trial;

static void take_bytes(trial *run, pdx_span bytes) {
    run->digest = XXH3_64bits_withSeed(bytes.data, bytes.size, run->digest);
}

static void take(trial *run, uint64_t value) {
    take_bytes(run, (pdx_span){(const char *)&value, sizeof value});
}

static bool take_below(trial *run, uint64_t value, uint64_t bound) {
    take(run, value);
    return value < bound || pdx_fail(run->error, PDX_INTERNAL, "an answer of %zu is not below %zu",
                                     (size_t)value, (size_t)bound);
}

static bool take_event(trial *run, pdx_event event, const pdx_run *ids, size_t bound) {
    for (size_t i = 0; event == PDX_FOUND && i < ids->count; i++)
        if (!take_below(run, ids->items[i], bound))
            return false;
    return event != PDX_FAILED;
}

static uint32_t pick(trial *run, size_t bound) {
    take(run, bound);
    return (uint32_t)(run->digest % pdx_max(bound, 1));
}

static pdx_span pick_piece(trial *run, size_t longest) {
    pdx_span rest = pick(run, 2) ? run->text : run->bases;
    rest = pdx_span_skip(rest, pick(run, rest.size));
    return (pdx_span){rest.data, pdx_min(rest.size, pick(run, longest + 1))};
}

static uint64_t number_of(const pdx_info *info, const char *key) {
    for (size_t i = 0; i < info->count; i++)
        if (strcmp(info->items[i].key, key) == 0)
            return info->items[i].number;
    return 0;
}

static bool take_haplotypes(trial *run, pdx_span path, size_t haplotypes) {
    pdx_mem_haplotype_search *haplotype_search =
        pdx_mem_haplotype_search_open(run->view, run->error);
    if (!haplotype_search)
        return false;
    pdx_run ids = {0};
    pdx_event event = PDX_PAUSED;
    pdx_mem_haplotype_search_seek(haplotype_search, path);
    for (size_t calls = 0; calls < ROUNDS && event == PDX_PAUSED; calls++)
        event = pdx_mem_haplotype_search_find(haplotype_search, &ids, run->error);
    bool ok = take_event(run, event, &ids, haplotypes);
    for (size_t i = 0; ok && event == PDX_FOUND && i < ids.count; i++)
        take_bytes(run, pdx_mem_haplotype_name(run->view, ids.items[i]));
    pdx_mem_haplotype_search_close(haplotype_search);
    return ok;
}

/* An index may have no references, and a changed one may have a path that is no walk. */
static bool take_positions(trial *run, pdx_span path, const pdx_mem_row *row) {
    pdx_mem_locator *locator = pdx_mem_locator_open(run->view, run->error);
    const pdx_mem_positions *positions = NULL;
    pdx_event event = locator ? PDX_PAUSED : PDX_FAILED;
    if (locator)
        pdx_mem_locator_seek(locator, path, row->path_start, row->path_length);
    for (size_t calls = 0; calls < ROUNDS && event == PDX_PAUSED; calls++)
        event = pdx_mem_locator_find(locator, &positions, run->error);
    for (size_t i = 0; event == PDX_FOUND && i < positions->count; i++)
        take_bytes(run, pdx_mem_reference_name(run->view, positions->items[i].reference,
                                               &(pdx_mem_name_room){0}));
    pdx_mem_locator_close(locator);
    return event != PDX_FAILED || run->error->status == PDX_BAD_ARGUMENT;
}

/* Leaves in `bookmark` that of one of the rows. */
static bool take_matches(trial *run, pdx_mem_search *search, const pdx_span *reads,
                         size_t haplotypes, pdx_u64s *bookmark) {
    pdx_event event = PDX_PAUSED;
    for (size_t calls = 0; calls < CALLS && event != PDX_DONE; calls++) {
        pdx_mem_row row;
        pdx_span path;
        event = pdx_mem_search_next(search, &row, run->error);
        if (event == PDX_FAILED)
            return false;
        if (event != PDX_FOUND)
            continue;
        if (!pdx_mem_search_path(search, &path, run->error) ||
            !take_below(run, row.query_end, reads[row.query].size + 1))
            return false;
        take_bytes(run, path);
        if (bookmark->count == 0 && pick(run, 3) == 0 &&
            !(pdx_mem_search_bookmark(search, bookmark, run->error) &&
              (row.path_length == 0 ||
               (take_haplotypes(run, path, haplotypes) && take_positions(run, path, &row)))))
            return false;
    }
    return true;
}

static bool take_counts(trial *run, pdx_mem_search *search) {
    pdx_event event = PDX_PAUSED;
    for (size_t calls = 0; calls < CALLS && event != PDX_DONE; calls++) {
        pdx_mem_tally tally = {0};
        event = pdx_mem_search_count(search, &tally, run->error);
        if (event == PDX_FAILED)
            return run->error->status == PDX_TOO_LARGE;
        take(run, tally.rows);
    }
    return true;
}

/* A client can forge the bookmark in a page's token. */
static bool take_page(trial *run, pdx_mem_search *search, const pdx_span *reads, size_t haplotypes,
                      pdx_u64s *bookmark) {
    bool forged = pick(run, 2);
    if (forged)
        bookmark->items[pick(run, bookmark->count)] ^= UINT64_C(1)
                                                       << pick(run, pick(run, 2) ? 4 : 64);
    return (pdx_mem_search_resume(search, bookmark, run->error) &&
            take_matches(run, search, reads, haplotypes, bookmark)) ||
           (forged && run->error->status == PDX_STALE_PAGE);
}

static bool search_mem(trial *run, const pdx_mem_options *options, size_t haplotypes) {
    const pdx_span reads[] = {pick_piece(run, MAX_TEXT), run->bases};
    pdx_mem_search *searches[3] = {0};
    pdx_u64s bookmark = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < PDX_COUNT(searches); i++) {
        searches[i] = pdx_mem_search_open(run->view, options, reads, PDX_COUNT(reads), run->error);
        ok = searches[i] != NULL;
    }
    ok = ok && take_matches(run, searches[0], reads, haplotypes, &bookmark) &&
         take_counts(run, searches[1]) &&
         (bookmark.count == 0 || take_page(run, searches[2], reads, haplotypes, &bookmark));
    for (size_t i = 0; i < PDX_COUNT(searches); i++)
        pdx_mem_search_close(searches[i]);
    pdx_free(bookmark.items);
    return ok;
}

/* Shards and other alphabets refuse. */
static bool align_mem(trial *run) {
    const pdx_span reads[] = {pick_piece(run, MAX_TEXT), run->bases};
    const pdx_mem_align_options options = {
        .min_length = pick(run, 12), .min_score = pick(run, 20), .secondary = pick(run, 3)};
    pdx_mem_aligner *aligner =
        pdx_mem_aligner_open(run->view, &options, reads, PDX_COUNT(reads), run->error);
    if (!aligner)
        return run->error->status == PDX_BAD_ARGUMENT;
    pdx_event event = PDX_PAUSED;
    for (size_t calls = 0; calls < ROUNDS && event < PDX_DONE; calls++) {
        pdx_mem_alignment row;
        if ((event = pdx_mem_aligner_next(aligner, &row, run->error)) != PDX_FOUND)
            continue;
        take_bytes(run, row.path);
        take_bytes(run, row.cigar);
        event = take_below(run, row.query_end, reads[row.query].size + 1) ? event : PDX_FAILED;
    }
    pdx_mem_aligner_close(aligner);
    return event != PDX_FAILED;
}

static bool exercise_mem(trial *run, const pdx_info *info) {
    for (pdx_mem_mode mode = PDX_MEM_ALL; mode <= PDX_MEM_SMEM; mode++) {
        pdx_mem_options options = {.mode = mode};
        options.min_length = 1 + pick(run, pick(run, 2) ? 6 : 30);
        options.forward_only = pick(run, 4) == 0;
        options.nodes = pick(run, 4) == 0 ? 2 : 0;
        options.haplotypes = pick(run, 4) == 0;
        options.max_hits = mode == PDX_MEM_SMEM ? pick(run, 3) : 0;
        options.seed_work = pick(run, 2) ? 1 + pick(run, 2) * pick(run, SMALL) : 0;
        if (!search_mem(run, &options, number_of(info, "haplotypes")))
            return false;
    }
    if (!align_mem(run))
        return false;
    /* The export ends when this is full. */
    char gfa[1 << 14];
    FILE *out = fmemopen(gfa, sizeof gfa, "w");
    if (!out)
        return pdx_fail_memory(run->error);
    bool ok = pdx_mem_export_gfa(run->view, out, run->error) ||
              strstr(run->error->message, "GFA cannot hold");
    fclose(out);
    return ok;
}

static bool take_subpatterns(trial *run, const pdx_span *patterns) {
    pdx_st_containment pair = {pick(run, 2), pick(run, ROUNDS)};
    pdx_st_subpatterns *search =
        pdx_st_subpatterns_open(run->view, patterns, ROUNDS, pair, run->error);
    bool ok = search != NULL;
    for (pdx_event event;
         ok && (event = pdx_st_subpatterns_next(search, &pair, run->error)) != PDX_DONE;)
        ok = event != PDX_FAILED && take_below(run, pair.outer, ROUNDS) &&
             take_below(run, pair.inner, ROUNDS);
    pdx_st_subpatterns_close(search);
    return ok;
}

static pdx_st_range pick_range(trial *run) {
    size_t end = pick(run, pdx_st_length(run->view) + 1);
    return (pdx_st_range){end - pick(run, pdx_min(end, pick(run, 2) ? 4 : end) + 1), end};
}

static bool exercise_st(trial *run, const pdx_info *info) {
    const pdx_st *st = run->view;
    size_t nodes = number_of(info, "nodes");
    pdx_u64s labels = {0};
    pdx_span patterns[ROUNDS];
    bool ok = true;
    for (uint32_t id = 1; ok && id <= pdx_min(nodes, CALLS); id++) {
        const pdx_st_pair pair = {1 + pick(run, nodes), id};
        const pdx_st_node node = pdx_st_node_of(st, pair.from);
        const pdx_st_range outer = pick_range(run);
        bool reaches = false;
        pdx_st_reach(st, &pair, 1, &reaches);
        take(run, reaches + 2U * pdx_st_contains(st, outer, pick_range(run)));
        take(run, pdx_st_low(st, id));
        ok = take_below(run, pdx_max(node.link, node.parent), nodes + 1) &&
             (id % 8 != 0 || pdx_st_labels(st, pair.from, &labels, run->error));
        for (size_t i = 0; ok && i < labels.count; i++)
            ok = take_below(run, labels.items[i] - 1, nodes);
    }
    pdx_free(labels.items);
    for (size_t i = 0; ok && i < ROUNDS; i++) {
        patterns[i] = pick_piece(run, i);
        take(run, pdx_st_find(st, patterns[i], &(pdx_st_range){0}));
        ok = take_below(run, pdx_st_locus(st, patterns[i]), nodes + 1);
    }
    return ok && take_subpatterns(run, patterns);
}

/* The labels above a node where it has a parent, and otherwise those of any nodes. */
static void pick_steps(trial *run, pdx_paths_step *steps, size_t count) {
    size_t nodes = pdx_paths_nodes(run->view);
    uint32_t id = PDX_NONE;
    for (uint32_t i = (uint32_t)count; i-- > 0;) {
        pdx_paths_node node = pdx_paths_node_of(run->view, id < nodes ? id : pick(run, nodes));
        take_bytes(run, node.name);
        take_bytes(run, node.tree);
        steps[i] = (pdx_paths_step){node.label, pick(run, 16) == 0 && i > 0 ? 0 : i - 1};
        id = node.parent;
    }
}

static bool take_paths(trial *run, pdx_paths_search *search,
                       pdx_event (*next)(pdx_paths_search *, pdx_run *, pdx_error *),
                       size_t bound) {
    pdx_event event = PDX_PAUSED;
    for (size_t calls = 0; calls < CALLS && event != PDX_DONE; calls++) {
        pdx_run ids;
        event = next(search, &ids, run->error);
        if (!take_event(run, event, &ids, bound))
            return false;
    }
    return true;
}

/* A digraph refuses, and so does an index without linkages if the motif has one. */
static bool match_motif(trial *run, const pdx_paths_step *steps, size_t count) {
    static const char *const words[] = {"*", "!Hex", "Sia"};
    pdx_motif_node nodes[ROUNDS];
    for (size_t i = 0; i < count; i++)
        nodes[i] = (pdx_motif_node){
            pick(run, 2) ? steps[i].label : pdx_span_of(words[pick(run, 2) ? 0 : pick(run, 3)]),
            pdx_span_of(i > 0 && pick(run, ROUNDS) == 0 ? "b1-?" : ""),
            i > 0 ? pick(run, pick(run, 2) ? 1 : i) : PDX_NONE,
            pick(run, 8) ? PDX_ANYWHERE : PDX_TERMINAL};
    pdx_motif_search *search = pdx_motif_search_open(run->view, pick(run, 2), run->error);
    pdx_event event = search && pdx_motif_search_begin(search, nodes, count, run->error)
                          ? PDX_PAUSED
                          : PDX_FAILED;
    for (size_t calls = 0; calls < ROUNDS && event < PDX_DONE; calls++) {
        uint32_t id;
        if ((event = pdx_motif_search_next(search, &id, run->error)) == PDX_FOUND &&
            !take_below(run, id, pdx_paths_nodes(run->view)))
            event = PDX_FAILED;
    }
    pdx_motif_search_close(search);
    return event != PDX_FAILED || run->error->status == PDX_BAD_ARGUMENT;
}

static bool exercise_paths(trial *run, const pdx_info *info) {
    size_t nodes = pdx_paths_nodes(run->view);
    pdx_paths_search *search = pdx_paths_search_open(run->view, run->error);
    bool ok = search != NULL;
    for (size_t count = 1; ok && nodes > 0 && count <= ROUNDS; count++) {
        pdx_paths_step steps[ROUNDS];
        size_t leaves = 0;
        pick_steps(run, steps, count);
        ok = pdx_paths_set_query(search, steps, count, &leaves, run->error);
        for (size_t leaf = 0; ok && leaf < leaves; leaf++) {
            pdx_paths_seek_starts(search, leaf, pick(run, 4) ? 0 : pick(run, 2 * nodes));
            ok = take_paths(run, search, pdx_paths_next_starts, nodes);
        }
        if (ok)
            pdx_paths_seek_trees(search, pick(run, 4) ? 0 : pick(run, nodes));
        ok = ok && take_paths(run, search, pdx_paths_next_trees, number_of(info, "trees")) &&
             match_motif(run, steps, count);
    }
    pdx_paths_search_close(search);
    return ok;
}

static bool take_vertices(trial *run, pdx_join_search *search, size_t vertices) {
    uint32_t targets[PDX_JOIN_MAX_GRAPHS] = {pick(run, vertices)};
    for (size_t i = 1; i < pdx_join_graphs(run->view); i++)
        targets[i] = pick(run, 4) ? targets[0] : pick(run, vertices);
    pdx_join_query query = {(pdx_join_direction)pick(run, 2), targets, 0, false};
    if (pick(run, 4) == 0) {
        query.bookmark = pdx_arc(pick(run, 2 * vertices), 0);
        query.bookmark += pick(run, SMALL);
    }
    pdx_join_seek(search, &query);
    pdx_event event = PDX_PAUSED;
    for (size_t calls = 0; calls < CALLS && event != PDX_DONE; calls++) {
        pdx_run found;
        event = pdx_join_next(search, &found, run->error);
        if (!take_event(run, event, &found, vertices))
            return false;
    }
    return true;
}

static bool take_term(trial *run, uint32_t vertex, size_t vertices) {
    uint32_t room;
    const pdx_run meant =
        pdx_join_vertices_called(run->view, pdx_join_label(run->view, vertex), &room);
    const pdx_join_standing standing = pdx_join_standing_of(run->view, vertex);
    take(run, pdx_span_has(standing.replaced_by, ':') + pdx_span_has(standing.consider, ':'));
    return take_event(run, PDX_FOUND, &meant, vertices);
}

static bool search_join(trial *run, uint64_t graphs, size_t vertices) {
    const pdx_name_table *names = pdx_join_vertices(run->view);
    pdx_join_search *search = pdx_join_search_open(run->view, graphs, run->error);
    bool ok = search != NULL;
    for (size_t round = 0; ok && round < 2 * ROUNDS; round++) {
        uint32_t from = pick(run, vertices);
        uint32_t to = pick(run, vertices);
        pdx_event event;
        while ((event = pdx_join_reach(search, from, to, run->error)) == PDX_PAUSED)
            continue;
        take(run, event);
        take(run, pdx_name_table_find(names, pdx_name_at(&names->list, from)));
        ok = event != PDX_FAILED && take_vertices(run, search, vertices) &&
             take_term(run, from, vertices);
    }
    pdx_join_search_close(search);
    return ok;
}

static bool exercise_join(trial *run, const pdx_info *info) {
    size_t vertices = number_of(info, "vertices");
    bool ok = search_join(run, pdx_join_all_graphs(run->view), vertices) &&
              search_join(run, UINT64_C(1) << pick(run, pdx_join_graphs(run->view)), vertices);
    for (int steiner = 0; ok && vertices <= SMALL && steiner < 2; steiner++) {
        pdx_u64s arcs = {0};
        ok = pdx_join_graph(run->view, steiner, &arcs, run->error);
        take(run, arcs.count);
        pdx_free(arcs.items);
    }
    return ok;
}

static bool take_lengths(trial *run, pdx_lcp_matcher *matcher, pdx_span pattern) {
    pdx_lcp_match(matcher, pattern);
    pdx_run lengths;
    for (pdx_event event;
         (event = pdx_lcp_next_lengths(matcher, &lengths, run->error)) != PDX_DONE;)
        if (!take_event(run, event, &lengths, SIZE_MAX))
            return false;
    return true;
}

static bool exercise_lcp(trial *run, const pdx_info *info) {
    const pdx_lcp *lcp = run->view;
    const pdx_node_names *names = pdx_lcp_nodes(lcp);
    size_t strings = 2 * number_of(info, "nodes");
    pdx_buffer scratch = {0};
    bool ok = true;
    for (size_t place = 0; ok && place < pdx_min(strings, CALLS); place++) {
        uint32_t string = pdx_lcp_string_at(lcp, place);
        pdx_span name = pdx_node_name(names, string / 2, &scratch);
        uint32_t node = pdx_node_named(names, place % 4 ? name : pick_piece(run, 4));
        take(run, pdx_lcp_between(lcp, string, pick(run, strings)));
        if (place > 0)
            take(run, pdx_lcp_value_at(lcp, place) + pdx_lcp_repeats_at(lcp, place));
        ok = pdx_buffer_ok(&scratch, run->error) &&
             (node == PDX_NONE || take_below(run, node, names->count));
    }
    pdx_buffer_free(&scratch);
    pdx_lcp_matcher *matcher = ok ? pdx_lcp_matcher_open(lcp, run->error) : NULL;
    ok = matcher && take_lengths(run, matcher, run->bases) && take_lengths(run, matcher, run->text);
    pdx_lcp_matcher_close(matcher);
    return ok;
}

bool exercise(const pdx_index *index, pdx_span text, uint64_t *digest, pdx_error *error) {
    static const struct {
        const pdx_kind *kind;
        bool (*ask)(trial *run, const pdx_info *info);
    } kinds[] = {{&pdx_mem_kind, exercise_mem},
                 {&pdx_st_kind, exercise_st},
                 {&pdx_paths_kind, exercise_paths},
                 {&pdx_join_kind, exercise_join},
                 {&pdx_lcp_kind, exercise_lcp}};
    char bases[MAX_TEXT];
    trial run = {
        index->view, {text.data, pdx_min(text.size, MAX_TEXT)}, {bases, 0}, *digest, error};
    for (size_t i = 0; i < run.text.size; i++)
        if (pdx_is_one_of(text.data[i], "ACGT"))
            bases[run.bases.size++] = text.data[i];
    pdx_info info;
    pdx_index_describe(index, &info);
    pdx_buffer packed = {0};
    msgpack_packer packer = pdx_packer(&packed);
    pdx_pack_info(&packer, pdx_span_of("x"), &info, SIZE_MAX);
    for (size_t i = 0; index->kind->sample && i < ROUNDS; i++)
        index->kind->sample(index->view, pick(&run, UINT32_MAX), 1 + 4 * i, &packed);
    bool ok = pdx_buffer_ok(&packed, error);
    pdx_buffer_free(&packed);
    size_t kind = 0;
    while (kind < PDX_COUNT(kinds) && kinds[kind].kind != index->kind)
        kind++;
    ok = ok && take_below(&run, kind, PDX_COUNT(kinds)) && kinds[kind].ask(&run, &info);
    *digest = run.digest;
    return ok;
}
