// The trace that bubblecheck reads. It shows the graph as the program sees it: with edges that lead past forwarding
// nodes, and dominators that are not PASSED. After a step it logs the nodes that differ from what was last logged.

static FILE *trace;
// For each node, a hash of what was last logged of it, and the last line at which it was live.
static uint64_t *logged, *seen_at, line, salt;
static Ref *queue, queue_count;

static Ref enqueue(Ref n) {
  n = resolve(n);
  if (seen_at[n] != line) queue[queue_count++] = n;
  seen_at[n] = line;
  return n;
}

static void log_node(Ref n) {
  uint64_t hash = salt << 16 | AT(n)->label;
  for (int i = 0; i < AT(n)->arity; i++) hash = (hash * 0x9e3779b97f4a7c15) ^ enqueue(AT(n)->args[i]);
  hash = (hash * 0x9e3779b97f4a7c15) ^ dominator(n);
  if (logged[n] == hash) return;
  logged[n] = hash;

  fprintf(trace, ",{\"id\":%u,\"label\":\"%s\"", n, symbols[AT(n)->label].name);
  for (int i = 0; i < AT(n)->arity; i++) fprintf(trace, i == 0 ? ",\"args\":[%u" : ",%u", resolve(AT(n)->args[i]));
  if (AT(n)->arity > 0) fputc(']', trace);
  if (n < STATICS) fprintf(trace, ",\"constant\":true}");
  else fprintf(trace, ",\"dom\":%u}", dominator(n));
}

// Ends a line with the "graph", or with what has "changed".
static void log_state(const char *field) {
  line++;
  queue_count = 0;
  fprintf(trace, "\"%s\":{\"root\":0,\"nodes\":[{\"id\":0,\"label\":\"tasks/%u\",\"args\":[", field, task_count);
  for (Ref i = 0; i < task_count; i++) fprintf(trace, i == 0 ? "%u" : ",%u", enqueue(tasks[i]));
  fprintf(trace, "]}");
  for (Ref i = 0; i < queue_count; i++) log_node(queue[i]);
  fprintf(trace, "]}}\n");
  // A crash must not take the lines before it along.
  fflush(trace);
}

// With a new salt, every node differs from what was logged.
static void log_whole_graph(const char *start) {
  fputs(start, trace);
  salt++;
  log_state("graph");
}

static void start_trace(const char *path) {
  trace = fopen(path, "w");
  if (!trace) die("the trace cannot be written");
  logged = reserve(WORDS, sizeof *logged);
  seen_at = reserve(WORDS, sizeof *seen_at);
  queue = reserve(SPACE, sizeof *queue);
  log_whole_graph("{");
}

static void log_collection(void) { log_whole_graph("{\"step\":{\"op\":\"collect\"},"); }

static void log_rewrite(Ref f, const char *rule) {
  fprintf(trace, "{\"step\":{\"op\":\"rewrite\",\"node\":%u,\"rule\":%s},", f, rule);
  log_state("changed");
}

static void log_bubble(Ref c) {
  fprintf(trace, "{\"step\":{\"op\":\"bubble\",\"node\":%u},", c);
  log_state("changed");
}

static void log_other(const char *name) {
  fprintf(trace, "{\"step\":{\"op\":\"other\",\"name\":\"%s\"},", name);
  log_state("changed");
}
