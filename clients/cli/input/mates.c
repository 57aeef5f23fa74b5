#include "clients/cli/input/mates.h"

#include "clients/cli/cli.h"

unsigned cli_mate_in_header(pdx_span header) {
    for (pdx_span_word(&header); header.size > 0;) {
        const pdx_span word = pdx_span_word(&header);
        const pdx_span rest = pdx_span_skip(word, word.size > 0);
        if (pdx_span_starts_with(rest, ":N:") || pdx_span_starts_with(rest, ":Y:"))
            return word.data[0] == '1' ? 1 : word.data[0] == '2' ? 2 : 0;
        /* The European archive keeps the old name after its own. */
        if (pdx_span_ends_with(word, "/1") || pdx_span_ends_with(word, "/2"))
            return word.data[word.size - 1] == '1' ? 1 : 2;
    }
    return 0;
}

static unsigned mate_by_place(cli_mates *mates, const pdx_fasta *read) {
    const bool has_paired_files = mates->files % 2 == 0;
    const pdx_span name = pdx_buffer_view(&read->name);
    if (!mates->has_noted)
        cli_say("note: %s: the headers do not say which mate a read is, so %s", read->lines->name,
                has_paired_files ? "the first of each two files gives /1 and the second /2"
                                 : "a read is /2 if it has the name of the one before it, and "
                                   "otherwise /1");
    mates->has_noted = true;
    if (has_paired_files)
        return mates->file % 2 ? 1 : 2;
    const bool is_second = pdx_span_equal(name, pdx_buffer_view(&mates->last_name));
    mates->last_name.size = 0;
    pdx_buffer_span(&mates->last_name, name);
    return is_second ? 2 : 1;
}

bool cli_name_mate(cli_mates *mates, pdx_fasta *read, unsigned mate, pdx_error *error) {
    const pdx_span name = pdx_buffer_view(&read->name);
    if (pdx_span_ends_with(name, "/1") || pdx_span_ends_with(name, "/2"))
        return true;
    mate = mate > 0 ? mate : mate_by_place(mates, read);
    pdx_buffer_text(&read->name, mate == 1 ? "/1" : "/2");
    return pdx_buffer_ok(&read->name, error) && pdx_buffer_ok(&mates->last_name, error);
}
