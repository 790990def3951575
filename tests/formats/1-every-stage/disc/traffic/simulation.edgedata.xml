<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T10:12:54.398273+00:00 by Eclipse SUMO sumo 1.28.0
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
    </processing>

    <report>
        <aggregate-warnings value="5"/>
        <no-step-log value="true"/>
    </report>

    <traci_server>
        <remote-port value="37591"/>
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
        <edge id="-1#0" sampledSeconds="15.3082" traveltime="36.5146" overlapTraveltime="37.0133" density="1.2916" overlapDensity="1.3340" laneDensity="1.2916" occupancy="0.6562" waitingTime="0.0000" timeLoss="0.9497" speed="10.4698" speedRelative="0.9424" departed="0" arrived="0" entered="0" left="1" laneChangedFrom="0" laneChangedTo="0" flow="48.7107" distance="155.2734"/>
        <edge id="-2#1" sampledSeconds="18.8922" traveltime="18.6275" overlapTraveltime="19.4115" density="3.2527" overlapDensity="3.3921" laneDensity="3.2527" occupancy="1.6612" waitingTime="0.0000" timeLoss="1.7485" speed="9.8215" speedRelative="0.8840" departed="1" arrived="0" entered="0" left="1" laneChangedFrom="0" laneChangedTo="0" flow="116.7035" distance="180.5500"/>
        <edge id="-3#0" sampledSeconds="15.1687" traveltime="33.9886" overlapTraveltime="35.8426" density="1.2112" overlapDensity="1.3000" laneDensity="1.2112" occupancy="0.6290" waitingTime="0.0000" timeLoss="1.6774" speed="10.9905" speedRelative="0.9892" departed="1" arrived="0" entered="0" left="1" laneChangedFrom="0" laneChangedTo="0" flow="49.8946" distance="161.7127"/>
        <edge id="-5#1" sampledSeconds="16.8453" traveltime="15.7263" overlapTraveltime="16.8453" density="2.8238" overlapDensity="3.0247" laneDensity="2.8238" occupancy="1.4392" waitingTime="0.0000" timeLoss="1.7929" speed="11.3171" speedRelative="1.0186" departed="0" arrived="0" entered="1" left="1" laneChangedFrom="0" laneChangedTo="0" flow="120.0000" distance="185.6400"/>
        <edge id="-6#0" sampledSeconds="35.6361" traveltime="44.6585" overlapTraveltime="45.2423" density="3.1055" overlapDensity="3.1055" laneDensity="3.1055" occupancy="1.5343" waitingTime="0.0000" timeLoss="2.5116" speed="8.5650" speedRelative="0.7709" departed="0" arrived="0" entered="1" left="0" laneChangedFrom="0" laneChangedTo="0" flow="95.7564" distance="305.2236"/>
        <edge id="2#1" sampledSeconds="20.9572" traveltime="19.7990" overlapTraveltime="20.7791" density="3.5862" overlapDensity="3.7629" laneDensity="3.5862" occupancy="1.7856" waitingTime="0.0000" timeLoss="2.3771" speed="9.1751" speedRelative="0.8258" departed="0" arrived="0" entered="2" left="1" laneChangedFrom="0" laneChangedTo="0" flow="121.0564" distance="187.2844"/>
        <edge id="3#0" sampledSeconds="3.0000" traveltime="29.4940" overlapTraveltime="29.8796" density="0.2614" overlapDensity="0.2614" laneDensity="0.2614" occupancy="0.1307" waitingTime="0.0000" timeLoss="0.1016" speed="12.9697" speedRelative="1.1674" departed="1" arrived="0" entered="0" left="0" laneChangedFrom="0" laneChangedTo="0" flow="12.2059" distance="38.9092"/>
        <edge id="4#0" sampledSeconds="36.7527" traveltime="38.3070" overlapTraveltime="38.8077" density="3.2028" overlapDensity="3.2028" laneDensity="3.2028" occupancy="1.5905" waitingTime="0.0000" timeLoss="2.4046" speed="9.9854" speedRelative="0.8988" departed="1" arrived="0" entered="1" left="0" laneChangedFrom="0" laneChangedTo="0" flow="115.1313" distance="366.9906"/>
        <edge id="5#0" sampledSeconds="2.1077" traveltime="19.8634" overlapTraveltime="24.6676" density="0.2169" overlapDensity="0.3784" laneDensity="0.2169" occupancy="0.1484" waitingTime="0.0000" timeLoss="0.2047" speed="7.7292" speedRelative="0.6957" departed="0" arrived="0" entered="0" left="1" laneChangedFrom="0" laneChangedTo="0" flow="7.2975" distance="11.2904"/>
        <edge id="5#1" sampledSeconds="5.4000" traveltime="19.7043" overlapTraveltime="20.2350" density="0.9696" overlapDensity="0.9696" laneDensity="0.9696" occupancy="0.4482" waitingTime="0.0000" timeLoss="0.8001" speed="9.4213" speedRelative="0.8480" departed="0" arrived="0" entered="1" left="0" laneChangedFrom="0" laneChangedTo="0" flow="32.8863" distance="50.8751"/>
    </interval>
</meandata>
