/* Writes the path of an extension as GAF does, like ">12>15<7". */
#ifndef PDX_MEM_SEARCH_PATH_TEXT_H
#define PDX_MEM_SEARCH_PATH_TEXT_H

#include "index/mem/search/extend.h"

/* It keeps the text of the nodes that the last row shared. The path is valid until the next call.
 */
bool mem_extension_path(mem_extension *extension, const pdx_mem *index, pdx_span *path,
                        pdx_error *error);

#endif
