<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-25T00:13:45.214271+00:00 by Eclipse SUMO sumo 1.28.0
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
        <remote-port value="36941"/>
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
        <edge id="-1#0" sampledSeconds="28.0000" traveltime="36.2943" overlapTraveltime="36.7556" density="2.4015" overlapDensity="2.4400" laneDensity="2.4015" occupancy="1.2108" waitingTime="0.0000" timeLoss="1.3085" speed="10.5431" speedRelative="0.9490" departed="0" arrived="1" entered="0" left="0" laneChangedFrom="0" laneChangedTo="0" flow="91.1170" distance="290.4506"/>
        <edge id="-1#2" sampledSeconds="19.5511" traveltime="30.6924" overlapTraveltime="31.0936" density="1.7038" overlapDensity="1.7038" laneDensity="1.7038" occupancy="0.8378" waitingTime="0.0000" timeLoss="1.4003" speed="12.4627" speedRelative="1.1218" departed="0" arrived="0" entered="1" left="0" laneChangedFrom="0" laneChangedTo="0" flow="76.4403" distance="243.6598"/>
        <edge id="-2#0" sampledSeconds="2.0000" traveltime="16.6734" overlapTraveltime="17.1264" density="0.3363" overlapDensity="0.3591" laneDensity="0.3363" occupancy="0.1779" waitingTime="0.0000" timeLoss="0.1435" speed="11.1319" speedRelative="1.0020" departed="0" arrived="1" entered="0" left="0" laneChangedFrom="0" laneChangedTo="0" flow="13.4810" distance="20.8562"/>
        <edge id="-2#1" sampledSeconds="14.3475" traveltime="20.2494" overlapTraveltime="21.3604" density="2.4099" overlapDensity="2.5761" laneDensity="2.4099" occupancy="1.2472" waitingTime="0.0000" timeLoss="1.8417" speed="8.9254" speedRelative="0.8034" departed="0" arrived="0" entered="0" left="1" laneChangedFrom="0" laneChangedTo="0" flow="79.5409" distance="123.0564"/>
        <edge id="-6#1" sampledSeconds="8.4289" traveltime="20.1721" overlapTraveltime="21.5217" density="1.3592" overlapDensity="1.5135" laneDensity="1.3592" occupancy="0.7194" waitingTime="0.0000" timeLoss="0.6966" speed="8.8580" speedRelative="0.7973" departed="0" arrived="0" entered="0" left="1" laneChangedFrom="0" laneChangedTo="0" flow="45.0312" distance="69.6632"/>
        <edge id="-7#1" sampledSeconds="0.7578" traveltime="20.0844" overlapTraveltime="20.6253" density="0.0390" overlapDensity="0.1361" laneDensity="0.0390" occupancy="0.0438" waitingTime="0.0000" timeLoss="0.0837" speed="9.2440" speedRelative="0.8320" departed="0" arrived="1" entered="0" left="0" laneChangedFrom="0" laneChangedTo="0" flow="1.2962" distance="2.0055"/>
        <edge id="2#1" sampledSeconds="40.9243" traveltime="20.5286" overlapTraveltime="21.1377" density="7.2291" overlapDensity="7.3479" laneDensity="7.2291" occupancy="3.6149" waitingTime="0.0000" timeLoss="3.6726" speed="9.0194" speedRelative="0.8118" departed="1" arrived="0" entered="1" left="1" laneChangedFrom="0" laneChangedTo="0" flow="235.3549" distance="364.1136"/>
        <edge id="2#2" sampledSeconds="11.9910" traveltime="17.6105" overlapTraveltime="18.6691" density="2.0004" overlapDensity="2.1530" laneDensity="2.0004" occupancy="1.0143" waitingTime="0.0000" timeLoss="2.0481" speed="10.2121" speedRelative="0.9192" departed="0" arrived="0" entered="1" left="1" laneChangedFrom="0" laneChangedTo="0" flow="75.9190" distance="117.4530"/>
        <edge id="6#1" sampledSeconds="14.9416" traveltime="19.5577" overlapTraveltime="20.0844" density="2.6829" overlapDensity="2.6829" laneDensity="2.6829" occupancy="1.3038" waitingTime="0.0000" timeLoss="1.6220" speed="9.4919" speedRelative="0.8544" departed="0" arrived="0" entered="1" left="0" laneChangedFrom="0" laneChangedTo="0" flow="91.6769" distance="141.8242"/>
    </interval>
</meandata>
