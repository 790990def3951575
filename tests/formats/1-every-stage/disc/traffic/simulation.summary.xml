<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T10:12:54.396111+00:00 by Eclipse SUMO sumo 1.28.0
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

<summary xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/summary_file.xsd">
    <step time="0.000" loaded="1" inserted="0" running="0" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="-1.0000" meanTravelTime="-1.0000" meanSpeed="-1.0000" meanSpeedRelative="-1.0000" discarded="0" duration="0"/>
    <step time="1.000" loaded="1" inserted="0" running="0" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="-1.0000" meanTravelTime="-1.0000" meanSpeed="-1.0000" meanSpeedRelative="-1.0000" discarded="0" duration="0"/>
    <step time="2.000" loaded="1" inserted="0" running="0" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="-1.0000" meanTravelTime="-1.0000" meanSpeed="-1.0000" meanSpeedRelative="-1.0000" discarded="0" duration="0"/>
    <step time="3.000" loaded="1" inserted="0" running="0" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="-1.0000" meanTravelTime="-1.0000" meanSpeed="-1.0000" meanSpeedRelative="-1.0000" discarded="0" duration="0"/>
    <step time="4.000" loaded="1" inserted="0" running="0" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="-1.0000" meanTravelTime="-1.0000" meanSpeed="-1.0000" meanSpeedRelative="-1.0000" discarded="0" duration="0"/>
    <step time="5.000" loaded="1" inserted="0" running="0" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="-1.0000" meanTravelTime="-1.0000" meanSpeed="-1.0000" meanSpeedRelative="-1.0000" discarded="0" duration="0"/>
    <step time="6.000" loaded="1" inserted="0" running="0" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="-1.0000" meanTravelTime="-1.0000" meanSpeed="-1.0000" meanSpeedRelative="-1.0000" discarded="0" duration="0"/>
    <step time="7.000" loaded="1" inserted="0" running="0" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="-1.0000" meanTravelTime="-1.0000" meanSpeed="-1.0000" meanSpeedRelative="-1.0000" discarded="0" duration="0"/>
    <step time="8.000" loaded="1" inserted="0" running="0" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="-1.0000" meanTravelTime="-1.0000" meanSpeed="-1.0000" meanSpeedRelative="-1.0000" discarded="0" duration="0"/>
    <step time="9.000" loaded="1" inserted="0" running="0" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="-1.0000" meanTravelTime="-1.0000" meanSpeed="-1.0000" meanSpeedRelative="-1.0000" discarded="0" duration="0"/>
    <step time="10.000" loaded="8" inserted="1" running="1" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="8.9658" meanSpeedRelative="0.8070" discarded="0" duration="1"/>
    <step time="11.000" loaded="8" inserted="1" running="1" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="8.3600" meanSpeedRelative="0.7525" discarded="0" duration="0"/>
    <step time="12.000" loaded="8" inserted="1" running="1" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="8.1663" meanSpeedRelative="0.7350" discarded="0" duration="0"/>
    <step time="13.000" loaded="8" inserted="1" running="1" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="8.8123" meanSpeedRelative="0.7932" discarded="0" duration="0"/>
    <step time="14.000" loaded="8" inserted="1" running="1" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="8.0696" meanSpeedRelative="0.7263" discarded="0" duration="0"/>
    <step time="15.000" loaded="8" inserted="1" running="1" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="8.8883" meanSpeedRelative="0.8000" discarded="0" duration="0"/>
    <step time="16.000" loaded="8" inserted="2" running="2" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.6890" meanSpeedRelative="0.9621" discarded="0" duration="0"/>
    <step time="17.000" loaded="8" inserted="2" running="2" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.2954" meanSpeedRelative="0.9267" discarded="0" duration="0"/>
    <step time="18.000" loaded="8" inserted="3" running="3" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.6788" meanSpeedRelative="0.9612" discarded="0" duration="0"/>
    <step time="19.000" loaded="8" inserted="3" running="3" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.4756" meanSpeedRelative="0.9429" discarded="0" duration="0"/>
    <step time="20.000" loaded="8" inserted="3" running="3" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.1153" meanSpeedRelative="0.9105" discarded="0" duration="0"/>
    <step time="21.000" loaded="8" inserted="3" running="3" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.1305" meanSpeedRelative="0.9118" discarded="0" duration="0"/>
    <step time="22.000" loaded="8" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.4106" meanSpeedRelative="0.9370" discarded="0" duration="0"/>
    <step time="23.000" loaded="8" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.0403" meanSpeedRelative="0.9037" discarded="0" duration="0"/>
    <step time="24.000" loaded="8" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.1426" meanSpeedRelative="0.9129" discarded="0" duration="0"/>
    <step time="25.000" loaded="8" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.2277" meanSpeedRelative="0.9206" discarded="0" duration="0"/>
    <step time="26.000" loaded="8" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.4055" meanSpeedRelative="0.9366" discarded="0" duration="0"/>
    <step time="27.000" loaded="8" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.1263" meanSpeedRelative="0.9115" discarded="0" duration="0"/>
    <step time="28.000" loaded="8" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.3767" meanSpeedRelative="0.9340" discarded="0" duration="0"/>
    <step time="29.000" loaded="8" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="9.9110" meanSpeedRelative="0.8921" discarded="0" duration="0"/>
    <step time="30.000" loaded="8" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="9.9857" meanSpeedRelative="0.8988" discarded="0" duration="0"/>
    <step time="31.000" loaded="8" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.2708" meanSpeedRelative="0.9245" discarded="0" duration="0"/>
    <step time="32.000" loaded="8" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="9.6913" meanSpeedRelative="0.8723" discarded="0" duration="0"/>
    <step time="33.000" loaded="8" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="9.3293" meanSpeedRelative="0.8397" discarded="0" duration="1"/>
    <step time="34.000" loaded="8" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="9.5408" meanSpeedRelative="0.8588" discarded="0" duration="0"/>
    <step time="35.000" loaded="8" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="9.2319" meanSpeedRelative="0.8310" discarded="0" duration="0"/>
    <step time="36.000" loaded="8" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="9.3273" meanSpeedRelative="0.8395" discarded="0" duration="0"/>
    <step time="37.000" loaded="8" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="9.8334" meanSpeedRelative="0.8851" discarded="0" duration="0"/>
    <step time="38.000" loaded="8" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.4862" meanSpeedRelative="0.9439" discarded="0" duration="0"/>
    <step time="39.000" loaded="8" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.2382" meanSpeedRelative="0.9215" discarded="0" duration="0"/>
    <step time="40.000" loaded="8" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.2938" meanSpeedRelative="0.9265" discarded="0" duration="0"/>
    <step time="41.000" loaded="8" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="9.1651" meanSpeedRelative="0.8249" discarded="0" duration="0"/>
    <step time="42.000" loaded="8" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="8.9503" meanSpeedRelative="0.8056" discarded="0" duration="0"/>
    <step time="43.000" loaded="8" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="9.3295" meanSpeedRelative="0.8397" discarded="0" duration="0"/>
    <step time="44.000" loaded="8" inserted="5" running="5" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.3390" meanSpeedRelative="0.9306" discarded="0" duration="0"/>
    <step time="45.000" loaded="8" inserted="5" running="5" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.4005" meanSpeedRelative="0.9361" discarded="0" duration="0"/>
    <step time="46.000" loaded="8" inserted="6" running="6" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.2771" meanSpeedRelative="0.9250" discarded="0" duration="0"/>
    <step time="47.000" loaded="8" inserted="6" running="6" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="9.9436" meanSpeedRelative="0.8950" discarded="0" duration="0"/>
    <step time="48.000" loaded="8" inserted="6" running="6" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="9.2908" meanSpeedRelative="0.8363" discarded="0" duration="0"/>
    <step time="49.000" loaded="8" inserted="6" running="6" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="8.6440" meanSpeedRelative="0.7780" discarded="0" duration="0"/>
    <step time="50.000" loaded="8" inserted="6" running="6" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="9.1655" meanSpeedRelative="0.8250" discarded="0" duration="0"/>
    <step time="51.000" loaded="8" inserted="6" running="6" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="9.4286" meanSpeedRelative="0.8487" discarded="0" duration="0"/>
    <step time="52.000" loaded="8" inserted="6" running="6" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.1176" meanSpeedRelative="0.9107" discarded="0" duration="0"/>
    <step time="53.000" loaded="8" inserted="6" running="6" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.1805" meanSpeedRelative="0.9163" discarded="0" duration="0"/>
    <step time="54.000" loaded="8" inserted="6" running="6" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.1528" meanSpeedRelative="0.9138" discarded="0" duration="0"/>
    <step time="55.000" loaded="8" inserted="6" running="6" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.3856" meanSpeedRelative="0.9348" discarded="0" duration="0"/>
    <step time="56.000" loaded="8" inserted="6" running="6" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.3625" meanSpeedRelative="0.9327" discarded="0" duration="0"/>
    <step time="57.000" loaded="8" inserted="6" running="6" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.5645" meanSpeedRelative="0.9509" discarded="0" duration="0"/>
    <step time="58.000" loaded="8" inserted="6" running="6" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.1932" meanSpeedRelative="0.9175" discarded="0" duration="0"/>
    <step time="59.000" loaded="8" inserted="6" running="6" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.1866" meanSpeedRelative="0.9169" discarded="0" duration="0"/>
    <step time="60.000" loaded="8" inserted="6" running="6" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.1915" meanSpeedRelative="0.9173" discarded="0" duration="1"/>
    <step time="61.000" loaded="8" inserted="6" running="6" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="9.2161" meanSpeedRelative="0.8295" discarded="0" duration="0"/>
    <step time="62.000" loaded="8" inserted="6" running="6" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="8.5096" meanSpeedRelative="0.7659" discarded="0" duration="0"/>
    <step time="63.000" loaded="8" inserted="6" running="6" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="8.6865" meanSpeedRelative="0.7819" discarded="0" duration="0"/>
    <step time="64.000" loaded="8" inserted="7" running="7" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="9.0284" meanSpeedRelative="0.8126" discarded="0" duration="0"/>
    <step time="65.000" loaded="8" inserted="7" running="7" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="9.7994" meanSpeedRelative="0.8820" discarded="0" duration="0"/>
    <step time="66.000" loaded="8" inserted="8" running="8" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.1706" meanSpeedRelative="0.9154" discarded="0" duration="0"/>
    <step time="67.000" loaded="8" inserted="8" running="8" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="9.8735" meanSpeedRelative="0.8887" discarded="0" duration="0"/>
    <step time="68.000" loaded="8" inserted="8" running="8" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="9.9048" meanSpeedRelative="0.8915" discarded="0" duration="0"/>
    <step time="69.000" loaded="8" inserted="8" running="8" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="1.0000" meanTravelTime="-1.0000" meanSpeed="10.1864" meanSpeedRelative="0.9169" discarded="0" duration="0"/>
</summary>
