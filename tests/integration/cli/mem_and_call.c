/* pathdex mem and pathdex call. */
#include "tests/support/programs.h"

enum { GENOME = 50000 };

/* Builds x.pdx and writes reads.fq, each of whose reads matches once. Returns their GAF. */
static const char *prepare_reads(size_t count) {
    const char *genome = random_text(GENOME, "ACGT");
    pdx_buffer reads = {0};
    pdx_buffer gaf = {0};
    for (size_t i = 0; i < count; i++) {
        size_t length = random_between(30, 120);
        size_t at = random_below(GENOME - length);
        const char *read = format("%.*s", (int)length, genome + at);
        bool reverse = random_below(2);
        size_t start = reverse ? GENOME - at - length : at;
        pdx_buffer_text(&reads,
                        format("@r%zu comment\nN%s\n+\n%s\n", i,
                               reverse ? reverse_complement(read) : read, repeat("@", length + 1)));
        pdx_buffer_text(&gaf, format("r%zu\t%zu\t1\t%zu\t+\t%cg\t%d\t%zu\t%zu\t%zu\t%zu\t255\n", i,
                                     length + 1, length + 1, reverse ? '<' : '>', GENOME, start,
                                     start + length, length, length));
    }
    build_index("x", format(">g\n%s\n", genome));
    write_text("reads.fq", keep_text(&reads));
    return keep_text(&gaf);
}

static void assert_output(const process *ended, const char *wanted) {
    const char *got = output_of(ended);
    require(strcmp(got, wanted) == 0, "got %zu lines, wanted %zu:\n%.300s", count_lines(got),
            count_lines(wanted), got);
}

TEST(gaf_keeps_the_order_of_the_reads) {
    const char *gaf = prepare_reads(rounds_of(20000));
    process *daemon = start_daemon("--threads 4 x.pdx");
    assert_output(run("pathdex mem x reads.fq -l 30 --server %s", daemon->address), gaf);
    assert_output(run("gzip -1 < reads.fq | PATHDEX_SERVER=%s pathdex mem x - reads.fq -l30",
                      daemon->address),
                  repeat(gaf, 2));
    assert_output(run("pathdex mem x.pdx reads.fq --min-length 30"), gaf);
    stop_daemon(daemon);
}

TEST(batches_and_pages_fit_a_daemon_with_tight_limits) {
    const char *gaf = prepare_reads(2000);
    process *daemon = start_daemon("--max-request 2K --max-reply 1K --max-pipeline 1 x.pdx");
    assert_output(run("pathdex mem x reads.fq -l 30 --server %s", daemon->address), gaf);
    const char *many = output_of(run("head -200 reads.fq > few.fq; pathdex mem x.pdx few.fq -l 8"));
    assert_true(count_lines(many) > 2000);
    assert_output(run("pathdex mem x few.fq -l 8 --server %s", daemon->address), many);
    assert_ended(run("pathdex mem x input --server %s", daemon->address), 1,
                 "'g' takes 50003 bytes, but the daemon's max_request is 2048");
    stop_daemon(daemon);
}

TEST(clients_get_through_a_daemon_that_is_often_busy) {
    process *clients[4];
    prepare_reads(3000);
    const char *gaf = output_of(run("pathdex mem x.pdx reads.fq -l 9"));
    process *daemon = start_daemon("--threads 2 --max-buffers 2M x.pdx");
    for (size_t i = 0; i < PDX_COUNT(clients); i++)
        clients[i] = start(format("pathdex mem x reads.fq -l 9 --server %s", daemon->address));
    for (size_t i = 0; i < PDX_COUNT(clients); i++)
        assert_output(finish(clients[i]), gaf);
    stop_daemon(daemon);
}

TEST(a_whole_genome_with_many_pages_is_one_query) {
    enum { COPIES = 70000 };
    build_index("x", format(">r\n%s\n", repeat("AAC", COPIES)));
    const char *gaf = output_of(run("pathdex mem x.pdx input -l 3 | sort -u"));
    assert_int_equal(count_lines(gaf), 2 * COPIES - 1);
    assert_output(run("pathdex mem x.pdx input -l 3 --count"), format("r\t%d\n", 2 * COPIES - 1));
}

TEST(reads_before_a_bad_record_are_still_answered) {
    const char *gaf = prepare_reads(5000);
    process *ended = run("echo oops >> reads.fq; pathdex mem x.pdx reads.fq -l 30");
    assert_ended(ended, 1, "reads.fq:20001: expected a FASTA ('>') or FASTQ ('@') header");
    assert_true(strcmp(ended->out, gaf) == 0);
}

TEST(failures_are_told_and_a_closed_pipe_is_not) {
    prepare_reads(rounds_of(20000));
    process *daemon = start_daemon("x.pdx");
    assert_ended(run("pathdex mem y /dev/null --server %s", daemon->address), 1, "no_index: ");
    assert_ended(run("pathdex mem x /dev/null --server %s", daemon->address), 0, "holds no reads");
    assert_ended(run("pathdex mem x.pdx reads.fq absent.fa"), 1, "absent.fa: cannot open");
    assert_ended(run("pathdex mem x.pdx GATTACA"), 1, "'pathdex shell' takes a typed sequence");
    assert_ended(run("pathdex build mem reads.fq -o bare"), 0, "the ending .pdx, which bare lacks");
    assert_ended(run("pathdex mem x.pdx reads.fq > /dev/full"), 1, "No space left");
    assert_ended(run("pathdex mem x.pdx - <&-"), 1, "standard input: cannot read");
    assert_ended(run("pathdex mem x.pdx reads.fq >&-"), 1, "cannot write to standard output");
    assert_ended(run("pathdex export gfa x.pdx > /dev/full"), 1, "cannot write");
    assert_output(run("pathdex mem x.pdx reads.fq | head -c 3"), "r0\t");
    stop_daemon(daemon);
    assert_ended(run("pathdex call ping --server %s", daemon->address), 1,
                 format("cannot connect to %s", daemon->address));
}

TEST(names_stay_text_in_json) {
    build_index("2024", ">a\"b\\\nGATTACAGGC\n");
    write_text("reads.fa", ">é\"\xff\nTTACAGG\n");
    process *found = run("pathdex mem 2024.pdx reads.fa -l 7 --json");
    assert_ended(found, 0, "reads.fa:1: bytes that are not UTF-8");
    assert_string_equal(
        found->out, "{\"query\":\"é\\\"ÿ\",\"query_length\":7,\"query_start\":0,"
                    "\"query_end\":7,\"path\":\">a\\\"b\\\\\",\"path_length\":10,\"path_start\":2,"
                    "\"path_end\":9}\n");
    process *daemon = start_daemon("2024.pdx");
    const char *const indexes[] = {"2024", "'\"2024\"'", "2024.pdx"};
    for (size_t i = 0; i < PDX_COUNT(indexes); i++)
        assert_output(
            run("pathdex call mem.find %s '[\"TTACAGG\"]' '{\"min_length\": 7}' --server %s",
                indexes[i], daemon->address),
            "[[[0,7,\">a\\\"b\\\\\",10,2]]]\n");
    assert_ended(run("pathdex call nothing --server %s", daemon->address), 1, "unknown_method: ");
    stop_daemon(daemon);
}

TEST(an_input_file_in_place_of_the_index_gets_advice) {
    build_index("x", ">chr\nGATTACA\n");
    write_text("gene.fa", ">chr\nGATTACA\n");
    process *daemon = start_daemon("x.pdx");
    assert_ended(run("pathdex mem gene.fa gene.fa --server %s", daemon->address), 1,
                 "with 'pathdex build mem gene.fa -o NAME.pdx'");
    stop_daemon(daemon);
    assert_ended(run("pathdex paths find gene.fa a --server unix:none"), 1,
                 "with 'pathdex build paths gene.fa -o NAME.pdx'");
    assert_ended(run("pathdex align ./gene.fa gene.fa"), 1, "Build an index first");
    assert_ended(run("pathdex mem gene.fa x.pdx"), 2,
                 "the index 'x.pdx' must come before the reads");
    const char *help = output_of(run("pathdex mem --help"));
    assert_has(help, "Connecting to a daemon:\n      --server");
    assert_true(strstr(help, "--min-length") < strstr(help, "--server"));
}

TEST(the_output_file_is_replaced_only_by_a_whole_answer) {
    build_index("x", ">chr\nGATTACA\n");
    write_text("r.fa", ">r\nATTAC\n");
    write_text("cut.fq", "@r\nATTAC\n+\nIIIII\n@s\nATTAC\n+\nII");
    const char *rows = output_of(run("pathdex mem x.pdx r.fa -l 5"));
    assert_int_equal(count_lines(rows), 1);
    assert_string_equal(output_of(run("pathdex mem x.pdx r.fa -l 5 -o out -t 1")), "");
    assert_ended(run("pathdex mem x.pdx cut.fq -l 3 -o out"), 1, "cut.fq");
    assert_string_equal(output_of(run("cat out")), rows);
    assert_string_equal(output_of(run("pathdex mem x.pdx r.fa -l 5 -o /dev/stdout | cat")), rows);
    assert_ended(run("pathdex mem x.pdx r.fa -o ./r.fa"), 1, "./r.fa: it is also an input");
    assert_ended(run("pathdex mem x.pdx r.fa -o none/out"), 1, "cannot write none/out");
    assert_ended(run("pathdex mem x.pdx r.fa -t 0"), 1, "--threads must be a number");
    assert_has(output_of(run("echo hello | pathdex shell x.pdx --json -t 3")), "\"threads\":3");
}
