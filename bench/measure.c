// Runs one command, and prints its wall time in nanoseconds, its peak memory in kilobytes and its wait status.
//
//     measure file|pipe INPUT OUTPUT COMMAND...
//
// A child inherits its parent's peak memory, and Python takes longer to start a process than some runs last.
// So this small program does the starting and the timing.
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static long long nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000000LL + now.tv_nsec;
}

// Copies the file into the pipe, as `cat` would.
static void feed(int file, int pipe_end) {
    static char buffer[1 << 17];
    ssize_t count;
    while ((count = read(file, buffer, sizeof buffer)) > 0 && write(pipe_end, buffer, count) == count) {}
    close(pipe_end);
}

int main(int argc, char **argv) {
    if (argc < 5) return fputs("usage: measure file|pipe INPUT OUTPUT COMMAND...\n", stderr), 2;
    int piped = strcmp(argv[1], "pipe") == 0, ends[2];
    int input = open(argv[2], O_RDONLY | O_CLOEXEC);
    int output = open(argv[3], O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644);
    if (input < 0 || output < 0 || pipe(ends) != 0) return perror("measure"), 2;
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    dup2(piped ? ends[0] : input, STDIN_FILENO);
    int report = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    dup2(output, STDOUT_FILENO);

    long long start = nanoseconds();
    pid_t child = vfork();
    if (child == 0) {
        execv(argv[4], argv + 4);
        _exit(127);
    }
    if (piped) {
        close(ends[0]);
        close(STDIN_FILENO);
        feed(input, ends[1]);
    }
    int status;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0) return perror("measure"), 2;
    long long elapsed = nanoseconds() - start;
#ifdef __APPLE__
    usage.ru_maxrss /= 1024;
#endif
    dprintf(report, "%lld %ld %d\n", elapsed, usage.ru_maxrss, status);
}
