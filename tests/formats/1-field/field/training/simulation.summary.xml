<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-25T00:13:48.183519+00:00 by Eclipse SUMO sumo 1.28.0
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
        <remote-port value="37055"/>
    </traci_server>

    <mesoscopic>
        <mesosim value="false"/>
    </mesoscopic>

    <random_number>
        <seed value="594516694"/>
    </random_number>

</sumoConfiguration>
-->

<summary xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/summary_file.xsd">
    <step time="0.00" loaded="2" inserted="1" running="1" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.00" meanTravelTime="-1.00" meanSpeed="12.17" meanSpeedRelative="1.10" discarded="0" duration="0"/>
    <step time="1.00" loaded="2" inserted="1" running="1" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.00" meanTravelTime="-1.00" meanSpeed="11.32" meanSpeedRelative="1.02" discarded="0" duration="0"/>
    <step time="2.00" loaded="2" inserted="1" running="1" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.00" meanTravelTime="-1.00" meanSpeed="11.79" meanSpeedRelative="1.06" discarded="0" duration="0"/>
    <step time="3.00" loaded="2" inserted="1" running="1" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.00" meanTravelTime="-1.00" meanSpeed="11.06" meanSpeedRelative="1.00" discarded="0" duration="0"/>
    <step time="4.00" loaded="2" inserted="1" running="1" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.00" meanTravelTime="-1.00" meanSpeed="11.82" meanSpeedRelative="1.06" discarded="0" duration="0"/>
    <step time="5.00" loaded="2" inserted="1" running="1" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.00" meanTravelTime="-1.00" meanSpeed="11.12" meanSpeedRelative="1.00" discarded="0" duration="0"/>
    <step time="6.00" loaded="2" inserted="1" running="0" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.00" meanTravelTime="6.00" meanSpeed="-1.00" meanSpeedRelative="-1.00" discarded="0" duration="0"/>
    <step time="7.00" loaded="2" inserted="1" running="0" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.00" meanTravelTime="6.00" meanSpeed="-1.00" meanSpeedRelative="-1.00" discarded="0" duration="0"/>
    <step time="8.00" loaded="2" inserted="1" running="0" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.00" meanTravelTime="6.00" meanSpeed="-1.00" meanSpeedRelative="-1.00" discarded="0" duration="0"/>
    <step time="9.00" loaded="2" inserted="1" running="0" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.00" meanTravelTime="6.00" meanSpeed="-1.00" meanSpeedRelative="-1.00" discarded="0" duration="0"/>
    <step time="10.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="11.88" meanSpeedRelative="1.07" discarded="0" duration="0"/>
    <step time="11.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="10.92" meanSpeedRelative="0.98" discarded="0" duration="0"/>
    <step time="12.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="11.47" meanSpeedRelative="1.03" discarded="0" duration="0"/>
    <step time="13.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="11.84" meanSpeedRelative="1.07" discarded="0" duration="0"/>
    <step time="14.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="11.04" meanSpeedRelative="0.99" discarded="0" duration="0"/>
    <step time="15.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="11.02" meanSpeedRelative="0.99" discarded="0" duration="0"/>
    <step time="16.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="11.37" meanSpeedRelative="1.02" discarded="0" duration="0"/>
    <step time="17.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="10.97" meanSpeedRelative="0.99" discarded="0" duration="0"/>
    <step time="18.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="10.89" meanSpeedRelative="0.98" discarded="0" duration="0"/>
    <step time="19.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="10.90" meanSpeedRelative="0.98" discarded="0" duration="0"/>
    <step time="20.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="11.29" meanSpeedRelative="1.02" discarded="0" duration="0"/>
    <step time="21.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="11.67" meanSpeedRelative="1.05" discarded="0" duration="0"/>
    <step time="22.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="11.33" meanSpeedRelative="1.02" discarded="0" duration="0"/>
    <step time="23.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="11.72" meanSpeedRelative="1.05" discarded="0" duration="0"/>
    <step time="24.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="11.57" meanSpeedRelative="1.04" discarded="0" duration="0"/>
    <step time="25.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="11.11" meanSpeedRelative="1.00" discarded="0" duration="0"/>
    <step time="26.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="7.54" meanSpeedRelative="0.68" discarded="0" duration="0"/>
    <step time="27.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="7.88" meanSpeedRelative="0.71" discarded="0" duration="0"/>
    <step time="28.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="7.93" meanSpeedRelative="0.71" discarded="0" duration="1"/>
    <step time="29.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="8.19" meanSpeedRelative="0.74" discarded="0" duration="0"/>
    <step time="30.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="10.06" meanSpeedRelative="0.91" discarded="0" duration="0"/>
    <step time="31.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="11.70" meanSpeedRelative="1.05" discarded="0" duration="0"/>
    <step time="32.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="10.97" meanSpeedRelative="0.99" discarded="0" duration="0"/>
    <step time="33.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="11.48" meanSpeedRelative="1.03" discarded="0" duration="0"/>
    <step time="34.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="10.64" meanSpeedRelative="0.96" discarded="0" duration="0"/>
    <step time="35.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="11.38" meanSpeedRelative="1.02" discarded="0" duration="0"/>
    <step time="36.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="10.95" meanSpeedRelative="0.99" discarded="0" duration="0"/>
    <step time="37.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="10.97" meanSpeedRelative="0.99" discarded="0" duration="0"/>
    <step time="38.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="11.83" meanSpeedRelative="1.06" discarded="0" duration="0"/>
    <step time="39.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="10.61" meanSpeedRelative="0.95" discarded="0" duration="0"/>
    <step time="40.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="11.84" meanSpeedRelative="1.07" discarded="0" duration="0"/>
    <step time="41.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="11.25" meanSpeedRelative="1.01" discarded="0" duration="0"/>
    <step time="42.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="11.45" meanSpeedRelative="1.03" discarded="0" duration="0"/>
    <step time="43.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="11.28" meanSpeedRelative="1.02" discarded="0" duration="1"/>
    <step time="44.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="11.75" meanSpeedRelative="1.06" discarded="0" duration="0"/>
    <step time="45.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="9.58" meanSpeedRelative="0.86" discarded="0" duration="0"/>
    <step time="46.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="5.08" meanSpeedRelative="0.46" discarded="0" duration="0"/>
    <step time="47.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="7.50" meanSpeedRelative="0.67" discarded="0" duration="0"/>
    <step time="48.00" loaded="5" inserted="2" running="1" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.50" meanTravelTime="6.00" meanSpeed="8.32" meanSpeedRelative="0.75" discarded="0" duration="0"/>
    <step time="49.00" loaded="5" inserted="4" running="3" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.75" meanTravelTime="6.00" meanSpeed="9.45" meanSpeedRelative="0.85" discarded="0" duration="0"/>
    <step time="50.00" loaded="5" inserted="4" running="3" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.75" meanTravelTime="6.00" meanSpeed="9.24" meanSpeedRelative="0.83" discarded="0" duration="0"/>
    <step time="51.00" loaded="5" inserted="4" running="3" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.75" meanTravelTime="6.00" meanSpeed="9.51" meanSpeedRelative="0.86" discarded="0" duration="0"/>
    <step time="52.00" loaded="5" inserted="4" running="3" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.75" meanTravelTime="6.00" meanSpeed="10.15" meanSpeedRelative="0.91" discarded="0" duration="0"/>
    <step time="53.00" loaded="5" inserted="4" running="3" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.75" meanTravelTime="6.00" meanSpeed="11.04" meanSpeedRelative="0.99" discarded="0" duration="0"/>
    <step time="54.00" loaded="5" inserted="4" running="3" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.75" meanTravelTime="6.00" meanSpeed="11.07" meanSpeedRelative="1.00" discarded="0" duration="0"/>
    <step time="55.00" loaded="5" inserted="4" running="3" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.75" meanTravelTime="6.00" meanSpeed="10.97" meanSpeedRelative="0.99" discarded="0" duration="0"/>
    <step time="56.00" loaded="5" inserted="4" running="3" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.75" meanTravelTime="6.00" meanSpeed="11.23" meanSpeedRelative="1.01" discarded="0" duration="0"/>
    <step time="57.00" loaded="5" inserted="4" running="3" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.75" meanTravelTime="6.00" meanSpeed="10.92" meanSpeedRelative="0.98" discarded="0" duration="0"/>
    <step time="58.00" loaded="5" inserted="4" running="3" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.75" meanTravelTime="6.00" meanSpeed="10.56" meanSpeedRelative="0.95" discarded="0" duration="0"/>
    <step time="59.00" loaded="5" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.80" meanTravelTime="6.00" meanSpeed="10.92" meanSpeedRelative="0.98" discarded="0" duration="0"/>
    <step time="60.00" loaded="5" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.80" meanTravelTime="6.00" meanSpeed="10.81" meanSpeedRelative="0.97" discarded="0" duration="0"/>
    <step time="61.00" loaded="5" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.80" meanTravelTime="6.00" meanSpeed="10.65" meanSpeedRelative="0.96" discarded="0" duration="0"/>
    <step time="62.00" loaded="5" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.80" meanTravelTime="6.00" meanSpeed="10.47" meanSpeedRelative="0.94" discarded="0" duration="0"/>
    <step time="63.00" loaded="5" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.80" meanTravelTime="6.00" meanSpeed="10.63" meanSpeedRelative="0.96" discarded="0" duration="0"/>
    <step time="64.00" loaded="5" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.80" meanTravelTime="6.00" meanSpeed="10.38" meanSpeedRelative="0.93" discarded="0" duration="0"/>
    <step time="65.00" loaded="5" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.80" meanTravelTime="6.00" meanSpeed="11.11" meanSpeedRelative="1.00" discarded="0" duration="0"/>
    <step time="66.00" loaded="5" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.80" meanTravelTime="6.00" meanSpeed="10.22" meanSpeedRelative="0.92" discarded="0" duration="0"/>
    <step time="67.00" loaded="5" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.80" meanTravelTime="6.00" meanSpeed="9.62" meanSpeedRelative="0.87" discarded="0" duration="0"/>
    <step time="68.00" loaded="5" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.80" meanTravelTime="6.00" meanSpeed="9.99" meanSpeedRelative="0.90" discarded="0" duration="0"/>
    <step time="69.00" loaded="5" inserted="5" running="4" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.80" meanTravelTime="6.00" meanSpeed="9.76" meanSpeedRelative="0.88" discarded="0" duration="0"/>
</summary>
