#include "harness/measure/load/attempt.h"

#include "base/child.h"
#include "harness/measure/load/load.h"
#include "harness/measure/trial/breadcrumb.h"

#include <execinfo.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>

// A backtrace from a signal handler starts with the handler and the system's return path.
enum { INTERRUPTED_FRAME = 2, MOST_FRAMES = 64 };

enum cause { UNKNOWN_CAUSE, STACK_OVERFLOW, NULL_POINTER, NUMBER_AS_POINTER, DIVISION, CAUSES };

// The child fills this in, and the parent reads it. A fork keeps addresses.
static struct crash_note {
  unsigned crumb;
  enum cause cause;
  void *frames[MOST_FRAMES];
  int frame_count;
} * note;

// The addresses that the C stack may take, and the gap under them.
static uintptr_t stack_top, stack_reach;

// Nothing is ever mapped at a low address. An immediate is odd, and so is a small offset from one.
static enum cause cause_of(int number, const siginfo_t *fault) {
  uintptr_t address = (uintptr_t)fault->si_addr;
  if (number == SIGFPE && fault->si_code == FPE_INTDIV)
    return DIVISION;
  if (number != SIGSEGV || (fault->si_code != SEGV_MAPERR && fault->si_code != SEGV_ACCERR))
    return UNKNOWN_CAUSE;
  if (stack_top - address < stack_reach)
    return STACK_OVERFLOW;
  if (address % 2 == 1 && address < 4 * GIB)
    return NUMBER_AS_POINTER;
  return address < 4 * KIB ? NULL_POINTER : UNKNOWN_CAUSE;
}

static void take_note(int number, siginfo_t *fault, void *context) {
  (void)context;
  note->cause = cause_of(number, fault);
  note->frame_count = backtrace(note->frames, MOST_FRAMES);
  raise(number);
}

struct crash_note *crash_notes_create(size_t count) {
  struct crash_note *notes = memory_shared_with_children(count * sizeof *notes);
  for (size_t i = 0; i < count; i++)
    notes[i].crumb = CRUMB_NONE;
  return notes;
}

void crash_notes_destroy(struct crash_note *notes, size_t count) {
  munmap(notes, count * sizeof *notes);
  note = NULL;
  breadcrumb_keep_in(NULL);
}

void crash_choose_note(struct crash_note *notes, size_t number) {
  note = &notes[number];
  breadcrumb_keep_in(&note->crumb);
}

// The handler has a stack of its own, since the crash may be a stack overflow. A sanitizer's
// handler says more than this one, so it is left in place.
void crash_watch(void) {
  static const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGALRM};
  static char own_stack[128 * KIB];
  if (!loaded_file_at(0))
    return;
  struct rlimit limit = {RLIM_INFINITY};
  getrlimit(RLIMIT_STACK, &limit);
  stack_top = (uintptr_t)__builtin_frame_address(0);
  stack_reach = limit.rlim_cur == RLIM_INFINITY ? 0 : limit.rlim_cur + 64 * MIB;
  backtrace(note->frames, 1); // the first call loads a library, which a handler must not do
  sigaltstack(&(stack_t){.ss_sp = own_stack, .ss_size = sizeof own_stack}, NULL);
  struct sigaction action = {.sa_sigaction = take_note,
                             .sa_flags = SA_SIGINFO | SA_ONSTACK | (int)SA_RESETHAND};
  struct sigaction old;
  for (size_t i = 0; i < COUNT_OF(signals); i++)
    if (sigaction(signals[i], NULL, &old) == 0 && !(old.sa_flags & SA_SIGINFO))
      sigaction(signals[i], &action, NULL);
}

// Each frame but the interrupted one holds the address that follows a call.
static const char *place_of_death(void) {
  const char *place = NULL;
  for (int i = INTERRUPTED_FRAME; !place && i < note->frame_count && i < MOST_FRAMES; i++)
    place = source_place((const char *)note->frames[i] - (i > INTERRUPTED_FRAME));
  return place;
}

void crash_explain(struct error *error) {
  static const char *const words[CAUSES] = {
      [STACK_OVERFLOW] = "the C stack overflowed. Use a work list in place of deep recursion, or "
                         "raise the limit with ulimit -s",
      [NULL_POINTER] = "it followed a null reference, or called a function that is not set",
      [NUMBER_AS_POINTER] = "it seems to have taken a number for a reference; test a field with "
                            "is_reference first",
      [DIVISION] = "it divided by zero"};
  breadcrumb_explain(error);
  const char *place = note && loaded_file_at(0) ? place_of_death() : NULL;
  if (place)
    error_append(error, ", at %s", place);
  size_t cause = note ? note->cause : UNKNOWN_CAUSE; // a wild child may have left anything
  if (cause < CAUSES && words[cause])
    error_append(error, "; %s", words[cause]);
}
