/*
 * Usage: suite [--effort=PERCENT] [--seed=NUMBER] [TEST | -TEST]...
 *
 * Runs the named tests, or all but those named with a minus. Run it from the repository's root.
 */
#include "suite.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define NOTE_SIZE 256
#define EXIT_SKIPPED 77
/* Turns a hang into a failure. It is far beyond any test's time, even under an emulator. */
#define HANG_SECONDS 1800

typedef enum { PASSED, FAILED, SKIPPED } Verdict;

#define LIST_TEST(name) {#name, test_##name, false, false},
static struct {
    const char *name;
    void (*run)(void);
    bool wanted, unwanted;
} tests[] = {EACH_TEST(LIST_TEST)};

static unsigned long effort = 100, seed = 0;
/* Shared with each test's process, so that it outlives a crash. */
static char *last_note;

void note(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(last_note, NOTE_SIZE, format, arguments);
    va_end(arguments);
}

void skip(const char *reason) {
    note("%s", reason);
    exit(EXIT_SKIPPED);
}

size_t scaled(size_t usual) {
    return MAX(usual * effort / 100, 1);
}

size_t stride(void) {
    return 100 / effort | 1;
}

Random seeded(size_t index) {
    /* Neighbouring states start out alike, so a first draw spreads them. */
    Random spreader = {.state = (uint64_t)seed << 32 | index};
    return (Random){.state = between(&spreader, 0, UINT64_MAX)};
}

static Verdict run(const char *name, void (*test)(void)) {
    last_note[0] = '\0';
    fflush(stdout);
    pid_t child = fork();
    CHECK(child >= 0);
    if (child == 0) {
        alarm((unsigned)MAX(scaled(HANG_SECONDS), HANG_SECONDS));
        test();
        exit(EXIT_SUCCESS);
    }
    int status;
    CHECK(waitpid(child, &status, 0) == child);
    if (status == 0) {
        printf("%s: ok\n", name);
        return PASSED;
    }
    if (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_SKIPPED) {
        printf("%s: skipped, as %s\n", name, last_note);
        return SKIPPED;
    }
    printf("%s: FAILED (%s) %s\n", name, WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "error exit", last_note);
    return FAILED;
}

static bool parse_argument(const char *argument, bool *any_wanted) {
    if (sscanf(argument, "--effort=%lu", &effort) == 1) return effort > 0;
    if (sscanf(argument, "--seed=%lu", &seed) == 1) return true;
    bool minus = argument[0] == '-';
    for (size_t i = 0; i < COUNT_OF(tests); i++) {
        if (strcmp(argument + minus, tests[i].name) != 0) continue;
        *(minus ? &tests[i].unwanted : &tests[i].wanted) = true;
        *any_wanted |= !minus;
        return true;
    }
    return false;
}

int main(int argc, char **argv) {
    bool any_wanted = false;
    for (int i = 1; i < argc; i++) {
        if (parse_argument(argv[i], &any_wanted)) continue;
        fprintf(stderr, "usage: %s [--effort=PERCENT] [--seed=NUMBER] [TEST | -TEST]...\ntests:", argv[0]);
        for (size_t test = 0; test < COUNT_OF(tests); test++) fprintf(stderr, " %s", tests[test].name);
        fputc('\n', stderr);
        return 2;
    }
    last_note = mmap(NULL, NOTE_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    CHECK(last_note != MAP_FAILED);

    unsigned verdicts[3] = {0};
    for (size_t i = 0; i < COUNT_OF(tests); i++) {
        if (!tests[i].unwanted && (tests[i].wanted || !any_wanted)) verdicts[run(tests[i].name, tests[i].run)]++;
    }
    printf("%u passed, %u failed, %u skipped\n", verdicts[PASSED], verdicts[FAILED], verdicts[SKIPPED]);
    return verdicts[FAILED] == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
