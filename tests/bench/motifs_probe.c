/*
 * motifs_probe GLYCANS INDEX MOTIFS
 *
 * Nanoseconds to read a file of motifs and list where each lies: with the index, and with the plain
 * recursive matcher of the tests on glycans that are already in memory.
 */
#include "index/index.h"
#include "index/paths/paths.h"
#include "tests/bench/probe.h"
#include "tests/support/plain_matcher.h"

static plain_matcher plain;
static const pdx_index *glycan_index;
static pdx_u64s hits; /* each a motif and a node */

static void ask_index(const pdx_node_labelled *motifs) {
    pdx_motif_search *search = pdx_motif_search_open(glycan_index->view, false, &error);
    pdx_motif_nodes nodes = {0};
    check(search);
    for (size_t motif = 0; motif < pdx_node_labelled_trees(motifs); motif++) {
        check(pdx_motif_of(motifs, motif, &nodes, &error) &&
              pdx_motif_search_begin(search, nodes.items, nodes.count, &error));
        uint32_t id;
        for (pdx_event event; (event = pdx_motif_search_next(search, &id, &error)) != PDX_DONE;)
            check(event == PDX_PAUSED ||
                  (event == PDX_FOUND && pdx_push(&hits, pdx_arc(motif, id), &error)));
    }
    pdx_free(nodes.items);
    pdx_motif_search_close(search);
}

static void ask_plainly(const pdx_node_labelled *motifs) {
    plain.motifs = motifs;
    plain.words = zeroed(motifs->labels.ends.count, sizeof *plain.words);
    plain.siblings[1] = zeroed(2 * motifs->parents.count, sizeof(uint32_t));
    plain_link_siblings(motifs, plain.siblings[1]);
    plain_look_up_words(&plain);
    for (size_t motif = 0; motif < pdx_node_labelled_trees(motifs); motif++)
        for (uint32_t node = 0; node < plain.forest->parents.count; node++)
            check(!plain_motif_lies(&plain, motif, node) ||
                  pdx_push(&hits, pdx_arc(motif, node), &error));
    pdx_free(plain.words);
    pdx_free(plain.siblings[1]);
    plain.motifs = NULL;
}

/* The first pass warms the caches. Returns a digest of the hits. */
static uint64_t measure(const char *name, const char *path,
                        void (*ask)(const pdx_node_labelled *)) {
    enum { PASSES = 5 };
    uint64_t start = 0;
    for (size_t pass = 0; pass <= PASSES; pass++) {
        pdx_node_labelled motifs = {0};
        start = pass == 1 ? pdx_now() : start;
        hits.count = 0;
        check(pdx_node_labelled_read(
            &motifs, path, &(pdx_node_labelled_options){.is_query = true, .is_motif = true}, NULL,
            &error));
        ask(&motifs);
        pdx_node_labelled_free(&motifs);
    }
    report(name, start, PASSES);
    uint64_t digest = 0;
    for (size_t i = 0; i < hits.count; i++)
        digest = digest * UINT64_C(0x9e3779b97f4a7c15) + hits.items[i] + 1;
    return digest;
}

int main(int argc, char **argv) {
    static pdx_node_labelled forest;
    check(argc == 4 || pdx_fail_argument(&error, "usage: motifs_probe GLYCANS INDEX MOTIFS"));
    check(pdx_node_labelled_read(&forest, argv[1],
                                 &(pdx_node_labelled_options){.skip_invalid = true}, NULL, &error));
    check((glycan_index = pdx_index_open(argv[2], &error)));
    plain =
        (plain_matcher){&forest, .siblings = {zeroed(2 * forest.parents.count, sizeof(uint32_t))},
                        .is_taken = zeroed(forest.parents.count, sizeof(bool))};
    plain_link_siblings(&forest, plain.siblings[0]);
    const uint64_t digest = measure("index", argv[3], ask_index);
    check(measure("plain", argv[3], ask_plainly) == digest ||
          pdx_fail(&error, PDX_INTERNAL, "the answers differ"));
    printf("hits %zu\n", hits.count);
    return 0;
}
