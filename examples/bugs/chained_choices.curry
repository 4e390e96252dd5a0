-- The last two fields are both z, so they are equal in each value: Q C A B B and Q C A C C.
-- Curry2Go 1.6.0 also prints Q C A B C and Q C A C B.
data T = A | B | C | Q T T T T
f C = A ? C
g A = B ? C
main = let x = C ? B in let y = f x in let z = g y in Q x y z z
