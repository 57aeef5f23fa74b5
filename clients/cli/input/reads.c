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
        .fasta = {.lines = &reads->lines, .allow_marks = true, .escape_names = escape_names}};
    for (size_t i = 0; i < paths.count; i++)
        if (!check_readable(paths.words[i], error))
            return false;
    return true;
}

static void close_file(cli_reads *reads) {
    if (reads->open)
        pdx_lines_close(&reads->lines);
    reads->open = false;
}

pdx_read cli_reads_next(cli_reads *reads, msgpack_packer *packer, cli_item *item,
                        pdx_error *error) {
    pdx_read read;
    reads->sequence.size = 0;
    while ((read = reads->open ? pdx_fasta_next(&reads->fasta, &reads->sequence, error)
                               : PDX_READ_END) == PDX_READ_END) {
        if (reads->open && reads->fasta.line == 0)
            cli_say("note: %s holds no reads", reads->lines.name);
        if (reads->open && reads->fasta.gap_line > 0)
            cli_say("note: %s:%llu: a gap in a read counts as N, so no match crosses it",
                    reads->lines.name, (unsigned long long)reads->fasta.gap_line);
        close_file(reads);
        if (reads->paths.count == 0)
            break;
        reads->fasta.line = reads->fasta.gap_line = 0;
        reads->open = true;
        reads->paths.count--;
        if (!pdx_lines_open(&reads->lines, *reads->paths.words++, &cli_notes, error))
            return PDX_READ_FAILED;
    }
    if (read == PDX_READ_ONE) {
        pdx_pack_span(packer, pdx_buffer_view(&reads->sequence));
        *item = (cli_item){pdx_buffer_view(&reads->fasta.name), reads->sequence.size};
    }
    return read;
}

void cli_reads_close(cli_reads *reads) {
    close_file(reads);
    pdx_fasta_free(&reads->fasta);
    pdx_buffer_free(&reads->sequence);
}
