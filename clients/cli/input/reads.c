#include "clients/cli/input/reads.h"

#include <unistd.h>

#include "clients/cli/input/query_words.h"

static bool check_readable(const char *path, pdx_error *error) {
    if (strcmp(path, "-") == 0 || access(path, R_OK) == 0)
        return true;
    pdx_fail_errno(error, "%s: cannot open", path);
    if (path[0] != 0 && path[strspn(path, "ACGTUNacgtun")] == 0)
        pdx_error_set(error, error->status,
                      "%s; reads come in a file, and 'pathdex shell' takes a typed sequence",
                      error->message);
    return false;
}

bool cli_reads_open(cli_reads *reads, cli_operands paths, bool escape_names, pdx_error *error) {
    *reads = (cli_reads){
        .paths = paths,
        .mates.files = paths.count,
        .fasta = {.lines = &reads->lines, .allow_marks = true, .escape_names = escape_names}};
    for (size_t i = 0; i < paths.count; i++)
        if (!check_readable(paths.words[i], error))
            return false;
    return true;
}

static void close_file(cli_reads *reads) {
    pdx_sam_close(&reads->sam);
    if (reads->open)
        pdx_lines_close(&reads->lines);
    reads->open = false;
}

static void note_end_of_file(const cli_reads *reads) {
    if (reads->fasta.line == 0)
        cli_say("note: %s holds no reads", reads->lines.name);
    if (reads->fasta.gap_line > 0)
        cli_say("note: %s:%llu: a gap in a read counts as N, so no match crosses it",
                reads->lines.name, (unsigned long long)reads->fasta.gap_line);
}

static bool open_file(cli_reads *reads, pdx_error *error) {
    reads->fasta.line = reads->fasta.gap_line = reads->sampled = 0;
    reads->open = true;
    reads->paths.count--;
    reads->mates.file++;
    if (!pdx_lines_open(&reads->lines, *reads->paths.words++, &cli_notes, error))
        return false;
    if (reads->fasta.longest > 0)
        reads->lines.longest = reads->fasta.longest;
    return pdx_sam_open(&reads->sam, &reads->lines, reads->cram_reference, error);
}

static pdx_read next_of_file(cli_reads *reads, pdx_error *error) {
    if (reads->sam.is_open)
        return pdx_sam_next(&reads->sam, &reads->fasta, &reads->sequence, error);
    /* Without --mates, the start of a file is enough for the note that offers it. */
    reads->fasta.keep_header =
        reads->mates.are_named || reads->fasta.line == 0 || reads->count == 1;
    return pdx_fasta_next(&reads->fasta, &reads->sequence, error);
}

static pdx_read next_of_files(cli_reads *reads, pdx_error *error) {
    pdx_read read;
    while ((read = reads->open ? next_of_file(reads, error) : PDX_READ_END) == PDX_READ_END) {
        if (reads->open)
            note_end_of_file(reads);
        close_file(reads);
        if (reads->paths.count == 0)
            break;
        if (!open_file(reads, error))
            return PDX_READ_FAILED;
    }
    return read;
}

/* The first reads of each file are looked at. */
static void note_protein(cli_reads *reads) {
    enum { SAMPLE = 1 << 14, FEWEST_LETTERS = 8 };
    const pdx_span letters = {reads->sequence.data, pdx_min(reads->sequence.size, SAMPLE)};
    if (!reads->expects_dna || reads->sampled >= SAMPLE || letters.size < FEWEST_LETTERS)
        return;
    reads->sampled += letters.size;
    if (!pdx_looks_like_protein(letters))
        return;
    reads->expects_dna = false;
    cli_say(
        "note: %s: '%s' looks like a protein, but the index is of DNA, in which only A, C, G and "
        "T match; 'build mem --alphabet protein' indexes proteins",
        reads->lines.name, PDX_SHOW(pdx_buffer_view(&reads->fasta.name)));
}

static bool tell_mates_apart(cli_reads *reads, pdx_error *error) {
    cli_mates *mates = &reads->mates;
    const unsigned mate = reads->sam.is_open
                              ? reads->sam.mate
                              : cli_mate_in_header(pdx_buffer_view(&reads->fasta.header));
    if (mates->are_named)
        return (mate == 0 && reads->sam.is_open) ||
               cli_name_mate(mates, &reads->fasta, mate, error);
    const pdx_span name = pdx_buffer_view(&reads->fasta.name);
    if (mate == 2 && !mates->has_noted &&
        (reads->sam.is_open || pdx_span_equal(name, pdx_buffer_view(&mates->last_name)))) {
        cli_say("note: %s: the two reads of a pair have one name; --mates ends them in /1 and /2",
                reads->lines.name);
        mates->has_noted = true;
    }
    if (reads->count > 0)
        return true;
    pdx_buffer_span(&mates->last_name, name);
    return pdx_buffer_ok(&mates->last_name, error);
}

pdx_read cli_reads_next(cli_reads *reads, msgpack_packer *packer, cli_item *item,
                        pdx_error *error) {
    reads->sequence.size = 0;
    const pdx_read read = next_of_files(reads, error);
    if (read != PDX_READ_ONE)
        return cli_limited(read, &reads->lines, error);
    if (!tell_mates_apart(reads, error))
        return PDX_READ_FAILED;
    note_protein(reads);
    reads->count++;
    pdx_pack_span(packer, pdx_buffer_view(&reads->sequence));
    *item = (cli_item){pdx_buffer_view(&reads->fasta.name), reads->sequence.size};
    return read;
}

void cli_reads_close(cli_reads *reads) {
    close_file(reads);
    pdx_fasta_free(&reads->fasta);
    pdx_buffer_free(&reads->sequence);
    pdx_buffer_free(&reads->mates.last_name);
}
