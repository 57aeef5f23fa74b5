#include "server/config/catalogue.h"
#include "server/config/tokens.h"

void pdx_resident_release(pdx_resident *resident) {
    if (atomic_fetch_sub(&resident->catalogues, 1) > 1)
        return;
    pdx_index_close(resident->index);
    *resident->all_bytes -= resident->bytes;
    pdx_free(resident->path);
    pdx_free(resident);
}

bool pdx_catalogue_add(pdx_catalogue *catalogue, pdx_span name, pdx_resident *resident,
                       pdx_error *error) {
    uint32_t id;
    if (!pdx_reserve(&catalogue->residents, catalogue->residents.count + 1, error) ||
        !pdx_names_add(&catalogue->names, name, &id, error))
        return false;
    catalogue->residents.items[catalogue->residents.count++] = resident;
    resident->catalogues++;
    return true;
}

pdx_resident *pdx_catalogue_get(const pdx_catalogue *catalogue, pdx_span name) {
    uint32_t id;
    return pdx_names_find(&catalogue->names, name, &id) ? catalogue->residents.items[id] : NULL;
}

/* An index outside the scope is refused as one that does not exist. */
static void refuse_name(const pdx_catalogue *catalogue, const char *scope, pdx_span name,
                        pdx_error *error) {
    enum { SHOWN = 8 };
    pdx_name_list names = pdx_names_list(&catalogue->names);
    size_t seen = 0;
    pdx_error_set(error, PDX_NO_INDEX, "there is no index '%s'; the daemon has", PDX_SHOW(name));
    for (size_t i = 0; i < names.count; i++)
        if (pdx_scope_has(scope, pdx_name_at(&names, i)) && seen++ < SHOWN)
            pdx_error_set(error, PDX_NO_INDEX, "%s%s '%s'", error->message, seen > 1 ? "," : "",
                          PDX_SHOW(pdx_name_at(&names, i)));
    if (seen == 0 || seen > SHOWN)
        pdx_error_set(error, PDX_NO_INDEX, "%s %s", error->message,
                      seen == 0 ? "none" : "and more; indexes() lists them");
}

const pdx_index *pdx_catalogue_find(const pdx_catalogue *catalogue, const char *scope,
                                    pdx_span name, const char *kind, pdx_error *error) {
    const pdx_resident *resident = pdx_catalogue_get(catalogue, name);
    if (!resident || !pdx_scope_has(scope, name)) {
        refuse_name(catalogue, scope, name, error);
        return NULL;
    }
    const pdx_index *index = resident->index;
    if (!kind || strcmp(kind, index->kind->name) == 0)
        return index;
    pdx_error_set(error, PDX_WRONG_KIND, "the kind of '%s' is %s, and this method needs %s",
                  PDX_SHOW(name), index->kind->name, kind);
    return NULL;
}

bool pdx_catalogue_is_intact(const pdx_catalogue *catalogue) {
    for (size_t i = 0; i < catalogue->residents.count; i++)
        if (!pdx_store_is_intact(catalogue->residents.items[i]->index->store))
            return false;
    return true;
}

void pdx_catalogue_free(pdx_catalogue *catalogue) {
    for (size_t i = 0; i < catalogue->residents.count; i++)
        pdx_resident_release(catalogue->residents.items[i]);
    pdx_free(catalogue->residents.items);
    pdx_names_free(&catalogue->names);
}
