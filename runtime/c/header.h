/* Runs the program until all its trails await. Call it first, and once. */
void PROGRAM_start(void);
/* Tells the program that time has passed, and runs every timer that falls due. */
void PROGRAM_elapse(int32_t microseconds);
/* How long you may sleep before a timer is due; INT32_MAX if there is none. */
int32_t PROGRAM_deadline(void);
/* Gives `async` blocks and threads a turn, and says whether they want another. */
bool PROGRAM_idle(void);
/* Whether the program has escaped. If it has, and `result` is not NULL, that gets its value. */
bool PROGRAM_ended(int* result);
/* Waits for its threads. Call it last. */
void PROGRAM_stop(void);
