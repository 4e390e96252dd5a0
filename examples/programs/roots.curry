-- Square roots by guessing. A wrong guess fails close to where it is made, far below the root of the graph,
-- which is the case that bubbling is made for.

root n | guess * guess == n = guess
  where guess = anyOf [0 .. n]

main = map root [1, 4, 9, 16, 25, 36]
