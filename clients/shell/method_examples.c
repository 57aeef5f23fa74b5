#include "clients/shell/method_examples.h"

/* The examples suit the inputs of docs/demo. */
static const shell_guide guides[] = {
    {"ping", "", NULL},
    {"hello", "", NULL},
    {"methods", "", "name help"},
    {"indexes", "", "name kind memory_bytes checksum"},
    {"info", "gene", NULL},
    {"cancel", "7", NULL},
    {"stats", "", NULL},
    {"slowlog", "", NULL},
    {"reload", "", NULL},
    {"mem.find", "CCTGAAGCTTCATAGCGGAT min_length=15",
     "query_start query_end path path_length path_start haplotypes positions"},
    {"mem.align", "GTACCTGAAGCTTCAGTCATAGCGGTTCCAATGCTTCG",
     "query_start query_end path path_length path_start path_end cigar quality score matches edits "
     "primary positions"},
    {"mem.haplotypes", ">left>snp <right", "haplotype"},
    {"mem.locate", ">left>snp>right 5 38", "reference position strand offset"},
    {"mem.sample", "1 2 length=20", "letters"},
    {"st.sample", "1 2 length=3", "letters"},
    {"lcp.sample", "1 2 length=8", "letters"},
    {"st.reach", "nana ana", "reaches"},
    {"st.locus", "ana nab", "node"},
    {"st.nodes", "1 ana", NULL},
    {"st.contains", "0 4 2 4  0 3 na", "contains"},
    {"st.subpatterns", "nan an ban --proper", "outer inner"},
    {"st.records", "0", NULL},
    {"paths.find", "Gal(b1-4)[Fuc(a1-3)]GlcNAc --names", "node tree name"},
    {"paths.trees", "GlcNAc/Gal", "tree"},
    {"paths.match", "Sia(a2-3)Gal(b1-?)GlcNAc --names", "node tree name"},
    {"paths.nodes", "0 1", NULL},
    {"join.reach", "apple plum", "reaches"},
    {"join.predecessors", "plum graphs=0,1", "vertex"},
    {"join.successors", "apple --count", "vertex"},
    {"join.common", "fig plum", "vertex"},
    {"join.ids", "fig", "id"},
    {"join.names", "0 1", "name"},
    {"lcp.array", "--reduced", "lcp"},
    {"lcp.order", "", "node side"},
    {"lcp.between", "odd inf even sup", "lcp"},
    {"lcp.matching_statistics", "ahahhax", "lengths"},
};

shell_guide shell_guide_to(pdx_span method) {
    for (size_t i = 0; i < PDX_COUNT(guides); i++)
        if (pdx_span_is(method, guides[i].method))
            return guides[i];
    return (shell_guide){0};
}
