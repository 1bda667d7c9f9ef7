
/* ---- Steps, from a script or from stdin ---- */

static struct {
  char* text;
  size_t size, room;
  size_t next;        /* where the next line starts */
  unsigned long line; /* the number of the last one read */
  char* copy;         /* of that line, for the texts in `values` to point into */
  tceu_value values[CEU_HOST_MOST_FIELDS + 1];
} ceu_steps;

static void* ceu_steps_allocate(void* old, size_t size) {
  void* memory = realloc(old, size);
  if (!memory) ceu_host_fail(CEU_TRACE_null, "out of memory for the input script");
  return memory;
}

/* Keeps a character, and says whether it ends a line: as LF, CR or CRLF. */
static int ceu_steps_add(int c) {
  static int last;
  int ignored = last == '\r' && c == '\n';
  last = c;
  if (ignored) return 0;
  if (c == '\r') c = '\n';
  if (ceu_steps.size == ceu_steps.room)
    ceu_steps.text = (char*)ceu_steps_allocate(ceu_steps.text, ceu_steps.room = 2 * ceu_steps.room + 256);
  ceu_steps.text[ceu_steps.size++] = (char)c;
  return c == '\n';
}

/* Parses the next line, which must end in a newline, and reports it if it is wrong. */
static int ceu_steps_parse(const char* file, tceu_step* step) {
  const char* line = ceu_steps.text + ceu_steps.next;
  size_t length = (size_t)((const char*)memchr(line, '\n', ceu_steps.size - ceu_steps.next) - line);
  ceu_steps.copy = (char*)memcpy(ceu_steps_allocate(ceu_steps.copy, length + 1), line, length);
  ceu_steps.copy[length] = 0;
  ceu_steps.next += length + 1;
  ceu_steps.line++;
  if (ceu_script_parse(ceu_steps.copy, length, ceu_host_inputs(), ceu_steps.values, step)) return 1;
  fprintf(stderr, "%s:%lu:%d: error: %s\n", strcmp(file, "-") == 0 ? "<stdin>" : file, ceu_steps.line,
      (int)(step->word - ceu_steps.copy) + 1, step->error);
  return 0;
}

static void ceu_steps_store(byte* payload, const tceu_field* field, const tceu_value* value) {
  tceu_host_cell c;
  if (field->optional) payload[field->is_set_offset] = (byte)value->is_set;
  if (field->kind == CEU_FIELD_OPAQUE) return;
  if (field->kind == CEU_FIELD_TEXT) c.text = value->text;
  else if (field->kind == CEU_FIELD_REAL && field->size == 4) c.float_ = (float)value->number;
  else if (field->kind == CEU_FIELD_REAL) c.double_ = value->number;
  else if (field->size == 1) c.u8_ = (u8)value->integer;
  else if (field->size == 2) c.u16_ = (u16)value->integer;
  else if (field->size == 4) c.u32_ = (u32)value->integer;
  else c.u64_ = value->integer;
  memcpy(payload + field->offset, &c, field->size);
}

static void ceu_steps_send(const tceu_signature* input) {
  size_t size = 1;
  byte* payload;
  int i;
  for (i = 0; i < input->count; i++) size = input->fields[i].offset + input->fields[i].size + sizeof(tceu_host_cell);
  payload = (byte*)memset(ceu_steps_allocate(NULL, size), 0, size);
  for (i = 0; i < input->count; i++) ceu_steps_store(payload, &input->fields[i], &ceu_steps.values[i]);
  ceu_host_trace_input(input->id, payload);
  ceu_input((tceu_nevt)input->id, input->count ? payload : NULL);
  free(payload);
}

#ifdef CEU_HOST_SCRIPT
/* Reads the whole script and checks it. */
static void ceu_steps_load(void) {
  FILE* file = ceu_host_open(CEU_HOST_SCRIPT, "rb");
  tceu_step step;
  int c;
  while ((c = getc(file)) != EOF) ceu_steps_add(c);
  ceu_steps_add('\n');
  if (file != stdin) fclose(file);
  while (ceu_steps.next < ceu_steps.size)
    if (!ceu_steps_parse(CEU_HOST_SCRIPT, &step)) exit(2);
  ceu_steps.next = 0;
}

/* Takes the next step of the script, if there is one. */
static int ceu_steps_take(void) {
  tceu_step step;
  do {
    if (ceu_steps.next == ceu_steps.size) return 0;
    ceu_steps_parse(CEU_HOST_SCRIPT, &step);
  } while (step.input == CEU_STEP_NOTHING);
  if (step.input == CEU_STEP_TIME) ceu_host_advance(step.microseconds);
  else ceu_steps_send(&ceu_host_inputs()[step.input]);
  return 1;
}
#endif
