#include "index/formats/sequences/shared_letters.h"

char pdx_letter_of_step(const pdx_sequence_graph *graph, uint32_t step, size_t at) {
    pdx_span label = pdx_label_of(graph, step >> 1);
    char letter = pdx_fold(graph->alphabet, label.data[step & 1 ? label.size - 1 - at : at]);
    if (!pdx_can_match(graph->alphabet, letter))
        return 0;
    return (char)(graph->alphabet == PDX_DNA && (step & 1) ? pdx_complement(letter) : letter);
}

size_t pdx_shorter_end(const pdx_sequence_graph *graph, pdx_link link) {
    return pdx_min(pdx_label_of(graph, link.from >> 1).size,
                   pdx_label_of(graph, link.to >> 1).size);
}

size_t pdx_equal_letters(const pdx_sequence_graph *graph, pdx_link link, size_t overlap) {
    const size_t start = pdx_label_of(graph, link.from >> 1).size - overlap;
    size_t equal = 0;
    while (equal < overlap && pdx_letter_of_step(graph, link.from, start + equal) ==
                                  pdx_letter_of_step(graph, link.to, equal))
        equal++;
    return equal;
}

uint32_t pdx_common_overlap(const pdx_sequence_graph *graph, size_t first) {
    enum { LONGEST = 512, SAMPLES = 256, FEWEST_LETTERS = 8 };
    const size_t links = graph->links.count - first;
    const size_t samples = pdx_min(links, SAMPLES);
    size_t votes[LONGEST + 1] = {0};
    for (size_t i = 0; i < samples; i++) {
        const pdx_link link = graph->links.items[first + i * links / samples];
        for (size_t size = 1; size < pdx_min(pdx_shorter_end(graph, link), LONGEST + 1); size++)
            votes[size] += pdx_equal_letters(graph, link, size) == size;
    }
    uint32_t best = 0;
    for (uint32_t size = 1; size <= LONGEST; size++)
        best = votes[size] >= votes[best] ? size : best;
    return 2 * votes[best] > samples && best > 1 && best * votes[best] >= FEWEST_LETTERS ? best : 0;
}

bool pdx_parse_overlap(pdx_span cigar, uint32_t *letters, bool *is_exact) {
    *letters = 0;
    *is_exact = true;
    for (pdx_span rest = cigar; rest.size > 0;) {
        size_t digits = 0;
        uint64_t count;
        while (digits < rest.size && pdx_is_digit(rest.data[digits]))
            digits++;
        if (digits == rest.size || !pdx_is_one_of(rest.data[digits], "M=XIDNSHP") ||
            !pdx_parse_number((pdx_span){rest.data, digits}, &count) ||
            count > UINT32_MAX - *letters)
            return false;
        *is_exact &= count == 0 || pdx_is_one_of(rest.data[digits], "M=");
        *letters += (uint32_t)count;
        rest = pdx_span_skip(rest, digits + 1);
    }
    return cigar.size > 0;
}
