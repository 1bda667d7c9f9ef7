/* An event loop written by hand. Its clock is simulated: a real one would sleep until the next reading or deadline. */
#include <stdio.h>

#include "thermostat.h"

static const struct {
  int32_t time;
  int degrees;
} readings[] = {{1000000, 20}, {2000000, 17}, {6000000, 18}};

static int32_t now;

int thermostat_output_HEATER(bool on) {
  printf("%.1fs heater %s\n", now / 1e6, on ? "on" : "off");
  return 0;
}

int main(void) {
  size_t next = 0;
  int result;
  thermostat_start();
  while (!thermostat_ended(&result)) {
    int32_t wait = thermostat_deadline();
    bool reads = next < sizeof readings / sizeof *readings && readings[next].time - now < wait;
    if (reads) wait = readings[next].time - now;
    now += wait;
    thermostat_elapse(wait);
    if (reads) thermostat_input_TEMPERATURE(readings[next++].degrees);
  }
  thermostat_stop();
  printf("%d readings\n", result);
  return 0;
}
