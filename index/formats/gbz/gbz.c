#include "index/formats/gbz/gbz.h"

#include <inttypes.h>

typedef struct structure {
    const char *name;
    uint32_t tag;
    uint32_t oldest, newest; /* of its versions */
} structure;

enum { FIRST_COMPRESSED_BWT = 6, FIRST_COMPRESSED_LABELS = 4 };

static bool read_version(pdx_sds *in, const structure *wanted, uint32_t *version) {
    uint32_t tag;
    in->part = wanted->name;
    if (!pdx_sds_read(in, &tag, sizeof tag) || !pdx_sds_read(in, version, sizeof *version))
        return false;
    if (tag != wanted->tag)
        return pdx_sds_fail(in, "it does not start with its tag");
    return (*version >= wanted->oldest && *version <= wanted->newest) ||
           pdx_fail(in->error, PDX_BAD_INPUT,
                    "its %s has the version %" PRIu32 ", and this pathdex reads %" PRIu32
                    " to %" PRIu32 "; %s",
                    wanted->name, *version, wanted->oldest, wanted->newest,
                    *version > wanted->newest ? "use a newer pathdex, or convert the file to GFA"
                                              : "convert the file to GFA");
}

static bool check_flags(const pdx_sds *in, uint64_t flags, uint64_t required, uint64_t optional) {
    return (flags & ~optional) == required ||
           pdx_fail(
               in->error, PDX_BAD_INPUT,
               "its %s has the flags %#" PRIx64
               ", which no GBZ that this pathdex reads has; it is damaged, or from a newer program",
               in->part, flags);
}

/* Appends the value of the tag `reference_samples`. */
static bool read_tags(pdx_sds *in, pdx_buffer *reference_samples) {
    pdx_texts tags = {0};
    bool ok = pdx_sds_texts(in, &tags) &&
              (tags.ends.count % 2 == 0 || pdx_sds_fail(in, "a tag has no value"));
    for (size_t i = 0; ok && i < tags.ends.count; i += 2) {
        if (pdx_span_is_any(pdx_texts_at(&tags, i), "reference_samples")) {
            pdx_buffer_span(reference_samples, pdx_texts_at(&tags, i + 1));
            pdx_buffer_put(reference_samples, ' ');
        }
    }
    pdx_texts_free(&tags);
    return ok && pdx_buffer_ok(reference_samples, in->error);
}

static bool names_fit(const pdx_gbz *gbz, uint64_t samples, uint64_t contigs) {
    const size_t count = gbz->path_names.size / sizeof(pdx_gbz_path_name);
    for (size_t i = 0; i < count; i++) {
        const pdx_gbz_path_name *name = (const pdx_gbz_path_name *)gbz->path_names.data + i;
        if (name->sample >= samples || name->contig >= contigs)
            return false;
    }
    return (count == 0 || count == gbz->sequences / 2) &&
           (gbz->samples.ends.count == 0 || gbz->samples.ends.count == samples) &&
           (gbz->contigs.ends.count == 0 || gbz->contigs.ends.count == contigs);
}

static bool read_metadata(pdx_sds *in, pdx_gbz *gbz, bool is_announced) {
    static const structure metadata = {"metadata", 0x6B375E7A, 2, 2};
    enum { NAME_FLAGS = 7 };
    struct {
        uint64_t samples, haplotypes, contigs, flags;
    } header;
    uint64_t elements;
    uint32_t version;
    if (!pdx_sds_read(in, &elements, sizeof elements))
        return false;
    if ((elements > 0) != is_announced)
        return pdx_sds_fail(in, "its flags are wrong about the metadata");
    return elements == 0 ||
           (read_version(in, &metadata, &version) && pdx_sds_read(in, &header, sizeof header) &&
            check_flags(in, header.flags, 0, NAME_FLAGS) &&
            pdx_sds_vector(in, sizeof(pdx_gbz_path_name), &gbz->path_names) &&
            pdx_sds_dictionary(in, &gbz->samples) && pdx_sds_dictionary(in, &gbz->contigs) &&
            (names_fit(gbz, header.samples, header.contigs) ||
             pdx_sds_fail(in, "the names do not fit the paths")));
}

static bool read_records(pdx_sds *in, pdx_gbz *gbz, bool is_compressed) {
    in->part = "BWT";
    if (!pdx_sds_sparse_read(in, &gbz->record_starts))
        return false;
    const uint64_t size = gbz->record_starts.length;
    return (is_compressed ? pdx_sds_compressed(in, size, &gbz->records)
                          : pdx_sds_vector(in, 1, &gbz->records)) &&
           (gbz->records.size == size || pdx_sds_fail(in, "its records have the wrong length"));
}

static bool read_gbwt(pdx_sds *in, pdx_gbz *gbz) {
    static const structure gbwt = {"GBWT", 0x6B376B37, 5, 6};
    enum { BIDIRECTIONAL = 1, METADATA = 2, SIMPLE_SDS = 4 };
    struct {
        uint64_t sequences, size, offset, alphabet_size, flags;
    } header;
    uint32_t version;
    if (!read_version(in, &gbwt, &version) || !pdx_sds_read(in, &header, sizeof header) ||
        !check_flags(in, header.flags, BIDIRECTIONAL | SIMPLE_SDS, METADATA) ||
        !read_tags(in, &gbz->reference_samples) ||
        !read_records(in, gbz, version >= FIRST_COMPRESSED_BWT))
        return false;
    const uint64_t records = gbz->record_starts.low.count;
    gbz->sequences = header.sequences;
    gbz->size = header.size;
    gbz->first_node = header.offset / 2 + 1;
    gbz->node_count = records / 2;
    if (header.sequences % 2 != 0 || header.offset >> 62 != 0 ||
        (records > 1 && (records % 2 == 0 || header.offset % 2 == 0 ||
                         records != header.alphabet_size - header.offset)))
        return pdx_sds_fail(
            in, "it does not have two records for each node, and two sequences for each path");
    in->part = "samples";
    return pdx_sds_skip_optional(in) && read_metadata(in, gbz, header.flags & METADATA);
}

static bool read_graph(pdx_sds *in, pdx_gbz *gbz, pdx_buffer *letters) {
    static const structure graph = {"graph", 0x6B3764AF, 3, 4};
    enum { TRANSLATION = 1, SIMPLE_SDS = 2 };
    struct {
        uint64_t nodes, flags;
    } header;
    uint32_t version;
    if (!read_version(in, &graph, &version) || !pdx_sds_read(in, &header, sizeof header) ||
        !check_flags(in, header.flags, SIMPLE_SDS, TRANSLATION))
        return false;
    in->part = "sequences";
    if (!pdx_sds_strings(in, version >= FIRST_COMPRESSED_LABELS, &gbz->label_starts, letters))
        return false;
    if (gbz->label_starts.low.count != gbz->node_count)
        return pdx_sds_fail(in, "there is not one for each node");
    in->part = "translation";
    return pdx_sds_texts(in, &gbz->segments) && pdx_sds_sparse_read(in, &gbz->segment_starts) &&
           ((gbz->segments.ends.count == gbz->segment_starts.low.count &&
             (gbz->segments.ends.count > 0) == (header.flags & TRANSLATION)) ||
            pdx_sds_fail(in, "the segments do not fit their names"));
}

bool pdx_gbz_read(pdx_gbz *gbz, pdx_source *source, pdx_buffer *letters,
                  const pdx_progress *progress, pdx_error *error) {
    static const structure whole = {"header", 0x205A4247, 1, 3};
    pdx_sds in = {.source = source, .progress = progress, .error = error};
    uint32_t version;
    uint64_t flags;
    *gbz = (pdx_gbz){0};
    return read_version(&in, &whole, &version) && pdx_sds_read(&in, &flags, sizeof flags) &&
           check_flags(&in, flags, 0, 0) && read_tags(&in, &gbz->reference_samples) &&
           read_gbwt(&in, gbz) && read_graph(&in, gbz, letters) && pdx_sds_require_end(&in);
}

void pdx_gbz_free(pdx_gbz *gbz) {
    pdx_sds_sparse_free(&gbz->record_starts);
    pdx_buffer_free(&gbz->records);
    pdx_buffer_free(&gbz->reference_samples);
    pdx_buffer_free(&gbz->path_names);
    pdx_texts_free(&gbz->samples);
    pdx_texts_free(&gbz->contigs);
    pdx_texts_free(&gbz->segments);
    pdx_sds_sparse_free(&gbz->segment_starts);
    pdx_sds_sparse_free(&gbz->label_starts);
}
