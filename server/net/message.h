/* A whole message on its way to being a request. */
#ifndef PDX_SERVER_NET_MESSAGE_H
#define PDX_SERVER_NET_MESSAGE_H

#include "index/base/buffer.h"
#include "protocol/frame.h"

typedef struct pdx_message {
    const pdx_frame *frame;
    const char *bytes;
    bool is_detached; /* a large one has left its read buffer, and the request may take `own` */
    pdx_buffer own;
} pdx_message;

#endif
