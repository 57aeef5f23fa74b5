/* Adds the nodes, the links and the paths of one contig to a graph. */
#ifndef PDX_MEM_VARIANTS_CONTIG_GRAPH_H
#define PDX_MEM_VARIANTS_CONTIG_GRAPH_H

#include "index/formats/variants/vcf.h"
#include "index/mem/variants/contig.h"

/* `short_name` is the contig's in the names of haplotypes. `vcf` names the samples, if it has any.
 */
bool mem_add_contig(pdx_sequence_graph *graph, const mem_contig *contig, pdx_span short_name,
                    const pdx_vcf *vcf, pdx_error *error);

#endif
