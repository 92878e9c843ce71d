#include "harness/measure/trial/rounds.h"

#include "base/child.h"
#include "harness/measure/load/attempt.h"
#include "harness/result/result_file.h"

#include <signal.h>
#include <sys/socket.h>

struct side_process {
  pid_t id;         // 0 once it has ended
  FILE *replies;    // a socket, which takes the requests too
  struct error end; // how it ended
};

// Every process must get the same answer from the workload, so the first one travels both ways.
struct request {
  struct trial *trial; // a fork keeps addresses
  trial_work *work;    // NULL asks for the case, as a line of JSON
  size_t round;
  struct answer answer;
};

struct reply {
  bool goes_on;
  enum case_status status;
  struct answer answer;
};

static bool needs_a_side(const struct group *group, size_t collector) {
  return group->collectors.items[collector].collector->traits & TRAIT_OPAQUE &&
         group_most_threads(group) > 1;
}

static bool can_share_a_side(const struct collector_choice *a, const struct collector_choice *b) {
  return a->collector == b->collector &&
         collector_threads(&a->settings) == collector_threads(&b->settings);
}

size_t side_processes_needed(const struct group *group) {
  size_t count = 0;
  for (size_t i = 0; i < group->collectors.count; i++) {
    size_t first = 0;
    while (!can_share_a_side(&group->collectors.items[first], &group->collectors.items[i]))
      first++;
    count += first == i && needs_a_side(group, i);
  }
  return count;
}

static void serve(const struct request *request, FILE *replies) {
  struct trial *trial = request->trial;
  if (!request->work) {
    case_print_line(case_from_trial(trial->fixture->group, trial), replies);
    return;
  }
  if (request->answer.is_known)
    trial->fixture->expected = request->answer;
  bool goes_on = request->work(trial, request->round);
  fwrite(&(struct reply){goes_on, trial->status, trial->fixture->expected}, sizeof(struct reply), 1,
         replies);
}

// It first sends an error, which is empty if the fixture is ready.
static _Noreturn void be_side_process(struct trial *trials, struct crash_note *notes, int socket) {
  FILE *replies = fdopen(socket, "w");
  struct error error;
  bool ready = fixture_prepare_timing(trials->fixture, &error);
  fwrite(ready ? &(struct error){""} : &error, sizeof error, 1, replies);
  struct request request;
  while (fflush(replies) == 0 &&
         recv(socket, &request, sizeof request, MSG_WAITALL) == sizeof request) {
    crash_choose_note(notes, (size_t)(request.trial - trials));
    serve(&request, replies);
  }
  _Exit(EXIT_FAILURE);
}

static void end_process(struct side_process *side) {
  if (side->id == 0)
    return;
  kill(side->id, SIGKILL); // which does not change the status of one that is dying
  child_describe_end(child_wait(side->id), &side->end);
  crash_explain(&side->end);
  side->id = 0;
}

static bool start_process(struct trial *trial, struct trial *trials, struct crash_note *notes,
                          struct error *error) {
  int ends[2];
  pid_t id = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) == 0 ? child_start() : -1;
  if (id < 0)
    return FAIL(error, "cannot start a process: %s", strerror(errno));
  if (id == 0)
    be_side_process(trials, notes, ends[1]);
  close(ends[1]);
  struct side_process *side = trial->side = memory_zeroed(1, sizeof *side);
  *side = (struct side_process){id, fdopen(ends[0], "r")};
  if (fread(error, sizeof *error, 1, side->replies) == 1)
    return !error->message[0];
  end_process(side);
  return FAIL(error, "while making room for the heap: %.900s", side->end.message);
}

bool side_processes_start(struct trial *trials, struct crash_note *notes, struct error *error) {
  const struct group *group = trials->fixture->group;
  for (size_t i = 0; i < group->collectors.count; i++) {
    if (!trial_goes_on(&trials[i]) || !needs_a_side(group, i))
      continue;
    for (size_t earlier = 0; !trials[i].side && earlier < i; earlier++)
      if (can_share_a_side(trials[earlier].choice, trials[i].choice))
        trials[i].side = trials[earlier].side;
    if (!trials[i].side && !start_process(&trials[i], trials, notes, error))
      return false;
  }
  return true;
}

void side_processes_stop(struct trial *trials, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (trials[i].side)
      end_process(trials[i].side);
}

static bool send_request(struct trial *trial, trial_work *work, size_t round) {
  struct request request = {trial, work, round, trial->fixture->expected};
  return send(fileno(trial->side->replies), &request, sizeof request, MSG_NOSIGNAL) ==
         sizeof request;
}

static bool fail_for_lost_process(struct trial *trial) {
  end_process(trial->side);
  trial->reason = trial->side->end;
  trial->side = NULL;
  trial->fixture = NULL;
  return trial_stop(trial, CASE_FAILED);
}

bool side_process_work(struct trial *trial, trial_work *work, size_t round) {
  struct reply reply;
  if (!send_request(trial, work, round) ||
      fread(&reply, sizeof reply, 1, trial->side->replies) != 1)
    return fail_for_lost_process(trial);
  trial->fixture->expected = reply.answer;
  trial->status = reply.status;
  return reply.goes_on;
}

struct result_case *side_process_case(struct trial *trial) {
  char *line = NULL;
  size_t capacity = 0;
  bool replied =
      send_request(trial, NULL, 0) && getline(&line, &capacity, trial->side->replies) > 0;
  struct result_case *entry = replied ? case_from_line(line) : NULL;
  free(line);
  if (!entry)
    fail_for_lost_process(trial);
  return entry;
}
