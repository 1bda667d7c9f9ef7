/* In v0.30, the host starts the program with its own handlers. */
#define ceu_start(handlers, argc, argv) (ceu_handlers = (handlers), ceu_start(argc, argv))
#define ceu_loop(handlers, argc, argv) (ceu_handlers = (handlers), ceu_loop(argc, argv))
