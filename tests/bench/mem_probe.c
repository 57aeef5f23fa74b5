/*
 * mem_probe INDEX READS
 *
 * Nanoseconds a read, elapsed, to find all MEMs with one thread and with two. Their rows must
 * agree.
 */
#include <pthread.h>
#include <stdatomic.h>

#include "index/formats/sequences/fasta.h"
#include "index/index.h"
#include "index/mem/mem.h"
#include "tests/bench/probe.h"

enum { CHUNK = 1000, PASSES = 5 };

static const pdx_mem *mem;
static PDX_VECTOR(pdx_span) reads;
static atomic_size_t next_chunk, rows;

static void *work(void *unused) {
    size_t chunks = (reads.count + CHUNK - 1) / CHUNK;
    for (size_t chunk; (chunk = next_chunk++) < PASSES * chunks;) {
        size_t first = chunk % chunks * CHUNK;
        size_t found = 0;
        pdx_mem_search *search =
            pdx_mem_search_open(mem, &(pdx_mem_options){.min_length = 19}, reads.items + first,
                                pdx_min(CHUNK, reads.count - first), &error);
        check(search);
        for (pdx_event event;
             (event = pdx_mem_search_next(search, &(pdx_mem_row){0}, &error)) != PDX_DONE;) {
            check(event != PDX_FAILED);
            found += event == PDX_FOUND;
        }
        pdx_mem_search_close(search);
        rows += found;
    }
    return unused;
}

static size_t measure(const char *name, bool has_second) {
    pthread_t second;
    uint64_t start = pdx_now();
    next_chunk = rows = 0;
    check(!has_second || pthread_create(&second, NULL, work, NULL) == 0);
    work(NULL);
    if (has_second)
        pthread_join(second, NULL);
    report(name, start, PASSES * reads.count);
    return rows;
}

int main(int argc, char **argv) {
    pdx_lines lines;
    pdx_fasta fasta = {.lines = &lines};
    pdx_texts all = {0};
    check(argc == 3 || pdx_fail_argument(&error, "usage: mem_probe INDEX READS"));
    pdx_index *index = pdx_index_open(argv[1], &error);
    check(index && pdx_lines_open(&lines, argv[2], NULL, &error));
    while (pdx_fasta_next(&fasta, &all.bytes, &error) == PDX_READ_ONE)
        check(pdx_push(&all.ends, all.bytes.size, &error));
    for (size_t i = 0; i < all.ends.count; i++)
        check(pdx_push(&reads, pdx_texts_at(&all, i), &error));
    mem = index->view;
    size_t alone = measure("one", false);
    check(measure("two", true) == alone || pdx_fail(&error, PDX_INTERNAL, "the rows differ"));
    return 0;
}
