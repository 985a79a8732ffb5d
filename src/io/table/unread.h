/* Columns that are not read, but say that a route or a shape is not as its rows draw it. */
#ifndef CIRCLET_IO_TABLE_UNREAD_H
#define CIRCLET_IO_TABLE_UNREAD_H

#include "io/table/table.h"

/* Takes note of the current row, which is the first of its route or shape, or a later one. */
void crl_table_watch_row(crl_table *table, bool is_first);
/* Doubts what those rows gave. Its shapes are the scene's from `first_shape` on. */
circlet_status crl_table_doubt_unread(crl_table *table, size_t first_shape, size_t line);

#endif
