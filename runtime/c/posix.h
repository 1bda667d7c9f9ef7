/* Our own host needs POSIX, which a strict -std=c99 would hide. */
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE
#endif
