#include <stdio.h>

int main(void) {
#ifdef LOUD
  puts("HELLO FROM A RECIPE!");
#else
  puts("Hello from a recipe.");
#endif
  return 0;
}
