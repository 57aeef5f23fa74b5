#include "index/mem/variants/contig_names.h"

static size_t prefix_size(pdx_span name) {
    const char *last = memrchr(name.data, '#', name.size);
    return last && last + 1 < name.data + name.size ? (size_t)(last + 1 - name.data) : 0;
}

static pdx_span key_of(pdx_span name) {
    enum { CHR = 3 };
    name = pdx_span_skip(name, prefix_size(name));
    if (name.size > CHR && pdx_span_is_any((pdx_span){name.data, CHR}, "chr"))
        name = pdx_span_skip(name, CHR);
    return pdx_span_is(name, "MT") ? pdx_span_of("M") : name;
}

bool mem_contig_names_build(mem_contig_names *names, const pdx_names *records, pdx_error *error) {
    *names = (mem_contig_names){.records = records};
    for (uint32_t record = 0, key; record < records->ends.count; record++) {
        if (!pdx_names_add(&names->keys, key_of(pdx_names_at(records, record)), &key, error))
            return false;
        if (key < names->owners.count)
            names->owners.items[key] = PDX_NONE;
        else if (!pdx_push(&names->owners, record, error))
            return false;
    }
    return true;
}

void mem_contig_names_free(mem_contig_names *names) {
    pdx_names_free(&names->keys);
    pdx_free(names->owners.items);
}

/* Two prefixes name two assemblies, unless they are equal. */
static bool have_other_prefixes(pdx_span one, pdx_span other) {
    one.size = prefix_size(one);
    other.size = prefix_size(other);
    return one.size > 0 && other.size > 0 && !pdx_span_equal(one, other);
}

bool mem_find_contig(const mem_contig_names *names, pdx_span contig, uint32_t *record,
                     pdx_error *error) {
    uint32_t key;
    if (pdx_names_find(names->records, contig, record))
        return true;
    *record = PDX_NONE;
    if (!pdx_names_find(&names->keys, key_of(contig), &key))
        return true;
    const uint32_t owner = names->owners.items[key];
    if (owner == PDX_NONE)
        return pdx_fail(error, PDX_BAD_INPUT,
                        "the contig '%s' could be several records of the FASTA; rename it with "
                        "'bcftools annotate --rename-chrs'",
                        PDX_SHOW(contig));
    *record = have_other_prefixes(contig, pdx_names_at(names->records, owner)) ? PDX_NONE : owner;
    return true;
}

pdx_span mem_short_contig_name(const mem_contig_names *names, uint32_t record) {
    const pdx_span name = pdx_names_at(names->records, record);
    uint32_t key;
    const bool is_unique =
        pdx_names_find(&names->keys, key_of(name), &key) && names->owners.items[key] == record;
    return pdx_span_skip(name, is_unique ? prefix_size(name) : 0);
}
