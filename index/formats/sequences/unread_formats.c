#include "index/formats/sequences/unread_formats.h"

#include "index/formats/io/binary_formats.h"

#define BY_SEQRET "'seqret FILE -osformat fasta' of EMBOSS converts it"

/* The name of a FASTQ read may be two capitals too, but no tag like VN: follows it. */
static bool is_sam_header(pdx_span line) {
    const size_t colon = strlen("@HD\tVN");
    return pdx_span_starts_with(line, "@CO\t") ||
           (line.size > colon && line.data[colon] == ':' &&
            pdx_span_is_any((pdx_span){line.data, strlen("@HD\t")}, "@HD\t @SQ\t @RG\t @PG\t"));
}

bool pdx_starts_sam(pdx_span line) {
    enum { FLAG = 1, POSITION = 3, QUALITY = 4 };
    if (pdx_is_one_of(line.data[0], "@>"))
        return is_sam_header(line);
    size_t field = 0;
    for (; line.size > 0 && field < PDX_SAM_FIELDS; field++) {
        const pdx_span text = pdx_span_cut(&line, '\t');
        if ((field == FLAG || field == POSITION || field == QUALITY) &&
            !pdx_parse_number(text, &(uint64_t){0}))
            return false;
    }
    return field == PDX_SAM_FIELDS && (line.size == 0 || !pdx_is_digit(line.data[0]));
}

bool pdx_refuse_unread_format(const pdx_lines *lines, pdx_span line, pdx_error *error) {
    static const struct {
        const char *start, *title, *advice;
    } formats[] = {
        {"LOCUS ", "GenBank", BY_SEQRET},
        {"ID   ", "EMBL or UniProt", BY_SEQRET},
        {"PileUp", "MSF", BY_SEQRET},
        {"!!NA_MULTIPLE", "MSF", BY_SEQRET},
        {"!!AA_MULTIPLE", "MSF", BY_SEQRET},
        {"#FormatVersion Mauve", "XMFA", "'harvesttools -x FILE -M out.fa' converts it"},
        {"HT\tVN:", "ASQG", "'abyss-todot --gfa1 FILE' converts it"},
        {"digraph adj", "a graph of ABySS in DOT", "'abyss-todot --gfa1 FILE' converts it"},
    };
    if (pdx_starts_sam(line))
        return pdx_lines_fail(lines, error, "this is SAM; " PDX_SAM_ADVICE);
    if (pdx_span_is_any(line, "#MEGA"))
        return pdx_lines_fail(lines, error, "this is MEGA, which is not read; " BY_SEQRET);
    for (size_t i = 0; i < PDX_COUNT(formats); i++)
        if (pdx_span_starts_with(line, formats[i].start))
            return pdx_lines_fail(lines, error, "this is %s, which is not read; %s",
                                  formats[i].title, formats[i].advice);
    return true;
}
