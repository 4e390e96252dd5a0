-- The values are Ready and G1 A. The ICurry interpreter crashes on the cycle through a choice, though nothing needs it.
data T = A | B | C | Q T T T
data Stream = N T Stream
data Goal = Ready | G1 T
f1 _ = A
g1 (Q x _ y) = let z = N y (N B (z ? N x z)) in f1 z
goal1 = g1 (Q B B C)
main = Ready ? G1 goal1
