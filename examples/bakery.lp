\ A bakery plans a day's output. Flour is in kilograms, and the oven and the staff are in hours.
Maximize
 profit: 1.2 loaves + 0.3 rolls + 6 cakes
Subject To
 flour: 0.5 loaves + 0.06 rolls + 0.4 cakes <= 120
 oven: 0.02 loaves + 0.004 rolls + 0.08 cakes <= 9
 staff: 0.03 loaves + 0.01 rolls + 0.35 cakes <= 24
 cafe_order: rolls >= 150
 range: loaves - 2 cakes >= 0
Bounds
 cakes <= 60
End
