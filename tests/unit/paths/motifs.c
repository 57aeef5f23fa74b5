/* Whole motifs against a plain recursive matcher, and what their words stand for. */
#include <stdlib.h>
#include <unistd.h>

#include "index/base/sort.h"
#include "index/paths/match/glycan_words.h"
#include "tests/support/indexes.h"
#include "tests/support/plain_matcher.h"

static void free_trees(void *trees) {
    pdx_node_labelled_free(trees);
}

static void close_search(void *search) {
    pdx_motif_search_close(search);
}

static const pdx_node_labelled *trees_in(const char *path, pdx_node_labelled_options options) {
    pdx_node_labelled *trees = keep(calloc(1, sizeof *trees));
    at_end(free_trees, trees);
    options.is_query = options.is_motif;
    assert_ok(pdx_node_labelled_read(trees, path, &options, NULL, &error));
    return trees;
}

static const pdx_node_labelled *motifs_of(const char *text) {
    return trees_in(write_text("motifs", text), (pdx_node_labelled_options){.is_motif = true});
}

static pdx_motif_search *search_of(const pdx_index *index, bool possible) {
    pdx_motif_search *search = pdx_motif_search_open(index->view, possible, &error);
    assert_ok(search);
    at_end(close_search, search);
    return search;
}

static bool begin(pdx_motif_search *search, const pdx_node_labelled *motifs, size_t motif) {
    pdx_motif_nodes nodes = {0};
    bool ok = pdx_motif_of(motifs, motif, &nodes, &error) &&
              pdx_motif_search_begin(search, nodes.items, nodes.count, &error);
    pdx_free(nodes.items);
    return ok;
}

static size_t pauses;

/* PDX_NONE after the last. */
static uint32_t next_hit(pdx_motif_search *search) {
    uint32_t id;
    pdx_event event;
    while ((event = pdx_motif_search_next(search, &id, &error)) == PDX_PAUSED)
        pauses++;
    assert_ok(event != PDX_FAILED);
    return event == PDX_FOUND ? id : PDX_NONE;
}

/* The nodes of a hit are as many as the motif needs, and each hangs below an earlier one. */
static void check_nodes(pdx_motif_search *search, const plain_matcher *plain, size_t motif,
                        uint32_t hit) {
    pdx_u32s nodes = {0};
    size_t needed = 0;
    for (uint32_t v = plain->motifs->tree_starts.items[motif];
         v < plain->motifs->tree_starts.items[motif + 1]; v++)
        needed += !plain_is_forbidden(plain, v);
    assert_ok(pdx_motif_search_nodes(search, &nodes, &error) &&
              pdx_u32s_sort_unique(&nodes, &error));
    assert_true(nodes.count == needed && nodes.items[0] == hit);
    for (size_t i = 1; i < nodes.count; i++)
        assert_true(pdx_u32s_has(&nodes, plain->forest->parents.items[nodes.items[i]]));
    pdx_free(nodes.items);
}

/* Where linkages are nodes, a residue's id is doubled, less one for each tree so far. Returns the
 * hits. */
static size_t compare(const pdx_node_labelled *forest, const pdx_index *index,
                      const pdx_node_labelled *motifs, bool possible) {
    const size_t count = forest->parents.count;
    const bool has_linkage_nodes = pdx_paths_has_linkages(index->view);
    plain_matcher plain = {forest,
                           motifs,
                           possible,
                           keep(calloc(motifs->labels.ends.count, sizeof(plain_word))),
                           {keep(calloc(2 * count, sizeof(uint32_t))),
                            keep(calloc(2 * motifs->parents.count, sizeof(uint32_t)))},
                           keep(calloc(count, sizeof(bool)))};
    plain_link_siblings(forest, plain.siblings[0]);
    plain_link_siblings(motifs, plain.siblings[1]);
    plain_look_up_words(&plain);
    pdx_motif_search *search = search_of(index, possible);
    size_t hits = 0;
    for (size_t motif = 0; motif < pdx_node_labelled_trees(motifs); motif++) {
        const size_t from = random_below(4) == 0 && count < 1000 ? random_below(count + 2) : 0;
        assert_ok(begin(search, motifs, motif));
        pdx_motif_search_skip_to(search, from);
        for (uint32_t node = 0, roots = 0; node < count; node++) {
            roots += forest->parents.items[node] == PDX_NONE;
            const uint32_t id = has_linkage_nodes ? 2 * node + 1 - roots : node;
            if (id < from || !plain_motif_lies(&plain, motif, node))
                continue;
            require(next_hit(search) == id, "motif %zu should lie at %u", motif, id);
            if (!has_linkage_nodes)
                check_nodes(search, &plain, motif, id);
            hits++;
        }
        assert_int_equal(next_hit(search), PDX_NONE);
    }
    return hits;
}

static const char *one_of(const char *words) {
    const char *chosen = NULL;
    pdx_span rest = pdx_span_of(words);
    for (size_t seen = 1; rest.size > 0; seen++) {
        const pdx_span word = pdx_span_cut(&rest, ' ');
        chosen = random_below(seen) == 0 ? format("%.*s", (int)word.size, word.data) : chosen;
    }
    return chosen;
}

typedef struct vocabulary {
    const char *residues, *linkages;
    size_t widest;
} vocabulary;

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the glycan */
static const char *random_glycan(const vocabulary *words, size_t size) {
    const char *text = one_of(words->residues);
    for (size_t left = size - 1, children = random_between(1, words->widest); left > 0;
         children--) {
        const size_t part = children == 1 ? left : random_between(1, left / children + 1);
        left -= part;
        text = format(left > 0 ? "[%s(%s)]%s" : "%s(%s)%s", random_glycan(words, part),
                      one_of(words->linkages), text);
    }
    return text;
}

static size_t check_glycans(vocabulary indexed, size_t largest, vocabulary asked,
                            size_t largest_motif) {
    pdx_buffer text = {0};
    pdx_buffer_text(&text, "Gal(b1-4)Gal\n");
    for (size_t i = random_between(1, 25); i > 0; i--)
        pdx_buffer_text(&text, format("%s\n", random_glycan(&indexed, random_between(1, largest))));
    write_text("glycans.iupac", keep_text(&text));
    pdx_buffer_text(&text, "name\tmotif\ttermini\nfirst\tGal(b1-4)Gal\t\n");
    for (size_t i = 0; i < 30; i++) {
        const size_t size = random_between(1, largest_motif);
        pdx_buffer_text(&text, format("m%zu\t%s\t%s\n", i, random_glycan(&asked, size),
                                      random_below(4) ? "" : random_text(size, "tiffff")));
    }
    const pdx_paths_options options = {.linkages = random_below(4) == 0,
                                       .bytes_a_node = random_between(1, 60)};
    const pdx_node_labelled *forest = trees_in("glycans.iupac", (pdx_node_labelled_options){0});
    const pdx_index *index = paths_index_from(
        trees_in("glycans.iupac", (pdx_node_labelled_options){.linkages = options.linkages}),
        options);
    return compare(forest, index, motifs_of(keep_text(&text)), random_below(2));
}

TEST(motifs_with_wildcards_negations_and_termini) {
    const vocabulary indexed = {"Gal Gal Gal Neu5Ac Kdn Sia Gal6S GalOS",
                                "b1-4 b1-4 b1-3 a1-3 b1-? ?1-4 b1-3/4", 3};
    const vocabulary asked = {"Gal Gal Gal Gal Sia * Kdn GalOS Gal6S !Gal !Sia !* Xyl",
                              "b1-4 b1-4 b1-3 b1-? ?1-? ?1-? b1-3/4", 2};
    size_t hits = 0;
    for (size_t round = 0; round < rounds_of(200); round++)
        hits += check_glycans(indexed, 25, asked, 5);
    assert_true(hits > 100 * rounds_of(200));
}

/* A greedy choice of children would fail here, and equal siblings are merged. */
TEST(wide_motifs_need_a_matching) {
    const vocabulary indexed = {"Gal Gal Kdn Neu5Ac", "b1-4 b1-3", 12};
    const vocabulary asked = {"* * * Gal Sia Kdn", "?1-? ?1-? ?1-? b1-4", 11};
    size_t hits = 0;
    for (size_t round = 0; round < rounds_of(60); round++)
        hits += check_glycans(indexed, 20, asked, 10);
    assert_true(hits > 100 * rounds_of(60));
}

TEST(the_published_motifs_are_found_in_sugarbase) {
    const char *folder = getenv("PATHDEX_DATA");
    const char *glycans = format("%s/trees/sugarbase_v3.iupac.tsv.xz", folder ? folder : "");
    if (access(glycans, R_OK) != 0 || IS_SANITIZED)
        skip();
    const pdx_node_labelled *forest =
        trees_in(glycans, (pdx_node_labelled_options){.skip_invalid = true});
    const pdx_index *index = paths_index_from(forest, (pdx_paths_options){0});
    for (size_t kind = 0; kind < 2; kind++) {
        const pdx_node_labelled *motifs = trees_in(
            format("%s/trees/glycan_motifs.csv", folder),
            (pdx_node_labelled_options){.is_motif = true, .termini = kind ? "none" : NULL});
        assert_int_equal(pdx_node_labelled_trees(motifs), 165);
        assert_true(compare(forest, index, motifs, false) > 20000);
    }
}

/* Child i of the motif needs i leaves, so in their order only the last choice for each is right. */
static size_t work_on_staircase(size_t width, size_t missing) {
    pdx_buffer rows[2] = {0};
    for (size_t i = 0; i < 2 * width; i++) {
        const size_t leaves = i % 2 ? i / 2 + 1 : width - pdx_max(i / 2, missing);
        pdx_buffer_text(&rows[i % 2],
                        format("%c(%sB)A", i < 2 ? '(' : ',', repeat("B,", leaves - 1)));
    }
    const pdx_index *index =
        paths_index_of(format("%s)R;", keep_text(&rows[0])), (pdx_paths_options){0});
    pdx_motif_search *search = search_of(index, false);
    assert_ok(begin(search, motifs_of(format("%s)R;", keep_text(&rows[1]))), 0));
    pauses = 1;
    assert_int_equal(next_hit(search), missing ? PDX_NONE : 0);
    return pauses;
}

TEST(work_stays_polynomial_on_wide_nodes) {
    for (size_t missing = 0; missing < 2; missing++)
        assert_true(work_on_staircase(120, missing) < 16 * work_on_staircase(60, missing));
    const char *star = format("(%sA)R;", repeat("A,", 99999));
    pdx_motif_search *search = search_of(paths_index_of(star, (pdx_paths_options){0}), false);
    assert_ok(begin(search, motifs_of(star), 0));
    assert_int_equal(next_hit(search), 0);
    assert_true(pdx_motif_search_bytes(search) < 20 << 20);
    assert_ok(begin(search, motifs_of(format("(*,%s", star + 1)), 0));
    assert_int_equal(next_hit(search), PDX_NONE);
}

TEST(a_deep_motif_needs_no_recursion) {
    const char *chain = format("%sB%s;", repeat("(", 200000), repeat(")A", 200000));
    pdx_motif_search *search = search_of(paths_index_of(chain, (pdx_paths_options){0}), false);
    assert_ok(
        begin(search, motifs_of(format("%sB%s;", repeat("(", 150000), repeat(")*", 150000))), 0));
    assert_int_equal(next_hit(search), 50000);
}

TEST(outside_glycans_only_a_star_is_a_wildcard) {
    pdx_motif_search *search =
        search_of(paths_index_of("(('*',Sia)'!x',Neu5Ac)r;", (pdx_paths_options){0}), false);
    const char *const motifs[] = {"*/\\*", "('*')*;", "*/Sia", "!x/*"};
    for (size_t i = 0; i < PDX_COUNT(motifs); i++) {
        assert_ok(begin(search, motifs_of(motifs[i]), 0));
        assert_int_equal(next_hit(search), 1);
        assert_int_equal(next_hit(search), PDX_NONE);
    }
    assert_fails(begin(search, motifs_of("Gal(b1-4)Glc"), 0), PDX_BAD_ARGUMENT,
                 "the query has linkages, and this index has none");
    for (size_t spanning = 0; spanning < 2; spanning++) {
        const pdx_index *digraph =
            paths_index_of("digraph { a -> b }", (pdx_paths_options){.spanning_tree = spanning});
        assert_fails(pdx_motif_search_open(digraph->view, false, &error), PDX_BAD_ARGUMENT,
                     "a subtree match needs trees");
    }
}

typedef bool judge(pdx_span asked, pdx_span found, bool possible);

/* The words that surely fit, those that only may, and those that do not. */
static void check_words(judge *fits, const char *asked, const char *const lists[3]) {
    for (size_t list = 0; list < 3; list++) {
        for (pdx_span rest = pdx_span_of(lists[list]); rest.size > 0;) {
            const pdx_span word = pdx_span_cut(&rest, ' ');
            require(fits(pdx_span_of(asked), word, false) == (list == 0) &&
                        fits(pdx_span_of(asked), word, true) == (list < 2),
                    "%s and %s", asked, PDX_SHOW(word));
        }
    }
}

TEST(classes_hold_their_members) {
    static const char *const cases[][4] = {
        {"Hex", "Glc Man Gal Ido Galf L-Gal Hex", "", "GlcNAc GlcA Fuc Gal6S HexNAc Glc-ol"},
        {"HexNAc", "GlcNAc GalNAc L-GulNAc HexNAc", "", "Glc GlcN FucNAc GlcNAc6S"},
        {"HexA", "GlcA IdoA D-IdoA", "", "Glc IdoA2S"},
        {"HexN", "GlcN ManN", "", "GlcNAc GlcNS"},
        {"dHex", "Fuc D-Rha Qui 6dTal", "", "Gal Tyv FucNAc"},
        {"dHexNAc", "FucNAc QuiNAc", "", "GlcNAc"},
        {"ddHex", "Abe Col Dig", "", "Fuc"},
        {"Pen", "Xyl Araf Rib", "", "Fru Rib-ol"},
        {"Sia", "Neu5Ac Neu5Gc Kdn Neu", "", "Kdo Neu5Ac9Ac Leg"},
        {"ddNon", "Pse Leg 4eLeg", "", "Kdn"},
        {"HexNAcOS", "GlcNAc6S GalNAcOS", "", "GlcNAc GlcNAc6P"},
        {"GalOS", "Gal3S Gal6S GalOS", "HexOS", "Gal Glc6S Gal3S6S"},
        {"Gal6S", "Gal6S", "GalOS HexOS", "Gal3S Gal"},
        {"Gal", "Gal", "Hex", "Galf L-Gal GalNAc"},
    };
    for (size_t i = 0; i < PDX_COUNT(cases); i++)
        check_words(paths_residue_fits, cases[i][0], cases[i] + 1);
}

TEST(linkages_are_sets_of_positions) {
    static const char *const cases[][4] = {
        {"b1-4", "b1-4", "b1-? ?1-4 b?-4 1-4 b1-3/4 b1- ?\?-? ?-?",
         "a1-4 b1-3 b2-4 b1-3/6 b1-14 b1-P-4"},
        {"a2-3/6", "a2-3 a2-6 a2-6/3", "a2-? a2-3/8", "a2-8 b2-3"},
        {"?1-?", "a1-2 b1-6 ?1-? 1-3", "?\?-?", "a2-3"},
        {"?\?-?", "a2-3 b1-? a1-P-6", "", ""},
        {"a1-P-6", "a1-P-6", "a1-P-?", "a1-6 a1-P-4 a1-S-6"},
        {"4+1", "4+1", "-1+1 3|4+1", "3+1 4+2"},
        {"-1+1", "4+1 -1+1", "4+-1", "4+2"},
    };
    for (size_t i = 0; i < PDX_COUNT(cases); i++)
        check_words(paths_linkage_fits, cases[i][0], cases[i] + 1);
}
