/*
 * The `next` of a page: the numbers at which a query resumes, signed with a hash of the index's
 * content and the call. The daemon keeps no state, so any replica takes it. The hash catches
 * mistakes and is no secret, so a method must survive any numbers.
 */
#ifndef PDX_SERVER_EXEC_PAGE_TOKEN_H
#define PDX_SERVER_EXEC_PAGE_TOKEN_H

#include "index/index.h"
#include "protocol/call_parser.h"

/* Appends the token, which is ASCII. */
void pdx_page_token_write(const pdx_index *index, const pdx_call *call, const pdx_u64s *bookmark,
                          pdx_buffer *token);

/* Reads the call's `after`. PDX_STALE_PAGE if it was made for another index or call. */
bool pdx_page_token_read(const pdx_index *index, const pdx_call *call, pdx_u64s *bookmark,
                         pdx_error *error);

#endif
