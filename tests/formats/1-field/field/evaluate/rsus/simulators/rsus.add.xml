<?xml version="1.0" encoding="UTF-8"?>
<additional>
    <!-- V2X:STATION --><poi id="poi_0" type="cabled" color="#1c2430" layer="202" x="217.83" y="603.04"/>
    <!-- V2X:STATION --><poi id="poi_1" type="wireless" color="#2b83ba" layer="202" x="213.61" y="403.02"/>
    <!-- V2X:STATION --><poi id="poi_2" type="wireless" color="#2b83ba" layer="202" x="209.41" y="203.02"/>
</additional>
