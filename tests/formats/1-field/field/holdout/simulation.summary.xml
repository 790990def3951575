<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-25T00:14:03.499133+00:00 by Eclipse SUMO sumo 1.28.0
<sumoConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/sumoConfiguration.xsd">

    <input>
        <net-file value="../network/network.net.xml"/>
        <route-files value="simulation.rou.xml"/>
    </input>

    <output>
        <fcd-output value="simulation.fcd.parquet"/>
        <fcd-output.attributes value="x,y"/>
        <fcd-output.skip-empty value="true"/>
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

    <fcd_device>
        <device.fcd.begin value="40.000000"/>
        <device.fcd.period value="1"/>
        <person-device.fcd.probability value="0"/>
    </fcd_device>

    <traci_server>
        <remote-port value="45633"/>
    </traci_server>

    <mesoscopic>
        <mesosim value="false"/>
    </mesoscopic>

    <random_number>
        <seed value="798405205"/>
    </random_number>

</sumoConfiguration>
-->

<summary xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/summary_file.xsd">
    <step time="0.00" loaded="5" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.00" meanTravelTime="-1.00" meanSpeed="11.41" meanSpeedRelative="1.03" discarded="0" duration="0"/>
    <step time="1.00" loaded="5" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.00" meanTravelTime="-1.00" meanSpeed="10.78" meanSpeedRelative="0.97" discarded="0" duration="0"/>
    <step time="2.00" loaded="5" inserted="4" running="4" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.00" meanTravelTime="-1.00" meanSpeed="10.94" meanSpeedRelative="0.98" discarded="0" duration="0"/>
    <step time="3.00" loaded="5" inserted="4" running="3" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.00" meanTravelTime="3.00" meanSpeed="10.73" meanSpeedRelative="0.97" discarded="0" duration="0"/>
    <step time="4.00" loaded="5" inserted="4" running="3" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.00" meanTravelTime="3.00" meanSpeed="10.49" meanSpeedRelative="0.94" discarded="0" duration="0"/>
    <step time="5.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="11.08" meanSpeedRelative="1.00" discarded="0" duration="0"/>
    <step time="6.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.70" meanSpeedRelative="0.96" discarded="0" duration="0"/>
    <step time="7.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.87" meanSpeedRelative="0.98" discarded="0" duration="0"/>
    <step time="8.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.83" meanSpeedRelative="0.98" discarded="0" duration="0"/>
    <step time="9.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.93" meanSpeedRelative="0.98" discarded="0" duration="0"/>
    <step time="10.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.75" meanSpeedRelative="0.97" discarded="0" duration="0"/>
    <step time="11.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.59" meanSpeedRelative="0.95" discarded="0" duration="0"/>
    <step time="12.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.42" meanSpeedRelative="0.94" discarded="0" duration="0"/>
    <step time="13.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.78" meanSpeedRelative="0.97" discarded="0" duration="0"/>
    <step time="14.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.64" meanSpeedRelative="0.96" discarded="0" duration="0"/>
    <step time="15.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="9.64" meanSpeedRelative="0.87" discarded="0" duration="0"/>
    <step time="16.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="9.74" meanSpeedRelative="0.88" discarded="0" duration="0"/>
    <step time="17.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="9.84" meanSpeedRelative="0.89" discarded="0" duration="0"/>
    <step time="18.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="9.61" meanSpeedRelative="0.87" discarded="0" duration="0"/>
    <step time="19.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.23" meanSpeedRelative="0.92" discarded="0" duration="0"/>
    <step time="20.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.86" meanSpeedRelative="0.98" discarded="0" duration="0"/>
    <step time="21.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.18" meanSpeedRelative="0.92" discarded="0" duration="0"/>
    <step time="22.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="8.13" meanSpeedRelative="0.73" discarded="0" duration="0"/>
    <step time="23.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="8.39" meanSpeedRelative="0.75" discarded="0" duration="0"/>
    <step time="24.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="9.34" meanSpeedRelative="0.84" discarded="0" duration="0"/>
    <step time="25.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.73" meanSpeedRelative="0.97" discarded="0" duration="0"/>
    <step time="26.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.73" meanSpeedRelative="0.97" discarded="0" duration="0"/>
    <step time="27.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.82" meanSpeedRelative="0.97" discarded="0" duration="0"/>
    <step time="28.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.55" meanSpeedRelative="0.95" discarded="0" duration="0"/>
    <step time="29.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.87" meanSpeedRelative="0.98" discarded="0" duration="0"/>
    <step time="30.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.63" meanSpeedRelative="0.96" discarded="0" duration="0"/>
    <step time="31.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.75" meanSpeedRelative="0.97" discarded="0" duration="0"/>
    <step time="32.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.66" meanSpeedRelative="0.96" discarded="0" duration="0"/>
    <step time="33.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="9.78" meanSpeedRelative="0.88" discarded="0" duration="0"/>
    <step time="34.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="9.10" meanSpeedRelative="0.82" discarded="0" duration="0"/>
    <step time="35.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="9.81" meanSpeedRelative="0.88" discarded="0" duration="0"/>
    <step time="36.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="9.70" meanSpeedRelative="0.87" discarded="0" duration="0"/>
    <step time="37.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.20" meanSpeedRelative="0.92" discarded="0" duration="0"/>
    <step time="38.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.35" meanSpeedRelative="0.93" discarded="0" duration="0"/>
    <step time="39.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.66" meanSpeedRelative="0.96" discarded="0" duration="0"/>
    <step time="40.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.76" meanSpeedRelative="0.97" discarded="0" duration="0"/>
    <step time="41.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="9.55" meanSpeedRelative="0.86" discarded="0" duration="0"/>
    <step time="42.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="9.06" meanSpeedRelative="0.82" discarded="0" duration="0"/>
    <step time="43.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="9.30" meanSpeedRelative="0.84" discarded="0" duration="0"/>
    <step time="44.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="9.88" meanSpeedRelative="0.89" discarded="0" duration="0"/>
    <step time="45.00" loaded="7" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.20" meanTravelTime="3.00" meanSpeed="10.58" meanSpeedRelative="0.95" discarded="0" duration="0"/>
    <step time="46.00" loaded="7" inserted="6" running="5" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.33" meanTravelTime="3.00" meanSpeed="11.02" meanSpeedRelative="0.99" discarded="0" duration="0"/>
    <step time="47.00" loaded="7" inserted="6" running="5" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.33" meanTravelTime="3.00" meanSpeed="10.98" meanSpeedRelative="0.99" discarded="0" duration="0"/>
    <step time="48.00" loaded="7" inserted="6" running="5" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.33" meanTravelTime="3.00" meanSpeed="10.70" meanSpeedRelative="0.96" discarded="0" duration="0"/>
    <step time="49.00" loaded="7" inserted="6" running="5" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.33" meanTravelTime="3.00" meanSpeed="10.93" meanSpeedRelative="0.98" discarded="0" duration="0"/>
    <step time="50.00" loaded="7" inserted="6" running="5" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.33" meanTravelTime="3.00" meanSpeed="10.60" meanSpeedRelative="0.95" discarded="0" duration="0"/>
    <step time="51.00" loaded="7" inserted="6" running="5" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.33" meanTravelTime="3.00" meanSpeed="10.65" meanSpeedRelative="0.96" discarded="0" duration="0"/>
    <step time="52.00" loaded="7" inserted="6" running="5" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.33" meanTravelTime="3.00" meanSpeed="10.56" meanSpeedRelative="0.95" discarded="0" duration="0"/>
    <step time="53.00" loaded="7" inserted="6" running="5" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.33" meanTravelTime="3.00" meanSpeed="10.73" meanSpeedRelative="0.97" discarded="0" duration="0"/>
    <step time="54.00" loaded="7" inserted="6" running="5" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.33" meanTravelTime="3.00" meanSpeed="10.77" meanSpeedRelative="0.97" discarded="0" duration="0"/>
    <step time="55.00" loaded="7" inserted="6" running="5" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.33" meanTravelTime="3.00" meanSpeed="10.93" meanSpeedRelative="0.98" discarded="0" duration="0"/>
    <step time="56.00" loaded="7" inserted="6" running="5" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.33" meanTravelTime="3.00" meanSpeed="10.85" meanSpeedRelative="0.98" discarded="0" duration="0"/>
    <step time="57.00" loaded="7" inserted="6" running="4" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.33" meanTravelTime="30.00" meanSpeed="11.18" meanSpeedRelative="1.01" discarded="0" duration="0"/>
    <step time="58.00" loaded="7" inserted="6" running="4" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.33" meanTravelTime="30.00" meanSpeed="11.03" meanSpeedRelative="0.99" discarded="0" duration="0"/>
    <step time="59.00" loaded="7" inserted="6" running="4" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.33" meanTravelTime="30.00" meanSpeed="11.30" meanSpeedRelative="1.02" discarded="0" duration="0"/>
    <step time="60.00" loaded="7" inserted="6" running="4" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.33" meanTravelTime="30.00" meanSpeed="11.30" meanSpeedRelative="1.02" discarded="0" duration="0"/>
    <step time="61.00" loaded="7" inserted="6" running="4" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.33" meanTravelTime="30.00" meanSpeed="10.66" meanSpeedRelative="0.96" discarded="0" duration="0"/>
    <step time="62.00" loaded="7" inserted="6" running="4" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.33" meanTravelTime="30.00" meanSpeed="9.29" meanSpeedRelative="0.84" discarded="0" duration="1"/>
    <step time="63.00" loaded="7" inserted="7" running="5" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.43" meanTravelTime="30.00" meanSpeed="9.53" meanSpeedRelative="0.86" discarded="0" duration="0"/>
    <step time="64.00" loaded="7" inserted="7" running="5" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.43" meanTravelTime="30.00" meanSpeed="8.84" meanSpeedRelative="0.80" discarded="0" duration="0"/>
    <step time="65.00" loaded="7" inserted="7" running="5" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.43" meanTravelTime="30.00" meanSpeed="9.47" meanSpeedRelative="0.85" discarded="0" duration="0"/>
    <step time="66.00" loaded="7" inserted="7" running="5" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.43" meanTravelTime="30.00" meanSpeed="9.90" meanSpeedRelative="0.89" discarded="0" duration="0"/>
    <step time="67.00" loaded="7" inserted="7" running="5" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.43" meanTravelTime="30.00" meanSpeed="10.59" meanSpeedRelative="0.95" discarded="0" duration="0"/>
    <step time="68.00" loaded="7" inserted="7" running="5" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.43" meanTravelTime="30.00" meanSpeed="11.03" meanSpeedRelative="0.99" discarded="0" duration="0"/>
    <step time="69.00" loaded="7" inserted="7" running="5" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.43" meanTravelTime="30.00" meanSpeed="11.08" meanSpeedRelative="1.00" discarded="0" duration="0"/>
</summary>
