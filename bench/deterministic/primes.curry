-- The 2,049th prime, by a lazy sieve that counts off each prime's multiples. Only its parity is printed.
data Nat = Z | S Nat
data List = Cons Nat List
from n = Cons n (from (S n))
sieve (Cons Z xs) = sieve xs
sieve (Cons (S p) xs) = Cons (S p) (sieve (strike p p xs))
strike Z p (Cons _ xs) = Cons Z (strike p p xs)
strike (S k) p (Cons x xs) = Cons x (strike k p xs)
at Z (Cons x _) = x
at (S n) (Cons _ xs) = at n xs
power Z n = S n
power (S k) n = power k (power k n)
parity Z = Z
parity (S Z) = S Z
parity (S (S n)) = parity n
main = parity (at (power (S (S (S (S (S (S (S (S (S (S (S Z))))))))))) Z) (sieve (from (S (S Z)))))
