/*
 * Times lcp queries in this process, beside random memory reads, and prints "name value" lines.
 *
 *   lcp_probe INDEX PATTERNS...    nanoseconds for a pair, and for a letter of each file's lines
 */
#include "index/formats/io/lines.h"
#include "index/index.h"
#include "index/lcp/lcp.h"
#include "tests/bench/probe.h"

static void time_between(const pdx_lcp *index) {
    enum { PAIRS = 1 << 20 };
    static uint32_t strings[PAIRS + 1];
    for (size_t i = 0; i <= PAIRS; i++)
        strings[i] = (uint32_t)random_below(2 * pdx_lcp_nodes(index)->count);
    uint64_t start = pdx_now();
    for (size_t i = 0; i < PAIRS; i++)
        pdx_lcp_between(index, strings[i], strings[i + 1]);
    report("between", start, PAIRS);
}

static void time_matching(const pdx_lcp *index, const char *path, int number) {
    pdx_lines lines;
    pdx_lcp_matcher *matcher = pdx_lcp_matcher_open(index, &error);
    check(matcher && pdx_lines_open(&lines, path, NULL, &error));
    size_t letters = 0;
    pdx_read read;
    uint64_t start = pdx_now();
    for (pdx_span line; (read = pdx_lines_next(&lines, &line, &error)) == PDX_READ_ONE;) {
        pdx_lcp_match(matcher, line);
        pdx_run run;
        for (pdx_event event; (event = pdx_lcp_next_lengths(matcher, &run, &error)) != PDX_DONE;) {
            check(event != PDX_FAILED);
            letters += event == PDX_FOUND ? run.count : 0;
        }
    }
    check(read == PDX_READ_END);
    char name[32];
    snprintf(name, sizeof name, "letter_%d", number);
    report(name, start, letters);
    pdx_lines_close(&lines);
    pdx_lcp_matcher_close(matcher);
}

int main(int argc, char **argv) {
    check(argc > 1 || pdx_fail_argument(&error, "usage: lcp_probe INDEX PATTERNS..."));
    pdx_index *index = pdx_index_open(argv[1], &error);
    check(index);
    time_memory(pdx_store_summarise(index->store)->memory_bytes);
    time_between(index->view);
    for (int i = 2; i < argc; i++)
        time_matching(index->view, argv[i], i - 2);
    pdx_index_close(index);
    return 0;
}
