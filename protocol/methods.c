#include "protocol/methods.h"

static const pdx_option timeout_ms = {
    .name = "timeout_ms",
    .type = PDX_OPTION_INTEGER,
    .help = "give up after this many milliseconds; the daemon's own limit still holds",
};
static const pdx_option count = {
    .name = "count",
    .type = PDX_OPTION_FLAG,
    .help = "give the number of rows in place of the rows",
};
static const pdx_option page = {
    .name = "page",
    .type = PDX_OPTION_INTEGER,
    .help = "return {items, next} with at most this many rows",
};
static const pdx_option after = {
    .name = "after",
    .type = PDX_OPTION_TOKEN,
    .help = "the 'next' of the page before",
};

#define ROW_OPTIONS                                                                                \
    [PDX_TIMEOUT_MS] = &timeout_ms, [PDX_COUNT_ROWS] = &count, [PDX_PAGE] = &page,                 \
    [PDX_AFTER] = &after

static const pdx_option min_length = {
    .name = "min_length",
    .type = PDX_OPTION_INTEGER,
    .fallback = 19,
    .help = "the shortest match to report (default 19)",
};
static const pdx_option mode = {
    .name = "mode",
    .type = PDX_OPTION_CHOICE,
    .choices = (const char *const[]){"all", "maximal", "smem", NULL},
    .help = "all (default); maximal: no path extends it; smem: in no longer match",
};
static const pdx_option strand = {
    .name = "strand",
    .type = PDX_OPTION_CHOICE,
    .choices = (const char *const[]){"both", "forward", NULL},
    .help = "both (default), or forward: only paths of > steps",
};
static const pdx_option nodes = {
    .name = "nodes",
    .type = PDX_OPTION_INTEGER,
    .help = "keep matches that span exactly this many nodes",
};
static const pdx_option haplotypes = {
    .name = "haplotypes",
    .type = PDX_OPTION_FLAG,
    .help = "keep matches whose path is part of a P or W line",
};
static const pdx_option haplotype_names = {
    .name = "names",
    .type = PDX_OPTION_FLAG,
    .help = "add to each match the names of the P and W lines that hold its path",
};

static const pdx_option max_hits = {
    .name = "max_hits",
    .type = PDX_OPTION_INTEGER,
    .help = "with the mode smem: a match with more rows than this gets one, with the path *",
};

static const pdx_option positions = {
    .name = "positions",
    .type = PDX_OPTION_FLAG,
    .help = "add to each row its positions on the references",
};

static const pdx_option seed_length = {
    .name = "min_length",
    .type = PDX_OPTION_INTEGER,
    .help = "the shortest exact match to start from (default 19; less on a small index)",
};
static const pdx_option secondary = {
    .name = "secondary",
    .type = PDX_OPTION_INTEGER,
    .takes_zero = true,
    .help = "also give up to this many other places of each alignment (default 0)",
};
static const pdx_option min_score = {
    .name = "min_score",
    .type = PDX_OPTION_INTEGER,
    .help = "the lowest score to report (default that of 30 matching letters)",
};
static const pdx_option max_gap = {
    .name = "max_gap",
    .type = PDX_OPTION_INTEGER,
    .help = "the longest gap to join two alignments across (default 10000)",
};
static const pdx_option match = {
    .name = "match",
    .type = PDX_OPTION_INTEGER,
    .fallback = 2,
    .help = "the score of a matching letter (default 2)",
};
static const pdx_option mismatch = {
    .name = "mismatch",
    .type = PDX_OPTION_INTEGER,
    .fallback = 4,
    .help = "the cost of a letter that differs (default 4)",
};
static const pdx_option gap_open = {
    .name = "gap_open",
    .type = PDX_OPTION_INTEGER,
    .fallback = 4,
    .help = "the cost of a gap, beside that of its letters (default 4)",
};
static const pdx_option gap_extend = {
    .name = "gap_extend",
    .type = PDX_OPTION_INTEGER,
    .fallback = 2,
    .help = "the cost of each letter of a gap (default 2)",
};

static const pdx_option patterns = {
    .name = "patterns",
    .type = PDX_OPTION_FLAG,
    .help = "let a pattern stand for its locus, or for a range where it occurs",
};
static const pdx_option proper = {
    .name = "proper",
    .type = PDX_OPTION_FLAG,
    .help = "leave out the pair of each pattern with itself",
};

static const pdx_option names = {
    .name = "names",
    .type = PDX_OPTION_FLAG,
    .help = "give each start as [id, the name of its tree, its own name]",
};

static const pdx_option trees = {
    .name = "trees",
    .type = PDX_OPTION_FLAG,
    .help = "give the names of the trees that hold the query, in place of the ids",
};
static const pdx_option by_tree = {
    .name = "by_tree",
    .type = PDX_OPTION_FLAG,
    .help = "give each such tree as [its number, its name, how many ids it has]",
};
static const pdx_option possible = {
    .name = "possible",
    .type = PDX_OPTION_FLAG,
    .help = "let what is unknown in a glycan, as in (b1-?), be what the query asks for",
};

static const pdx_option ids = {
    .name = "ids",
    .type = PDX_OPTION_FLAG,
    .help = "vertices are ids, not names, in the query and in the answer",
};
static const pdx_option graphs = {
    .name = "graphs",
    .type = PDX_OPTION_SET,
    .help = "use only these graphs, numbered from 0 in the order of the inputs",
};
static const pdx_option skip_unknown = {
    .name = "skip_unknown",
    .type = PDX_OPTION_FLAG,
    .help = "give no answer to a query with an unknown or ambiguous vertex, and go on",
};
static const pdx_option labels = {
    .name = "labels",
    .type = PDX_OPTION_FLAG,
    .help = "answer with the names of terms and taxa, where the input had them, for their ids",
};
static const pdx_option terms = {
    .name = "terms",
    .type = PDX_OPTION_FLAG,
    .help = "list all that a name may mean, as {id, name, label, obsolete, replaced_by, consider}",
};

static const pdx_option reduced = {
    .name = "reduced",
    .type = PDX_OPTION_FLAG,
    .help = "leave out each string that equals the one before",
};

static const pdx_option length = {
    .name = "length",
    .type = PDX_OPTION_INTEGER,
    .fallback = 100,
    .help = "the most letters of a sample, up to 100,000 (default 100)",
};

#define SAMPLE_OF(kind_name, what)                                                                 \
    {                                                                                              \
        .name = kind_name ".sample", .help = "per seed, " what, .signature = PDX_TAKES_BATCH,      \
        .kind = (kind_name), .batch = "seeds", .item_type = PDX_ITEM_NUMBER,                       \
        .options = {[PDX_TIMEOUT_MS] = &timeout_ms, [PDX_LENGTH] = &length},                       \
    }
#define JOIN_QUERY .signature = PDX_TAKES_BATCH, .kind = "join"
#define VERTEX_OPTIONS [PDX_IDS] = &ids, [PDX_GRAPHS] = &graphs, [PDX_SKIP_UNKNOWN] = &skip_unknown
#define PATHS_QUERY .signature = PDX_TAKES_BATCH, .kind = "paths"
#define ST_QUERY .signature = PDX_TAKES_BATCH, .kind = "st"
#define PATTERN_OPTIONS [PDX_TIMEOUT_MS] = &timeout_ms, [PDX_PATTERNS] = &patterns

const pdx_method pdx_methods[PDX_METHOD_COUNT] = {
    [PDX_METHOD_PING] = {.name = "ping", .help = "\"pong\", once the indexes are loaded"},
    [PDX_METHOD_HELLO] = {.name = "hello", .help = "the daemon's version, state and limits"},
    [PDX_METHOD_METHODS] = {.name = "methods", .help = "every method, its arguments and options"},
    [PDX_METHOD_INDEXES] = {.name = "indexes", .help = "the name, kind and size of each index"},
    [PDX_METHOD_INFO] =
        {
            .name = "info",
            .help = "an index's sizes, build options and checksum",
            .signature = PDX_TAKES_INDEX,
        },
    [PDX_METHOD_MEM_FIND] =
        {
            .name = "mem.find",
            .help = "per sequence, its maximal exact matches as rows of "
                    "[query_start, query_end, path, path_length, path_start]",
            .signature = PDX_TAKES_BATCH,
            .kind = "mem",
            .batch = "sequences",
            .item_type = PDX_ITEM_TEXT,
            .options = {ROW_OPTIONS, [PDX_MIN_LENGTH] = &min_length, [PDX_MODE] = &mode,
                        [PDX_STRAND] = &strand, [PDX_NODES] = &nodes,
                        [PDX_HAPLOTYPES] = &haplotypes, [PDX_HAPLOTYPE_NAMES] = &haplotype_names,
                        [PDX_MAX_HITS] = &max_hits, [PDX_POSITIONS] = &positions},
        },
    [PDX_METHOD_MEM_ALIGN] =
        {
            .name = "mem.align",
            .help =
                "per read, its alignments, best first, as rows of [query_start, query_end, path, "
                "path_length, path_start, path_end, cigar, mapping_quality, score, matches, "
                "edits, primary]",
            .signature = PDX_TAKES_BATCH,
            .kind = "mem",
            .batch = "sequences",
            .item_type = PDX_ITEM_TEXT,
            .options =
                {ROW_OPTIONS, [PDX_SEED_LENGTH] = &seed_length, [PDX_SECONDARY] = &secondary,
                 [PDX_MIN_SCORE] = &min_score, [PDX_MAX_GAP] = &max_gap, [PDX_MATCH] = &match,
                 [PDX_MISMATCH] = &mismatch, [PDX_GAP_OPEN] = &gap_open,
                 [PDX_ALIGN_POSITIONS] = &positions, [PDX_GAP_EXTEND] = &gap_extend},
        },
    [PDX_METHOD_MEM_HAPLOTYPES] =
        {
            .name = "mem.haplotypes",
            .help = "per path like \">12>15<7\", the names of the P and W lines that hold it in "
                    "either direction",
            .signature = PDX_TAKES_BATCH,
            .kind = "mem",
            .batch = "paths",
            .item_type = PDX_ITEM_TEXT,
            .options = {ROW_OPTIONS},
        },
    [PDX_METHOD_MEM_LOCATE] =
        {
            .name = "mem.locate",
            .help = "per stretch [path, start, end], where it lies on the references, as rows of "
                    "[name, position, strand, offset]",
            .signature = PDX_TAKES_BATCH,
            .kind = "mem",
            .batch = "stretches",
            .item_type = PDX_ITEM_STRETCH,
            .options = {ROW_OPTIONS},
        },
    [PDX_METHOD_ST_REACH] =
        {
            .name = "st.reach",
            .help = "per pair [u, v] of node ids, whether the string of v occurs in that of u",
            ST_QUERY,
            .batch = "pairs",
            .item_type = PDX_ITEM_TWO_NODES,
            .options = {PATTERN_OPTIONS},
        },
    [PDX_METHOD_ST_LOCUS] =
        {
            .name = "st.locus",
            .help = "per pattern, the highest node whose string starts with it, or nil",
            ST_QUERY,
            .batch = "patterns",
            .item_type = PDX_ITEM_TEXT,
            .options = {[PDX_TIMEOUT_MS] = &timeout_ms},
        },
    [PDX_METHOD_ST_NODES] =
        {
            .name = "st.nodes",
            .help = "per node id, {id, start, length, parent, link, interval, labels}",
            ST_QUERY,
            .batch = "ids",
            .item_type = PDX_ITEM_NODE,
            .options = {PATTERN_OPTIONS},
        },
    [PDX_METHOD_ST_CONTAINS] =
        {
            .name = "st.contains",
            .help = "per [a, b, c, d], whether text[c:d] occurs in text[a:b]",
            ST_QUERY,
            .batch = "ranges",
            .item_type = PDX_ITEM_TWO_RANGES,
            .options = {PATTERN_OPTIONS},
        },
    [PDX_METHOD_ST_SUBPATTERNS] =
        {
            .name = "st.subpatterns",
            .help = "per list of patterns, the rows [i, j] where both occur in the text and "
                    "pattern j occurs in pattern i",
            ST_QUERY,
            .batch = "pattern lists",
            .item_type = PDX_ITEM_TEXTS,
            .options = {ROW_OPTIONS, [PDX_PROPER] = &proper},
        },
    [PDX_METHOD_ST_RECORDS] =
        {
            .name = "st.records",
            .help = "per number of a record, from 0, {name, offset, length}",
            ST_QUERY,
            .batch = "numbers",
            .item_type = PDX_ITEM_NUMBER,
            .options = {[PDX_TIMEOUT_MS] = &timeout_ms},
        },
    [PDX_METHOD_PATHS_FIND] =
        {
            .name = "paths.find",
            .help = "per query tree [labels, parents] and per leaf of it, the ascending ids of the "
                    "nodes at which that leaf's path starts",
            PATHS_QUERY,
            .batch = "query trees",
            .item_type = PDX_ITEM_TREE,
            .options = {ROW_OPTIONS, [PDX_NAMES] = &names},
        },
    [PDX_METHOD_PATHS_TREES] =
        {
            .name = "paths.trees",
            .help = "per query tree [labels, parents], the names of the trees that hold every one "
                    "of its paths",
            PATHS_QUERY,
            .batch = "query trees",
            .item_type = PDX_ITEM_TREE,
            .options = {ROW_OPTIONS},
        },
    [PDX_METHOD_PATHS_MATCH] =
        {
            .name = "paths.match",
            .help = "per query [labels, parents, linkages?, places?], the ascending ids at which "
                    "all of it lies as a subtree",
            PATHS_QUERY,
            .batch = "queries",
            .item_type = PDX_ITEM_MOTIF,
            .options = {ROW_OPTIONS, [PDX_NAMES] = &names, [PDX_TREES] = &trees,
                        [PDX_BY_TREE] = &by_tree, [PDX_POSSIBLE] = &possible},
        },
    [PDX_METHOD_PATHS_NODES] =
        {
            .name = "paths.nodes",
            .help = "per node id, {label, name, tree, parent}",
            PATHS_QUERY,
            .batch = "ids",
            .item_type = PDX_ITEM_NUMBER,
            .options = {[PDX_TIMEOUT_MS] = &timeout_ms},
        },
    [PDX_METHOD_JOIN_REACH] =
        {
            .name = "join.reach",
            .help = "per pair [a, b], whether a reaches b in every graph",
            JOIN_QUERY,
            .batch = "pairs",
            .item_type = PDX_ITEM_TWO_VERTICES,
            .options = {[PDX_TIMEOUT_MS] = &timeout_ms, VERTEX_OPTIONS},
        },
    [PDX_METHOD_JOIN_PREDECESSORS] =
        {
            .name = "join.predecessors",
            .help = "per vertex, the vertices that reach it in every graph",
            JOIN_QUERY,
            .batch = "vertices",
            .item_type = PDX_ITEM_VERTEX,
            .options = {ROW_OPTIONS, VERTEX_OPTIONS, [PDX_LABELS] = &labels},
        },
    [PDX_METHOD_JOIN_SUCCESSORS] =
        {
            .name = "join.successors",
            .help = "per vertex, the vertices that it reaches in every graph",
            JOIN_QUERY,
            .batch = "vertices",
            .item_type = PDX_ITEM_VERTEX,
            .options = {ROW_OPTIONS, VERTEX_OPTIONS, [PDX_LABELS] = &labels},
        },
    [PDX_METHOD_JOIN_COMMON] =
        {
            .name = "join.common",
            .help =
                "per list of one vertex for each graph, the vertices that reach each in its graph",
            JOIN_QUERY,
            .batch = "vertex lists",
            .item_type = PDX_ITEM_VERTICES,
            .options = {ROW_OPTIONS, VERTEX_OPTIONS, [PDX_LABELS] = &labels},
        },
    [PDX_METHOD_JOIN_IDS] =
        {
            .name = "join.ids",
            .help = "per name of a vertex, its id, or nil",
            JOIN_QUERY,
            .batch = "names",
            .item_type = PDX_ITEM_TEXT,
            .options = {[PDX_TIMEOUT_MS] = &timeout_ms,
                        [PDX_SKIP_UNKNOWN] = &skip_unknown,
                        [PDX_TERMS] = &terms},
        },
    [PDX_METHOD_JOIN_NAMES] =
        {
            .name = "join.names",
            .help = "per id of a vertex, its name",
            JOIN_QUERY,
            .batch = "ids",
            .item_type = PDX_ITEM_NUMBER,
            .options = {[PDX_TIMEOUT_MS] = &timeout_ms, [PDX_LABELS] = &labels},
        },
    [PDX_METHOD_LCP_ARRAY] =
        {
            .name = "lcp.array",
            .help = "the common prefix length of each sorted infimum or supremum and the one "
                    "before; -1 is infinity",
            .signature = PDX_TAKES_OPTIONS,
            .kind = "lcp",
            .options = {ROW_OPTIONS, [PDX_REDUCED] = &reduced},
        },
    [PDX_METHOD_LCP_ORDER] =
        {
            .name = "lcp.order",
            .help = "the infima and suprema in sorted order, as rows [node, \"inf\" or \"sup\"]",
            .signature = PDX_TAKES_OPTIONS,
            .kind = "lcp",
            .options = {ROW_OPTIONS, [PDX_REDUCED] = &reduced},
        },
    [PDX_METHOD_LCP_BETWEEN] =
        {
            .name = "lcp.between",
            .help = "per [u, side, v, side], the common prefix length of the two strings; -1 is "
                    "infinity",
            .signature = PDX_TAKES_BATCH,
            .kind = "lcp",
            .batch = "pairs",
            .item_type = PDX_ITEM_TWO_STRINGS,
            .options = {[PDX_TIMEOUT_MS] = &timeout_ms},
        },
    [PDX_METHOD_LCP_MATCHING_STATISTICS] =
        {
            .name = "lcp.matching_statistics",
            .help = "per pattern and position, the length of the longest piece that ends there and "
                    "labels a walk",
            .signature = PDX_TAKES_BATCH,
            .kind = "lcp",
            .batch = "patterns",
            .item_type = PDX_ITEM_TEXT,
            .options = {[PDX_TIMEOUT_MS] = &timeout_ms},
        },
    [PDX_METHOD_AUTH] =
        {
            .name = "auth",
            .help = "present a token for this connection, and get its role",
            .signature = PDX_TAKES_TOKEN,
        },
    [PDX_METHOD_CANCEL] =
        {
            .name = "cancel",
            .help = "stop a request of this connection; whether it was still unanswered",
            .signature = PDX_TAKES_MSGID,
        },
    [PDX_METHOD_STATS] = {.name = "stats", .help = "the daemon's counters, and its use of memory"},
    [PDX_METHOD_SLOWLOG] = {.name = "slowlog", .help = "the latest slow requests, newest first"},
    [PDX_METHOD_RELOAD] = {.name = "reload", .help = "read the settings and the indexes again"},
    [PDX_METHOD_MEM_SAMPLE] = SAMPLE_OF("mem", "the letters of a random walk, on either strand"),
    [PDX_METHOD_ST_SAMPLE] = SAMPLE_OF("st", "a random piece of one record"),
    [PDX_METHOD_LCP_SAMPLE] = SAMPLE_OF("lcp", "the letters of a random walk"),
};

const pdx_method *pdx_method_named(pdx_span name) {
    for (size_t i = 0; i < PDX_METHOD_COUNT; i++)
        if (pdx_span_is(name, pdx_methods[i].name))
            return &pdx_methods[i];
    return NULL;
}
