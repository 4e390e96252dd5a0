-- Takeuchi's function on Peano numbers: tak 24 16 8.
data Nat = Z | S Nat
data Truth = No | Yes
leq Z _ = Yes
leq (S _) Z = No
leq (S x) (S y) = leq x y
less (S x) = x
plus Z y = y
plus (S x) y = S (plus x y)
tak x y z = choose (leq x y) x y z
choose Yes _ _ z = z
choose No x y z = tak (tak (less x) y z) (tak (less y) z x) (tak (less z) x y)
main = let n = S (S (S (S (S (S (S (S Z))))))) in let m = plus n n in tak (plus n m) m n
