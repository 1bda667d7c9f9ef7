/* ceu-libuv asks a vector whether it can grow, by these two names. */
#define is_dyn is_fixed == 0
#define is_freezed is_fixed
