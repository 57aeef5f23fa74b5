#include "index/mem/variants/sweep.h"

#include "index/base/bit_vector.h"
#include "index/mem/haplotypes/record_encoder.h"

/* A piece of a haplotype, or a guest. */
typedef struct traveller {
    uint32_t turns_at;  /* the next cut at which it leaves the reference */
    uint32_t edit;      /* that it takes there; PDX_NONE if it ends, or is a guest */
    uint32_t behind;    /* the next in its queue */
    uint32_t leaves_to; /* for a guest, the step of the graph; otherwise PDX_NONE */
    /* The rest of its list of edits, and the cut at which it ends. */
    const uint8_t *begin, *end;
    uint32_t last_cut;
} traveller;

typedef struct queue {
    uint32_t first, last, count;
} queue;

typedef struct sweep {
    const mem_contig *contig;
    const mem_layout *layout;
    uint32_t first_node;
    bool is_reverse;
    PDX_VECTOR(traveller) travellers;
    queue *queues;         /* by node */
    uint64_t *has_turns;   /* by cut: whether some traveller may turn there */
    uint32_t *guest_ranks; /* by node, for the entry of an inversion: the rank of its first guest */
    mem_record_encoder record;
    pdx_encoded_paths records; /* in the order of the sweep */
    pdx_error *error;
} sweep;

static uint32_t step_of(const sweep *run, uint32_t node) {
    return 2 * (run->first_node + node) + run->is_reverse;
}

static uint32_t entry_cut(const sweep *run, mem_range cuts) {
    return run->is_reverse ? cuts.end : cuts.begin;
}

static uint32_t exit_cut(const sweep *run, mem_range cuts) {
    return run->is_reverse ? cuts.begin : cuts.end;
}

static void turn_to(const sweep *run, traveller *one, uint32_t edit) {
    one->edit = edit;
    one->turns_at =
        edit == PDX_NONE ? one->last_cut : entry_cut(run, run->layout->edits[edit].cuts);
}

/* Backwards, the last number of the list leads from the present edit to the one before. */
static void take_next_edit(const sweep *run, traveller *one) {
    uint32_t edit = one->edit;
    if (run->is_reverse) {
        const uint8_t *number = one->end - 1;
        while (number > one->begin && number[-1] >= 128)
            number--;
        const uint8_t *end = one->end;
        one->end = number;
        edit -= (uint32_t)pdx_take_varint(&number, end);
    }
    if (one->begin == one->end)
        edit = PDX_NONE;
    else if (!run->is_reverse)
        edit += (uint32_t)pdx_take_varint(&one->begin, one->end);
    turn_to(run, one, edit);
}

static uint32_t reference_after(const sweep *run, uint32_t cut) {
    if (run->is_reverse && cut == 0)
        return PDX_NONE;
    return run->layout->references[cut - run->is_reverse];
}

/* The node that it takes from a cut, or PDX_NONE where it ends or leaves this strand. */
static inline uint32_t next_node(const sweep *run, traveller *one, uint32_t cut) {
    while (one->turns_at == cut) {
        if (one->edit == PDX_NONE)
            return PDX_NONE;
        const mem_placed_edit *edit = &run->layout->edits[one->edit];
        take_next_edit(run, one);
        if (edit->node != PDX_NONE)
            return edit->node + (run->is_reverse &&
                                 run->layout->nodes.items[edit->node].role == MEM_INVERSION_ENTRY);
        cut = exit_cut(run, edit->cuts);
    }
    return reference_after(run, cut);
}

static void join_queue(const sweep *run, uint32_t node, queue arriving) {
    queue *waiting = &run->queues[node];
    *(waiting->count == 0 ? &waiting->first : &run->travellers.items[waiting->last].behind) =
        arriving.first;
    waiting->last = arriving.last;
    waiting->count += arriving.count;
}

static bool seat(sweep *run, traveller one, uint32_t node) {
    const uint32_t id = (uint32_t)run->travellers.count;
    if (!pdx_push(&run->travellers, one, run->error))
        return false;
    join_queue(run, node, (queue){id, id, 1});
    return true;
}

/* Equal inversions share their nodes, and their guests come one after another. */
static bool seat_guests(sweep *run, const uint32_t *carriers) {
    const mem_layout *layout = run->layout;
    for (uint32_t node = 0; node < layout->nodes.count; node++) {
        if (layout->nodes.items[node].role != MEM_INVERSION_ENTRY)
            continue;
        const mem_range inverted = mem_inverted_nodes(layout, node);
        const uint32_t first = run->is_reverse ? inverted.end : inverted.begin;
        const uint32_t last = run->is_reverse ? inverted.begin : inverted.end;
        const traveller guest = {exit_cut(run, layout->nodes.items[last].cuts), PDX_NONE,
                                 .leaves_to = step_of(run, node + run->is_reverse) ^ 1};
        pdx_bits_set(run->has_turns, guest.turns_at);
        run->guest_ranks[node] = run->queues[first].count;
        for (uint32_t i = 0; i < carriers[node]; i++)
            if (!seat(run, guest, first))
                return false;
    }
    return true;
}

static bool seat_piece(sweep *run, const mem_piece *piece, pdx_visit *first) {
    const mem_range cuts = {mem_cut_at(run->layout, piece->covered.begin),
                            mem_cut_at(run->layout, piece->covered.end)};
    traveller one = {.leaves_to = PDX_NONE, .last_cut = exit_cut(run, cuts)};
    if (piece->list_begin < piece->list_end) {
        const uint8_t *list = (const uint8_t *)run->contig->lists.items[piece->haplotype].data;
        one.begin = list + piece->list_begin;
        one.end = list + piece->list_end;
    }
    if (run->is_reverse && one.begin != one.end)
        turn_to(run, &one, piece->last_edit);
    else if (run->is_reverse)
        turn_to(run, &one, PDX_NONE);
    else
        take_next_edit(run, &one);
    pdx_bits_set(run->has_turns, one.last_cut);
    const uint32_t node = next_node(run, &one, entry_cut(run, cuts));
    *first = node == PDX_NONE ? (pdx_visit){PDX_NONE, 0}
                              : (pdx_visit){step_of(run, node), run->queues[node].count};
    return node == PDX_NONE || seat(run, one, node);
}

/* `firsts` has two for each piece. */
static bool begin_sweep(sweep *run, const uint32_t *carriers, pdx_visit *firsts) {
    const mem_layout *layout = run->layout;
    run->queues = pdx_allocate_zeroed(layout->nodes.count, sizeof *run->queues, run->error);
    run->guest_ranks = pdx_allocate(layout->nodes.count, sizeof *run->guest_ranks, run->error);
    run->has_turns =
        pdx_allocate_zeroed(layout->cuts.count / 64 + 1, sizeof *run->has_turns, run->error);
    bool ok = run->queues && run->guest_ranks && run->has_turns && seat_guests(run, carriers);
    for (size_t i = 0; ok && i < run->contig->edits.count; i++)
        if (run->contig->edits.items[i].carriers > 0)
            pdx_bits_set(run->has_turns, entry_cut(run, layout->edits[i].cuts));
    for (size_t i = 0; ok && i < run->contig->pieces.count; i++)
        ok = seat_piece(run, &run->contig->pieces.items[i], &firsts[2 * i + run->is_reverse]);
    return ok;
}

static bool add_run(sweep *run, pdx_visit next, size_t length) {
    const size_t edge = mem_encoder_find_edge(&run->record, next.step);
    return (edge < run->record.edges.count ||
            mem_encoder_add_edge(&run->record, next.step, next.rank, run->error)) &&
           mem_encoder_add_run(&run->record, edge, length, run->error);
}

/* All of a guest's step are guests from one edge, so they come first there. */
static bool send(sweep *run, queue some, uint32_t node) {
    if (node == PDX_NONE)
        return add_run(run, (pdx_visit){run->travellers.items[some.first].leaves_to, 0},
                       some.count);
    const pdx_visit next = {step_of(run, node), run->queues[node].count};
    join_queue(run, node, some);
    return add_run(run, next, some.count);
}

static bool part_at(sweep *run, queue waiting, uint32_t cut) {
    traveller *travellers = run->travellers.items;
    queue together = {waiting.first, waiting.first, 1};
    uint32_t node = next_node(run, &travellers[waiting.first], cut);
    for (uint32_t i = 1; i < waiting.count; i++) {
        const uint32_t id = travellers[together.last].behind;
        const uint32_t own = next_node(run, &travellers[id], cut);
        if (own == node && own != PDX_NONE) {
            together.last = id;
            together.count++;
            continue;
        }
        if (!send(run, together, node))
            return false;
        together = (queue){id, id, 1};
        node = own;
    }
    return send(run, together, node);
}

/* The record sends them to the other strand, while they wait at the inversion's other node. */
static bool jump_inversion(sweep *run, const sweep *other, uint32_t node) {
    const uint32_t entry = node - run->is_reverse;
    const mem_range inverted = mem_inverted_nodes(run->layout, entry);
    join_queue(run, entry + !run->is_reverse, run->queues[node]);
    return add_run(run,
                   (pdx_visit){step_of(other, run->is_reverse ? inverted.begin : inverted.end),
                               other->guest_ranks[entry]},
                   run->queues[node].count);
}

static bool pass_node(sweep *run, const sweep *other, uint32_t node) {
    const mem_layout_node *own = &run->layout->nodes.items[node];
    const uint32_t cut = exit_cut(run, own->cuts);
    const queue waiting = run->queues[node];
    mem_encoder_clear(&run->record);
    if (waiting.count == 0)
        return true;
    if (own->role == (run->is_reverse ? MEM_INVERSION_EXIT : MEM_INVERSION_ENTRY))
        return jump_inversion(run, other, node);
    return pdx_bits_has(run->has_turns, cut) ? part_at(run, waiting, cut)
                                             : send(run, waiting, reference_after(run, cut));
}

static bool pass_nodes(sweep *run, const sweep *other) {
    const size_t count = run->layout->nodes.count;
    for (size_t i = 0; i < count; i++) {
        const uint32_t node = (uint32_t)(run->is_reverse ? count - 1 - i : i);
        if (!pass_node(run, other, node) ||
            !mem_encoder_put(&run->record, step_of(run, node), false, &run->records.records,
                             run->error) ||
            !pdx_push(&run->records.record_ends, run->records.records.size, run->error))
            return false;
        run->records.visits += run->record.visits;
    }
    return true;
}

static bool interleave(const sweep *sweeps, pdx_encoded_paths *paths, pdx_error *error) {
    const size_t count = sweeps->layout->nodes.count;
    for (size_t step = 0; step < 2 * count; step++) {
        pdx_buffer_span(&paths->records,
                        mem_encoded_bytes(&sweeps[step % 2].records,
                                          step % 2 ? count - 1 - step / 2 : step / 2));
        if (!pdx_push(&paths->record_ends, paths->records.size, error))
            return false;
    }
    paths->visits += sweeps[0].records.visits + sweeps[1].records.visits;
    return pdx_buffer_ok(&paths->records, error);
}

bool mem_sweep_contig(const mem_contig *contig, const mem_layout *layout, uint32_t first_node,
                      pdx_encoded_paths *paths, pdx_error *error) {
    sweep sweeps[2] = {{contig, layout, first_node, false, .error = error},
                       {contig, layout, first_node, true, .error = error}};
    uint32_t *carriers = pdx_allocate_zeroed(layout->nodes.count, sizeof *carriers, error);
    bool ok = carriers &&
              pdx_reserve(&paths->firsts, paths->firsts.count + 2 * contig->pieces.count, error);
    for (size_t i = 0; ok && i < contig->edits.count; i++)
        if (contig->edits.items[i].is_inversion)
            carriers[layout->edits[i].node] += contig->edits.items[i].carriers;
    ok = ok && begin_sweep(&sweeps[0], carriers, paths->firsts.items + paths->firsts.count) &&
         begin_sweep(&sweeps[1], carriers, paths->firsts.items + paths->firsts.count) &&
         pass_nodes(&sweeps[0], &sweeps[1]) && pass_nodes(&sweeps[1], &sweeps[0]) &&
         interleave(sweeps, paths, error);
    paths->firsts.count += ok ? 2 * contig->pieces.count : 0;
    for (sweep *run = sweeps; run < sweeps + 2; run++) {
        pdx_free(run->travellers.items);
        pdx_free(run->queues);
        pdx_free(run->has_turns);
        pdx_free(run->guest_ranks);
        mem_encoder_free(&run->record);
        pdx_encoded_paths_free(&run->records);
    }
    pdx_free(carriers);
    return ok;
}
