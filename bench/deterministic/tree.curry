-- A tree of 262,144 leaves that stays alive, and is mirrored and compared with itself 16 times.
data Nat = Z | S Nat
data Tree = Leaf | Fork Tree Tree
data Truth = No | Yes
grow Z = Leaf
grow (S n) = Fork (grow n) (grow n)
mirror Leaf = Leaf
mirror (Fork l r) = Fork (mirror r) (mirror l)
both Yes x = x
same Leaf Leaf = Yes
same (Fork a b) (Fork c d) = both (same a c) (same b d)
rounds Z t = same t (mirror t)
rounds (S n) t = both (rounds n t) (rounds n t)
plus Z y = y
plus (S x) y = S (plus x y)
main = let n = S (S (S (S Z))) in let m = plus n (S n) in rounds n (grow (plus m m))
