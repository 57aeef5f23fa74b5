/* The st index against brute force, with and without stored labels. */
#include <stdlib.h>

#include "tests/support/indexes.h"

enum { MAX_LETTERS = 64, MAX_NODES = 2 * MAX_LETTERS };

typedef struct model_node {
    size_t start, length;
} model_node;

/* A letter is its byte, and each terminator a negative number of its own, in record order. */
typedef struct model {
    const pdx_index *index;
    int text[MAX_LETTERS];
    size_t size;
    model_node nodes[MAX_NODES + 1]; /* by id */
    size_t count;
} model;

static bool occurs_at(const model *m, model_node string, size_t at) {
    return at + string.length <= m->size &&
           memcmp(m->text + string.start, m->text + at, string.length * sizeof(int)) == 0;
}

static bool occurs_in(const model *m, model_node inner, model_node outer) {
    for (size_t i = 0; i + inner.length <= outer.length; i++)
        if (occurs_at(m, inner, outer.start + i))
            return true;
    return false;
}

static bool starts_with(const model *m, model_node string, model_node prefix) {
    return prefix.length <= string.length && occurs_at(m, prefix, string.start);
}

static bool ends_with(const model *m, model_node string, model_node suffix) {
    return suffix.length <= string.length &&
           occurs_at(m, suffix, string.start + string.length - suffix.length);
}

/* A string within one record is a node if it ends in a terminator, or two letters follow it. */
static bool is_node(const model *m, model_node string) {
    for (size_t i = 0; i < string.length; i++)
        if (m->text[string.start + i] < 0)
            return i + 1 == string.length;
    for (size_t at = 0; at + string.length < m->size; at++)
        if (occurs_at(m, string, at) &&
            m->text[at + string.length] != m->text[string.start + string.length])
            return true;
    return false;
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the text is long */
static void number_from(model *m, model_node string) {
    for (int letter = -MAX_LETTERS; letter <= UINT8_MAX; letter++) {
        for (size_t at = 0; at < m->size; at++) {
            if (m->text[at] == letter && occurs_at(m, string, at + 1)) {
                if (is_node(m, (model_node){at, string.length + 1}))
                    number_from(m, (model_node){at, string.length + 1});
                break;
            }
        }
    }
    m->nodes[++m->count] = string;
}

/* One record of any bytes, or several of FASTA. */
static model *random_model(uint64_t max_memory) {
    const pdx_span alphabets[] = {{"A", 1}, {"AB", 2}, {"AAAB", 4}, {"ACGT", 4}, {"\0\1\xff\n", 4}};
    model *m = keep(calloc(1, sizeof *m));
    size_t records = random_below(2) ? 1 : random_between(2, 5);
    pdx_span letters = alphabets[random_below(PDX_COUNT(alphabets) - (records > 1))];
    pdx_buffer file = {0};
    for (size_t record = 0; record < records; record++) {
        pdx_buffer_text(&file, records > 1 ? "\n>r\n" : "");
        for (size_t left = random_between(1, 55 / records); left > 0; left--) {
            pdx_buffer_put(&file, letters.data[random_below(letters.size)]);
            m->text[m->size++] = (uint8_t)file.data[file.size - 1];
        }
        m->text[m->size++] = (int)record - MAX_LETTERS;
    }
    m->index =
        st_index_of(pdx_buffer_view(&file), records > 1 ? PDX_TEXT_ANY : PDX_TEXT_RAW, max_memory);
    pdx_buffer_free(&file);
    number_from(m, (model_node){0, 0});
    return m;
}

static uint32_t low_of(const model *m, size_t id) {
    uint32_t low = 1;
    while (!ends_with(m, m->nodes[low], m->nodes[id]))
        low++;
    return low;
}

/* Returns the node's number of labels. */
static size_t check_labels(const model *m, uint32_t id) {
    pdx_u64s labels = {0};
    size_t count = 0;
    assert_ok(pdx_st_labels(m->index->view, id, &labels, &error));
    for (size_t w = 1; w <= m->count; w++) {
        bool kept = starts_with(m, m->nodes[w], m->nodes[id]);
        for (size_t above = w + 1; kept && above <= m->count; above++)
            kept = !starts_with(m, m->nodes[above], m->nodes[id]) || low_of(m, above) > w;
        if (kept)
            assert_true(count < labels.count && labels.items[count++] == w);
    }
    assert_int_equal(labels.count, count);
    pdx_free(labels.items);
    return count;
}

static void check_node(const model *m, uint32_t id) {
    model_node string = m->nodes[id];
    pdx_st_node node = pdx_st_node_of(m->index->view, id);
    size_t parent = 0;
    size_t link = 0;
    for (size_t v = 1; v <= m->count; v++) {
        if (v != id && starts_with(m, string, m->nodes[v]) &&
            (parent == 0 || m->nodes[v].length > m->nodes[parent].length))
            parent = v;
        if (m->nodes[v].length + 1 == string.length && ends_with(m, string, m->nodes[v]))
            link = v;
    }
    assert_true(node.length == string.length && occurs_at(m, string, node.start));
    assert_int_equal(node.parent, parent);
    assert_int_equal(node.link, link);
    assert_int_equal(pdx_st_low(m->index->view, id), low_of(m, id));
}

static void check_reach(const model *m) {
    size_t count = m->count * m->count;
    pdx_st_pair *pairs = keep(calloc(count + 1, sizeof *pairs));
    bool *answers = keep(calloc(count + 1, sizeof *answers));
    for (size_t i = 0; i < count; i++)
        pairs[i] = (pdx_st_pair){(uint32_t)(i / m->count + 1), (uint32_t)(i % m->count + 1)};
    pdx_st_reach(m->index->view, pairs, count, answers);
    for (size_t i = 0; i < count; i++)
        assert_int_equal(answers[i], occurs_in(m, m->nodes[pairs[i].to], m->nodes[pairs[i].from]));
}

TEST(nodes_labels_and_reach_are_those_of_the_definition) {
    size_t stored = 0;
    for (size_t round = 0; round < 200; round++) {
        uint64_t max_memory = round % 2 ? UINT32_MAX : random_below(600);
        const model *m = random_model(max_memory);
        size_t labels = 0;
        assert_int_equal(pdx_st_nodes(m->index->view), m->count);
        for (uint32_t id = 1; id <= m->count; id++) {
            check_node(m, id);
            labels += check_labels(m, id);
        }
        check_reach(m);
        assert_int_equal(info_number(m->index, "labels"), labels);
        assert_int_equal(info_number(m->index, "labels_stored"),
                         4 * (labels - m->size - 1) <= max_memory);
        stored += info_number(m->index, "labels_stored");
    }
    assert_in_range(stored, 101, 199);
}

static model_node random_piece(size_t text_length, size_t longest) {
    size_t start = random_below(text_length + 1);
    return (model_node){start, random_below(pdx_min(text_length - start, longest) + 1)};
}

static pdx_st_range range_of(model_node piece) {
    return (pdx_st_range){piece.start, piece.start + piece.length};
}

/* The piece as a pattern, in which a terminator is the byte 0. */
static void check_locus(const model *m, model_node piece) {
    char pattern[MAX_LETTERS];
    bool spans_records = false;
    for (size_t i = 0; i < piece.length; i++) {
        spans_records |= m->text[piece.start + i] < 0;
        pattern[i] = (char)(m->text[piece.start + i] < 0 ? 0 : m->text[piece.start + i]);
    }
    size_t locus = 0;
    for (size_t v = 1; v <= m->count && !spans_records; v++)
        if (starts_with(m, m->nodes[v], piece) &&
            (locus == 0 || m->nodes[v].length < m->nodes[locus].length))
            locus = v;
    assert_int_equal(pdx_st_locus(m->index->view, (pdx_span){pattern, piece.length}), locus);
    pattern[piece.length] = 'Z';
    assert_int_equal(pdx_st_locus(m->index->view, (pdx_span){pattern, piece.length + 1}), 0);
}

TEST(ranges_and_loci_are_those_of_the_definition) {
    for (size_t round = 0; round < 100; round++) {
        const model *m = random_model(0);
        for (size_t trial = 0; trial < 300; trial++) {
            model_node outer = random_piece(m->size - 1, MAX_LETTERS);
            model_node inner = random_piece(m->size - 1, trial % 2 ? 4 : MAX_LETTERS);
            assert_int_equal(pdx_st_contains(m->index->view, range_of(outer), range_of(inner)),
                             occurs_in(m, inner, outer));
            check_locus(m, inner);
        }
    }
}

TEST(frequent_patterns_in_a_long_text_agree_with_memmem) {
    enum { LENGTH = 40000 };
    const char *text = format("%s%s", random_text(LENGTH / 2, "ab"),
                              mutate(repeat("abc", LENGTH / 6 + 1), 20, "ab"));
    const pdx_index *index = st_index_of(pdx_span_of(text), PDX_TEXT_ANY, UINT32_MAX);
    size_t found = 0;
    for (size_t trial = 0; trial < 20000; trial++) {
        model_node outer = random_piece(LENGTH, trial % 2 ? 60 : 6000);
        model_node inner = random_piece(LENGTH, trial % 3 ? 8 : 3000);
        bool wanted = memmem(text + outer.start, outer.length, text + inner.start, inner.length);
        assert_int_equal(pdx_st_contains(index->view, range_of(outer), range_of(inner)), wanted);
        found += wanted;
    }
    assert_in_range(found, 2000, 18000);
}

/* The pairs as "i,j ". Also counts the pauses, which measure the work. */
static char *pairs_from(const pdx_index *index, const pdx_span *patterns, size_t count,
                        pdx_st_containment from, size_t *pauses) {
    pdx_st_subpatterns *search =
        pdx_st_subpatterns_open(index->view, patterns, count, from, &error);
    pdx_buffer text = {0};
    pdx_st_containment pair;
    assert_ok(search);
    *pauses = 0;
    for (pdx_event event; (event = pdx_st_subpatterns_next(search, &pair, &error)) != PDX_DONE;) {
        assert_ok(event != PDX_FAILED);
        if (event == PDX_FOUND)
            pdx_buffer_text(&text, format("%zu,%zu ", pair.outer, pair.inner));
        else
            ++*pauses;
    }
    pdx_st_subpatterns_close(search);
    return keep_text(&text);
}

TEST(subpatterns_are_those_of_all_pairs) {
    enum { PATTERNS = 40, LENGTH = 150 };
    for (size_t round = 0; round < 60; round++) {
        const char *text = random_text(LENGTH, round % 3 ? "ab" : "aaaaaaaaaaab");
        const pdx_index *index = st_index_of(pdx_span_of(text), PDX_TEXT_ANY, 0);
        pdx_span patterns[PATTERNS];
        size_t count = random_below(PATTERNS + 1);
        for (size_t i = 0; i < count; i++) {
            model_node piece = random_piece(LENGTH, 20);
            patterns[i] = pdx_span_of(
                mutate(format("%.*s", (int)piece.length, text + piece.start), i % 4 == 0, "abc"));
        }
        pdx_st_containment from = {random_below(count), random_below(count)};
        if (round % 2)
            from = (pdx_st_containment){0, 0};
        pdx_buffer wanted = {0};
        for (size_t i = from.outer; i < count; i++)
            for (size_t j = i == from.outer ? from.inner : 0; j < count; j++)
                if (strstr(text, patterns[i].data) && strstr(patterns[i].data, patterns[j].data))
                    pdx_buffer_text(&wanted, format("%zu,%zu ", i, j));
        assert_string_equal(pairs_from(index, patterns, count, from, &(size_t){0}),
                            keep_text(&wanted));
    }
}

TEST(subpatterns_take_linear_work_where_few_contain_each_other) {
    enum { PATTERNS = 16000 };
    const char *text = random_text(PATTERNS + 30, "acgt");
    const pdx_index *index = st_index_of(pdx_span_of(text), PDX_TEXT_ANY, 0);
    pdx_span *patterns = keep(calloc(PATTERNS, sizeof *patterns));
    size_t few;
    size_t many;
    for (size_t i = 0; i < PATTERNS; i++)
        patterns[i] = (pdx_span){text + i, 20 + i % 3};
    pairs_from(index, patterns, PATTERNS / 8, (pdx_st_containment){0, 0}, &few);
    pairs_from(index, patterns, PATTERNS, (pdx_st_containment){0, 0}, &many);
    assert_true(many < 9 * few);
}
