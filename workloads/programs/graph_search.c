// Searches a long-lived random graph again and again, as the graph benchmarks of Yang, Österlund
// and Wrigstad (2020) do. Each search reaches every vertex, and takes each vertex's edges in an
// order that is drawn from the seed. That is neither the order of allocation nor one in which a
// collector traces. Now and then a search notes its progress in a new object, and the last note
// becomes garbage.
#include "workloads/contents.h"
#include "workloads/programs/boxes.h"
#include "workloads/workload.h"

// LAST_SEARCH says whether this search has found the vertex. NEXT_PENDING links the search's stack.
enum { ID, LAST_SEARCH, NEXT_PENDING, FIRST_EDGE };
// INDEX lists the vertices while the graph is built.
enum { START, INDEX, PENDING, NOTE, NEW, SLOTS };

static const struct gclab_type index_type = {"index"};
static const struct gclab_type vertex_type = {
    "vertex", GCLAB_FIELD_NAMES("id", "last_search", "next_pending")};
static const struct gclab_type note_type = {"note"};

struct searcher {
  struct heap *heap;
  word *frame;
  size_t vertices, edges;
  double rewired_share, garbage_share, notes_due;
  struct outcome outcome;
};

// The vertices stand on a ring in a random order, and each has edges to the next few. Some edges
// are rewired to lead anywhere (Watts and Strogatz, 1998). The first never is, so all are within
// reach.
static void build_graph(const struct searcher *searcher, struct random *random) {
  struct heap *heap = searcher->heap;
  word *frame = searcher->frame;
  size_t count = searcher->vertices;
  allocate(heap, frame + INDEX, gclab_with_type(header_for_fields(count), &index_type));
  for (size_t id = 0; id < count; id++) {
    word header = gclab_with_type(header_for_fields(FIRST_EDGE + searcher->edges), &vertex_type);
    word *vertex = allocate(heap, frame + START, header);
    field_write(heap, vertex, ID, as_immediate((int64_t)id));
    field_write(heap, vertex, LAST_SEARCH, as_immediate(0));
    // The index is shuffled as it grows.
    word *index = root_object(frame + INDEX);
    size_t place = random_below(random, id + 1);
    field_write(heap, index, id, field_read(heap, index, place));
    field_write(heap, index, place, as_reference(vertex));
  }
  const word *index = root_object(frame + INDEX);
  for (size_t place = 0; place < count; place++)
    for (size_t edge = 0; edge < searcher->edges; edge++) {
      bool is_rewired = edge > 0 && random_real(random) < searcher->rewired_share;
      size_t target = is_rewired ? random_below(random, count) : (place + 1 + edge) % count;
      field_write(heap, object_in(heap, index, place), FIRST_EDGE + edge,
                  field_read(heap, index, target));
    }
  discard(heap, frame + INDEX);
}

ALWAYS_INLINE void push_if_new(const struct searcher *searcher, word *vertex, int64_t search) {
  if (number_in(vertex, LAST_SEARCH) == search)
    return;
  field_write(searcher->heap, vertex, LAST_SEARCH, as_immediate(search));
  field_write(searcher->heap, vertex, NEXT_PENDING, load(searcher->frame + PENDING));
  root_write(searcher->heap, searcher->frame + PENDING, as_reference(vertex));
}

// Takes a vertex off the stack, and puts on it the neighbours that this search has not found yet.
ALWAYS_INLINE word *expand(const struct searcher *searcher, int64_t search, uint64_t order) {
  struct heap *heap = searcher->heap;
  word *vertex = root_object(searcher->frame + PENDING);
  root_write(heap, searcher->frame + PENDING, field_read(heap, vertex, NEXT_PENDING));
  field_write(heap, vertex, NEXT_PENDING, 0);
  struct random random = {order + (uint64_t)number_in(vertex, ID)};
  size_t edge = random_below(&random, searcher->edges);
  for (size_t i = 0; i < searcher->edges; i++, edge = edge + 1 < searcher->edges ? edge + 1 : 0)
    push_if_new(searcher, object_in(heap, vertex, FIRST_EDGE + edge), search);
  return vertex;
}

// A note is as large as a vertex.
static void take_note(const struct searcher *searcher, int64_t id) {
  struct heap *heap = searcher->heap;
  word *frame = searcher->frame;
  word header = gclab_with_type(header_for_fields(FIRST_EDGE + searcher->edges), &note_type);
  word *note = allocate(heap, frame + NEW, header);
  field_write(heap, note, ID, as_immediate(id));
  if (root_object(frame + NOTE))
    discard(heap, frame + NOTE);
  root_write(heap, frame + NOTE, as_reference(note));
  root_write(heap, frame + NEW, 0);
}

// The answer is right if the search comes to each vertex once.
static void search_graph(struct searcher *searcher, int64_t search, uint64_t order) {
  size_t count = 0, id_sum = 0;
  uint64_t checksum = searcher->outcome.checksum;
  push_if_new(searcher, root_object(searcher->frame + START), search);
  for (; root_object(searcher->frame + PENDING); count++) {
    int64_t id = number_in(expand(searcher, search, order), ID);
    id_sum += (size_t)id;
    checksum = checksum_add(checksum, (word)id);
    for (searcher->notes_due += searcher->garbage_share; searcher->notes_due >= 1;
         searcher->notes_due--)
      take_note(searcher, id);
  }
  searcher->outcome.checksum = checksum;
  searcher->outcome.operations += count;
  searcher->outcome.wrong |= count != searcher->vertices || id_sum != count * (count - 1) / 2;
}

static void drop_graph(const struct searcher *searcher) {
  struct heap *heap = searcher->heap;
  word *vertex = root_object(searcher->frame + START);
  for (size_t i = 0; frees_by_hand(heap) && i < searcher->vertices; i++) {
    word *next = object_in(heap, vertex, FIRST_EDGE);
    free_hint(heap, vertex);
    vertex = next;
  }
  if (root_object(searcher->frame + NOTE))
    discard(heap, searcher->frame + NOTE);
  frame_leave(heap, searcher->frame);
}

static struct outcome run(struct heap *heap, const struct workload_input *input) {
  size_t edges = setting(input->settings, "edges");
  size_t vertex_words = 1 + FIRST_EDGE + edges + 1; // with its place in the index
  struct searcher searcher = {heap,
                              frame_enter(heap, SLOTS),
                              size_max(input->live_bytes / WORD_BYTES / vertex_words, 1),
                              edges,
                              setting_real(input->settings, "rewired"),
                              setting_real(input->settings, "garbage")};
  build_graph(&searcher, &(struct random){input->seed});
  size_t searches = setting(input->settings, "searches");
  size_t orders = size_min(setting(input->settings, "orders"), searches);
  for (size_t done = 0; done < searches; done++)
    search_graph(&searcher, (int64_t)done + 1, scramble(~input->seed + done * orders / searches));
  drop_graph(&searcher);
  return searcher.outcome;
}

const struct workload graph_search_workload = {
    .about = {"graph-search",
              "repeated searches of a long-lived graph, in an order unrelated to allocation",
              {INTEGER_OPTION("edges", "3", 2, 64, "the edges from each vertex"),
               REAL_OPTION("rewired", "1", 0, 1,
                           "the share of edges that lead anywhere, and not to a near vertex"),
               INTEGER_OPTION("searches", "32", 1, 1e6, "how often the whole graph is searched"),
               INTEGER_OPTION("orders", "1", 1, 1e6,
                              "orders of search, one after another; 2 changes half-way"),
               REAL_OPTION("garbage", "0.125", 0, 16,
                           "what a search allocates, as a share of the graph")}},
    .operation = "visit",
    .run = run,
};
