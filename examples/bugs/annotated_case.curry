-- The values are Ready and G1 A. The front end of PAKCS 3.10.0 stops with an internal error: it renames the variable of
-- the last alternative, but not under the annotation.
data T = A | B
data Goal = Ready | G1 T
goal1 = case B of { B -> A; x -> (x :: T) }
main = Ready ? G1 goal1
