#ifdef __cplusplus
extern "C" {
#endif
#ifdef CEU_PLAIN_LUA_HEADERS
#include <lauxlib.h>
#include <lua.h>
#include <lualib.h>
#else
#include <lua5.3/lauxlib.h>
#include <lua5.3/lua.h>
#include <lua5.3/lualib.h>
#endif
#ifdef __cplusplus
}
#endif
