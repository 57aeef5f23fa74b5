#include "server/config/reload.h"

#include "server/config/catalogue_load.h"
#include "server/monitor/log.h"

enum { ADDED, CHANGED, REMOVED, UNCHANGED, NEEDS_RESTART, LISTS };

static pdx_loading loading_for(pdx_hub *hub, const pdx_edition *edition, const pdx_catalogue *old) {
    return (pdx_loading){.config = &edition->config,
                         .old = old,
                         .all_bytes = &hub->index_bytes,
                         .stop = &hub->stopping};
}

bool pdx_load(pdx_hub *hub, pdx_error *error) {
    pdx_edition *edition = pdx_hub_edition(hub);
    pdx_loading loading = loading_for(hub, edition, NULL);
    bool ok = pdx_catalogue_load(&edition->catalogue, &loading, error);
    size_t count = edition->catalogue.residents.count;
    edition->ready = ok;
    if (ok)
        pdx_log(PDX_LOG_INFO, "ready, with %zu %s", count, count == 1 ? "index" : "indexes");
    pdx_edition_release(edition);
    return ok;
}

static bool compare(const pdx_catalogue *old, const pdx_catalogue *next, pdx_texts *lists,
                    pdx_error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < next->residents.count; i++) {
        pdx_span name = pdx_names_at(&next->names, i);
        const pdx_resident *before = pdx_catalogue_get(old, name);
        size_t fate = !before ? ADDED : before == next->residents.items[i] ? UNCHANGED : CHANGED;
        ok = pdx_texts_add(&lists[fate], name, error);
    }
    for (size_t i = 0; ok && i < old->residents.count; i++)
        if (!pdx_catalogue_get(next, pdx_names_at(&old->names, i)))
            ok = pdx_texts_add(&lists[REMOVED], pdx_names_at(&old->names, i), error);
    return ok;
}

static void report(const pdx_texts *lists, pdx_buffer *result) {
    static const char *const keys[LISTS] = {"added", "changed", "removed", "unchanged",
                                            "needs_restart"};
    msgpack_packer packer = pdx_packer(result);
    msgpack_pack_map(&packer, LISTS);
    for (size_t list = 0; list < LISTS; list++) {
        pdx_pack_text(&packer, keys[list]);
        msgpack_pack_array(&packer, lists[list].ends.count);
        for (size_t i = 0; i < lists[list].ends.count; i++) {
            pdx_span name = pdx_texts_at(&lists[list], i);
            pdx_pack_span(&packer, name);
            if (list == REMOVED)
                pdx_log(PDX_LOG_INFO, "dropped '%s'", PDX_SHOW(name));
            if (list == NEEDS_RESTART)
                pdx_log(PDX_LOG_WARNING, "the new value of %s needs a restart", PDX_SHOW(name));
        }
    }
    pdx_log(PDX_LOG_INFO, "reloaded: %zu added, %zu changed, %zu removed, %zu unchanged",
            lists[ADDED].ends.count, lists[CHANGED].ends.count, lists[REMOVED].ends.count,
            lists[UNCHANGED].ends.count);
}

/* The next edition, or NULL. */
static pdx_edition *prepare(pdx_hub *hub, const pdx_edition *old, pdx_loading *loading,
                            pdx_texts *lists, pdx_error *error) {
    if (!old->ready) {
        pdx_error_set(error, PDX_LOADING, "the first indexes were never loaded");
        return NULL;
    }
    pdx_edition *next = pdx_edition_read(hub->source, old, error);
    if (!next)
        return NULL;
    *loading = loading_for(hub, next, &old->catalogue);
    next->ready =
        pdx_config_keep_fixed(&next->config, &old->config, &lists[NEEDS_RESTART], error) &&
        (!hub->exposed.text[0] || pdx_edition_may_expose(next, hub->exposed.text, error)) &&
        pdx_catalogue_load(&next->catalogue, loading, error) &&
        compare(&old->catalogue, &next->catalogue, lists, error);
    if (next->ready)
        return next;
    pdx_edition_release(next);
    return NULL;
}

bool pdx_reload(pdx_hub *hub, pdx_buffer *result, pdx_error *error) {
    pdx_texts lists[LISTS] = {0};
    pdx_loading loading = {0};
    pdx_edition *old = pdx_hub_edition(hub);
    pdx_edition *next = prepare(hub, old, &loading, lists, error);
    bool ok = next != NULL && loading.failures == 0;
    if (next) {
        pdx_hub_publish(hub, next);
        report(lists, result);
    }
    hub->failed_reloads += !ok;
    hub->reloads++;
    if (next && !ok) {
        pdx_error_set(error, PDX_INTERNAL,
                      "all is reloaded but for %zu %s, whose old indexes stay: %s%s",
                      loading.failures, loading.failures == 1 ? "path" : "paths",
                      loading.first_failure.message,
                      loading.failures == 1 ? "" : "; the log names the others");
    } else if (!ok && error->status != PDX_CANCELLED) {
        pdx_error_set(error, PDX_INTERNAL, "nothing is reloaded: %s", error->message);
        pdx_log(PDX_LOG_ERROR, "%s", error->message);
    }
    pdx_edition_release(old);
    for (size_t list = 0; list < LISTS; list++)
        pdx_texts_free(&lists[list]);
    return ok && pdx_buffer_ok(result, error);
}
