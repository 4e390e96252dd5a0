-- The values are Ready and G1 A. Sprite crashes, with either back end.
data T = A | B
data Stream = N T Stream
data Goal = Ready | G1 T
f1 x (N _ _) = x
goal1 = let x = N B x in f1 A x
main = Ready ? G1 goal1
