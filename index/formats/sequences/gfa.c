#include "index/formats/sequences/gfa.h"

#include <inttypes.h>

#include "index/formats/sequences/gfa_numbered_steps.h"
#include "index/formats/sequences/shared_letters.h"

/* Marks a step whose S line is still to come; its id then counts in `awaited`. */
#define AWAITED (UINT32_C(1) << 31)

/* As in "SN:Z:". */
enum { TAG_PREFIX = 5 };

typedef struct reader {
    pdx_graph_draft *draft;
    pdx_sequence_graph *graph;
    pdx_lines *lines;
    pdx_error *error;
    pdx_names awaited;
    pdx_u64s awaited_lines; /* where each was first named */
    pdx_segment_numbers numbers;
    pdx_buffer segment_name, path_name;
    uint64_t m_line, x_line, b_line;
    bool noted_unused, noted_letter_o, noted_jump;
} reader;

#define fail(in, ...) pdx_lines_fail((in)->lines, (in)->error, __VA_ARGS__)

static bool locate(const reader *in) {
    return pdx_lines_locate(in->lines, in->lines->number, in->error);
}

/* Takes the next `count` fields, none of which may be empty. */
static bool take_fields(const reader *in, pdx_span *rest, pdx_span *fields, size_t count,
                        const char *needed) {
    for (size_t i = 0; i < count; i++) {
        fields[i] = pdx_span_trim(pdx_span_cut(rest, '\t'));
        if (fields[i].size == 0)
            return fail(in, "%s, separated by tabs", needed);
    }
    return true;
}

/* One of this file. */
static bool find_segment(const reader *in, pdx_span name, uint32_t *id) {
    if (!pdx_names_find(&in->graph->segments, name, id))
        return false;
    *id += (uint32_t)in->graph->earlier_segments;
    return true;
}

static bool step_of(reader *in, pdx_span written, bool reverse, uint32_t *step) {
    uint32_t id = pdx_segment_numbers_find(&in->numbers, written);
    pdx_span name = id == PDX_NONE ? pdx_segment_name(written, &in->segment_name) : written;
    if (!pdx_buffer_ok(&in->segment_name, in->error))
        return false;
    if (id != PDX_NONE || find_segment(in, name, &id)) {
        *step = id << 1 | reverse;
        return true;
    }
    if (!pdx_names_add(&in->awaited, name, &id, in->error))
        return false;
    if (id >= PDX_MAX_SEGMENTS)
        return fail(in, "more than %d segments", PDX_MAX_SEGMENTS);
    *step = AWAITED | id << 1 | reverse;
    return id < in->awaited_lines.count ||
           pdx_push(&in->awaited_lines, in->lines->number, in->error);
}

static bool signed_step(reader *in, pdx_span name, pdx_span sign, uint32_t *step) {
    if (!pdx_span_is(sign, "+") && !pdx_span_is(sign, "-"))
        return fail(in, "the orientation of '%s' must be + or -, not '%s'", PDX_SHOW(name),
                    PDX_SHOW(sign));
    return step_of(in, name, sign.data[0] == '-', step);
}

/* Positions are numbers that every client holds exactly. */
static bool parse_start(pdx_span text, uint64_t *start) {
    return pdx_parse_number(text, start) && *start >> 52 == 0;
}

static bool refuse_gfa2(const reader *in) {
    return fail(in, "GFA 2 is not supported; 'gfapy-convert FILE' prints it as GFA 1");
}

static bool read_header(const reader *in, pdx_span rest) {
    while (rest.size > 0) {
        const pdx_span tag = pdx_span_cut(&rest, '\t');
        if (pdx_span_starts_with(tag, "VN:Z:2"))
            return refuse_gfa2(in);
        if (pdx_span_starts_with(tag, "RS:Z:") &&
            !pdx_sequence_graph_mark_samples(in->graph, pdx_span_skip(tag, TAG_PREFIX), in->error))
            return false;
    }
    return true;
}

/* The tags of rGFA: the sequence that the last segment lies on, where, and that sequence's rank. */
static bool read_placement(const reader *in, pdx_span tags) {
    pdx_placement placement = {.segment = (uint32_t)in->graph->label_ends.count - 1};
    pdx_span sequence = {0};
    pdx_error ignored;
    bool has_start = false;
    while (tags.size > 0) {
        const pdx_span tag = pdx_span_trim(pdx_span_cut(&tags, '\t'));
        if (pdx_span_starts_with(tag, "SN:Z:"))
            sequence = pdx_span_skip(tag, TAG_PREFIX);
        else if (pdx_span_starts_with(tag, "SO:i:"))
            has_start = parse_start(pdx_span_skip(tag, TAG_PREFIX), &placement.start);
        placement.is_reference |= pdx_span_is(tag, "SR:i:0");
    }
    return sequence.size == 0 || !has_start || !pdx_check_name(sequence, &ignored) ||
           (pdx_names_add(&in->graph->placed_on, sequence, &placement.sequence, in->error) &&
            pdx_push(&in->graph->placements, placement, in->error));
}

/* Its letters are to come from a FASTA. */
static bool await_letters(const reader *in, pdx_span name, pdx_span tags) {
    pdx_bare_segment bare = {.line = in->lines->number,
                             .segment = (uint32_t)in->graph->label_ends.count,
                             .file = (uint32_t)in->draft->files.count - 1};
    if (in->draft->rules.strict)
        return fail(in, "segment '%s' has '*' for its sequence; the letters must be in the file",
                    PDX_SHOW(name));
    while (tags.size > 0) {
        const pdx_span tag = pdx_span_trim(pdx_span_cut(&tags, '\t'));
        if (pdx_span_starts_with(tag, "LN:i:") &&
            !pdx_parse_number(pdx_span_skip(tag, TAG_PREFIX), &bare.length))
            return fail(in, "the tag '%s' holds no length", PDX_SHOW(tag));
    }
    pdx_draft_present(in->draft)->has_bare_segments = true;
    return pdx_push(&in->draft->bare_segments, bare, in->error);
}

/* In GFA 2 a length comes before the letters. */
static bool take_letters(const reader *in, pdx_span name, pdx_span letters, pdx_span tags) {
    const size_t count = pdx_count_letters_of(in->graph->alphabet, letters);
    if (count == 0 && tags.size > 0 && pdx_parse_number(letters, &(uint64_t){0}))
        return refuse_gfa2(in);
    if (count < letters.size)
        return fail(in, "the sequence of segment '%s' holds '%s', which is not a letter",
                    PDX_SHOW(name), PDX_SHOW(((pdx_span){letters.data + count, 1})));
    pdx_buffer_span(&in->graph->letters, letters);
    return true;
}

static bool read_segment(reader *in, pdx_span rest) {
    static const char needed[] = "an S line needs a name and a sequence";
    pdx_span f[2];
    if (!take_fields(in, &rest, f, 1, needed))
        return false;
    f[1] = pdx_span_cut(&rest, '\t');
    if (in->graph->alphabet != PDX_TEXT)
        f[1] = pdx_span_trim(f[1]);
    if (f[1].size == 0)
        return fail(in, "%s, separated by tabs", needed);
    if (!(pdx_span_is(f[1], "*") ? await_letters(in, f[0], rest)
                                 : take_letters(in, f[0], f[1], rest)))
        return false;
    return (pdx_sequence_graph_add_segment(in->graph, f[0], in->error) || locate(in)) &&
           pdx_segment_numbers_add(&in->numbers, f[0], in->graph->label_ends.count - 1,
                                   in->error) &&
           read_placement(in, rest);
}

/* spoa and early versions of seqwish write "OM", with a letter. */
static bool read_overlap(reader *in, pdx_span cigar, uint32_t *letters, pdx_overlap_kind *kind) {
    const bool strict = in->draft->rules.strict;
    bool is_exact;
    if (cigar.size == 0 || pdx_span_is(cigar, "*")) {
        *kind = PDX_OVERLAP_NOT_GIVEN;
    } else if (!strict && pdx_span_is(cigar, "OM")) {
        if (!in->noted_letter_o)
            pdx_lines_note(in->lines, in->lines->number,
                           "the overlap OM, with the letter O, is read as 0M; --strict refuses it");
        in->noted_letter_o = true;
    } else if (!pdx_parse_overlap(cigar, letters, &is_exact)) {
        return fail(in, "the overlap '%s' is neither * nor like 31M", PDX_SHOW(cigar));
    } else if (!is_exact) {
        *kind = PDX_OVERLAP_INEXACT;
        return !strict || fail(in,
                               "the overlap '%s' has %s, so a path through the link spells no one "
                               "sequence; only plain overlaps like 31M can be indexed",
                               PDX_SHOW(cigar),
                               pdx_span_has(cigar, 'X') ? "mismatches" : "insertions or deletions");
    }
    return true;
}

static bool read_link(reader *in, pdx_span rest) {
    pdx_span f[4];
    pdx_link link;
    if (!take_fields(in, &rest, f, 4, "an L line needs two segments, each with + or -") ||
        !signed_step(in, f[0], f[1], &link.from) || !signed_step(in, f[2], f[3], &link.to))
        return false;
    if (in->graph->alphabet != PDX_DNA && ((link.from ^ link.to) & 1))
        return fail(in, "the link changes strand, but the alphabet %s has only one",
                    pdx_alphabet_name(in->graph->alphabet));
    uint32_t overlap = 0;
    pdx_overlap_kind kind = PDX_OVERLAP_GIVEN;
    return read_overlap(in, pdx_span_trim(pdx_span_cut(&rest, '\t')), &overlap, &kind) &&
           pdx_draft_add_link(in->draft, link, overlap, kind, in->lines->number, in->error);
}

static bool finish_path(const reader *in, pdx_span name) {
    return pdx_sequence_graph_add_path(in->graph, name, in->error) || locate(in);
}

/* A name may hold a comma: only one that follows + or - ends a step, as the ';' of a jump does. */
static size_t path_step_size(pdx_span steps) {
    for (size_t i = 1; i < steps.size; i++)
        if ((steps.data[i] == ',' || steps.data[i] == ';') &&
            (steps.data[i - 1] == '+' || steps.data[i - 1] == '-'))
            return i;
    return steps.size;
}

/* After a step that ';' follows. Nobody knows the letters up to the next one. */
static bool cut_at_jump(reader *in, pdx_span path) {
    if (in->draft->rules.strict)
        return fail(in, "path '%s' has a jump (';'), which is not supported; split it there",
                    PDX_SHOW(path));
    if (!in->noted_jump)
        pdx_lines_note(in->lines, in->lines->number,
                       "paths are split at their jumps (';'), here into '%s#1', '%s#2' and so on; "
                       "--strict refuses them",
                       PDX_SHOW(path), PDX_SHOW(path));
    in->noted_jump = true;
    return pdx_push(&in->draft->cuts, in->graph->steps.count, in->error);
}

/* They matter only where a link has none, which shows at the end. */
static bool keep_overlaps(const reader *in, pdx_span list) {
    return (!pdx_span_has(list, 'M') && !pdx_span_has(list, '=')) ||
           (pdx_texts_add(&in->draft->path_overlaps, list, in->error) &&
            pdx_push(&in->draft->overlapped_paths, (uint32_t)in->graph->path_ends.count,
                     in->error));
}

static bool read_path(reader *in, pdx_span rest) {
    pdx_span f[2];
    if (!take_fields(in, &rest, f, 2, "a P line needs a name and a list of steps"))
        return false;
    for (pdx_span steps = f[1]; steps.size > 0;) {
        if (!pdx_take_numbered_steps(&in->numbers, false, &steps, &in->graph->steps, in->error))
            return false;
        size_t size = path_step_size(steps);
        pdx_span name = {steps.data, size - 1};
        uint32_t step;
        if (steps.data[size - 1] != '+' && steps.data[size - 1] != '-')
            return fail(in, "the step '%s' of path '%s' does not end in + or -",
                        PDX_SHOW(((pdx_span){steps.data, size})), PDX_SHOW(f[0]));
        if (!step_of(in, name, steps.data[size - 1] == '-', &step) ||
            !pdx_push(&in->graph->steps, step, in->error))
            return false;
        if (size + 1 < steps.size && steps.data[size] == ';' && !cut_at_jump(in, f[0]))
            return false;
        steps = pdx_span_skip(steps, pdx_min(size + 1, steps.size));
    }
    return keep_overlaps(in, pdx_span_cut(&rest, '\t')) && finish_path(in, f[0]);
}

/* SAMPLE#HAPLOTYPE#SEQUENCE; :START-END for a further piece of it; @LINE if that too is taken. */
static bool finish_walk(reader *in, const pdx_span *fields) {
    static const char separators[] = "##:-";
    enum { PLAIN = 3, WITH_RANGE = 5 };
    pdx_buffer *name = &in->path_name;
    uint32_t id;
    name->size = 0;
    for (size_t i = 0; i < WITH_RANGE; i++) {
        if (i == PLAIN && !pdx_names_find(&in->graph->paths, pdx_buffer_view(name), &id))
            break;
        if (i > 0)
            pdx_buffer_put(name, separators[i - 1]);
        pdx_buffer_span(name, fields[i]);
    }
    if (pdx_span_is(fields[PLAIN], "*") &&
        pdx_names_find(&in->graph->paths, pdx_buffer_view(name), &id)) {
        pdx_buffer_put(name, '@');
        pdx_buffer_number(name, in->lines->number);
    }
    pdx_path_origin origin = {
        .suffix_size =
            (uint32_t)(name->size - (fields[0].size + fields[1].size + fields[2].size + 2))};
    origin.start = parse_start(fields[PLAIN], &origin.start) ? origin.start : 0;
    return pdx_buffer_ok(name, in->error) && finish_path(in, pdx_buffer_view(name)) &&
           pdx_sequence_graph_set_origin(in->graph, origin, in->error);
}

static bool is_arrow(char c) {
    return c == '>' || c == '<';
}

static bool read_walk(reader *in, pdx_span rest) {
    pdx_span f[6];
    if (!take_fields(
            in, &rest, f, 6,
            "a W line needs a sample, a haplotype, a sequence, a start, an end and a walk"))
        return false;
    for (pdx_span steps = f[5]; steps.size > 0;) {
        if (!pdx_take_numbered_steps(&in->numbers, true, &steps, &in->graph->steps, in->error))
            return false;
        pdx_span name = {steps.data + 1, 0};
        uint32_t step;
        while (name.size + 1 < steps.size && !is_arrow(name.data[name.size]))
            name.size++;
        if (!is_arrow(steps.data[0]) || name.size == 0)
            return fail(in, "a walk is steps like >a<b, not '%s'", PDX_SHOW(steps));
        if (!step_of(in, name, steps.data[0] == '<', &step) ||
            !pdx_push(&in->graph->steps, step, in->error))
            return false;
        steps = pdx_span_skip(steps, name.size + 1);
    }
    return finish_walk(in, f);
}

static bool first_of_its_type(const reader *in, uint64_t *seen_at) {
    if (*seen_at != 0)
        return fail(in, "a line of this type came before, at line %" PRIu64, *seen_at);
    *seen_at = in->lines->number;
    return true;
}

static bool read_alignment_size(reader *in, pdx_span rest) {
    if (!pdx_parse_number(pdx_span_word(&rest), &in->graph->rows) ||
        !pdx_parse_number(pdx_span_word(&rest), &in->graph->columns) ||
        (in->graph->rows | in->graph->columns) > UINT32_MAX)
        return fail(in, "an M line needs the numbers of rows and columns");
    return first_of_its_type(in, &in->m_line);
}

static bool read_numbers(const reader *in, pdx_span rest, uint64_t *seen_at, pdx_u64s *numbers) {
    numbers->count = 0;
    for (pdx_span word; (word = pdx_span_word(&rest)).size > 0;) {
        uint64_t value;
        if (!pdx_parse_number(word, &value) || value > UINT32_MAX)
            return fail(in, "'%s' is not a column or a height", PDX_SHOW(word));
        if (!pdx_push(numbers, value, in->error))
            return false;
    }
    return first_of_its_type(in, seen_at);
}

/* Containments, jumps and assemblers' read placements spell no sequence, so no match needs them. */
static bool skip_unused(reader *in) {
    if (!in->noted_unused)
        pdx_lines_note(
            in->lines, in->lines->number,
            "A, C and J lines, and those of a lower-case type, join no sequences and are left out");
    in->noted_unused = true;
    return true;
}

static bool read_line(reader *in, pdx_span line) {
    pdx_span type = pdx_span_cut(&line, '\t');
    if (type.data[0] == '#')
        return true;
    switch (type.size == 1 ? type.data[0] : 0) {
    case 'H':
        return read_header(in, line);
    case 'S':
        return read_segment(in, line);
    case 'L':
        return read_link(in, line);
    case 'P':
        return read_path(in, line);
    case 'W':
        return read_walk(in, line);
    case 'M':
        return read_alignment_size(in, line);
    case 'X':
        return read_numbers(in, line, &in->x_line, &in->graph->block_columns);
    case 'B':
        return read_numbers(in, line, &in->b_line, &in->graph->block_heights);
    case 'A':
    case 'C':
    case 'J':
        return skip_unused(in);
    case 'E':
    case 'F':
    case 'G':
    case 'O':
    case 'U':
        return refuse_gfa2(in);
    default:
        if (type.size == 1 && type.data[0] >= 'a' && type.data[0] <= 'z' && line.size > 0 &&
            in->graph->label_ends.count > 0)
            return skip_unused(in);
        return fail(in, "a GFA line starts with H, S, L, P, W, M, X or B and a tab, not '%s'",
                    PDX_SHOW(type));
    }
}

static void resolve(uint32_t *step, const uint32_t *ids) {
    if (*step & AWAITED)
        *step = pdx_step_among(ids, *step & ~AWAITED);
}

static bool resolve_awaited(const reader *in) {
    pdx_sequence_graph *graph = in->graph;
    pdx_name_list names = pdx_names_list(&in->awaited);
    uint32_t *ids = pdx_allocate_zeroed(names.count, sizeof *ids, in->error);
    bool ok = ids != NULL;
    for (size_t i = 0; ok && i < in->awaited_lines.count; i++)
        ok = find_segment(in, pdx_name_at(&names, i), &ids[i]) ||
             pdx_draft_find_earlier(in->draft, pdx_name_at(&names, i), &ids[i]) ||
             pdx_lines_fail_at(in->lines, in->awaited_lines.items[i], in->error,
                               "no S line defines the segment '%s'",
                               PDX_SHOW(pdx_name_at(&names, i)));
    for (size_t i = 0; ok && i < graph->links.count; i++) {
        resolve(&graph->links.items[i].from, ids);
        resolve(&graph->links.items[i].to, ids);
    }
    for (size_t i = 0; ok && i < graph->steps.count; i++)
        resolve(&graph->steps.items[i], ids);
    pdx_free(ids);
    return ok;
}

static bool check_blocks(const reader *in, size_t segments) {
    const pdx_u64s *columns = &in->graph->block_columns;
    const pdx_u64s *heights = &in->graph->block_heights;
    uint64_t any = pdx_max(in->m_line, pdx_max(in->x_line, in->b_line));
    if (any == 0)
        return true;
    if (!in->m_line || !in->x_line || !in->b_line)
        return pdx_lines_fail_at(in->lines, any, in->error,
                                 "an xGFA needs an M, an X and a B line; the %c line is missing",
                                 !in->m_line   ? 'M'
                                 : !in->x_line ? 'X'
                                               : 'B');
    if (columns->count != heights->count)
        return pdx_lines_fail_at(in->lines, in->b_line, in->error,
                                 "the B line has %zu blocks, but the X line has %zu",
                                 heights->count, columns->count);
    uint64_t total = 0;
    for (size_t i = 0; i < heights->count; i++) {
        if (i > 0 && columns->items[i] <= columns->items[i - 1])
            return pdx_lines_fail_at(in->lines, in->x_line, in->error,
                                     "the columns must ascend, but %" PRIu64 " follows %" PRIu64,
                                     columns->items[i], columns->items[i - 1]);
        total += heights->items[i];
    }
    return total == segments ||
           pdx_lines_fail_at(in->lines, in->b_line, in->error,
                             "the heights add up to %" PRIu64
                             ", but there are %zu S lines; is the file cut short?",
                             total, segments);
}

bool pdx_gfa_read(pdx_graph_draft *draft, pdx_lines *lines, pdx_error *error) {
    pdx_sequence_graph *graph = draft->graph;
    pdx_draft_present(draft)->source = PDX_FROM_GRAPH;
    reader in = {.draft = draft, .graph = graph, .lines = lines, .error = error};
    size_t before = graph->label_ends.count;
    pdx_span line;
    pdx_read read;
    /* In text, blanks at the end of an S line are letters. */
    while ((read = pdx_lines_next(lines, &line, error)) == PDX_READ_ONE) {
        pdx_span filled = pdx_span_trim(line);
        if (graph->alphabet == PDX_TEXT && pdx_span_starts_with(filled, "S"))
            filled = pdx_span_between(filled.data, line.data + line.size);
        if (filled.size > 0 && !read_line(&in, filled))
            break;
    }
    bool ok = read == PDX_READ_END && (in.awaited_lines.count == 0 || resolve_awaited(&in)) &&
              check_blocks(&in, graph->label_ends.count - before);
    pdx_names_free(&in.awaited);
    pdx_free(in.awaited_lines.items);
    pdx_free(in.numbers.segments.items);
    pdx_buffer_free(&in.segment_name);
    pdx_buffer_free(&in.path_name);
    return ok;
}
