<?xml version="1.0" encoding="UTF-8"?>
<RSUs>
    <rsu id="_0" positionX="217.83" positionY="9.61"/>
    <rsu id="_1" positionX="213.61" positionY="209.63"/>
    <rsu id="_2" positionX="209.41" positionY="409.63"/>
</RSUs>
