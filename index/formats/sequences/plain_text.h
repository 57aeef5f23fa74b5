/* A text to index as it is: the bytes of a file, or the records of FASTA files. */
#ifndef PDX_FORMATS_SEQUENCES_PLAIN_TEXT_H
#define PDX_FORMATS_SEQUENCES_PLAIN_TEXT_H

#include "index/base/names.h"
#include "index/base/progress.h"

enum { PDX_MAX_TEXT = 2000000000 };

typedef enum pdx_text_format {
    PDX_TEXT_ANY,   /* FASTA or FASTQ if it starts so, and otherwise plain */
    PDX_TEXT_PLAIN, /* the decompressed bytes, less one final LF or CRLF */
    PDX_TEXT_RAW,   /* every byte of the file, even if it looks compressed */
    PDX_TEXT_FASTA, /* or FASTQ; in upper case */
} pdx_text_format;

/* All zeros is an empty one. */
typedef struct pdx_text {
    pdx_buffer bytes; /* with a 0 after each record, for its terminator */
    bool is_fasta;
    pdx_buffer names; /* a plain text is one record, "text". Names may repeat */
    pdx_u64s name_ends;
    pdx_u32s starts; /* of each record, then the size of `bytes` */
} pdx_text;

/* Takes "text", "raw", "fasta" or "fastq". */
bool pdx_text_format_named(const char *name, pdx_text_format *format, pdx_error *error);

/* Adds a file. Only FASTA files can be several. */
bool pdx_text_read(pdx_text *text, const char *path, pdx_text_format format,
                   const pdx_progress *progress, pdx_error *error);

/* A file's bytes, decompressed unless `raw`. Free them whether this succeeds or not. */
bool pdx_read_whole(const char *path, bool raw, pdx_buffer *bytes, const pdx_progress *progress,
                    pdx_error *error);

/* How many of a plain text's bytes count: all but one final LF or CRLF. */
size_t pdx_plain_text_size(pdx_span bytes);

void pdx_text_free(pdx_text *text);

#endif
