-- Naive reverse of a list of 8,192 items.
data Nat = Z | S Nat
data List = Nil | Cons Nat List
append Nil ys = ys
append (Cons x xs) ys = Cons x (append xs ys)
rev Nil = Nil
rev (Cons x xs) = append (rev xs) (Cons x Nil)
items Z xs = Cons Z xs
items (S n) xs = items n (items n xs)
final x Nil = x
final _ (Cons x xs) = final x xs
main = final Z (rev (items (S (S (S (S (S (S (S (S (S (S (S (S (S Z))))))))))))) Nil))
