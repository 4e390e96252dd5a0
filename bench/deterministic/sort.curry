-- Merge sort of the 65,536 binary numbers of 16 digits, which begin in the order of their reversed digits.
data Nat = Z | S Nat
data Number = End | O Number | I Number
data List = Nil | Cons Number List
data Truth = No | Yes
leq End _ = Yes
leq (O x) (O y) = leq x y
leq (O _) (I _) = Yes
leq (I _) (O _) = No
leq (I x) (I y) = leq x y
merge Nil ys = ys
merge (Cons x xs) Nil = Cons x xs
merge (Cons x xs) (Cons y ys) = pick (leq x y) x xs y ys
pick Yes x xs y ys = Cons x (merge xs (Cons y ys))
pick No x xs y ys = Cons y (merge (Cons x xs) ys)
sorted Z x = Cons x Nil
sorted (S n) x = merge (sorted n (O x)) (sorted n (I x))
final x Nil = x
final _ (Cons x xs) = final x xs
plus Z y = y
plus (S x) y = S (plus x y)
main = let n = S (S (S (S Z))) in let m = plus n n in final End (sorted (plus m m) End)
