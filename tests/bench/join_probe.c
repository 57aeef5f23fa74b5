/*
 * join_probe reach|random|largest INDEX INPUT...
 *
 * Nanoseconds a query, from the index and by breadth-first search, whose answers must agree: reach
 * for random pairs in one graph, or the predecessors in two graphs of random vertices, or of the
 * 100 whose searches are largest.
 */
#include "index/base/sort.h"
#include "index/index.h"
#include "index/join/join.h"
#include "tests/bench/probe.h"

static size_t count;
static pdx_digraph graphs[2]; /* outward for reach, else inward */
static uint32_t *queue, *stamps[2], *found, stamp;
static pdx_join_search *search;

/* Returns the vertices in the queue, or 0 once it meets `wanted`. */
static size_t flood(size_t g, uint32_t start, uint32_t wanted) {
    size_t end = 1;
    stamps[g][queue[0] = start] = stamp;
    for (size_t next = 0; next < end; next++) {
        for (size_t i = graphs[g].starts[queue[next]]; i < graphs[g].starts[queue[next] + 1]; i++) {
            uint32_t head = graphs[g].heads[i];
            if (head == wanted)
                return 0;
            if (stamps[g][head] != stamp)
                stamps[g][queue[end++] = head] = stamp;
        }
    }
    return end;
}

/* Each leaves its answer in `found`, and returns its size. */
static size_t reach_by_search(uint64_t pair) {
    stamp++;
    return pdx_arc_tail(pair) == pdx_arc_head(pair) ||
           flood(0, pdx_arc_tail(pair), pdx_arc_head(pair)) == 0;
}

static size_t reach_by_index(uint64_t pair) {
    pdx_event event;
    while ((event = pdx_join_reach(search, pdx_arc_tail(pair), pdx_arc_head(pair), &error)) ==
           PDX_PAUSED)
        continue;
    return event == PDX_FOUND;
}

static size_t report_by_search(uint64_t query) {
    size_t hits = 0;
    stamp++;
    flood(0, pdx_arc_head(query), PDX_NONE);
    for (size_t i = flood(1, pdx_arc_head(query), PDX_NONE); i-- > 0;)
        if (stamps[0][queue[i]] == stamp)
            found[hits++] = queue[i];
    return hits;
}

static size_t list(pdx_join_search *in, uint32_t vertex, bool only_counts) {
    const uint32_t targets[] = {vertex, vertex};
    size_t hits = 0;
    pdx_run run;
    pdx_join_seek(in, &(pdx_join_query){.targets = targets, .only_counts = only_counts});
    for (pdx_event event; (event = pdx_join_next(in, &run, &error)) != PDX_DONE;) {
        check(event != PDX_FAILED);
        if (event == PDX_FOUND && !only_counts)
            memcpy(found + hits, run.items, run.count * sizeof *found);
        hits += event == PDX_FOUND ? run.count : 0;
    }
    return hits;
}

static size_t report_by_index(uint64_t query) {
    return list(search, pdx_arc_head(query), false);
}

/* One pass that sums up the answers, and one that is timed. */
static uint64_t measure(const char *name, size_t (*ask)(uint64_t), const uint64_t *queries,
                        size_t timed) {
    uint64_t digest = 0;
    for (size_t q = 0; q < timed; q++)
        for (size_t i = ask(queries[q]); i-- > 0;)
            digest += (found[i] + UINT64_C(1)) * (found[i] + q + 1);
    size_t hits = 0;
    uint64_t start = pdx_now();
    for (size_t q = 0; q < timed; q++)
        hits += ask(queries[q]);
    report(name, start, timed);
    printf("%s_hits %.3f\n", name, (double)hits / (double)timed);
    return digest;
}

static void choose_largest(const pdx_join *index, uint64_t *queries, size_t wanted) {
    uint64_t *sized = zeroed(count, sizeof *sized);
    for (uint64_t graph = 1; graph <= 2; graph++) {
        pdx_join_search *one = pdx_join_search_open(index, graph, &error);
        check(one);
        for (uint32_t v = 0; v < count; v++)
            sized[v] = pdx_arc(pdx_arc_tail(sized[v]) + list(one, v, true), v);
        pdx_join_search_close(one);
    }
    pdx_sort_unique(sized, count);
    for (size_t q = 0; q < wanted; q++)
        queries[q] = sized[count - 1 - q % count];
    pdx_free(sized);
}

static void read_graphs(char **paths, size_t inputs, bool inward) {
    pdx_named_digraphs input = {0};
    for (size_t g = 0; g < inputs; g++)
        check(pdx_named_digraphs_read(&input, paths[g], &(pdx_digraph_file_options){0}, NULL,
                                      &error));
    count = input.vertices.ends.count;
    for (size_t g = 0; g < inputs; g++) {
        pdx_u64s *arcs = &input.graphs.items[g].arcs;
        for (size_t i = 0; inward && i < arcs->count; i++)
            arcs->items[i] = pdx_arc(pdx_arc_head(arcs->items[i]), pdx_arc_tail(arcs->items[i]));
        check(pdx_digraph_build(&graphs[g], count, arcs->items, arcs->count, &error));
        stamps[g] = zeroed(count, sizeof(uint32_t));
    }
    pdx_named_digraphs_free(&input);
    queue = zeroed(count, sizeof *queue);
    found = zeroed(count, sizeof *found);
}

int main(int argc, char **argv) {
    enum { MANY = 1 << 20, LARGEST = 100, SEARCH_WORK = 200000000 };
    static uint64_t queries[MANY];
    bool reaches = argc > 1 && strcmp(argv[1], "reach") == 0;
    check(argc == (reaches ? 4 : 5) ||
          pdx_fail_argument(&error, "usage: join_probe reach|random|largest INDEX INPUT..."));
    read_graphs(argv + 3, reaches ? 1 : 2, !reaches);
    pdx_index *index = pdx_index_open(argv[2], &error);
    check(index &&
          (search = pdx_join_search_open(index->view, pdx_join_all_graphs(index->view), &error)));
    size_t asked = pdx_min(MANY, SEARCH_WORK / count);
    for (size_t q = 0; q < asked; q++)
        queries[q] = pdx_arc(random_below(count), random_below(count));
    if (strcmp(argv[1], "largest") == 0)
        choose_largest(index->view, queries, asked = LARGEST);
    check(measure("index", reaches ? reach_by_index : report_by_index, queries, asked) ==
              measure("search", reaches ? reach_by_search : report_by_search, queries, asked) ||
          pdx_fail(&error, PDX_INTERNAL, "the answers differ"));
    return 0;
}
