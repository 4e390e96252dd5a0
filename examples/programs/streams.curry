-- Cyclic graphs: a stream that is defined by itself, from a start that is chosen once.

main = take 8 fibs
  where fibs = first : 1 : zipWith (+) fibs (tail fibs)
        first = 0 ? 2
