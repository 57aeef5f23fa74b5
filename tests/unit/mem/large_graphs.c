/*
 * Graphs that are too large for brute force: built on several threads, with numbered nodes, long
 * haplotypes and large families of repeats. The mode `maximal` finds its starts in another way than
 * `smem` does, so each checks the other, and differently tuned indexes check both.
 */
#include <stdlib.h>

#include "tests/support/mem_model.h"

typedef struct pangenome {
    const char *gfa;
    const char *paths; /* its P lines */
    const char *genome;
} pangenome;

static const char *repetitive_genome(size_t letters) {
    const char *element = random_text(120, "ACGT");
    pdx_buffer genome = {0};
    while (genome.size < letters) {
        const char *copy = mutate(element, random_below(8), "ACGT");
        pdx_buffer_text(&genome, random_below(2) ? copy : reverse_complement(copy));
        pdx_buffer_text(&genome, random_below(20) ? random_text(random_below(900), "ACGT")
                                                  : repeat(random_text(3, "ACGTN"), 30));
    }
    return keep_text(&genome);
}

/* The numbers skip now and then. */
static size_t name_of(size_t node) {
    return 1000 + node + node / 500 * 7;
}

static void put_link(pdx_buffer *gfa, size_t from, size_t to) {
    char line[64];
    snprintf(line, sizeof line, "L\t%zu\t+\t%zu\t+\t0M\n", name_of(from), name_of(to));
    pdx_buffer_text(gfa, line);
}

static void put_segment(pdx_buffer *gfa, size_t node, pdx_span label) {
    pdx_buffer_text(gfa, "S\t");
    pdx_buffer_number(gfa, name_of(node));
    pdx_buffer_put(gfa, '\t');
    pdx_buffer_span(gfa, label);
    pdx_buffer_put(gfa, '\n');
}

/* Each site is three nodes: a stretch of the genome, its next letter, and another allele. */
static const char *paths_through(size_t sites, size_t count) {
    pdx_buffer lines = {0};
    for (size_t path = 0; path < count; path++) {
        size_t first = path % 3 == 2 ? random_below(sites) : 0;
        pdx_buffer_text(&lines, format("P\th%zu", path));
        for (size_t i = 2 * first; i < 2 * sites; i++) {
            pdx_buffer_put(&lines, i == 2 * first ? '\t' : ',');
            pdx_buffer_number(&lines,
                              name_of(i / 2 * 3 + (i % 2 ? 1U + (random_below(4) == 0) : 0)));
            pdx_buffer_put(&lines, '+');
        }
        pdx_buffer_text(&lines, "\t*\n");
    }
    return keep_text(&lines);
}

static pangenome invent(size_t letters, size_t haplotypes) {
    pangenome made = {.genome = repetitive_genome(letters)};
    pdx_buffer gfa = {0};
    size_t sites = 0;
    for (size_t at = 0, length;
         (length = random_between(1, sites % 50 < 8 ? 4 : 200)) + at < letters;
         at += length + 1, sites++) {
        put_segment(&gfa, 3 * sites, (pdx_span){made.genome + at, length});
        put_segment(&gfa, 3 * sites + 1, (pdx_span){made.genome + at + length, 1});
        put_segment(&gfa, 3 * sites + 2,
                    (pdx_span){&"ACGTTGCA"[random_below(5)], random_between(1, 3)});
        for (size_t allele = 1; allele <= 2; allele++) {
            put_link(&gfa, 3 * sites, 3 * sites + allele);
            if (sites > 0)
                put_link(&gfa, 3 * sites - allele, 3 * sites);
        }
    }
    made.paths = paths_through(sites, haplotypes);
    pdx_buffer_text(&gfa, made.paths);
    made.gfa = keep_text(&gfa);
    return made;
}

typedef struct found_row {
    pdx_mem_row row;
    uint64_t path; /* a hash */
} found_row;

typedef PDX_VECTOR(found_row) found_rows;

static found_rows find_all(const pdx_index *index, pdx_mem_options options, const pdx_span *reads,
                           size_t count) {
    found_rows all = {0};
    pdx_mem_search *search = pdx_mem_search_open(index->view, &options, reads, count, &error);
    found_row found;
    for (pdx_event event; (event = pdx_mem_search_next(search, &found.row, &error)) != PDX_DONE;) {
        pdx_span path;
        assert_ok(event != PDX_FAILED);
        if (event == PDX_PAUSED)
            continue;
        assert_ok(pdx_mem_search_path(search, &path, &error));
        found.path = 0;
        for (size_t i = 0; i < path.size; i++)
            found.path = 131 * found.path + (uint8_t)path.data[i];
        assert_ok(pdx_push(&all, found, &error));
    }
    pdx_mem_search_close(search);
    keep(all.items);
    return all;
}

/* Keeps the rows whose piece of the read lies in that of no other row. */
static void keep_smems(found_rows *all) {
    const found_row *rows = all->items;
    size_t kept = 0;
    for (size_t first = 0, end = 0, reach = 0, read = SIZE_MAX; first < all->count; first = end) {
        const pdx_mem_row start = rows[first].row;
        size_t earlier = read == start.query ? reach : 0;
        read = start.query;
        for (reach = earlier; end < all->count && rows[end].row.query == read &&
                              rows[end].row.query_start == start.query_start;
             end++)
            reach = pdx_max(reach, rows[end].row.query_end);
        for (size_t i = first; i < end; i++)
            if (rows[i].row.query_end == reach && reach > earlier)
                all->items[kept++] = rows[i];
    }
    all->count = kept;
}

static void assert_same_rows(found_rows one, found_rows other) {
    assert_int_equal(one.count, other.count);
    assert_true(one.count > 0 &&
                memcmp(one.items, other.items, one.count * sizeof(found_row)) == 0);
}

TEST(smems_are_the_maximal_matches_that_lie_in_no_other) {
    enum { LETTERS = 700000, READS = 150, LONG_READ = 60000 };
    const pangenome made = invent(LETTERS, 0);
    pdx_span reads[READS];
    for (size_t i = 0; i < READS; i++) {
        size_t length = i == READS / 2 ? LONG_READ : random_between(10, 250);
        const char *piece =
            format("%.*s", (int)length, made.genome + random_below(LETTERS - length));
        piece = mutate(piece, random_below(length / 40 + 1) + length / 1000 * 20, "ACGT");
        reads[i] = pdx_span_of(random_below(2) ? piece : reverse_complement(piece));
    }
    const pdx_mem_build_options tunings[] = {
        {0}, {.min_length = 19}, {.min_length = 23, .fanout = 4}};
    pdx_mem_options options = {.min_length = random_between(19, 24)};
    found_rows wanted = {0};
    for (size_t i = 0; i < PDX_COUNT(tunings); i++) {
        const pdx_index *index = mem_index_of(made.gfa, tunings[i]);
        options.mode = PDX_MEM_MAXIMAL;
        found_rows maximal = find_all(index, options, reads, READS);
        size_t flood = maximal.count;
        keep_smems(&maximal);
        assert_true(flood > 5 * maximal.count);
        wanted = i == 0 ? maximal : wanted;
        assert_same_rows(maximal, wanted);
        options.mode = PDX_MEM_SMEM;
        assert_same_rows(find_all(index, options, reads, READS), wanted);
    }
}

TEST(threads_change_no_byte_of_the_index) {
    const pangenome made = invent(1200000, 2);
    const pdx_mem_build_options tuned = {.min_length = 19};
    const pdx_index *first = mem_index_of(made.gfa, tuned);
    assert_string_equal(mem_index_of(made.gfa, tuned)->checksum, first->checksum);
}

/* The haplotypes whose P lines have the text. */
static void assert_haplotypes(const pdx_index *index, const char *lines, const char *path,
                              const char *text) {
    pdx_mem_haplotype_search *search = pdx_mem_haplotype_search_open(index->view, &error);
    pdx_run ids = {0};
    pdx_event event;
    pdx_mem_haplotype_search_seek(search, pdx_span_of(path));
    while ((event = pdx_mem_haplotype_search_find(search, &ids, &error)) == PDX_PAUSED)
        continue;
    assert_ok(event == PDX_FOUND);
    size_t count = 0;
    pdx_span rest = pdx_span_of(lines);
    for (size_t id = 0; rest.size > 0; id++) {
        pdx_span line = pdx_span_cut(&rest, '\n');
        if (memmem(line.data, line.size, text, strlen(text)))
            assert_true(count < ids.count && ids.items[count++] == id);
    }
    assert_int_equal(ids.count, count);
    pdx_mem_haplotype_search_close(search);
}

TEST(many_long_haplotypes_are_named_and_exported) {
    const pangenome made = invent(40000, 300);
    const pdx_index *index = mem_index_of(made.gfa, (pdx_mem_build_options){0});
    assert_string_equal(strstr(exported_gfa(index), "P\t"), made.paths);
    for (size_t round = 0; round < 20; round++) {
        size_t node = 3 * random_below(pdx_mem_nodes(index->view) / 3 - 1);
        const size_t names[] = {name_of(node + random_between(1, 2)), name_of(node + 3),
                                name_of(node + 3 + random_between(1, 2))};
        assert_haplotypes(index, made.paths,
                          round % 2 ? format(">%zu>%zu>%zu", names[0], names[1], names[2])
                                    : format("<%zu<%zu<%zu", names[2], names[1], names[0]),
                          format("%zu+,%zu+,%zu+", names[0], names[1], names[2]));
    }
}

/* Long enough to be read in pieces, with a step here and there that is no plain number. */
TEST(long_paths_and_walks_are_read_whole) {
    enum { STEPS = 150000 };
    const char *const names[] = {"700", "1000", "1234", "007", "x,9"};
    for (size_t odd_ones = 0; odd_ones < 8; odd_ones += 4) {
        pdx_buffer path = {0};
        pdx_buffer walk = {0};
        for (size_t i = 0; i < STEPS; i++) {
            const char *name = names[random_below(STEPS) < odd_ones ? 3 + i % 2 : random_below(3)];
            size_t strand = random_below(2);
            pdx_buffer_text(&path, i > 0 ? "," : "");
            pdx_buffer_text(&path, name);
            pdx_buffer_put(&path, "+-"[strand]);
            pdx_buffer_put(&walk, "><"[strand]);
            pdx_buffer_text(&walk, name);
        }
        const char *steps = keep_text(&path);
        const char *gfa = format("S\t700\tA\nS\t1000\tC\nS\t1234\tG\nS\t007\tT\nS\tx,9\tA\n"
                                 "P\tp\t%s\t*\nW\ts\t1\tc\t0\t9\t%s\n",
                                 steps, keep_text(&walk));
        const char *exported = exported_gfa(mem_index_of(gfa, (pdx_mem_build_options){0}));
        assert_true(strcmp(strstr(exported, "P\t"),
                           format("P\tp\t%s\t*\nP\ts#1#c\t%s\t*\n", steps, steps)) == 0);
    }
}

TEST(numbered_nodes_have_no_table_and_keep_their_names) {
    const pangenome made = invent(600000, 3);
    const pdx_index *index = mem_index_of(made.gfa, (pdx_mem_build_options){0});
    size_t nodes = pdx_mem_nodes(index->view);
    assert_false(pdx_store_has(index->store, "node.names"));
    assert_string_equal(strstr(exported_gfa(index), "P\t"), made.paths);
    for (size_t node = 0; node < nodes; node += node % 500 == 1 ? 498 : 1) {
        const char *name = format("%zu", name_of(node));
        assert_true(
            pdx_span_is(pdx_mem_node_name(index->view, node, &(pdx_mem_name_room){0}), name));
        assert_int_equal(pdx_mem_node_named(index->view, pdx_span_of(name)), node);
    }
    const char *const others[] = {"999",   "1500", "01000",
                                  "1000 ", "",     format("%zu", name_of(nodes))};
    for (size_t i = 0; i < PDX_COUNT(others); i++)
        assert_int_equal(pdx_mem_node_named(index->view, pdx_span_of(others[i])), PDX_NONE);
}

TEST(a_dense_graph_takes_at_most_5_bytes_a_letter_and_its_genome_half_that) {
    enum { LETTERS = 1100000 };
    const pangenome made = invent(LETTERS, 20);
    const pdx_mem_build_options tuned = {.min_length = 19};
    assert_true(info_number(mem_index_of(made.gfa, tuned), "memory_bytes") <=
                5 * (uint64_t)LETTERS);
    assert_true(info_number(mem_index_of(format(">g\n%s\n", made.genome), tuned), "memory_bytes") <=
                5 * (uint64_t)LETTERS / 2);
}
