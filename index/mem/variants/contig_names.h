/*
 * Finds the FASTA record that a VCF means by a contig. Where no record has that very name, both may
 * have a PanSN prefix like "GRCh38#0#", "chr" may be on one side only, and M may be MT.
 */
#ifndef PDX_MEM_VARIANTS_CONTIG_NAMES_H
#define PDX_MEM_VARIANTS_CONTIG_NAMES_H

#include "index/base/names.h"

/* The records' names must outlive it. */
typedef struct mem_contig_names {
    const pdx_names *records;
    pdx_names keys;  /* the names without those differences */
    pdx_u32s owners; /* by key: its record, or PDX_NONE if several have it */
} mem_contig_names;

/* Free it whether this succeeds or not. */
bool mem_contig_names_build(mem_contig_names *names, const pdx_names *records, pdx_error *error);
void mem_contig_names_free(mem_contig_names *names);

/* `record` is PDX_NONE if none fits. It is an error if several do. */
bool mem_find_contig(const mem_contig_names *names, pdx_span contig, uint32_t *record,
                     pdx_error *error);

/* A record's name without its PanSN prefix, if that leaves it unique. */
pdx_span mem_short_contig_name(const mem_contig_names *names, uint32_t record);

#endif
