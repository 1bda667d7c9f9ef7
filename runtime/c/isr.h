/* Interrupts. An `emit` inside one only tells the host, which calls ceu_input later. */
typedef struct tceu_evt_id_params {
  tceu_nevt id;
  void* params;
} tceu_evt_id_params;

typedef struct tceu_isr_evt {
  tceu_nevt id;
  u8 len;
  void* args;
} tceu_isr_evt;

/* What a host copies when an interrupt is attached. It runs the body with fun(mem). */
typedef struct tceu_isr {
  void (*fun)(void* mem);
  void* mem;
  tceu_evt_id_params evt;
} tceu_isr;
