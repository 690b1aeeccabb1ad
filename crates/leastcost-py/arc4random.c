/* Stands in for the one function that makes a static libstdc++ need glibc 2.36. Only std::random_device calls it. */
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/random.h>

uint32_t __wrap_arc4random(void) {
    uint32_t bits;
    while (getrandom(&bits, sizeof bits, 0) != sizeof bits) {
        if (errno != EINTR) abort();
    }
    return bits;
}
