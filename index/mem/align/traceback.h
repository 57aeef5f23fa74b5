/* Reads the alignment out of the tiles of an X-drop search. */
#ifndef PDX_MEM_ALIGN_TRACEBACK_H
#define PDX_MEM_ALIGN_TRACEBACK_H

#include "index/mem/align/xdrop.h"

/*
 * Replaces `steps` with the operations from the starting letter, which is not among them, to the
 * best end. They come last first, and do not end in a gap. There are none if that end goes back to
 * a cell that had saturated, which only extreme scores allow.
 */
bool mem_trace_back(const mem_xdrop *xdrop, mem_operations *steps, pdx_error *error);

#endif
