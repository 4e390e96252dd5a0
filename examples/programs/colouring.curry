-- Colours Belgium, France, Germany, Luxembourg and the Netherlands so that neighbours differ.

data Colour = Red | Green | Blue | Yellow deriving Eq

colour = Red ? Green ? Blue ? Yellow

main | all differ borders = [be, fr, de, lu, nl]
  where
    [be, fr, de, lu, nl] = [Red, colour, colour, colour, colour]
    differ (x, y) = x /= y
    borders = [(fr, be), (de, be), (de, fr), (lu, be), (lu, fr), (lu, de), (nl, be), (nl, de)]
