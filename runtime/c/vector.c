/* The vector functions of native code. */
CEU_HELPER byte* ceu_vector_element(const tceu_vector* v, usize i CEU_IF_TRACE(tceu_trace trace)) {
  ceu_assert_ex(i < v->len, "access out of bounds", trace);
  return ceu_vector_buf_get(v, i);
}

/* Makes room for `max` elements if it can, and never gives any back. */
CEU_HELPER int ceu_vector_make_room(tceu_vector* v, usize max) {
  if (max > v->max && !v->is_fixed && max <= (usize)-1 / v->item_size) {
    void* items = ceu_reallocate(v->items, max * v->item_size);
    if (!items) return 0;
    v->items = (byte*)items;
    if (v->ini + v->len > v->max) { /* the front of a ring that has wrapped stays at the end */
      usize front = v->max - v->ini;
      memmove(v->items + (max - front) * v->item_size, v->items + v->ini * v->item_size, front * v->item_size);
      v->ini = max - front;
    }
    v->max = max;
  }
  return max <= v->max;
}

CEU_HELPER byte* ceu_vector_reserve(tceu_vector* v, usize max, int freeze CEU_IF_TRACE(tceu_trace trace)) {
  if (!ceu_vector_make_room(v, max)) {
    ceu_assert_ex(0, v->is_fixed ? "access out of bounds" : "out of memory", trace);
  }
  if (freeze) v->is_fixed = 1;
  return v->items;
}

CEU_HELPER int ceu_vector_could(tceu_vector* v, usize len, int grow) {
  if (len <= v->len) return 1;
  return grow && (len <= v->max || ceu_vector_make_room(v, MAX(len, v->max + v->max / 2)));
}

CEU_HELPER void ceu_vector_resize(tceu_vector* v, usize len, int grow CEU_IF_TRACE(tceu_trace trace)) {
  if (!ceu_vector_could(v, len, grow)) {
    ceu_assert_ex(0, grow && !v->is_fixed ? "out of memory" : "access out of bounds", trace);
  }
  if (v->wraps && len < v->len) v->ini = ceu_vector_idx(v, v->len - len);
  v->len = len;
}

CEU_HELPER void ceu_vector_write(tceu_vector* v, usize i, const void* bytes,
                    usize size CEU_IF_TRACE(tceu_trace trace)) {
  usize before_wrap;
  ceu_assert_ex(i <= v->len && size <= (v->len - i) * v->item_size, "access out of bounds", trace);
  if (!size) return;
  before_wrap = MIN(size, (v->max - ceu_vector_idx(v, i)) * v->item_size);
  memmove(ceu_vector_buf_get(v, i), bytes, before_wrap);
  memmove(v->items, (const byte*)bytes + before_wrap, size - before_wrap);
}

/* Copies `n` elements, and lengthens `to` if they reach past its end. */
CEU_HELPER void ceu_vector_move(tceu_vector* to, usize at, const tceu_vector* from, usize i,
                     usize n CEU_IF_TRACE(tceu_trace trace)) {
  usize done;
  ceu_assert_ex(at <= to->len && i <= from->len && n <= from->len - i, "access out of bounds", trace);
  ceu_assert_ex(to->item_size == from->item_size, "the vectors have elements of different sizes", trace);
  if (n > to->len - at) ceu_vector_resize(to, at + n, 1 CEU_IF_TRACE(trace));
  for (done = 0; done < n; done++) {
    usize k = to == from && at > i ? n - 1 - done : done;
    memmove(ceu_vector_buf_get(to, at + k), ceu_vector_buf_get(from, i + k), to->item_size);
  }
}
