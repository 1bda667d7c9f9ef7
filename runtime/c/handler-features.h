/* These are always on in v0.30. */
#define CEU_FEATURES_OS
#define CEU_FEATURES_ASYNC
