#include "server/monitor/http_pages.h"

#include "server/monitor/prometheus.h"

typedef struct page {
    const char *status;
    const char *headers; /* further ones, each with its line end */
    pdx_buffer body;
} page;

static pdx_span next_line(pdx_span *rest) {
    pdx_span line = pdx_span_cut(rest, '\n');
    line.size -= pdx_span_ends_with(line, "\r");
    return line;
}

static bool may_see_metrics(const pdx_snapshot *snapshot, pdx_span headers) {
    if (snapshot->tokens.count == 0)
        return true;
    for (pdx_span line; (line = next_line(&headers)).size > 0;) {
        pdx_digest digest;
        if (pdx_span_is_any(pdx_span_cut(&line, ':'), "authorization"))
            return pdx_span_is_any(pdx_span_word(&line), "bearer") &&
                   pdx_digest_of(pdx_span_trim(line), &digest, &(pdx_error){0}) &&
                   pdx_tokens_role(&snapshot->tokens, &digest) >= PDX_ROLE_METRICS &&
                   !pdx_tokens_scope(&snapshot->tokens, &digest); /* they name every index */
    }
    return false;
}

static page saying(const char *status, const char *headers, const char *line) {
    page made = {status, headers, {0}};
    pdx_buffer_text(&made.body, line);
    pdx_buffer_put(&made.body, '\n');
    return made;
}

static page page_at(const pdx_server_state *server, const pdx_snapshot *snapshot, pdx_span path,
                    pdx_span headers) {
    if (pdx_span_is(path, "/healthz"))
        return saying("200 OK", "", "ok");
    if (pdx_span_is(path, "/readyz")) {
        const char *state = pdx_server_readiness(server, snapshot);
        return saying(strcmp(state, "ready") == 0 ? "200 OK" : "503 Service Unavailable", "",
                      state);
    }
    if (!pdx_span_is(path, "/metrics"))
        return saying("404 Not Found", "", "there are only /metrics, /healthz and /readyz");
    if (!may_see_metrics(snapshot, headers))
        return saying("401 Unauthorized", "WWW-Authenticate: Bearer\r\n",
                      "send one of the daemon's tokens as 'Authorization: Bearer TOKEN'");
    page metrics = {"200 OK", "", {0}};
    pdx_metrics_print(server, snapshot, &metrics.body);
    return metrics;
}

void pdx_http_respond(pdx_server_state *server, pdx_span head, pdx_buffer *response) {
    pdx_span line = next_line(&head);
    pdx_span method = pdx_span_word(&line);
    pdx_span target = pdx_span_word(&line);
    pdx_snapshot *snapshot = pdx_server_snapshot(server);
    page answer;
    if (!pdx_span_starts_with(pdx_span_word(&line), "HTTP/1."))
        answer = saying("400 Bad Request", "", "this port speaks HTTP/1");
    else if (!pdx_span_is(method, "GET") && !pdx_span_is(method, "HEAD"))
        answer = saying("405 Method Not Allowed", "Allow: GET, HEAD\r\n", "use GET");
    else
        answer = page_at(server, snapshot, pdx_span_cut(&target, '?'), head);
    pdx_snapshot_release(snapshot);
    pdx_buffer_text(response, "HTTP/1.1 ");
    pdx_buffer_text(response, answer.status);
    pdx_buffer_text(response, "\r\nContent-Type: text/plain; version=0.0.4; charset=utf-8\r\n"
                              "Connection: close\r\n");
    pdx_buffer_text(response, answer.headers);
    pdx_buffer_text(response, "Content-Length: ");
    pdx_buffer_number(response, answer.body.size);
    pdx_buffer_text(response, "\r\n\r\n");
    if (!pdx_span_is(method, "HEAD"))
        pdx_buffer_span(response, pdx_buffer_view(&answer.body));
    response->failed |= answer.body.failed;
    pdx_buffer_free(&answer.body);
}
