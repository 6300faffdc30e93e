* Blend 100 tonnes of alloy from three ores. Each tonne of ore holds 0.2, 0.4 or 0.5 tonnes of copper.
* The stocks of the two richer ores give exactly the copper that is required, so both stock limits
* and the copper requirement hold with equality in every feasible blend.
NAME          BLEND
ROWS
 N  COST
 E  WEIGHT
 G  COPPER
 L  TIN
COLUMNS
    POOR      COST               10.   WEIGHT              1.
    POOR      COPPER              .2   TIN                 .1
    FAIR      COST               18.   WEIGHT              1.
    FAIR      COPPER              .4   TIN                .05
    RICH      COST               25.   WEIGHT              1.
    RICH      COPPER              .5
RHS
    RHS       WEIGHT            100.   COPPER             32.
    RHS       TIN                 8.
BOUNDS
 UP BOUND     FAIR               30.
 UP BOUND     RICH               20.
ENDATA
