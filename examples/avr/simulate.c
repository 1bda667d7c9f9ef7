/* Runs a firmware for two seconds on a simulated ATmega328P, and prints each change of pin PB5. */
#include <simavr/avr_ioport.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>
#include <stdio.h>

enum { FREQUENCY = 16000000 };

static void on_change(avr_irq_t* pin, uint32_t level, void* chip) {
  if (level != pin->value) printf("%d ms: %s\n", (int)(((avr_t*)chip)->cycle / (FREQUENCY / 1000)), level ? "on" : "off");
}

static void sleep_at_once(avr_t* chip, avr_cycle_count_t cycles) { (void)chip, (void)cycles; }

int main(int argc, char* argv[]) {
  static elf_firmware_t firmware;
  avr_t* chip = avr_make_mcu_by_name("atmega328p");
  if (argc != 2 || !chip || elf_read_firmware(argv[1], &firmware) != 0) {
    fputs("usage: simulate FIRMWARE.elf\n", stderr);
    return 2;
  }
  firmware.frequency = FREQUENCY;
  avr_init(chip);
  avr_load_firmware(chip, &firmware);
  chip->sleep = sleep_at_once;
  avr_irq_register_notify(avr_io_getirq(chip, AVR_IOCTL_IOPORT_GETIRQ('B'), 5), on_change, chip);
  while (chip->cycle < 2 * FREQUENCY) {
    int state = avr_run(chip);
    if (state == cpu_Done || state == cpu_Crashed) return 1;
  }
  return 0;
}
