/* Fills a catalogue from the files and folders that the settings name. */
#ifndef PDX_SERVER_CONFIG_CATALOGUE_LOAD_H
#define PDX_SERVER_CONFIG_CATALOGUE_LOAD_H

#include "server/config/catalogue.h"
#include "server/config/config.h"

typedef struct pdx_catalogue_loader {
    const pdx_config *config;
    const pdx_catalogue *old; /* NULL at the start */
    atomic_size_t *all_bytes; /* of all indexes in memory, whichever catalogue holds them */
    const atomic_bool *stop;
    /* The files and folders that a reload could not use, each of which is logged. */
    size_t failures;
    pdx_error first_failure;
} pdx_catalogue_loader;

/*
 * At the start any bad file is an error. In a reload it is only counted, and the old index of its
 * name stays. PDX_CANCELLED once `stop` is set.
 */
bool pdx_catalogue_load(pdx_catalogue *catalogue, pdx_catalogue_loader *loading, pdx_error *error);

#endif
