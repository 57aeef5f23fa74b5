/*
 * Mapping quality: -10 log10 of the chance that a read is from another place. It is the lower of
 * two figures. Against the rivals that were found, each letter in which they differ says as much as
 * an error is unlikely in this read. Against those that were not, each complete seed counts.
 */
#ifndef PDX_MEM_ALIGN_QUALITY_H
#define PDX_MEM_ALIGN_QUALITY_H

#include "index/mem/align/read.h"

/* The lead in merit from which a rival leaves an alignment with so many edits the full quality. */
int64_t mem_telling_lead(const mem_scores *scores, size_t letters, size_t edits);

/* Once the evidence is weighed and the rows are selected. */
unsigned mem_mapping_quality(const mem_read *read, const mem_candidate *candidate);

#endif
