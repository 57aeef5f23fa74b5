#include "index/mem/tables/blocks.h"

bool mem_blocks_write(const pdx_sequence_graph *input, pdx_writer *writer, pdx_error *error) {
    size_t count = input->block_heights.count;
    const uint64_t alignment[] = {count > 0 ? input->rows : 0, count > 0 ? input->columns : 0};
    return pdx_writer_add_array(writer, "block.alignment", alignment, 2, error) &&
           pdx_writer_add_array(writer, "block.columns", input->block_columns.items, count,
                                error) &&
           pdx_writer_add_array(writer, "block.heights", input->block_heights.items, count,
                                error) &&
           (!input->is_segmented ||
            pdx_writer_add_array(writer, "block.exempt", &input->exempt_labels, 1, error));
}

bool mem_blocks_open(mem_blocks *blocks, size_t nodes, const pdx_store *store, pdx_error *error) {
    if (!pdx_store_get_sized(store, "block.alignment", blocks->alignment, 2, error) ||
        !pdx_store_get(store, "block.columns", blocks->columns, &blocks->count, error) ||
        !pdx_store_get_sized(store, "block.heights", blocks->heights, blocks->count, error) ||
        (pdx_store_has(store, "block.exempt") &&
         !pdx_store_get_sized(store, "block.exempt", blocks->exempt, 1, error)))
        return false;
    uint64_t total = 0;
    for (size_t i = 0; i < blocks->count; i++) {
        blocks->tallest = pdx_max(blocks->tallest, blocks->heights[i]);
        total += blocks->heights[i];
    }
    return pdx_store_require(blocks->count == 0 || (total == nodes && blocks->tallest <= nodes),
                             "block.heights", error);
}
