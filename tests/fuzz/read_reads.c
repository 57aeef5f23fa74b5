/* Reads in FASTA, FASTQ, SAM, BAM and CRAM. The first byte picks the options. */
#include <htslib/sam.h>

#include "clients/cli/input/reads.h"
#include "index/formats/sequences/plain_text.h"
#include "tests/fuzz/common/fuzz.h"

#define INPUT "input"
#define SAM                                                                                        \
    "@HD\tVN:1.6\n@SQ\tSN:g\tLN:9\na\t81\tg\t1\t0\t2H4M\t*\t0\t0\tACGN\tIIII\tNM:i:0\n"            \
    "a\t256\tg\t2\t0\t4M\t*\t0\t0\t*\t*\nb\t141\t*\t0\t0\t*\t*\t0\t0\tGAT\t*\n"

enum { AS_TEXT = 1, WITH_MATES = 2, WITH_LIMIT = 4, TWICE = 8 };

/* The SAM as htslib writes it in that mode, and without gzip, whose checksums stop a fuzzer. */
static void seed_converted(const char *mode) {
    put_file(INPUT, pdx_span_of(SAM));
    samFile *in = sam_open(INPUT, "r");
    samFile *out = sam_open("converted", mode);
    sam_hdr_t *header = in ? sam_hdr_read(in) : NULL;
    bam1_t *record = bam_init1();
    fuzz_require(out && header && record && hts_set_opt(out, CRAM_OPT_NO_REF, 1) == 0 &&
                     sam_hdr_write(out, header) == 0,
                 mode);
    while (sam_read1(in, header, record) >= 0)
        fuzz_require(sam_write1(out, header, record) >= 0, mode);
    fuzz_require(sam_close(in) == 0 && sam_close(out) == 0, mode);
    bam_destroy1(record);
    sam_hdr_destroy(header);
    pdx_buffer bytes = {0};
    pdx_error error;
    fuzz_require(pdx_read_whole("converted", false, &bytes, NULL, &error), error.message);
    fuzz_seed(WITH_MATES | WITH_LIMIT, pdx_buffer_view(&bytes));
    pdx_buffer_free(&bytes);
}

void fuzz_prepare(void) {
    fuzz_seed(0, pdx_span_of(">a x\nAC-GT\n*?\n;note\n>\n@b\nAC\nG\n+b\n@I\nI\n"));
    fuzz_seed(WITH_MATES, pdx_span_of("@x 1:N:0:A\nAC\n+\nII\n@x/2\nA\n+\nI\n>y\nMKVLEEFILPQ\n"));
    fuzz_seed(TWICE, pdx_span_of(SAM));
    seed_converted("wb");
    seed_converted("wc");
}

void fuzz_one(pdx_span input) {
    const uint64_t bits = fuzz_take(&input, 1);
    pdx_error error = {PDX_OK, ""};
    cli_reads reads;
    pdx_buffer packed = {0};
    msgpack_packer packer = pdx_packer(&packed);
    put_file(INPUT, input);
    fuzz_require(cli_reads_open(&reads,
                                (cli_operands){(char *[]){INPUT, INPUT}, bits & TWICE ? 2 : 1},
                                true, &error),
                 error.message);
    reads.fasta.alphabet = bits & AS_TEXT ? PDX_TEXT : PDX_DNA;
    reads.fasta.longest = bits & WITH_LIMIT ? 1024 : 0;
    reads.expects_dna = !(bits & AS_TEXT);
    reads.mates.are_named = bits & WITH_MATES;
    pdx_read read;
    for (cli_item item; (read = cli_reads_next(&reads, &packer, &item, &error)) == PDX_READ_ONE;)
        fuzz_require(pdx_is_printable(item.label), PDX_SHOW(item.label));
    fuzz_require(read == PDX_READ_END || (error.status != PDX_OK && error.status != PDX_INTERNAL &&
                                          pdx_is_printable(pdx_span_of(error.message))),
                 error.message);
    cli_reads_close(&reads);
    pdx_buffer_free(&packed);
}
