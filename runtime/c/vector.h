/* Vectors, for native code. Lengths and indices count elements. */
#define ceu_vector_ptr(v) (v)
#define ceu_vector_geti(v, i) ceu_vector_element(v, i CEU_IF_TRACE(CEU_TRACE(0)))
#define ceu_vector_setmax(v, max, freeze) ceu_vector_setmax_ex(v, max, freeze, CEU_TRACE(0))
#define ceu_vector_setlen(v, len, grow) ceu_vector_setlen_ex(v, len, grow, CEU_TRACE(0))
#define ceu_vector_buf_set(v, i, bytes, size) ceu_vector_write(v, i, bytes, size CEU_IF_TRACE(CEU_TRACE(0)))
#define ceu_vector_copy(to, at, from, i, n) ceu_vector_move(to, at, from, i, n CEU_IF_TRACE(CEU_TRACE(0)))

#define ceu_vector_setmax_ex(v, max, freeze, trace) ceu_vector_reserve(v, max, freeze CEU_IF_TRACE(trace))
#define ceu_vector_setlen_ex(v, len, grow, trace) ceu_vector_resize(v, len, grow CEU_IF_TRACE(trace))
#define ceu_vector_setlen_could_ex(v, len, grow, trace) ceu_vector_could(v, len, grow)

CEU_HELPER usize ceu_vector_idx(const tceu_vector* v, usize i) {
  return v->wraps && v->max ? (v->ini + i) % v->max : i;
}

CEU_HELPER byte* ceu_vector_buf_get(const tceu_vector* v, usize i) {
  return v->items + ceu_vector_idx(v, i) * v->item_size;
}

CEU_HELPER byte* ceu_vector_element(const tceu_vector* v, usize i CEU_IF_TRACE(tceu_trace trace));
CEU_HELPER byte* ceu_vector_reserve(tceu_vector* v, usize max, int freeze CEU_IF_TRACE(tceu_trace trace));
CEU_HELPER int ceu_vector_could(tceu_vector* v, usize len, int grow);
CEU_HELPER void ceu_vector_resize(tceu_vector* v, usize len, int grow CEU_IF_TRACE(tceu_trace trace));
CEU_HELPER void ceu_vector_write(tceu_vector* v, usize i, const void* bytes, usize size CEU_IF_TRACE(tceu_trace trace));
CEU_HELPER void ceu_vector_move(tceu_vector* to, usize at, const tceu_vector* from, usize i,
              usize n CEU_IF_TRACE(tceu_trace trace));
