// A web server's sessions in a chained hash table, after Tian's example. Each step opens a session,
// expires the oldest, and serves a few requests, which favour recent sessions. A request replaces
// the session's state, so old objects come to refer to new ones; and it marks a popular session
// hot.
#include "workloads/contents.h"
#include "workloads/programs/boxes.h"
#include "workloads/workload.h"

enum { ENTRY_KEY, ENTRY_STATE, ENTRY_NEXT, ENTRY_FIELDS };
enum { STATE_ID, STATE_REQUESTS, STATE_FIELDS = 4 };
enum { TABLE, ENTRY, NEW, SLOTS };
enum { KEY_BYTES = 16, REQUESTS_IN_A_STEP = 4, POPULAR_SHARE = 64 };
enum { SESSION_WORDS = 1 + (1 + ENTRY_FIELDS) + (1 + STATE_FIELDS) + (1 + KEY_BYTES / WORD_BYTES) };

static const struct gclab_type table_type = {"table"};
static const struct gclab_type entry_type = {"entry", GCLAB_FIELD_NAMES("key", "state", "next")};
static const struct gclab_type key_type = {"key"};
static const struct gclab_type state_type = {"state"};

struct server {
  struct heap *heap;
  word *frame;
  size_t capacity; // of sessions, and the number of buckets
  size_t requests_expired;
  struct outcome outcome;
};

// A field that refers to an entry.
struct link {
  word *object;
  size_t index;
};

static struct link bucket_of(const struct server *server, size_t id) {
  return (struct link){
      root_object(server->frame + TABLE),
      (size_t)((unsigned __int128)raw_content(id, KEY_BYTES, 0) * server->capacity >> 64)};
}

static struct link find(const struct server *server, size_t id) {
  for (struct link link = bucket_of(server, id);;) {
    word *entry = object_in(server->heap, link.object, link.index);
    const word *key = raw_words(object_in(server->heap, entry, ENTRY_KEY));
    if (load(key) == raw_content(id, KEY_BYTES, 0) &&
        load(key + 1) == raw_content(id, KEY_BYTES, 1))
      return link;
    link = (struct link){entry, ENTRY_NEXT};
  }
}

// Gives a new state to the entry that is in the frame.
static void set_state(const struct server *server, size_t id, int64_t requests) {
  struct heap *heap = server->heap;
  word *state = allocate(heap, server->frame + NEW,
                         gclab_with_type(header_for_fields(STATE_FIELDS), &state_type));
  field_write(heap, state, STATE_ID, as_immediate((int64_t)id));
  field_write(heap, state, STATE_REQUESTS, as_immediate(requests));
  word *entry = root_object(server->frame + ENTRY);
  if (frees_by_hand(heap) && field_read(heap, entry, ENTRY_STATE))
    free_hint(heap, object_in(heap, entry, ENTRY_STATE));
  field_write(heap, entry, ENTRY_STATE, as_reference(state));
  root_write(heap, server->frame + NEW, 0);
}

static void open_session(const struct server *server, size_t id) {
  struct heap *heap = server->heap;
  allocate(heap, server->frame + ENTRY,
           gclab_with_type(header_for_fields(ENTRY_FIELDS), &entry_type));
  word *key =
      allocate(heap, server->frame + NEW, gclab_with_type(header_for_bytes(KEY_BYTES), &key_type));
  for (size_t i = 0; i < KEY_BYTES / WORD_BYTES; i++)
    store(raw_words(key) + i, raw_content(id, KEY_BYTES, i));
  word *entry = root_object(server->frame + ENTRY);
  struct link bucket = bucket_of(server, id);
  field_write(heap, entry, ENTRY_KEY, as_reference(key));
  field_write(heap, entry, ENTRY_NEXT, field_read(heap, bucket.object, bucket.index));
  field_write(heap, bucket.object, bucket.index, as_reference(entry));
  set_state(server, id, 0);
}

// Puts the session's entry in the frame, and returns the requests that it has had.
static int64_t take_entry(struct server *server, struct link link, size_t id) {
  root_write(server->heap, server->frame + ENTRY,
             field_read(server->heap, link.object, link.index));
  const word *state = object_in(server->heap, root_object(server->frame + ENTRY), ENTRY_STATE);
  server->outcome.wrong |= number_in(state, STATE_ID) != (int64_t)id;
  return number_in(state, STATE_REQUESTS);
}

static void serve(struct server *server, size_t id, bool is_popular) {
  set_state(server, id, take_entry(server, find(server, id), id) + 1);
  server->outcome.operations++;
  if (is_popular && server->heap->collector->mark_hot) {
    word *entry = root_object(server->frame + ENTRY);
    mark_hot(server->heap, entry);
    mark_hot(server->heap, object_in(server->heap, entry, ENTRY_KEY));
  }
}

static void expire(struct server *server, size_t id) {
  struct heap *heap = server->heap;
  struct link link = find(server, id);
  int64_t requests = take_entry(server, link, id);
  server->requests_expired += (size_t)requests;
  server->outcome.checksum = checksum_add(server->outcome.checksum, (word)requests);
  const word *entry = root_object(server->frame + ENTRY);
  field_write(heap, link.object, link.index, field_read(heap, entry, ENTRY_NEXT));
  free_hint(heap, object_in(heap, entry, ENTRY_KEY));
  free_hint(heap, object_in(heap, entry, ENTRY_STATE));
  discard(heap, server->frame + ENTRY);
}

static struct outcome run(struct heap *heap, const struct workload_input *input) {
  size_t capacity = size_max(input->live_bytes / WORD_BYTES / SESSION_WORDS, 1);
  size_t end = capacity * (1 + setting(input->settings, "turnover"));
  size_t age_bits = 64 - (size_t)__builtin_clzll(capacity);
  struct random random = {input->seed};
  struct server server = {heap, frame_enter(heap, SLOTS), capacity};
  allocate(heap, server.frame + TABLE, gclab_with_type(header_for_fields(capacity), &table_type));
  for (size_t id = 0; id < end + capacity; id++) {
    if (id >= capacity)
      expire(&server, id - capacity);
    if (id < end)
      open_session(&server, id);
    for (size_t i = 0; i < REQUESTS_IN_A_STEP && id >= capacity && id < end; i++) {
      // Each doubling of age gets about as many requests, which is close to Zipf's law.
      size_t age =
          random_below(&random, size_min((size_t)2 << random_below(&random, age_bits), capacity));
      serve(&server, id - age, age <= capacity / POPULAR_SHARE);
    }
  }
  discard(heap, server.frame + TABLE);
  frame_leave(heap, server.frame);
  server.outcome.wrong |= server.requests_expired != server.outcome.operations;
  return server.outcome;
}

const struct workload sessions_workload = {
    .about = {"sessions",
              "a chained hash table with inserts, expiry and skewed look-ups",
              {INTEGER_OPTION("turnover", "4", 1, 1e6, "how often all sessions are replaced")}},
    .operation = "request",
    .run = run,
};
