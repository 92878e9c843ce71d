// Turns figures into pictures on every CPU. A job lays out some figures and has gnuplot draw them.
#include "harness/present/plot/plot.h"

#include "base/jobs.h"
#include "harness/present/plot/drawing/figure_file.h"
#include "harness/result/result_file.h"

// gnuplot takes as long to start as to draw a figure, so each gets several.
enum { FIGURES_AT_ONCE = 32 };

// It follows each figure's script. The first command finishes the picture, and the last forgets
// all.
#define BETWEEN_FIGURES                                                                            \
  "\nset terminal unknown\nset print \"-\"\nprint \"\\n" END_MARK "\"\nreset session\n"
#define END_MARK "<The picture ends here>"

struct rendering {
  struct pictures pictures;
  const char *format;
  size_t job_count;
};

// In a job's answer, each picture has this, its data, and its bytes. Both end with a NUL.
struct heading {
  size_t data_bytes, byte_count;
  bool is_drawn; // if not, the bytes say why
};

// The mark goes before the last keyword, where it moves nothing that the file's index points to.
static char *marked_pdf(const char *bytes, size_t *byte_count) {
  size_t head_bytes = *byte_count;
  while (head_bytes > 0 && strncmp(bytes + head_bytes, "startxref\n", 10) != 0)
    head_bytes--;
  size_t tail_bytes = *byte_count - head_bytes;
  *byte_count += strlen(PDF_MARK);
  char *marked = pool_take(*byte_count + 1, 1);
  memcpy(stpcpy(mempcpy(marked, bytes, head_bytes), PDF_MARK), bytes + head_bytes, tail_bytes);
  return marked;
}

static const char *script_of(const struct picture *picture) {
  return pool_format("%s%s", picture->data, figure_script_text(picture->kind->name));
}

static void write_answer(FILE *answer, const struct picture *picture, const char *bytes,
                         size_t count, bool is_drawn) {
  fwrite(&(struct heading){strlen(picture->data), count, is_drawn}, sizeof(struct heading), 1,
         answer);
  fwrite(picture->data, 1, strlen(picture->data) + 1, answer);
  fwrite(bytes, 1, count + 1, answer);
}

static void write_drawn(FILE *answer, const struct picture *picture, const char *format,
                        char *bytes, size_t count) {
  bytes[count] = '\0';
  if (strcmp(format, "svg") == 0)
    count = svg_tidy(bytes);
  if (strcmp(format, "pdf") == 0)
    bytes = marked_pdf(bytes, &count);
  write_answer(answer, picture, bytes, count, true);
}

// Returns how many of the pictures it has answered for. After a failure, that is none.
static size_t render_together(struct picture_list batch, const char *format, FILE *answer) {
  static const char mark[] = "\n" END_MARK "\n";
  struct text_stream *script = text_stream_begin();
  FOR_EACH (picture, batch)
    fprintf(script->out, "%s%s", script_of(picture), BETWEEN_FIGURES);
  size_t count = 0, done = 0;
  char *output = gnuplot_run(text_stream_end(script), &count, &(struct error){""}), *end;
  for (char *next = output;
       output && done < batch.count &&
       (end = memmem(next, (size_t)(output + count - next), mark, strlen(mark)));
       next = end + strlen(mark))
    write_drawn(answer, batch.items[done++], format, next, (size_t)(end - next));
  return done;
}

// So that a failure is put down to the right figure.
static void render_alone(const struct picture *picture, const char *format, FILE *answer) {
  struct error error;
  size_t count = 0;
  char *bytes = gnuplot_run(script_of(picture), &count, &error);
  if (bytes)
    write_drawn(answer, picture, format, bytes, count);
  else
    write_answer(answer, picture, error.message, strlen(error.message), false);
}

// The pictures are dealt out like cards, so that each job gets some of the slow kinds.
static struct picture_list share_of(const struct rendering *rendering, size_t job) {
  struct picture_list share = {0};
  for (size_t i = job; i < rendering->pictures.count; i += rendering->job_count)
    LIST_ADD(&share, &rendering->pictures.items[i]);
  return share;
}

static void render_share(void *context, size_t job, FILE *answer) {
  const char *format = ((const struct rendering *)context)->format;
  struct picture_list share = share_of(context, job), batch = {0};
  size_t left = share.count;
  FOR_EACH (picture, share) {
    picture->data = figure_data_text(picture->figure, format);
    LIST_ADD(&batch, picture);
    if (--left % FIGURES_AT_ONCE > 0)
      continue;
    for (size_t i = render_together(batch, format, answer); i < batch.count; i++)
      render_alone(batch.items[i], format, answer);
    batch.count = 0;
  }
}

// Returns where the next picture starts.
static const char *take_picture(struct picture *picture, const char *answer) {
  struct heading heading;
  memcpy(&heading, answer, sizeof heading);
  picture->data = answer + sizeof heading;
  const char *bytes = picture->data + heading.data_bytes + 1;
  *(heading.is_drawn ? &picture->bytes : &picture->trouble) = bytes;
  picture->byte_count = heading.byte_count;
  return bytes + heading.byte_count + 1;
}

static bool take_share(void *context, size_t job, const struct job_end *end) {
  const char *answer = memcpy(pool_take(end->bytes, 1), end->answer, end->bytes);
  struct error death;
  child_describe_end(end->status, &death);
  FOR_EACH (picture, share_of(context, job))
    if (end->status == 0)
      answer = take_picture(picture, answer);
    else
      picture->trouble = pool_text(death.message);
  return true;
}

void pictures_render(struct pictures pictures, const char *format) {
  struct rendering rendering = {pictures, format,
                                size_min(pictures.count, (size_t)sysconf(_SC_NPROCESSORS_ONLN))};
  jobs_run(&(struct jobs){rendering.job_count, .context = &rendering, render_share, take_share});
}
