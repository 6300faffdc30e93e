\ Two mills supply three towns. Supply equals demand, so no inequality among them can be slack.
Minimize
 cost: 4 north_a + 6 north_b + 9 north_c + 5 south_a + 3 south_b + 2 south_c
Subject To
 supply_north: north_a + north_b + north_c <= 5
 supply_south: south_a + south_b + south_c <= 4
 demand_a: north_a + south_a >= 3
 demand_b: north_b + south_b >= 4
 demand_c: north_c + south_c >= 2
 bridge: north_c + south_a <= 3
End
