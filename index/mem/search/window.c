#include "index/mem/search/window.h"

static const mem_seed_settings *settings_of(const mem_context *context) {
    return &context->index->seeds.settings;
}

/* Less than a whole window for a short core. */
static size_t length_of(const mem_window *window, const mem_context *context) {
    return pdx_min(mem_window_length(settings_of(context)), window->core.end - window->x);
}

static bool is_short(const mem_window *window, const mem_context *context) {
    return length_of(window, context) < mem_window_length(settings_of(context));
}

/*
 * Whether a short window is sought in the text: if it may hold no seed, or if the k-mers that agree
 * with its last source alone outnumber the text's letters.
 */
static bool is_scanned(const mem_window *window, const mem_context *context) {
    size_t length = length_of(window, context);
    size_t missing = mem_window_length(settings_of(context)) - length;
    return length < settings_of(context)->stride ||
           (missing > 0 && mem_graph_letters(context->graph) >> 2 * missing == 0);
}

/* A flank, and the k-mer at x of that strand. */
static uint64_t word_at(const mem_query *query, bool strand, int64_t x) {
    return mem_packed_from(query->strands[strand], (size_t)(MEM_PAD - MEM_KEY_FLANK + x));
}

/* The letters of the core before a k-mer at x, and after it. */
static size_t core_before(const mem_window *window, int64_t x) {
    return x > window->core.begin ? (size_t)x - window->core.begin : 0;
}

static size_t core_after(const mem_window *window, const mem_seed_settings *settings, int64_t x) {
    int64_t after = window->core.end - x - settings->length;
    return after > 0 ? (size_t)after : 0;
}

static inline mem_lookup *set_lookup(mem_lookup *lookup, const mem_seed_table *table, mem_seed seed,
                                     int64_t x, mem_direction direction) {
    __builtin_prefetch(table->offsets + seed.bucket);
    lookup->seed = seed;
    lookup->x = (int32_t)x;
    lookup->direction = direction;
    lookup->tag = mem_seed_tag(&seed);
    return lookup;
}

/* One of the window's first `stride` letters on one strand, where a seed may start. */
typedef struct source {
    bool strand;
    size_t x;     /* on that strand */
    size_t known; /* letters of its k-mer that lie in the window */
} source;

static source source_of(const mem_window *window, const mem_context *context) {
    size_t length = length_of(window, context);
    size_t offset = window->source % (2 * settings_of(context)->stride) / 2;
    bool strand = window->source % 2;
    size_t first = strand ? window->query->length - window->x - length : window->x;
    return (source){strand, first + offset, pdx_min(settings_of(context)->length, length - offset)};
}

/*
 * The next k-mer that starts with the known letters of the source. `progress` says how the rest
 * differs from the query, the last letter lowest, so the hits that match furthest come first.
 */
static void add_completion(mem_window *window, const mem_context *context) {
    const mem_seed_table *table = &context->index->seeds;
    const size_t k = table->settings.length;
    const source from = source_of(window, context);
    const int64_t mirrored = (int64_t)window->query->length - (int64_t)(from.x + k);
    uint64_t word = word_at(window->query, from.strand, (int64_t)from.x);
    word ^= mem_word_flip(~window->progress) >> (64 - 2 * (MEM_KEY_FLANK + k));
    uint64_t other =
        mem_word_prefix(word_at(window->query, !from.strand, mirrored), MEM_KEY_FLANK) |
        mem_word_flip_first(word >> 2 * MEM_KEY_FLANK, k) << 2 * MEM_KEY_FLANK;
    const mem_seed seed = from.strand ? mem_seed_of(&table->settings, other, word)
                                      : mem_seed_of(&table->settings, word, other);
    const int64_t x = from.strand ? mirrored : (int64_t)from.x;
    mem_lookup *lookup = set_lookup(&window->lookups[window->count++], table, seed, x,
                                    from.strand ? MEM_AGAINST_QUERY : MEM_WITH_QUERY);
    lookup->masks[0] = lookup->masks[1] = mem_tag_mask(seed.is_flipped, core_before(window, x),
                                                       core_after(window, &table->settings, x));
    if (++window->progress >> 2 * (k - from.known) != 0) {
        window->source++;
        window->progress = 0;
    }
}

static void take_completions(mem_window *window, const mem_context *context) {
    window->count = window->next = 0;
    while (window->count < MEM_MAX_STRIDE && window->source < 2 * settings_of(context)->stride)
        add_completion(window, context);
}

void mem_window_open(mem_window *window, const mem_context *context) {
    const mem_seed_table *table = &context->index->seeds;
    const mem_seed_settings settings = table->settings;
    const mem_query query = *window->query;
    const size_t core = window->core.end - window->core.begin;
    const size_t slack = context->options.min_length - pdx_min(context->options.min_length, core);
    window->count = window->next = window->source = 0;
    window->progress = 0;
    window->listed = (mem_range){0, 0};
    if (is_short(window, context)) {
        if (!is_scanned(window, context))
            take_completions(window, context);
        return;
    }
    window->source = 2 * settings.stride;
    window->count = settings.stride;
    size_t before = window->x - window->core.begin;
    size_t after = window->core.end - window->x - settings.length;
    for (size_t i = 0, x = window->x; i < settings.stride; i++, x++, before++, after--) {
        const mem_seed seed =
            mem_seed_of(&settings, word_at(&query, 0, (int64_t)x),
                        word_at(&query, 1, (int64_t)(query.length - settings.length - x)));
        mem_lookup *lookup =
            set_lookup(&window->lookups[i], table, seed, (int64_t)x, MEM_EITHER_WAY);
        mem_tag_masks(seed.is_flipped, before, after, slack, lookup->masks);
    }
}

static const uint8_t *bucket_of(const mem_seed_table *table, const mem_lookup *lookup) {
    return table->seeds + (size_t)(lookup->offset & ~MEM_HEAVY) * MEM_SEED_BYTES;
}

void mem_window_locate(mem_window *window, const mem_context *context) {
    const mem_seed_table *table = &context->index->seeds;
    uint32_t any = 0;
    for (mem_lookup *lookup = window->lookups, *end = lookup + window->count; lookup < end;
         lookup++) {
        const uint32_t *offsets = table->offsets + lookup->seed.bucket;
        any |= lookup->offset = offsets[0];
        lookup->size = (offsets[1] - offsets[0]) & ~MEM_HEAVY;
        mem_prefetch_bucket(bucket_of(table, lookup), lookup->size);
    }
    window->is_heavy = any >= MEM_HEAVY || is_short(window, context);
}

static uint64_t key_mask_for(const mem_window *window, const mem_context *context,
                             const mem_lookup *lookup) {
    size_t before = core_before(window, lookup->x);
    size_t after = core_after(window, settings_of(context), lookup->x);
    return lookup->seed.is_flipped ? mem_key_mask(after, before) : mem_key_mask(before, after);
}

/* The binary searches go in step, so that their cache misses overlap. */
void mem_window_descend(mem_window *window, const mem_context *context) {
    const mem_seed_table *table = &context->index->seeds;
    struct search {
        uint32_t *low, count;
        uint64_t target;
    } searches[MEM_MAX_STRIDE];
    size_t count = 0;
    uint32_t largest = 0;
    for (mem_lookup *lookup = window->lookups, *end = lookup + window->count; lookup < end;
         lookup++) {
        if (lookup->offset < MEM_HEAVY)
            continue;
        mem_heavy_bucket heavy = *(const mem_heavy_bucket *)bucket_of(table, lookup);
        if (heavy.begin > heavy.wide || heavy.wide > heavy.end || heavy.end > table->key_count)
            heavy = (mem_heavy_bucket){0};
        lookup->keys[0] = (mem_range){heavy.begin, heavy.wide};
        lookup->keys[1] = (mem_range){heavy.wide, heavy.end};
        lookup->key = mem_seed_key(&lookup->seed);
        lookup->key_mask = key_mask_for(window, context, lookup);
        searches[count++] = (struct search){&lookup->keys[1].begin, heavy.end - heavy.wide,
                                            lookup->key & lookup->key_mask};
        largest |= heavy.end - heavy.wide;
    }
    for (; largest > MEM_KEYS_AT_ONCE / 2; largest /= 2) {
        for (struct search *each = searches; each < searches + count; each++) {
            uint32_t half = each->count / 2;
            *each->low += table->keys[*each->low + half] < each->target ? half : 0;
            each->count -= half;
        }
    }
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(table->keys + *searches[i].low);
        __builtin_prefetch(table->keys + *searches[i].low + MEM_KEYS_AT_ONCE / 2);
        __builtin_prefetch(table->key_places + *searches[i].low);
    }
}

typedef struct collector {
    const mem_window *window;
    const mem_context *context;
    mem_harvest *harvest;
} collector;

/* What the tag or key of a seed says of it. */
typedef struct evidence {
    size_t left, right; /* letters of the flanks that agree with the query */
    size_t depth;       /* that the flanks have */
    bool is_against;    /* it reads against the query */
} evidence;

/* Fills in the hit but for its place. False if it cannot be wanted. */
static inline bool judge(const collector *to, const mem_lookup *lookup, evidence seen,
                         mem_hit *hit) {
    const mem_range stretch = to->window->stretch;
    const size_t x = (size_t)lookup->x;
    const size_t end = x + settings_of(to->context)->length;
    hit->x = (uint32_t)(seen.is_against ? end - 1 : x);
    hit->agreement = (uint32_t)(pdx_min(seen.left, seen.depth) + pdx_min(seen.right, seen.depth));
    hit->bound = stretch;
    if (lookup->direction != MEM_EITHER_WAY) {
        hit->agreement = 0;
        return seen.is_against == (lookup->direction == MEM_AGAINST_QUERY);
    }
    if (seen.left < pdx_min(seen.depth, x - stretch.begin))
        hit->bound.begin = (uint32_t)(x - seen.left);
    if (seen.right < pdx_min(seen.depth, stretch.end - end))
        hit->bound.end = (uint32_t)(end + seen.right);
    return hit->bound.end - hit->bound.begin >= to->context->options.min_length &&
           !mem_is_strictly_inside(to->harvest->known, to->harvest->known_count, hit->bound);
}

static inline bool is_in_text(const mem_context *context, uint32_t at) {
    return pdx_store_require(at - MEM_PAD < context->graph->text_size - 2 * (size_t)MEM_PAD,
                             "seeds", context->error);
}

static inline bool add_hit(const collector *to, mem_hit hit, uint32_t at) {
    hit.at = at;
    to->harvest->allowance -= MEM_HIT_COST;
    return is_in_text(to->context, at) && pdx_push(to->harvest->hits, hit, to->context->error);
}

static inline uint32_t match_tags(const mem_context *context, const mem_lookup *lookup) {
    return context->vectors->match_tags(bucket_of(&context->index->seeds, lookup), lookup->size,
                                        lookup->tag, lookup->masks);
}

static bool take_tags(const collector *to, const mem_lookup *lookup, uint32_t found) {
    const uint8_t *bucket = bucket_of(&to->context->index->seeds, lookup);
    const bool left = lookup->seed.is_flipped;
    for (; found != 0; found &= found - 1) {
        size_t seed = (size_t)__builtin_ctz(found);
        unsigned differ = mem_light_tag(bucket, seed) ^ lookup->tag;
        const evidence seen = {mem_tags_agree(differ, left), mem_tags_agree(differ, !left),
                               MEM_TAG_FLANK, differ & 1};
        mem_hit hit;
        if (judge(to, lookup, seen, &hit) &&
            !add_hit(to, hit, mem_light_place(bucket, lookup->size, seed)))
            return false;
    }
    return true;
}

static inline bool collect_light(const collector *to, const mem_lookup *lookup) {
    uint32_t found = match_tags(to->context, lookup);
    return found == 0 || take_tags(to, lookup, found);
}

static inline bool judge_key(const collector *to, const mem_lookup *lookup, uint64_t key,
                             size_t depth, mem_hit *hit) {
    const mem_window *window = to->window;
    const bool left = lookup->seed.is_flipped;
    uint64_t differ = key ^ lookup->key;
    const evidence seen = {mem_keys_agree(differ, left), mem_keys_agree(differ, !left), depth,
                           differ & 1};
    int64_t sure = (int64_t)pdx_min(pdx_min(seen.left, depth), mem_key_unforked(key, left));
    bool starts_earlier = window->earliest > window->stretch.begin &&
                          lookup->x >= (int64_t)window->earliest &&
                          lookup->x - sure < window->earliest;
    return !starts_earlier && judge(to, lookup, seen, hit);
}

/* The first key of the range that is at least `target`, in a time that grows with its distance. */
static uint32_t gallop(const uint64_t *keys, mem_range range, uint64_t target) {
    size_t low = range.begin;
    size_t step = 1;
    for (; low + step < range.end && keys[low + step - 1] < target; step *= 4)
        low += step;
    return (uint32_t)pdx_lower_bound_u64(keys, low, pdx_min(low + step, range.end), target);
}

/* The least number from `key` on whose masked bits are `value`. There is one. */
static uint64_t next_fitting(uint64_t key, uint64_t value, uint64_t mask) {
    uint64_t differ = (key ^ value) & mask;
    if (differ == 0)
        return key;
    uint64_t low_bits = UINT64_MAX >> __builtin_clzll(differ);
    if ((value & low_bits) > (key & mask & low_bits))
        return (key & ~low_bits) | (value & low_bits);
    return (((key | mask | low_bits) + 1) & ~mask) | value;
}

/* Scans keys a block at a time, and skips from each block to the next key that can fit. */
static pdx_event collect_keys(const collector *to, const mem_lookup *lookup, mem_range *range,
                              size_t depth) {
    const mem_seed_table *table = &to->context->index->seeds;
    const uint64_t mask = lookup->key_mask & mem_key_mask(depth, depth);
    const uint64_t value = lookup->key & mask;
    while (range->begin < range->end) {
        if (to->harvest->allowance <= 0)
            return PDX_PAUSED;
        const uint64_t *block = table->keys + range->begin;
        size_t count = pdx_min(MEM_KEYS_AT_ONCE, range->end - range->begin);
        uint32_t found = to->context->vectors->match_keys(block, value, mask) & ((1U << count) - 1);
        uint64_t last = block[count - 1];
        bool is_wanted = false; /* the last key */
        for (; found != 0; found &= found - 1, to->harvest->allowance--) {
            size_t i = (size_t)__builtin_ctz(found);
            mem_hit hit;
            if (!judge_key(to, lookup, block[i], depth, &hit))
                continue;
            is_wanted = i + 1 == count;
            if (!add_hit(to, hit, table->key_places[range->begin + i]))
                return PDX_FAILED;
        }
        range->begin += (uint32_t)count;
        if (is_wanted || range->begin == range->end)
            continue;
        to->harvest->allowance--;
        range->begin = last >= (value | ~mask)
                           ? range->end
                           : gallop(table->keys, *range, next_fitting(last + 1, value, mask));
    }
    return PDX_DONE;
}

static pdx_event collect_buckets(const collector *to, mem_window *window) {
    for (; window->next < window->count; window->next++) {
        mem_lookup *lookup = &window->lookups[window->next];
        pdx_event event = PDX_DONE;
        if (lookup->offset < MEM_HEAVY) {
            if (!collect_light(to, lookup))
                return PDX_FAILED;
            continue;
        }
        if (lookup->keys[0].begin < lookup->keys[0].end)
            event = collect_keys(to, lookup, &lookup->keys[0], MEM_TAG_FLANK);
        if (event == PDX_DONE)
            event = collect_keys(to, lookup, &lookup->keys[1], MEM_KEY_FLANK);
        if (event != PDX_DONE)
            return event;
    }
    return PDX_DONE;
}

static pdx_event collect_completions(const collector *to, mem_window *window) {
    const size_t sources = 2 * (size_t)settings_of(to->context)->stride;
    pdx_event event = PDX_DONE;
    while (event == PDX_DONE && window->source < sources) {
        if (to->harvest->allowance-- <= 0)
            return PDX_PAUSED;
        take_completions(window, to->context);
        mem_window_locate(window, to->context);
        mem_window_descend(window, to->context);
        event = collect_buckets(to, window);
    }
    return event;
}

/* Whether the window agrees with the text from that letter on, as far as its node goes. */
static bool agrees_at(const mem_window *window, const mem_context *context, uint32_t at) {
    mem_place place;
    if (!mem_hit_place(context, window->query, at, window->x, &place))
        return false;
    size_t length = pdx_min(length_of(window, context), mem_room(context->graph, place));
    return mem_packed_match(context->graph, window->query, 0, window->x, place, length) == length;
}

static pdx_event collect_text(const collector *to, mem_window *window) {
    const mem_hit hit = {.x = window->x, .bound = window->stretch};
    for (; window->progress < mem_graph_letters(to->context->graph); window->progress++) {
        uint32_t at = (uint32_t)(MEM_PAD + window->progress);
        if (to->harvest->allowance-- <= 0)
            return PDX_PAUSED;
        if (agrees_at(window, to->context, at) && !add_hit(to, hit, at))
            return PDX_FAILED;
    }
    return PDX_DONE;
}

/* The letters from x on as the seed list has them. */
static uint64_t listed_letters(const mem_query *query, bool strand, size_t x) {
    return mem_packed_before(query->strands[!strand], MEM_PAD + query->length - x);
}

/* One word holds the k-mers of all sources on its strand. */
bool mem_window_may_be_listed(const mem_context *context, const mem_query *query, size_t x) {
    const mem_seed_list *list = &context->index->seed_list;
    const mem_seed_settings *settings = settings_of(context);
    const size_t known = 2 * (size_t)settings->length;
    uint64_t forward = listed_letters(query, 0, x);
    uint64_t reverse = listed_letters(query, 1, query->length - x - mem_window_length(settings));
    uint64_t lengths = 0;
    for (size_t i = 0; i < settings->stride; i++, forward <<= 2, reverse <<= 2)
        lengths |= mem_seed_list_lengths(list, forward, known) |
                   mem_seed_list_lengths(list, reverse, known);
    return lengths != 0;
}

/* `progress` has the lengths of seeds that the source is done with. */
static pdx_event collect_from_source(const collector *to, mem_window *window) {
    const mem_seed_list *list = &to->context->index->seed_list;
    const mem_query *query = window->query;
    const source from = source_of(window, to->context);
    uint64_t letters = listed_letters(query, from.strand, from.x);
    const mem_hit hit = {.x = (uint32_t)(from.strand ? query->length - 1 - from.x : from.x),
                         .bound = window->stretch};
    for (uint64_t lengths = mem_seed_list_lengths(list, letters, 2 * from.known);;) {
        for (; window->listed.begin < window->listed.end; window->listed.begin++) {
            if (to->harvest->allowance <= 0)
                return PDX_PAUSED;
            if (!add_hit(to, hit, list->places[window->listed.begin]))
                return PDX_FAILED;
        }
        lengths &= ~window->progress;
        if (lengths == 0)
            return PDX_DONE;
        window->progress |= lengths & -lengths;
        window->listed =
            mem_seed_list_find(list, letters, 2 * from.known, (size_t)__builtin_ctzll(lengths));
    }
}

/* `source` counts through the sources once for the table, and once more for the list. */
static pdx_event collect_listed(const collector *to, mem_window *window) {
    for (; window->source < 4 * settings_of(to->context)->stride; window->source++) {
        pdx_event event = collect_from_source(to, window);
        if (event != PDX_DONE)
            return event;
        window->progress = 0;
    }
    return PDX_DONE;
}

static pdx_event collect_from_table(const collector *to, mem_window *window) {
    if (is_scanned(window, to->context))
        return collect_text(to, window);
    pdx_event event = collect_buckets(to, window);
    return event == PDX_DONE ? collect_completions(to, window) : event;
}

pdx_event mem_window_collect(mem_window *window, const mem_context *context, mem_harvest *harvest) {
    const collector to = {window, context, harvest};
    pdx_event event =
        window->is_heavy ? collect_from_table(&to, window) : collect_buckets(&to, window);
    if (event != PDX_DONE || context->index->seed_list.count == 0)
        return event;
    bool may_be_listed = is_short(window, context)
                             ? !is_scanned(window, context)
                             : mem_window_may_be_listed(context, window->query, window->x);
    if (may_be_listed)
        event = collect_listed(&to, window);
    return event;
}
