-- The values are P A A and P B B. The icurry compiler loses the binding of x under the annotation.
data T = A | B | P T T
main = (let x = A ? B in P x x) :: T
