-- The second field binds x, so the value is P (S A) A. Curry2Go 1.6.0 prints the first field with x still free.
data T = A | S T | P T T
f A = A
main = let x free in P (S x) (f x)
