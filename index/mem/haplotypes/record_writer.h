/* Encodes the records of the steps in any order, and then puts them in the order of the steps. */
#ifndef PDX_MEM_RECORD_WRITER_H
#define PDX_MEM_RECORD_WRITER_H

#include "index/mem/haplotypes/haplotypes.h"
#include "index/mem/haplotypes/record_encoder.h"

/* All zeros is valid for mem_record_writer_free. */
typedef struct mem_record_writer {
    size_t steps, id_bytes;
    uint32_t *arrived; /* by step, the visits that have their place there so far */
    uint32_t *edge_to; /* by step, its place among the record's edges, if it is there */
    mem_record_encoder record;
    pdx_buffer bytes;
    uint64_t *starts; /* by step, in `bytes` */
    uint32_t *sizes;
} mem_record_writer;

enum { MEM_RECORD_WRITER_BYTES_A_STEP = 48 };

bool mem_record_writer_open(mem_record_writer *records, size_t steps, size_t haplotypes,
                            pdx_error *error);
void mem_record_writer_free(mem_record_writer *records);

/*
 * For each visit of the step in order, `heads` has the step that follows, or PDX_NONE, and `ids`
 * its haplotype. `ids` is NULL unless the step is sampled. The visits that follow come after all
 * that have arrived at their steps.
 */
bool mem_record_add(mem_record_writer *records, uint32_t step, const uint32_t *heads,
                    const uint32_t *ids, size_t count, pdx_error *error);

/* Gives `all` its records, which the caller frees whether this succeeds or not. */
bool mem_records_finish(const mem_record_writer *records, mem_haplotypes *all, pdx_error *error);

#endif
