#include "index/mem/haplotypes/haplotypes_build.h"

#include "index/mem/haplotypes/inserted_paths.h"
#include "index/mem/haplotypes/listed_paths.h"
#include "index/mem/haplotypes/sampled_records.h"

/* Sorting so many visits takes 7.5 GB. */
enum { MOST_SORTED = 1 << 28 };

/* The format version in which a haplotype may end at a step that is not sampled. */
enum { OPEN_ENDS_VERSION = 5 };

static bool complete_names(const pdx_sequence_graph *input, const uint64_t *letters,
                           pdx_texts *names, pdx_error *error) {
    for (size_t path = 0; path < input->path_ends.count; path++) {
        const pdx_path_origin origin = pdx_origin_of(input, path);
        pdx_buffer_span(&names->bytes, pdx_names_at(&input->paths, path));
        if (origin.lacks_end) {
            pdx_buffer_put(&names->bytes, '-');
            pdx_buffer_number(&names->bytes, origin.start + letters[path]);
        }
        if (!pdx_push(&names->ends, names->bytes.size, error))
            return false;
    }
    return pdx_buffer_ok(&names->bytes, error);
}

static bool write_encoded(pdx_sequence_graph *input, const mem_budget *budget, mem_haplotypes *all,
                          pdx_writer *writer, const pdx_progress *progress, pdx_error *error) {
    uint64_t *letters = pdx_allocate_zeroed(input->path_ends.count, sizeof *letters, error);
    pdx_texts names = {0};
    bool ok = letters && mem_sample_records(budget, all, letters, progress, error);
    pdx_encoded_paths_free(&input->encoded);
    ok = ok && complete_names(input, letters, &names, error);
    mem_haplotypes named = *all;
    named.names = pdx_texts_list(&names);
    pdx_writer_need_version(writer, OPEN_ENDS_VERSION);
    ok = ok && mem_haplotypes_save(&named, writer, error);
    pdx_texts_free(&names);
    pdx_free(letters);
    return ok;
}

bool mem_haplotypes_write(pdx_sequence_graph *input, const pdx_mem_build_options *options,
                          const mem_budget *budget, mem_haplotypes *all, pdx_writer *writer,
                          const pdx_progress *progress, pdx_error *error) {
    const size_t most_sorted =
        options->most_sorted > 0 ? pdx_min(options->most_sorted, MOST_SORTED) : MOST_SORTED;
    bool is_sorted = false;
    bool ok = true;
    *all = (mem_haplotypes){0};
    if (input->encoded.firsts.count == 0) {
        ok = mem_haplotypes_sort(budget, most_sorted, all, &is_sorted, progress, error);
        if (ok && !is_sorted) {
            mem_haplotypes_free(all);
            ok = mem_insert_paths(budget, &input->encoded, progress, error);
        }
    }
    pdx_free(input->steps.items);
    input->steps = (pdx_u32s){0};
    all->names = pdx_names_list(&input->paths);
    return ok && (is_sorted ? mem_haplotypes_save(all, writer, error)
                            : write_encoded(input, budget, all, writer, progress, error));
}
