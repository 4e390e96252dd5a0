-- The first alternative never ends, so backtracking never reaches the second. Run it with --first.

loop n = loop (n + 1)

main = 1 + (loop 0 ? 41)
