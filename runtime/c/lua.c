/* ---- Lua: what the code from lower-lua calls ----
 * A statement pushes its arguments, runs its chunk, and takes the result off the stack. A null state is the global one. */
static lua_State* ceu_lua_global;
static char ceu_lua_message[512]; /* of the last error; it outlives its state */

/* What a chunk must give, beside Lua's own types. */
enum { CEU_LUA_NOTHING = -2, CEU_LUA_ANY = -3 };

/* A state is closed when the last block or instance that uses it ends. */
#define ceu_lua_users(L) (*(usize*)lua_getextraspace(L))

static lua_State* ceu_lua_open(void) {
  lua_State* L = luaL_newstate();
  ceu_assert_sys(L != NULL, "out of memory for a Lua state");
  luaL_openlibs(L);
  ceu_lua_users(L) = 1;
  return L;
}

CEU_HELPER void ceu_lua_hold(lua_State* L) {
  if (L) ceu_lua_users(L)++;
}

static void ceu_lua_release(lua_State* L) {
  if (L && --ceu_lua_users(L) == 0) lua_close(L);
}

/* The state itself, with room on its stack for one more step. */
CEU_HELPER lua_State* ceu_lua(lua_State* L) {
  if (!L && !ceu_lua_global) ceu_lua_global = ceu_lua_open();
  luaL_checkstack(L ? L : ceu_lua_global, 3, NULL);
  return L ? L : ceu_lua_global;
}

#define ceu_lua_push_bool(L, value) lua_pushboolean(ceu_lua(L), value)
#define ceu_lua_push_integer(L, value) lua_pushinteger(ceu_lua(L), (lua_Integer)(value))
#define ceu_lua_push_real(L, value) lua_pushnumber(ceu_lua(L), (lua_Number)(value))
#define ceu_lua_push_text(L, value) lua_pushstring(ceu_lua(L), (const char*)(value))
#define ceu_lua_push_pointer(L, value) lua_pushlightuserdata(ceu_lua(L), (void*)(value))

/* A value whose type only C knows is an integer if it is whole. */
CEU_HELPER void ceu_lua_push_number(lua_State* L, lua_Number value) {
  lua_Integer whole;
  if (lua_numbertointeger(value, &whole) && (lua_Number)whole == value) lua_pushinteger(ceu_lua(L), whole);
  else lua_pushnumber(ceu_lua(L), value);
}

CEU_HELPER void ceu_lua_push_bytes(lua_State* state, const tceu_vector* bytes) {
  lua_State* L = ceu_lua(state);
  usize before_wrap = MIN(bytes->len, bytes->max - bytes->ini);
  lua_pushlstring(L, before_wrap ? (const char*)ceu_vector_buf_get(bytes, 0) : "", before_wrap);
  lua_pushlstring(L, before_wrap ? (const char*)bytes->items : "", bytes->len - before_wrap);
  lua_concat(L, 2);
}

static bool ceu_lua_fail(lua_State* L, int top) {
  const char* message = lua_tostring(L, -1);
  snprintf(ceu_lua_message, sizeof ceu_lua_message, "%s", message ? message : "a Lua error with no message");
  lua_settop(L, top);
  return 0;
}

/* Runs a chunk on the arguments that have been pushed, and leaves its result. Each chunk is compiled once a state. */
CEU_HELPER bool ceu_lua_run(lua_State* state, const char* chunk, int arguments, int expected) {
  lua_State* L = ceu_lua(state);
  int top = lua_gettop(L) - arguments;
  if (lua_rawgetp(L, LUA_REGISTRYINDEX, chunk) == LUA_TNIL) {
    lua_pop(L, 1);
    if (luaL_loadbuffer(L, chunk, strlen(chunk), "=lua") != LUA_OK) return ceu_lua_fail(L, top);
    lua_pushvalue(L, -1);
    lua_rawsetp(L, LUA_REGISTRYINDEX, chunk);
  }
  lua_insert(L, top + 1);
  if (lua_pcall(L, arguments, expected != CEU_LUA_NOTHING, 0) != LUA_OK) return ceu_lua_fail(L, top);
  if (expected == LUA_TNUMBER ? lua_isnumber(L, -1) : expected == LUA_TSTRING ? lua_isstring(L, -1)
                                                    : expected < 0 || lua_isuserdata(L, -1)) return 1;
  lua_pushfstring(L, "expected a %s value from Lua, not a %s value", lua_typename(L, expected), luaL_typename(L, -1));
  return ceu_lua_fail(L, top);
}

CEU_HELPER bool ceu_lua_take_bool(lua_State* L) {
  bool value = lua_toboolean(ceu_lua(L), -1) != 0;
  lua_pop(ceu_lua(L), 1);
  return value;
}

#define ceu_lua_take_number ceu_lua_take_real
CEU_HELPER lua_Number ceu_lua_take_real(lua_State* L) {
  lua_Number value = lua_tonumber(ceu_lua(L), -1);
  lua_pop(ceu_lua(L), 1);
  return value;
}

CEU_HELPER lua_Integer ceu_lua_take_integer(lua_State* L) {
  int exact;
  lua_Integer value = lua_tointegerx(ceu_lua(L), -1, &exact);
  lua_Number number = ceu_lua_take_real(L);
  return exact ? value : CEU_TO_SIGNED(lua_Integer, number);
}

#define ceu_lua_take_text ceu_lua_take_pointer
CEU_HELPER void* ceu_lua_take_pointer(lua_State* L) {
  void* value = lua_touserdata(ceu_lua(L), -1);
  lua_pop(ceu_lua(L), 1);
  return value;
}

/* Fills an empty vector that can grow with a string, without its NUL. */
CEU_HELPER void ceu_lua_take_bytes(lua_State* L, tceu_vector* bytes) {
  size_t size;
  const char* text = lua_tolstring(ceu_lua(L), -1, &size);
  ceu_vector_setlen_ex(bytes, size, 1, CEU_TRACE_null);
  if (size) memcpy(bytes->items, text, size);
  lua_pop(ceu_lua(L), 1);
}

CEU_HELPER void ceu_lua_terminate(tceu_vector* bytes) {
  if (ceu_vector_could(bytes, bytes->len + 1, 1)) *ceu_vector_buf_get(bytes, bytes->len) = 0;
}
