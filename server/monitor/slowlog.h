/* The latest slow requests. It keeps no arguments, so no user's data and no token. */
#ifndef PDX_SERVER_MONITOR_SLOWLOG_H
#define PDX_SERVER_MONITOR_SLOWLOG_H

#include <uv.h>

#include "protocol/address.h"
#include "protocol/methods.h"
#include "protocol/pack.h"

enum { PDX_SLOWLOG_SIZE = 128 };

typedef struct pdx_slow_request {
    uint64_t time; /* of its end, in seconds since 1970 */
    uint64_t microseconds, items, bytes;
    const pdx_method *method;
    pdx_status status;
    char index[256];
    pdx_address_name client;
} pdx_slow_request;

/* Any thread may use it. */
typedef struct pdx_slowlog {
    uv_mutex_t lock;
    uint64_t count;
    pdx_slow_request ring[PDX_SLOWLOG_SIZE];
} pdx_slowlog;

void pdx_slowlog_add(pdx_slowlog *log, const pdx_slow_request *request);

/* The result of slowlog(). */
void pdx_slowlog_pack(pdx_slowlog *log, msgpack_packer *packer);

#endif
