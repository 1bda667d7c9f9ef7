/* What a host knows of an event and its payload. */
#include <stddef.h>

enum { CEU_FIELD_BOOL, CEU_FIELD_SIGNED, CEU_FIELD_UNSIGNED, CEU_FIELD_REAL, CEU_FIELD_TEXT, CEU_FIELD_OPAQUE };

typedef struct {
  int kind, optional;
  size_t size, offset, is_set_offset;
} tceu_field;

typedef struct {
  const char* name; /* NULL ends a table */
  int id, count;
  const tceu_field* fields;
} tceu_signature;
