<?xml version="1.0" encoding="UTF-8"?>
<RSUs>
    <rsu id="rsu_0" positionX="204.22" positionY="204.22"/>
    <rsu id="rsu_1" positionX="396.45" positionY="200.31"/>
</RSUs>
