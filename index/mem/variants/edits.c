#include "index/mem/variants/edits.h"

/* A shorter inversion is spelled out, and a longer one is links to the other strand. */
enum { SHORTEST_LINKED_INVERSION = 32 };

static char as_dna(char letter) {
    return (char)(pdx_upper(letter) == 'U' ? 'T' : pdx_upper(letter));
}

static bool are_equal(char one, char other) {
    return as_dna(one) == as_dna(other);
}

/* A VCF has only A, C, G, T and N: N where it does not know the letter, and a base for an IUPAC
 * code. */
static bool stands_for(char written, char letter) {
    return are_equal(written, letter) || as_dna(written) == 'N' ||
           (!mem_is_base(letter) && as_dna(letter) != 'N');
}

static bool check_ref(const mem_contig *contig, const pdx_variant *variant, pdx_error *error) {
    const size_t position = (size_t)variant->position;
    if (position + variant->ref.size > contig->text.size)
        return pdx_fail(error, PDX_BAD_INPUT,
                        "REF at %s:%zu passes the end of the FASTA's record, which has %zu "
                        "letters; is it the same assembly?",
                        PDX_SHOW(variant->contig), position + 1, contig->text.size);
    const pdx_span letters = {contig->text.data + position, variant->ref.size};
    for (size_t i = 0; i < letters.size; i++)
        if (!stands_for(variant->ref.data[i], letters.data[i]))
            return pdx_fail(error, PDX_BAD_INPUT,
                            "REF at %s:%zu is '%s', but the FASTA has '%s' there, which differs at "
                            "%zu; is it the same assembly?",
                            PDX_SHOW(variant->contig), position + 1, PDX_SHOW(variant->ref),
                            PDX_SHOW(letters), position + i + 1);
    return true;
}

/* Equal letters go from the start first, so that an anchored indel leaves its first letter alone.
 */
static void spell_letters(mem_contig *contig, pdx_span ref, pdx_span alt, mem_edit *edit) {
    for (; ref.size > 0 && alt.size > 0 && are_equal(ref.data[0], alt.data[0]);
         edit->replaced.begin++) {
        ref = pdx_span_skip(ref, 1);
        alt = pdx_span_skip(alt, 1);
    }
    for (;
         ref.size > 0 && alt.size > 0 && are_equal(ref.data[ref.size - 1], alt.data[alt.size - 1]);
         ref.size--)
        alt.size--;
    edit->replaced.end = (uint32_t)(edit->replaced.begin + ref.size);
    for (size_t i = 0; i < alt.size; i++)
        pdx_buffer_put(&contig->letters, as_dna(alt.data[i]));
}

static void spell_inversion(mem_contig *contig, mem_edit *edit) {
    edit->is_inversion = edit->replaced.end - edit->replaced.begin >= SHORTEST_LINKED_INVERSION;
    for (size_t at = edit->replaced.end; !edit->is_inversion && at > edit->replaced.begin; at--)
        pdx_buffer_put(&contig->letters, pdx_complement(as_dna(contig->text.data[at - 1])));
}

/* A symbol needs an end, which lies in the contig. */
static bool is_usable(const mem_contig *contig, const pdx_variant *variant, const pdx_allele *alt) {
    return alt->kind == PDX_ALLELE_LETTERS ||
           (alt->kind != PDX_ALLELE_UNKNOWN && variant->end > variant->position + 1 &&
            (uint64_t)variant->end <= contig->text.size);
}

static bool add_edit(mem_contig *contig, const pdx_variant *variant, const pdx_allele *alt,
                     uint32_t *number, pdx_error *error) {
    const uint32_t position = (uint32_t)variant->position;
    mem_edit edit = {{position + (alt->kind != PDX_ALLELE_LETTERS), (uint32_t)variant->end},
                     position,
                     .letters = contig->letters.size};
    if (alt->kind == PDX_ALLELE_LETTERS)
        spell_letters(contig, variant->ref, alt->letters, &edit);
    else if (alt->kind == PDX_ALLELE_INVERSION)
        spell_inversion(contig, &edit);
    edit.size = (uint32_t)(contig->letters.size - edit.letters);
    if (contig->edits.count >= PDX_MAX_SEGMENTS)
        return pdx_fail(error, PDX_TOO_LARGE, "a contig has more than %d alleles",
                        PDX_MAX_SEGMENTS);
    const bool is_change = edit.size > 0 || !mem_is_insertion(&edit);
    *number = is_change ? (uint32_t)contig->edits.count : MEM_NO_CHANGE;
    return pdx_buffer_ok(&contig->letters, error) &&
           (!is_change || pdx_push(&contig->edits, edit, error));
}

bool mem_add_edits(mem_contig *contig, const pdx_variant *variant, pdx_u32s *numbers,
                   mem_variant_tallies *tallies, pdx_error *error) {
    if (!check_ref(contig, variant, error) || !pdx_reserve(numbers, variant->alt_count, error))
        return false;
    numbers->count = variant->alt_count;
    for (size_t i = 0; i < variant->alt_count; i++) {
        const pdx_allele *alt = &variant->alts[i];
        numbers->items[i] = alt->kind == PDX_ALLELE_NO_CHANGE ? MEM_NO_CHANGE : MEM_UNKNOWN_ALLELE;
        if (alt->kind == PDX_ALLELE_NO_CHANGE)
            continue;
        if (!is_usable(contig, variant, alt))
            tallies->unknown_alleles++;
        else if (!add_edit(contig, variant, alt, &numbers->items[i], error))
            return false;
    }
    return true;
}
