#include "server/config/reload.h"

#include "server/config/catalogue_load.h"
#include "server/monitor/log.h"

enum { ADDED, CHANGED, REMOVED, UNCHANGED, NEEDS_RESTART, LISTS };

static pdx_catalogue_loader loading_for(pdx_server_state *server, const pdx_snapshot *snapshot,
                                        const pdx_catalogue *old) {
    return (pdx_catalogue_loader){.config = &snapshot->config,
                                  .old = old,
                                  .all_bytes = &server->index_bytes,
                                  .stop = &server->stopping};
}

bool pdx_load(pdx_server_state *server, pdx_error *error) {
    pdx_snapshot *snapshot = pdx_server_snapshot(server);
    pdx_catalogue_loader loading = loading_for(server, snapshot, NULL);
    bool ok = pdx_catalogue_load(&snapshot->catalogue, &loading, error);
    size_t count = snapshot->catalogue.residents.count;
    snapshot->ready = ok;
    if (ok)
        pdx_log(PDX_LOG_INFO, "ready, with %zu %s", count, count == 1 ? "index" : "indexes");
    pdx_snapshot_release(snapshot);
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

/* The next snapshot, or NULL. */
static pdx_snapshot *prepare(pdx_server_state *server, const pdx_snapshot *old,
                             pdx_catalogue_loader *loading, pdx_texts *lists, pdx_error *error) {
    if (!old->ready) {
        pdx_error_set(error, PDX_LOADING, "the first indexes were never loaded");
        return NULL;
    }
    pdx_snapshot *next = pdx_snapshot_read(server->source, old, error);
    if (!next)
        return NULL;
    *loading = loading_for(server, next, &old->catalogue);
    next->ready =
        pdx_config_keep_fixed(&next->config, &old->config, &lists[NEEDS_RESTART], error) &&
        (!server->exposed.text[0] || pdx_snapshot_may_expose(next, server->exposed.text, error)) &&
        pdx_catalogue_load(&next->catalogue, loading, error) &&
        compare(&old->catalogue, &next->catalogue, lists, error);
    if (next->ready)
        return next;
    pdx_snapshot_release(next);
    return NULL;
}

bool pdx_reload(pdx_server_state *server, pdx_buffer *result, pdx_error *error) {
    pdx_texts lists[LISTS] = {0};
    pdx_catalogue_loader loading = {0};
    pdx_snapshot *old = pdx_server_snapshot(server);
    pdx_snapshot *next = prepare(server, old, &loading, lists, error);
    bool ok = next != NULL && loading.failures == 0;
    if (next) {
        pdx_server_publish(server, next);
        report(lists, result);
    }
    server->failed_reloads += !ok;
    server->reloads++;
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
    pdx_snapshot_release(old);
    for (size_t list = 0; list < LISTS; list++)
        pdx_texts_free(&lists[list]);
    return ok && pdx_buffer_ok(result, error);
}
