<?xml version="1.0" encoding="UTF-8"?>
<additional>
    <!-- V2X:STATION --><poi id="poi_0" type="cabled" color="#1c2430" layer="202" x="204.22" y="204.23"/>
    <!-- V2X:STATION --><poi id="poi_1" type="wireless" color="#2b83ba" layer="202" x="396.45" y="208.14"/>
</additional>
