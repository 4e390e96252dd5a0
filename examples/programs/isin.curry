-- The paper's search in a binary tree, as a constraint. The free variable is narrowed to each key.

data Bintree = Leaf | Branch Int Bintree Bintree

isin n (Branch i left right) = n =:= i ? isin n left ? isin n right

tree = Branch 5 (Branch 2 Leaf Leaf) (Branch 8 (Branch 7 Leaf Leaf) Leaf)

main | isin n tree = n
  where n free
