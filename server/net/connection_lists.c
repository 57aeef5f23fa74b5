#include "server/net/connection_lists.h"

#include "index/base/base.h"

void pdx_lists_init(pdx_connection_lists *lists) {
    *lists = (pdx_connection_lists){0};
    TAILQ_INIT(&lists->holding);
}

void pdx_lists_add(pdx_connection_lists *lists, pdx_list_member *member) {
    member->lists = lists;
    LIST_INSERT_HEAD(&lists->all, member, link);
    pdx_lists_touch(member);
}

void pdx_lists_remove(pdx_list_member *member) {
    LIST_REMOVE(member, link);
    pdx_lists_untouch(member);
    pdx_lists_set_holding(member, 0);
    pdx_lists_stop_when_empty(member->lists, member->lists->to_stop);
}

void pdx_lists_touch(pdx_list_member *member) {
    if (!member->is_touched)
        LIST_INSERT_HEAD(&member->lists->touched, member, touched_link);
    member->is_touched = true;
}

void pdx_lists_untouch(pdx_list_member *member) {
    if (member->is_touched)
        LIST_REMOVE(member, touched_link);
    member->is_touched = false;
}

void pdx_lists_set_holding(pdx_list_member *member, size_t bytes) {
    pdx_connection_lists *lists = member->lists;
    if (bytes > 0 && member->holding == 0)
        TAILQ_INSERT_TAIL(&lists->holding, member, holding_link);
    if (bytes == 0 && member->holding > 0)
        TAILQ_REMOVE(&lists->holding, member, holding_link);
    lists->held += bytes - member->holding;
    lists->most_held = pdx_max(lists->most_held, lists->held);
    member->holding = bytes;
}

void pdx_lists_stop_when_empty(pdx_connection_lists *lists, uv_loop_t *loop) {
    lists->to_stop = loop;
    if (loop && LIST_EMPTY(&lists->all))
        uv_stop(loop);
}
