/*
 * Hands the bytes of a source to htslib, through a socket that a thread fills. So htslib never sees
 * a name, which it might take for a URL, and pipes and every compression work as for other inputs.
 */
#ifndef PDX_FORMATS_VARIANTS_HTS_STREAM_H
#define PDX_FORMATS_VARIANTS_HTS_STREAM_H

#include <htslib/hts.h>
#include <pthread.h>
#include <stdatomic.h>

#include "index/formats/io/decompress.h"

/* All zeros is valid for pdx_hts_stream_close. */
typedef struct pdx_hts_stream {
    htsFile *file;
    pdx_source *source;
    int socket; /* the thread's end */
    pthread_t thread;
    bool is_running;
    _Atomic uint64_t sent, limit; /* bytes; a limit of 0 is none */
    pdx_error failure;            /* of reading the source; PDX_OK if there was none */
} pdx_hts_stream;

/* The source must outlive the stream, which must not move. */
bool pdx_hts_stream_open(pdx_hts_stream *stream, pdx_source *source, pdx_error *error);

/*
 * From here on htslib gets so many bytes more, and some to read ahead; the rest is PDX_TOO_LARGE.
 * Called before each record, this bounds the memory that one can take.
 */
void pdx_hts_stream_allow(pdx_hts_stream *stream, uint64_t bytes);

/* After it, `failure` is valid. It may be called again. */
void pdx_hts_stream_close(pdx_hts_stream *stream);

#endif
