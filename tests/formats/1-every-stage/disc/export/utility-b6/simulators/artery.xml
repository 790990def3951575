<?xml version="1.0" encoding="UTF-8"?>
<RSUs>
    <rsu id="rsu_0" positionX="204.22" positionY="204.22"/>
    <rsu id="rsu_1" positionX="200.02" positionY="404.24"/>
    <rsu id="rsu_2" positionX="4.21" positionY="200.02"/>
</RSUs>
