/* A program whose size scripts/check-libs.sh measures. */
#include "small_code.h"

int main(void) {
    return !builds_a_code();
}
