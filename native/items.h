// Cuts C3 source into top-level items without parsing it.

#ifndef C3LS_ITEMS_H
#define C3LS_ITEMS_H

#include <stdbool.h>
#include <stddef.h>

// `header` is the length before the braces that end the item, or 0 when none do.
typedef bool (*ItemSink)(void *context, size_t start, size_t header);

// Reports every item in order; the first starts at 0. Stops, and fails, when the sink fails.
bool c3_split_items(const char *text, size_t length, ItemSink sink, void *context);

#endif
