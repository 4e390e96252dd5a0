/** The constants of the stored format. They stand apart from its schemas, which take time to build. */
export const FORMAT = 1;

/** Where a failure can be found. Of two of one kind, that from the earlier source is kept. */
export const SOURCES = [
  "corpus",
  "exhaustive",
  "symbolic",
  "random",
  "program",
  "trace",
  "generated",
  "typed",
] as const;
