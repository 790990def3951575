<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T10:12:09.479140+00:00 by Eclipse SUMO sumo 1.28.0
<sumoConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/sumoConfiguration.xsd">

    <input>
        <net-file value="../network/network.net.xml"/>
        <route-files value="simulation.rou.xml"/>
        <additional-files value="simulation.measure.add.xml"/>
    </input>

    <output>
        <precision value="4"/>
        <summary-output value="simulation.summary.xml"/>
        <statistic-output value="simulation.statistics.xml"/>
    </output>

    <time>
        <begin value="0"/>
        <end value="70.0"/>
    </time>

    <processing>
        <ignore-junction-blocker value="20"/>
        <collision.action value="warn"/>
    </processing>

    <report>
        <aggregate-warnings value="5"/>
        <no-step-log value="true"/>
    </report>

    <traci_server>
        <remote-port value="41535"/>
    </traci_server>

    <mesoscopic>
        <mesosim value="false"/>
    </mesoscopic>

    <random_number>
        <seed value="917752063"/>
    </random_number>

</sumoConfiguration>
-->

<meandata xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/meandata_file.xsd">
    <interval begin="40.000" end="70.000" id="rsuplan">
        <edge id="-2#0" sampledSeconds="10.7590" traveltime="17.3573" overlapTraveltime="18.3570" density="1.7918" overlapDensity="1.9318" laneDensity="1.7918" occupancy="0.9094" waitingTime="0.0000" timeLoss="1.5942" speed="10.3857" speedRelative="0.9348" departed="0" arrived="0" entered="1" left="1" laneChangedFrom="0" laneChangedTo="0" flow="68.9938" distance="106.7392"/>
        <edge id="-2#1" sampledSeconds="32.6663" traveltime="17.9370" overlapTraveltime="18.8573" density="5.5558" overlapDensity="5.8652" laneDensity="5.5558" occupancy="2.8255" waitingTime="0.0000" timeLoss="3.9442" speed="10.1102" speedRelative="0.9100" departed="0" arrived="0" entered="1" left="2" laneChangedFrom="0" laneChangedTo="0" flow="207.0101" distance="320.2618"/>
        <edge id="-4#0" sampledSeconds="8.0000" traveltime="33.5732" overlapTraveltime="34.0048" density="0.6857" overlapDensity="0.6857" laneDensity="0.6857" occupancy="0.3428" waitingTime="0.0000" timeLoss="0.3657" speed="11.5839" speedRelative="1.0427" departed="1" arrived="0" entered="0" left="0" laneChangedFrom="0" laneChangedTo="0" flow="28.5942" distance="92.6715"/>
        <edge id="2#0" sampledSeconds="18.9722" traveltime="19.3345" overlapTraveltime="19.8677" density="3.3108" overlapDensity="3.4064" laneDensity="3.3108" occupancy="1.6793" waitingTime="0.0000" timeLoss="1.4519" speed="9.5960" speedRelative="0.8637" departed="0" arrived="0" entered="0" left="1" laneChangedFrom="0" laneChangedTo="0" flow="114.4457" distance="177.0571"/>
        <edge id="2#1" sampledSeconds="24.1021" traveltime="20.0379" overlapTraveltime="20.5775" density="4.3275" overlapDensity="4.3275" laneDensity="4.3275" occupancy="2.1414" waitingTime="0.0000" timeLoss="1.8252" speed="9.2650" speedRelative="0.8339" departed="1" arrived="0" entered="1" left="0" laneChangedFrom="0" laneChangedTo="0" flow="144.3394" distance="223.3051"/>
        <edge id="3#0" sampledSeconds="36.6752" traveltime="36.1735" overlapTraveltime="36.8367" density="3.1381" overlapDensity="3.1958" laneDensity="3.1381" occupancy="1.5835" waitingTime="0.0000" timeLoss="2.7259" speed="10.5202" speedRelative="0.9469" departed="0" arrived="0" entered="0" left="1" laneChangedFrom="0" laneChangedTo="0" flow="119.4668" distance="380.8303"/>
        <edge id="4#0" sampledSeconds="23.4097" traveltime="34.7725" overlapTraveltime="35.2270" density="2.0400" overlapDensity="2.0400" laneDensity="2.0400" occupancy="1.0039" waitingTime="0.0000" timeLoss="1.9360" speed="11.0004" speedRelative="0.9901" departed="0" arrived="0" entered="1" left="0" laneChangedFrom="0" laneChangedTo="0" flow="80.7870" distance="257.5153"/>
        <edge id="5#1" sampledSeconds="13.4176" traveltime="20.2134" overlapTraveltime="20.7578" density="2.4093" overlapDensity="2.4093" laneDensity="2.4093" occupancy="1.1639" waitingTime="0.0000" timeLoss="1.1726" speed="9.1840" speedRelative="0.8266" departed="0" arrived="0" entered="1" left="0" laneChangedFrom="0" laneChangedTo="0" flow="79.6558" distance="123.2275"/>
        <edge id="6#0" sampledSeconds="30.0000" traveltime="38.8730" overlapTraveltime="39.3728" density="2.5714" overlapDensity="2.5714" laneDensity="2.5714" occupancy="1.2857" waitingTime="0.0000" timeLoss="1.8129" speed="10.0044" speedRelative="0.9005" departed="0" arrived="0" entered="0" left="0" laneChangedFrom="0" laneChangedTo="0" flow="92.6092" distance="300.1309"/>
    </interval>
</meandata>
