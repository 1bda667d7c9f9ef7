
/* ---- Traces ---- */

CEU_HELPER const tceu_signature* ceu_host_inputs(void);
CEU_HELPER const tceu_signature* ceu_host_outputs(void);

typedef union {
  u8 u8_; u16 u16_; u32 u32_; u64 u64_;
  s8 s8_; s16 s16_; s32 s32_; s64 s64_;
  float float_; double double_;
  const char* text;
} tceu_host_cell;

static void ceu_host_print_text(FILE* to, const char* text) {
  static const char escaped[] = "\n\r\t\\\"", letters[] = "nrt\\\"";
  fputc('"', to);
  for (; *text; text++) {
    if (strchr(escaped, *text)) fprintf(to, "\\%c", letters[strchr(escaped, *text) - escaped]);
    else fprintf(to, *text >= 32 && *text < 127 ? "%c" : "\\x%02X", (unsigned char)*text);
  }
  fputc('"', to);
}

static void ceu_host_print_field(FILE* to, const tceu_field* field, const byte* payload) {
  tceu_host_cell c;
  size_t size = field->size;
  if (field->optional && !payload[field->is_set_offset]) { fputc('_', to); return; }
  if (field->kind == CEU_FIELD_OPAQUE) { fputc('?', to); return; }
  memset(&c, 0, sizeof c);
  memcpy(&c, payload + field->offset, size);
  if (field->kind == CEU_FIELD_BOOL) {
    fputs(c.u8_ ? "true" : "false", to);
  } else if (field->kind == CEU_FIELD_SIGNED) {
    fprintf(to, "%lld", (long long)(size == 1 ? c.s8_ : size == 2 ? c.s16_ : size == 4 ? c.s32_ : c.s64_));
  } else if (field->kind == CEU_FIELD_UNSIGNED) {
    fprintf(to, "%llu", (unsigned long long)(size == 1 ? c.u8_ : size == 2 ? c.u16_ : size == 4 ? c.u32_ : c.u64_));
  } else if (field->kind == CEU_FIELD_REAL) {
    double number = size == 4 ? c.float_ : c.double_;
    fprintf(to, number != number ? "nan" : size == 4 ? "%.7g" : "%.15g", number);
  } else if (c.text) {
    ceu_host_print_text(to, c.text);
  } else {
    fputs("null", to);
  }
}

static void ceu_host_print_event(FILE* to, const char* format, const tceu_signature* event, const void* payload) {
  int i;
  fprintf(to, format, ceu_host.stamp / 1000000, (int)(ceu_host.stamp % 1000000), event->name);
  for (i = 0; i < event->count; i++) {
    fputc(' ', to);
    ceu_host_print_field(to, &event->fields[i], (const byte*)payload);
  }
  fputc('\n', to);
}

CEU_UNUSED static void ceu_host_trace_input(int id, const void* payload) {
  const tceu_signature* input = &ceu_host_inputs()[id - CEU_INPUT__WCLOCK - 1];
  ceu_host.stamp = ceu_host.now;
  if (ceu_host.trace) ceu_host_print_event(ceu_host.trace, "%lld.%06d in %s", input, payload);
}

CEU_UNUSED static void ceu_host_trace_output(int id, const void* payload) {
  ceu_host_print_event(ceu_host.trace, "%lld.%06d out %s", &ceu_host_outputs()[id - 1], payload);
}

/* An output that nothing handles. Gives the value of its `emit`. */
CEU_UNUSED static int ceu_host_log_output(int id, const void* payload) {
  fflush(stdout);
  if (ceu_host.trace != stdout) ceu_host_print_event(stderr, "[%lld.%06ds] %s", &ceu_host_outputs()[id - 1], payload);
  return 1;
}
