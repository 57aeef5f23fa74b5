#include "tests/support/all_calls.h"

#include <stdlib.h>

#include "clients/cli/json.h"
#include "tests/support/sample_inputs.h"

/* The params are JSON, with ' for ". */
static const char *const calls[][2] = {
    {"ping", "[]"},
    {"hello", "[]"},
    {"methods", "[]"},
    {"indexes", "[]"},
    {"info", "['join0']"},
    {"mem.find", "['mem0', ['GCATCGGATCCTCCATNGTTG', 'TC'], {'min_length': 2, 'page': 2}]"},
    {"mem.find", "['mem0', ['GGATCCTCCAT'], {'min_length': 3, 'names': true, 'haplotypes': true}]"},
    {"mem.find", "['mem1', ['ACCAGTTACAGTT'], {'min_length': 1, 'count': true, 'nodes': 2}]"},
    {"mem.find", "['mem4', ['CACACACACACACACACACACAG'], {'mode': 'smem', 'strand': 'forward'}]"},
    {"mem.haplotypes", "['mem0', ['>a>b', '<d'], {'page': 1, 'timeout_ms': 50}]"},
    {"mem.find", "['mem0', ['GGATCCTCCAT'], {'min_length': 3, 'positions': true}]"},
    {"mem.align", "['mem0', ['GGATCCTCCAT', 'ACGTNACGGATCC'], {'min_length': 3, 'min_score': 8, "
                  "'secondary': 2, 'positions': true, 'page': 1}]"},
    {"mem.locate", "['mem0', [['>a>b', 1, 4], ['<d', 0, 1]], {'page': 1}]"},
    {"st.reach", "['st0', [[3, 4], ['abra', 'a']], {'patterns': true}]"},
    {"st.locus", "['st2', ['gatt', '']]"},
    {"st.nodes", "['st1', [1, 100]]"},
    {"st.contains", "['st0', [[0, 11, 4, 7], [0, 5, 'ra']], {'patterns': true}]"},
    {"st.subpatterns", "['st0', [['abra', 'a', 'bra']], {'proper': true, 'page': 1}]"},
    {"st.records", "['st3', [0, 3]]"},
    {"paths.find", "['paths0', [[['A', 'A', 'B'], [-1, 0, 0]]], {'names': true, 'page': 2}]"},
    {"paths.find", "['paths10', [[['A', 'A', 'A'], [-1, 0, 1]]], {'count': true}]"},
    {"paths.trees", "['paths0', [[['A', 'B'], [-1, 0]]], {'page': 1}]"},
    {"paths.match", "['paths0', [[['A', '*', 'B'], [-1, 0, 0], null, ['internal', null, "
                    "'terminal']]], {'names': true, 'page': 1}]"},
    {"paths.match", "['paths5', [[['Hex', '*', '!Sia'], [-1, 0, 0], [null, 'b1-?', 'a2-3/6']]], "
                    "{'by_tree': true, 'possible': true, 'page': 1}]"},
    {"paths.nodes", "['paths4', [0, 2]]"},
    {"join.reach", "['join1', [['0', '20']], {'graphs': [0]}]"},
    {"join.predecessors", "['join0', [60, 3], {'ids': true, 'page': 2}]"},
    {"join.successors", "['join1', ['1'], {'page': 9}]"},
    {"join.common", "['join2', [['a', 'd']], {'count': true}]"},
    {"join.ids", "['join2', ['a', 'z']]"},
    {"join.names", "['join2', [1]]"},
    {"lcp.array", "['lcp0', {'reduced': true, 'page': 5}]"},
    {"lcp.order", "['lcp6', {'page': 3}]"},
    {"lcp.between", "['lcp4', [['a:3', 'inf', '<a:3', 'sup']]]"},
    {"lcp.matching_statistics", "['lcp6', ['GATTACAGG', '\\u00e9']]"},
    {"mem.sample", "['mem1', [1, 2], {'length': 20}]"},
    {"st.sample", "['st3', [1]]"},
    {"lcp.sample", "['lcp0', [1], {'length': 9}]"},
    {"auth", "['word']"},
    {"cancel", "[7]"},
    {"stats", "[]"},
    {"slowlog", "[]"},
};

const size_t call_count = PDX_COUNT(calls);

void call_pack(size_t which, pdx_buffer *body) {
    char json[256];
    snprintf(json, sizeof json, "%s", calls[which][1]);
    for (char *quote = json; (quote = strchr(quote, '\'')) != NULL;)
        *quote = '"';
    pdx_error error;
    msgpack_packer packer = pdx_packer(body);
    pdx_pack_text(&packer, calls[which][0]);
    if (!cli_json_pack(&packer, json, &error))
        abort();
}

void calls_build_indexes(void) {
    for (const sample *each = samples; each < samples + sample_count; each++) {
        char output[64];
        snprintf(output, sizeof output, "-o %s%td.pdx", each->kind,
                 each - first_sample(each->kind));
        sample_write_own(each);
        if (sample_build(each, output) != CLI_DONE)
            abort();
    }
}
