#include "index/mem/references/references.h"

bool mem_references_save(const mem_references *all, size_t nodes, pdx_writer *writer,
                         pdx_error *error) {
    const uint64_t kind = all->kind;
    return pdx_writer_add_array(writer, "references", &kind, 1, error) &&
           (kind != MEM_LISTED_REFERENCES ||
            (pdx_writer_add_names(writer, "reference.names", all->names, error) &&
             pdx_writer_add_array(writer, "reference.pieces", all->pieces, all->piece_count,
                                  error) &&
             pdx_writer_add_array(writer, "reference.starts", all->starts, nodes + 1, error) &&
             pdx_writer_add_array(writer, "reference.visits", all->visits, all->starts[nodes],
                                  error)));
}

static bool pieces_are_sound(const void *context, size_t begin, size_t end) {
    const mem_references *all = context;
    for (size_t i = begin; i < end; i++)
        if (all->pieces[i].reference >= all->names.count)
            return false;
    return true;
}

static bool visits_are_sound(const void *context, size_t begin, size_t end) {
    const mem_references *all = context;
    for (size_t i = begin; i < end; i++)
        if (all->visits[i].piece / 2 >= all->piece_count)
            return false;
    return true;
}

static bool open_listed(mem_references *all, size_t nodes, const pdx_store *store,
                        pdx_error *error) {
    size_t visits = 0;
    return pdx_store_get_names(store, "reference.names", &all->names, error) &&
           pdx_store_get(store, "reference.pieces", all->pieces, &all->piece_count, error) &&
           pdx_store_require_all(store, "reference.pieces", pieces_are_sound, all, all->piece_count,
                                 error) &&
           pdx_store_get(store, "reference.visits", all->visits, &visits, error) &&
           pdx_store_require_all(store, "reference.visits", visits_are_sound, all, visits, error) &&
           pdx_store_get_partition(store, "reference.starts", &all->starts, nodes, visits, error);
}

bool mem_references_open(mem_references *all, size_t nodes, bool has_only_nodes,
                         const pdx_store *store, pdx_error *error) {
    const uint64_t *kind;
    all->kind = has_only_nodes ? MEM_OWN_REFERENCES : MEM_NO_REFERENCES;
    if (!pdx_store_has(store, "references"))
        return true;
    if (!pdx_store_get_sized(store, "references", kind, 1, error) ||
        !pdx_store_require(*kind <= MEM_LISTED_REFERENCES, "references", error))
        return false;
    all->kind = (mem_reference_kind)*kind;
    return all->kind != MEM_LISTED_REFERENCES || open_listed(all, nodes, store, error);
}
