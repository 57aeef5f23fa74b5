/*
 * paths_probe INPUT INDEX LENGTH nodes|paths
 *
 * Nanoseconds to write out the starts of a path: from the index, from a list of the nodes with the
 * last label and a walk up from each, and by XPath. Paths end at random nodes, or are drawn evenly
 * from the distinct ones.
 */
#include <libxml/xpath.h>

#include "index/base/sort.h"
#include "index/index.h"
#include "index/paths/paths.h"
#include "tests/bench/probe.h"

enum { QUERIES = 100, MAX_LENGTH = 17 };

static pdx_node_labelled forest;
static size_t count, length;
static pdx_paths_step queries[QUERIES][MAX_LENGTH];
static uint32_t *found, *stamps, *by_label, *label_starts;
static xmlXPathContext *xml;
static pdx_paths_search *search;

/* The labels from the top down, unless the node is too high. */
static bool path_to(size_t node, uint32_t *labels) {
    for (size_t i = length; i-- > 0; node = forest.parents.items[node]) {
        if (node == PDX_NONE)
            return false;
        labels[i] = forest.node_labels.items[node];
    }
    return true;
}

static void sample(bool distinct) {
    pdx_names seen = {0};
    pdx_u32s ends = {0};
    uint32_t labels[MAX_LENGTH] = {0};
    for (uint32_t v = 0, id; v < count; v++) {
        if (!path_to(v, labels))
            continue;
        check(pdx_names_add(&seen, (pdx_span){(char *)labels, sizeof labels}, &id, &error));
        check((distinct && id < ends.count) || pdx_push(&ends, v, &error));
    }
    check(ends.count > 0 || pdx_fail_argument(&error, "no path is that long"));
    for (size_t q = 0; q < QUERIES; q++) {
        path_to(ends.items[random_below(ends.count)], labels);
        for (uint32_t i = 0; i < length; i++)
            queries[q][i] = (pdx_paths_step){pdx_names_at(&forest.labels, labels[i]), i - 1};
    }
    pdx_names_free(&seen);
    pdx_free(ends.items);
}

static uint32_t label_of(const pdx_paths_step *step) {
    uint32_t id;
    pdx_names_find(&forest.labels, step->label, &id);
    return id;
}

static size_t ask_index(size_t q) {
    size_t hits = 0;
    pdx_run run;
    check(pdx_paths_set_query(search, queries[q], length, &(size_t){0}, &error));
    pdx_paths_seek_starts(search, 0, 0);
    for (pdx_event event; (event = pdx_paths_next_starts(search, &run, &error)) != PDX_DONE;) {
        check(event != PDX_FAILED);
        if (event == PDX_FOUND) {
            memcpy(found + hits, run.items, run.count * sizeof *found);
            hits += run.count;
        }
    }
    return hits;
}

/* It drops repeats, and is spared the sorting. */
static size_t walk_up(size_t q) {
    static uint32_t stamp;
    uint32_t labels[MAX_LENGTH] = {0};
    size_t hits = 0;
    stamp++;
    for (size_t i = 0; i < length; i++)
        labels[i] = label_of(&queries[q][i]);
    for (size_t at = label_starts[labels[length - 1]]; at < label_starts[labels[length - 1] + 1];
         at++) {
        uint32_t node = by_label[at];
        size_t i = length - 1;
        while (i > 0 && (node = forest.parents.items[node]) != PDX_NONE &&
               forest.node_labels.items[node] == labels[i - 1])
            i--;
        if (i == 0 && stamps[node] != stamp) {
            stamps[node] = stamp;
            found[hits++] = node;
        }
    }
    return hits;
}

/* Like /descendant::n3[n0/n7]. */
static size_t ask_xpath(size_t q) {
    char text[256] = "/descendant::";
    for (size_t i = 0; i < length; i++)
        snprintf(text + strlen(text), 32, "n%u%s", label_of(&queries[q][i]),
                 i == 0 ? "[" : (i + 1 < length ? "/" : "]"));
    xmlXPathObject *result = xmlXPathEval((const xmlChar *)text, xml);
    check((result && result->nodesetval) || pdx_fail_argument(&error, "XPath failed: %s", text));
    size_t hits = (size_t)result->nodesetval->nodeNr;
    for (size_t i = 0; i < hits; i++)
        found[i] = (uint32_t)((uint32_t *)result->nodesetval->nodeTab[i]->_private - stamps);
    xmlXPathFreeObject(result);
    return hits;
}

static void build_document(void) {
    xmlDoc *document = xmlNewDoc((const xmlChar *)"1.0");
    xmlNode *top = xmlNewNode(NULL, (const xmlChar *)"forest");
    xmlNode **elements = zeroed(count, sizeof(xmlNode *));
    xmlDocSetRootElement(document, top);
    for (size_t v = 0; v < count; v++) {
        char name[16];
        uint32_t parent = forest.parents.items[v];
        snprintf(name, sizeof name, "n%u", forest.node_labels.items[v]);
        elements[v] =
            xmlNewChild(parent != PDX_NONE ? elements[parent] : top, NULL, (xmlChar *)name, NULL);
        elements[v]->_private = stamps + v;
    }
    xmlXPathOrderDocElems(document);
    xml = xmlXPathNewContext(document);
    pdx_free(elements);
}

/* One pass that sums up the answers, and one that is timed. */
static uint64_t measure(const char *name, size_t (*ask)(size_t)) {
    uint64_t digest = 0;
    size_t hits = 0;
    for (size_t q = 0; q < QUERIES; q++)
        for (size_t i = ask(q); i-- > 0; hits++)
            digest += (found[i] + UINT64_C(1)) * (found[i] + q + 1);
    uint64_t start = pdx_now();
    for (size_t q = 0; q < QUERIES; q++)
        ask(q);
    report(name, start, QUERIES);
    printf("hits %.2f\n", (double)hits / QUERIES);
    return digest;
}

int main(int argc, char **argv) {
    check((argc == 5 && pdx_parse_number(pdx_span_of(argv[3]), &length) && length >= 2 &&
           length <= MAX_LENGTH) ||
          pdx_fail_argument(&error, "usage: paths_probe INPUT INDEX LENGTH nodes|paths"));
    check(pdx_node_labelled_read(&forest, argv[1],
                                 &(pdx_node_labelled_options){.skip_invalid = true}, NULL, &error));
    pdx_index *index = pdx_index_open(argv[2], &error);
    check(index && (search = pdx_paths_search_open(index->view, &error)));
    count = forest.node_labels.count;
    found = zeroed(4 * count + 1, sizeof *found);
    stamps = found + count;
    by_label = found + 2 * count;
    label_starts = found + 3 * count;
    pdx_sort_by_key(NULL, count, forest.node_labels.items, forest.labels.ends.count, by_label,
                    label_starts);
    sample(strcmp(argv[4], "paths") == 0);
    build_document();
    uint64_t digest = measure("index", ask_index);
    check((measure("walk", walk_up) == digest && measure("xpath", ask_xpath) == digest) ||
          pdx_fail(&error, PDX_INTERNAL, "the answers differ"));
    return 0;
}
