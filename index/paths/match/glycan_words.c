#include "index/paths/match/glycan_words.h"

#define HEXOSES "Glc Man Gal Gul Alt All Tal Ido Hex"
#define DEOXYHEXOSES "Qui Rha Fuc 6dGul 6dAlt 6dTal dHex"
#define DIDEOXYHEXOSES "Oli Tyv Abe Par Dig Col ddHex"
#define PENTOSES "Ara Lyx Xyl Rib Pen"
#define SIALIC_ACIDS "Neu5Ac Neu5Gc Neu Kdn Sia dNon"
#define DIDEOXYNONULOSONATES "Pse Leg Aci 4eLeg ddNon"

/* What follows a class's name must follow the member's, which gives HexNAc, HexN, HexA and more. */
static const struct residue_class {
    const char *name, *members;
} classes[] = {
    {"Hex", HEXOSES},
    {"dHex", DEOXYHEXOSES},
    {"ddHex", DIDEOXYHEXOSES},
    {"Pen", PENTOSES},
    {"Sia", SIALIC_ACIDS},
    {"dNon", SIALIC_ACIDS},
    {"ddNon", DIDEOXYNONULOSONATES},
};

static const struct residue_class *class_of(pdx_span residue) {
    for (size_t i = 0; i < PDX_COUNT(classes); i++)
        if (residue.size > 0 && residue.data[0] == classes[i].name[0] &&
            pdx_span_starts_with(residue, classes[i].name))
            return &classes[i];
    return NULL;
}

/* As in "GalOS". In "Neu5Ac9OAc" the place is given. */
static bool is_unknown_place(pdx_span residue, size_t at) {
    return residue.data[at] == 'O' && at > 0 && !pdx_is_digit(residue.data[at - 1]) &&
           at + 1 < residue.size && residue.data[at + 1] >= 'A' && residue.data[at + 1] <= 'Z';
}

bool paths_is_definite_residue(pdx_span residue) {
    for (size_t i = 0; i < residue.size; i++)
        if (is_unknown_place(residue, i))
            return false;
    return !class_of(residue);
}

/* From `skipped` on, the vague one may have an O where the other has a digit. */
static bool modifiers_fit(pdx_span vague, size_t skipped, pdx_span other) {
    if (vague.size - skipped != other.size)
        return false;
    for (size_t i = 0; i < other.size; i++)
        if (vague.data[skipped + i] != other.data[i] &&
            !(pdx_is_digit(other.data[i]) && is_unknown_place(vague, skipped + i)))
            return false;
    return true;
}

/* A member of a class may have either configuration and either ring, as in "L-Galf". */
static bool holds(pdx_span vague, pdx_span residue) {
    const struct residue_class *class = class_of(vague);
    if (!class)
        return modifiers_fit(vague, 0, residue);
    if (pdx_span_starts_with(residue, "D-") || pdx_span_starts_with(residue, "L-"))
        residue = pdx_span_skip(residue, 2);
    for (pdx_span rest = pdx_span_of(class->members); rest.size > 0;) {
        const pdx_span member = pdx_span_cut(&rest, ' ');
        if (residue.size < member.size || memcmp(residue.data, member.data, member.size) != 0)
            continue;
        const pdx_span tail = pdx_span_skip(residue, member.size);
        const bool has_ring = tail.size > 0 && pdx_is_one_of(tail.data[0], "fp");
        if (modifiers_fit(vague, strlen(class->name), tail) ||
            (has_ring && modifiers_fit(vague, strlen(class->name), pdx_span_skip(tail, 1))))
            return true;
    }
    return false;
}

bool paths_residue_fits(pdx_span asked, pdx_span residue, bool possible) {
    return holds(asked, residue) || (possible && holds(residue, asked));
}

enum { MOST_FIELDS = 6 };

/* The anomer, the child's position, and on to the parent's. Each is a set, as bits. */
typedef struct linkage_sets {
    uint64_t fields[MOST_FIELDS];
    size_t count;
} linkage_sets;

/* Positions take the low half, and the letters of a bridge like "P" the high one. */
static uint64_t set_of(pdx_span field) {
    uint64_t set = 0;
    for (size_t i = 0; i < field.size; i++) {
        size_t number = 0;
        for (; i < field.size && pdx_is_digit(field.data[i]); i++)
            number = pdx_min(10 * number + (size_t)(field.data[i] - '0'), 31);
        if (i < field.size && pdx_is_one_of(field.data[i], "?-"))
            return UINT64_MAX;
        set |= number > 0 ? UINT64_C(1) << number : 0;
        set |= i < field.size && pdx_is_letter(field.data[i])
                   ? UINT64_C(1) << (32 + field.data[i] % 32)
                   : 0;
    }
    return set > 0 ? set : UINT64_MAX;
}

static linkage_sets sets_of(pdx_span linkage) {
    linkage_sets all = {{UINT64_MAX}, 1};
    if (pdx_span_has(linkage, '+')) {
        const pdx_span parent = pdx_span_cut(&linkage, '+');
        return (linkage_sets){{UINT64_MAX, set_of(linkage), set_of(parent)}, 3};
    }
    const bool is_vague_anomer =
        linkage.size > 1 && linkage.data[0] == '?' && !pdx_is_one_of(linkage.data[1], "-/");
    if (linkage.size > 0 && (pdx_is_one_of(linkage.data[0], "ab") || is_vague_anomer)) {
        all.fields[0] = set_of((pdx_span){linkage.data, 1});
        linkage = pdx_span_skip(linkage, 1);
    }
    while (all.count < 3 || (all.count < MOST_FIELDS && linkage.size > 0))
        all.fields[all.count++] = set_of(pdx_span_cut(&linkage, '-'));
    return all;
}

bool paths_linkage_fits(pdx_span asked, pdx_span linkage, bool possible) {
    const linkage_sets wanted = sets_of(asked);
    const linkage_sets found = sets_of(linkage);
    bool is_anything = true;
    bool fits = wanted.count == found.count;
    for (size_t i = 0; i < wanted.count; i++) {
        is_anything &= wanted.fields[i] == UINT64_MAX;
        fits &= possible ? (found.fields[i] & wanted.fields[i]) != 0
                         : (found.fields[i] & ~wanted.fields[i]) == 0;
    }
    return fits || is_anything;
}
