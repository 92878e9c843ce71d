// Runs checks side by side. Those with one thread share the CPUs. A race shows only when threads
// truly run at once, so the other checks wait, and then run with a CPU for each thread.
#include "harness/check/check.h"

#include "base/jobs.h"
#include "harness/measure/machine/machine.h"

#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>

#define CHECK_BYTES (256 * MIB) // the largest scenario takes about 50 MiB, without the sanitizers
#define MOST_PRINTED_BYTES (64 * MIB) // for a collector that prints in an endless loop

// A job's answer is this, then what it wrote to standard error, and then to standard output.
struct tally {
  size_t passed, failed, error_bytes;
};

struct schedule {
  struct checker *checker;
  struct checks checks;
  bool ends_at_failure;
  struct places stage;     // the checks that the present jobs run
  struct job_end *ends;    // of each check; it has no answer until the check is over
  size_t reported, wanted; // this many checks have been counted, and are to be
};

bool check_count(struct checker *checker, const struct check *check, bool has_passed,
                 const char *message) {
  ++*(has_passed ? &checker->passed : &checker->failed);
  if (!has_passed) // a message may hold the name of a user's file
    fprintf(checker->output, "%s\n  repeat with: %s\n",
            text_printable(pool_format("FAILED %s, %s: %s", check->subject, check->name, message)),
            text_printable(check->command));
  fflush(checker->output);
  return has_passed;
}

static void hold_back(int stream) {
  int file = memfd_create("printed", 0);
  dup2(file, stream);
  close(file);
}

static void pass_on(int stream, FILE *answer) {
  char bytes[4 * KIB];
  ssize_t count;
  for (off_t done = 0; (count = pread(stream, bytes, sizeof bytes, done)) > 0; done += count)
    fwrite(bytes, 1, (size_t)count, answer);
}

// A sanitizer's report, and whatever a user's collector prints, must wait for their turn too.
static void run_check(void *context, size_t job, FILE *answer) {
  const struct schedule *schedule = context;
  const struct check *check = &schedule->checks.items[schedule->stage.items[job]];
  hold_back(STDOUT_FILENO);
  hold_back(STDERR_FILENO);
  signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){MOST_PRINTED_BYTES, MOST_PRINTED_BYTES});
  struct checker checker = {schedule->checker->seed, stdout};
  check->run(&checker, check);
  struct tally tally = {checker.passed, checker.failed, (size_t)lseek(STDERR_FILENO, 0, SEEK_END)};
  fwrite(&tally, sizeof tally, 1, answer);
  pass_on(STDERR_FILENO, answer);
  pass_on(STDOUT_FILENO, answer);
}

static struct tally tally_of(const struct job_end *end) {
  struct tally tally = {.failed = 1};
  if (end->status == 0)
    memcpy(&tally, end->answer, sizeof tally);
  return tally;
}

static void report(struct checker *checker, const struct check *check, const struct job_end *end) {
  if (end->status != 0) {
    struct error error;
    child_describe_end(end->status, &error);
    check_count(checker, check, false, error.message);
    return;
  }
  struct tally tally = tally_of(end);
  checker->passed += tally.passed;
  checker->failed += tally.failed;
  size_t start = sizeof tally + tally.error_bytes;
  fwrite(end->answer + sizeof tally, 1, tally.error_bytes, stderr);
  fwrite(end->answer + start, 1, end->bytes - start, checker->output);
  fflush(checker->output);
}

static bool finish_check(void *context, size_t job, const struct job_end *end) {
  struct schedule *self = context;
  size_t place = self->stage.items[job];
  self->ends[place] = (struct job_end){
      end->status, memcpy(pool_take(end->bytes, 1), end->answer, end->bytes), end->bytes};
  if (self->ends_at_failure && tally_of(end).failed > 0)
    self->wanted = place + 1;
  for (; self->reported < self->wanted && self->ends[self->reported].answer; self->reported++)
    report(self->checker, &self->checks.items[self->reported], &self->ends[self->reported]);
  return place + 1 < self->wanted;
}

// The stages go from one thread to the most. Taking turns is slow, so it comes last.
static size_t stage_of(const struct check *check) {
  return check->takes_turns ? SIZE_MAX : check->threads;
}

size_t checks_run(struct checker *checker, struct checks checks, bool ends_at_failure) {
  struct schedule self = {checker, checks, ends_at_failure,
                          .ends = pool_take(checks.count, sizeof *self.ends),
                          .wanted = checks.count};
  struct places order = {0};
  for (size_t i = 0; i < checks.count; i++)
    LIST_ADD(&order, i);
  LIST_SORT(place, order, stage_of(&checks.items[place]));
  size_t room = machine_memory_bytes(NULL) / CHECK_BYTES;
  FOR_EACH (first, order) {
    const struct check *check = &checks.items[first];
    if (first >= self.wanted || self.ends[first].answer)
      continue;
    self.stage = LIST_WHERE(
        place, order, place < self.wanted && stage_of(&checks.items[place]) == stage_of(check));
    size_t at_once = usable_cpus() / (check->takes_turns ? 1 : check->threads);
    jobs_run(&(struct jobs){self.stage.count, size_max(1, size_min(at_once, room)), &self,
                            run_check, finish_check});
  }
  return self.reported;
}
