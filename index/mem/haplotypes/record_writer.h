/* Encodes the records of the steps in any order, and writes them in the order of the steps. */
#ifndef PDX_MEM_RECORD_WRITER_H
#define PDX_MEM_RECORD_WRITER_H

#include "index/mem/haplotypes/haplotypes.h"

typedef struct mem_record_edge {
    uint32_t head, first;
    uint32_t taken; /* by the visits before a checkpoint */
} mem_record_edge;

/* All zeros is valid for mem_record_writer_free. */
typedef struct mem_record_writer {
    size_t steps, id_bytes;
    uint32_t *arrived; /* by step, the visits that have their place there so far */
    uint32_t *edge_to; /* by step, its place in `edges`, if it is there */
    PDX_VECTOR(mem_record_edge) edges;
    pdx_u64s runs; /* a length and an edge */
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

/* `all` has the names and the first visits. */
bool mem_records_write(const mem_record_writer *records, mem_haplotypes all, pdx_writer *writer,
                       pdx_error *error);

#endif
