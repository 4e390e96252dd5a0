-- A wrong dominator becomes wrong values. Under `paper`, id's collapse gives the choice h as its dominator, so
-- only h is cloned, and the two parts of the pair choose apart. Try --engine paper --keep-going.

data Letter = A | B
data Pair = Pair Letter Letter

h A = A
h B = B

main = Pair (h (id c)) c
  where c = A ? B
