-- The running example of the paper: whose body mass index is over 25?
-- Weights are in grams and heights in centimetres, scaled so that integers will do.

data Person = Alice | Bob | Carol | Dave

parent Bob = Carol
parent Bob = Dave

weight Alice = 580000
weight Carol = 740000
weight Dave  = 930000

height Alice = 170
height Carol = 160
height Dave  = 180

bmi x = weight x / (height x) ^ 2

main | bmi x > 25 = x
  where x = Alice ? parent Bob
