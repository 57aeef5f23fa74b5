/* What the aligner makes of whole reads: clipping, breaks, long gaps, qualities, and its limits. */
#include "tests/support/align_model.h"

static const char *dna(size_t length) {
    return random_text(length, "ACGT");
}

static const char *part(const char *text, size_t begin, size_t end) {
    return format("%.*s", (int)(end - begin), text + begin);
}

/* Each letter becomes another. */
static const char *changed_at(const char *text, size_t begin, size_t end) {
    char *copy = format("%s", text);
    for (size_t i = begin; i < end; i++)
        copy[i] = copy[i] == 'A' ? 'C' : 'A';
    return copy;
}

static const pdx_index *index_of(const char *file) {
    return mem_index_of(file, (pdx_mem_build_options){0});
}

static const pdx_index *genome_index(const char *genome) {
    return index_of(format(">g\n%s\n", genome));
}

/* In nodes of 50 letters, numbered in a random order, with a SNP after each. */
static const pdx_index *shuffled_graph_index(const char *genome) {
    const size_t count = strlen(genome) / 50;
    const char **lines = keep(pdx_allocate_zeroed(count, sizeof *lines, &error));
    for (size_t i = 0; i < count; i++) {
        const char *piece = part(genome, 50 * i, 50 * i + 50);
        const size_t other = random_below(i + 1);
        lines[i] = lines[other];
        lines[other] = format("S\tn%zu\t%.49s\nS\tr%zu\t%s\nS\ta%zu\t%s\n", i, piece, i, piece + 49,
                              i, changed_at(piece, 49, 50) + 49);
    }
    pdx_buffer gfa = {0};
    for (size_t i = 0; i < count; i++)
        pdx_buffer_text(&gfa, lines[i]);
    for (size_t i = 0; i < 2 * count; i++) {
        pdx_buffer_text(&gfa, format("L\tn%zu\t+\t%c%zu\t+\t0M\n", i / 2, "ra"[i % 2], i / 2));
        if (i / 2 + 1 < count)
            pdx_buffer_text(&gfa,
                            format("L\t%c%zu\t+\tn%zu\t+\t0M\n", "ra"[i % 2], i / 2, i / 2 + 1));
    }
    return index_of(keep_text(&gfa));
}

static aligned_rows rows_of(const pdx_index *index, const char *read) {
    return align_checked(index, default_align_options(), read);
}

static pdx_mem_alignment only_row(const pdx_index *index, const char *read) {
    const aligned_rows all = rows_of(index, read);
    assert_int_equal(all.count, 1);
    return all.items[0].row;
}

TEST(foreign_ends_are_clipped_and_one_wrong_letter_is_not) {
    const char *genome = dna(3000);
    const pdx_index *index = genome_index(genome);
    const char *read = part(genome, 1000, 1150);
    assert_string_equal(rows_of(index, changed_at(read, 149, 150)).items[0].cigar, "149=1X");
    assert_string_equal(rows_of(index, changed_at(read, 1, 2)).items[0].cigar, "1=1X148=");
    const char *walls = repeat("N", 10);
    const pdx_mem_alignment row =
        only_row(index, format("%s%s%s%s%s", dna(30), walls, read, walls, dna(300)));
    assert_true(row.query_start == 40 && row.query_end == 190 && row.path_start == 1000);
    assert_int_equal(rows_of(index, dna(5000)).count + rows_of(index, "").count +
                         rows_of(index, walls).count,
                     0);
    assert_int_equal(only_row(index, part(genome, 7, 29)).matches, 22);
}

TEST(a_read_across_a_break_has_a_row_for_each_part) {
    const char *genome = dna(40000);
    const pdx_index *indexes[] = {genome_index(genome), shuffled_graph_index(genome)};
    for (size_t i = 0; i < 2; i++) {
        for (size_t length = 70; length <= 7000; length *= 10) {
            const char *read = format("%s%s", part(genome, 30000, 30000 + length),
                                      part(genome, 100, 110 + length));
            assert_int_equal(rows_of(indexes[i], read).count, 2);
        }
        const aligned_rows all =
            rows_of(indexes[i], format("%s%s%s", part(genome, 0, 9000),
                                       reverse_complement(part(genome, 9000, 9900)),
                                       part(genome, 9900, 14000)));
        assert_int_equal(all.count, 3);
        for (size_t row = 0; row < 3; row++)
            assert_true(all.items[row].row.is_primary && all.items[row].row.quality == 60 &&
                        all.items[row].path[0] == (row < 2 ? '>' : '<'));
    }
}

TEST(long_gaps_lie_within_one_row) {
    const char *genome = dna(40000);
    const pdx_index *indexes[] = {genome_index(genome), shuffled_graph_index(genome)};
    for (size_t i = 0; i < 2; i++) {
        for (size_t gap = 15; gap < 5000; gap *= 3) {
            const char *left = part(genome, 0, 9000);
            const char *reads[] = {format("%s%s", left, part(genome, 9000 + gap, 18000 + gap)),
                                   format("%s%s%s", left, dna(gap), part(genome, 9000, 18000)),
                                   format("%s%s", left, part(genome, 9000 - gap, 18000))};
            for (size_t kind = 0; kind < 6; kind++) {
                const pdx_mem_alignment row = only_row(
                    indexes[i], kind % 2 ? reverse_complement(reads[kind / 2]) : reads[kind / 2]);
                assert_true(row.matches + 20 >= 18000 && row.edits <= gap + 20);
            }
        }
        pdx_mem_align_options options = default_align_options();
        options.max_gap = 900;
        assert_int_equal(
            align_checked(indexes[i], options,
                          format("%s%s", part(genome, 0, 9000), part(genome, 10000, 19000)))
                .count,
            2);
    }
}

TEST(a_poor_stretch_is_crossed_and_a_foreign_one_is_not) {
    const char *genome = dna(20000);
    const pdx_index *index = shuffled_graph_index(genome);
    char *poor = format("%s", part(genome, 5000, 9000));
    for (size_t i = 0; i < 4000; i++)
        if (i % 5 >= 3)
            poor[i] = 'N';
    assert_int_equal(
        only_row(index, format("%s%s%s", part(genome, 0, 5000), poor, part(genome, 9000, 14000)))
            .query_end,
        14000);
    assert_int_equal(rows_of(index, format("%s%s%s", part(genome, 0, 5000), dna(4000),
                                           part(genome, 9000, 14000)))
                         .count,
                     2);
}

TEST(noisy_reads_and_contigs_need_no_preset) {
    const char *genome = dna(rounds_of(1000000));
    const pdx_index *index = genome_index(genome);
    const char *noisy = with_errors(part(genome, 5000, 25000), 3000, 1);
    const pdx_mem_alignment row = only_row(index, noisy);
    assert_true(row.query_end - row.query_start + 100 > strlen(noisy) && row.quality == 60);
    const aligned_rows contig = rows_of(index, with_errors(genome, 200, 10));
    assert_true(contig.count == 1 && contig.items[0].row.matches + 3000 > strlen(genome));
    assert_true(contig.most_bytes < 3 * strlen(genome) + (2 << 20));
}

TEST(quality_falls_as_another_place_comes_closer) {
    const char *unit = dna(150);
    unsigned last = 0;
    for (size_t differences = 0; differences <= 4; differences++) {
        const char *copy = unit;
        for (size_t i = 0; i < differences; i++)
            copy = changed_at(copy, 20 + 33 * i, 21 + 33 * i);
        const pdx_mem_alignment row = only_row(
            genome_index(format("%s%s%s%s", dna(900), unit, dna(900), reverse_complement(copy))),
            unit);
        assert_true(differences == 0  ? row.quality == 0
                    : differences < 3 ? row.quality > last && row.quality < 30 * differences
                                      : row.quality == 60);
        last = row.quality;
    }
}

TEST(two_walks_through_one_locus_are_no_rivals) {
    const char *allele = dna(400);
    const char *nodes = format("S\tl\t%s\nS\ta\t%s\nS\tb\t%s%s\nS\tr\t%s\n", dna(50), allele,
                               dna(90), allele, dna(50));
    const char *bubble = format("%sL\tl\t+\ta\t+\t0M\nL\tl\t+\tb\t+\t0M\nL\ta\t+\tr\t+\t0M\nL\tb\t+"
                                "\tr\t+\t0M\nP\th\tl+,b+,r+\t*\n",
                                nodes);
    const char *tandem =
        format("%sL\tl\t+\ta\t+\t0M\nL\ta\t+\tb\t+\t0M\nL\tb\t+\tr\t+\t0M\n", nodes);
    pdx_mem_align_options options = default_align_options();
    options.secondary = 5;
    for (size_t at = 0; at < 250; at += 25) {
        const aligned_rows all =
            align_checked(index_of(bubble), options, part(allele, at, at + 150));
        assert_true(all.count == 1 && all.items[0].row.quality == 60);
        assert_string_equal(all.items[0].path, ">b");
    }
    assert_int_equal(only_row(index_of(tandem), part(allele, 100, 250)).quality, 0);
    assert_int_equal(only_row(index_of(nodes), part(allele, 100, 250)).quality, 0);
}

TEST(secondary_rows_are_other_places_and_ties_spread) {
    const char *unit = dna(400);
    pdx_buffer file = {0};
    for (size_t i = 0; i < 30; i++)
        pdx_buffer_text(&file, format(">c%zu\n%s%s\n", i, dna(100),
                                      i < 2 ? unit : changed_at(unit, 100 + i, 101 + i)));
    const pdx_index *index = index_of(keep_text(&file));
    pdx_mem_align_options options = default_align_options();
    for (options.secondary = 1; options.secondary < 100; options.secondary *= 7) {
        const aligned_rows all = align_checked(index, options, part(unit, 50, 200));
        assert_int_equal(all.count, 1 + pdx_min(options.secondary, 29));
        for (size_t i = 0; i < all.count; i++) {
            assert_true(all.items[i].row.is_primary == (i == 0) &&
                        all.items[i].row.edits == (i >= 2));
            for (size_t before = 0; before < i; before++)
                assert_string_not_equal(all.items[i].path, all.items[before].path);
        }
    }
    size_t on_first = 0;
    for (size_t at = 0; at < 100; at++)
        on_first += strcmp(rows_of(index, part(unit, at, at + 150)).items[0].path, ">c0") == 0;
    assert_in_range(on_first, 20, 80);
}

static size_t work_in_satellite(size_t copies) {
    const char *unit = dna(171);
    pdx_buffer array = {0};
    for (size_t i = 0; i < copies; i++)
        pdx_buffer_text(&array, mutate(unit, 1, "ACGT"));
    const aligned_rows all =
        rows_of(genome_index(keep_text(&array)), with_errors(repeat(unit, 30), 50, 1));
    assert_true(all.count > 0 && all.items[0].row.matches > 4500 && all.items[0].row.quality < 60);
    return all.pauses;
}

TEST(work_does_not_follow_the_copies_of_a_satellite) {
    const size_t copies = rounds_of(2500);
    assert_true(work_in_satellite(8 * copies) < 2 * work_in_satellite(copies));
}

/* Each node has one letter and four successors, so nearly every read is spelled somewhere. */
static size_t work_in_tangle(size_t nodes, size_t length) {
    pdx_buffer gfa = {0};
    for (size_t i = 0; i < nodes; i++)
        pdx_buffer_text(&gfa, format("S\t%zu\t%c\n", i, "ACGT"[i % 4]));
    for (size_t i = 0; i < 4 * nodes; i++)
        pdx_buffer_text(
            &gfa, format("L\t%zu\t+\t%zu\t+\t0M\n", i / 4, random_below(nodes / 4) * 4 + i % 4));
    const aligned_rows all =
        rows_of(mem_index_of(keep_text(&gfa), (pdx_mem_build_options){.fanout = 4}), dna(length));
    assert_true(all.count > 0 && all.items[0].row.matches > length * 4 / 5);
    return all.pauses;
}

/* The work for a short read varies tenfold by chance, so these are long. */
TEST(work_does_not_follow_the_size_of_a_tangle) {
    const size_t small = work_in_tangle(2000, 1200);
    const size_t large = work_in_tangle(16000, 1200);
    const size_t longer = work_in_tangle(2000, 4800);
    assert_true(large < 3 * small && longer < 8 * small);
}

TEST(what_cannot_be_aligned_is_refused) {
    const char *file = ">a\nACGTACGGT\n>b\nGGATCCATT\n";
    const pdx_mem_align_options usual = {0};
    const pdx_index *shard = mem_index_of(file, (pdx_mem_build_options){.shard = {1, 2}});
    assert_fails(pdx_mem_aligner_open(shard->view, &usual, NULL, 0, &error), PDX_BAD_ARGUMENT,
                 "this index is shard 1/2");
    const pdx_index *protein = mem_index_as(">p\nMKVLEEF\n", PDX_PROTEIN, (pdx_mem_read_options){0},
                                            (pdx_mem_build_options){0});
    assert_fails(pdx_mem_aligner_open(protein->view, &usual, NULL, 0, &error), PDX_BAD_ARGUMENT,
                 "only DNA can be aligned");
    assert_fails(pdx_mem_aligner_open(index_of(file)->view,
                                      &(pdx_mem_align_options){.gap_open = 33}, NULL, 0, &error),
                 PDX_BAD_ARGUMENT, "gap_open must be at most 32, not 33");
}
