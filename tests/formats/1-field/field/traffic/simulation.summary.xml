<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-25T00:13:45.205485+00:00 by Eclipse SUMO sumo 1.28.0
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

<summary xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/summary_file.xsd">
    <step time="0.000" loaded="8" inserted="7" running="7" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="-1.0000" meanSpeed="11.0046" meanSpeedRelative="0.9905" discarded="0" duration="1"/>
    <step time="1.000" loaded="8" inserted="7" running="7" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="-1.0000" meanSpeed="10.1699" meanSpeedRelative="0.9154" discarded="0" duration="5"/>
    <step time="2.000" loaded="8" inserted="7" running="7" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="-1.0000" meanSpeed="10.1257" meanSpeedRelative="0.9114" discarded="0" duration="0"/>
    <step time="3.000" loaded="8" inserted="7" running="7" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="-1.0000" meanSpeed="9.5832" meanSpeedRelative="0.8626" discarded="0" duration="0"/>
    <step time="4.000" loaded="8" inserted="7" running="7" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="-1.0000" meanSpeed="9.8461" meanSpeedRelative="0.8862" discarded="0" duration="0"/>
    <step time="5.000" loaded="8" inserted="7" running="6" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="5.0000" meanSpeed="9.8430" meanSpeedRelative="0.8860" discarded="0" duration="0"/>
    <step time="6.000" loaded="8" inserted="7" running="6" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="5.0000" meanSpeed="9.6275" meanSpeedRelative="0.8666" discarded="0" duration="0"/>
    <step time="7.000" loaded="8" inserted="7" running="6" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="5.0000" meanSpeed="10.1370" meanSpeedRelative="0.9124" discarded="0" duration="0"/>
    <step time="8.000" loaded="8" inserted="7" running="6" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="5.0000" meanSpeed="10.0673" meanSpeedRelative="0.9062" discarded="0" duration="0"/>
    <step time="9.000" loaded="8" inserted="7" running="6" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="5.0000" meanSpeed="9.1848" meanSpeedRelative="0.8267" discarded="0" duration="0"/>
    <step time="10.000" loaded="8" inserted="7" running="6" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="5.0000" meanSpeed="9.4534" meanSpeedRelative="0.8509" discarded="0" duration="0"/>
    <step time="11.000" loaded="8" inserted="7" running="6" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="5.0000" meanSpeed="9.5573" meanSpeedRelative="0.8602" discarded="0" duration="0"/>
    <step time="12.000" loaded="8" inserted="7" running="6" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="5.0000" meanSpeed="9.9612" meanSpeedRelative="0.8966" discarded="0" duration="0"/>
    <step time="13.000" loaded="8" inserted="7" running="6" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="5.0000" meanSpeed="10.1880" meanSpeedRelative="0.9170" discarded="0" duration="0"/>
    <step time="14.000" loaded="8" inserted="7" running="6" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="5.0000" meanSpeed="10.4142" meanSpeedRelative="0.9374" discarded="0" duration="0"/>
    <step time="15.000" loaded="8" inserted="7" running="6" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="5.0000" meanSpeed="10.4213" meanSpeedRelative="0.9380" discarded="0" duration="0"/>
    <step time="16.000" loaded="10" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="10.5000" meanSpeed="10.3216" meanSpeedRelative="0.9290" discarded="0" duration="1"/>
    <step time="17.000" loaded="10" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="10.5000" meanSpeed="10.3578" meanSpeedRelative="0.9323" discarded="0" duration="0"/>
    <step time="18.000" loaded="10" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="10.5000" meanSpeed="9.8515" meanSpeedRelative="0.8867" discarded="0" duration="0"/>
    <step time="19.000" loaded="10" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="10.5000" meanSpeed="9.5876" meanSpeedRelative="0.8630" discarded="0" duration="0"/>
    <step time="20.000" loaded="10" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="10.5000" meanSpeed="9.9013" meanSpeedRelative="0.8912" discarded="0" duration="0"/>
    <step time="21.000" loaded="10" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="10.5000" meanSpeed="10.2122" meanSpeedRelative="0.9192" discarded="0" duration="0"/>
    <step time="22.000" loaded="10" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="10.5000" meanSpeed="10.5734" meanSpeedRelative="0.9517" discarded="0" duration="0"/>
    <step time="23.000" loaded="10" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="10.5000" meanSpeed="9.5238" meanSpeedRelative="0.8572" discarded="0" duration="0"/>
    <step time="24.000" loaded="10" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="10.5000" meanSpeed="9.6895" meanSpeedRelative="0.8721" discarded="0" duration="0"/>
    <step time="25.000" loaded="10" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="10.5000" meanSpeed="9.5668" meanSpeedRelative="0.8611" discarded="0" duration="0"/>
    <step time="26.000" loaded="10" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="10.5000" meanSpeed="10.1523" meanSpeedRelative="0.9138" discarded="0" duration="0"/>
    <step time="27.000" loaded="10" inserted="9" running="7" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="10.5000" meanSpeed="10.3602" meanSpeedRelative="0.9325" discarded="0" duration="0"/>
    <step time="28.000" loaded="10" inserted="9" running="7" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="10.5000" meanSpeed="10.0729" meanSpeedRelative="0.9066" discarded="0" duration="0"/>
    <step time="29.000" loaded="10" inserted="9" running="7" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="10.5000" meanSpeed="10.3756" meanSpeedRelative="0.9339" discarded="0" duration="0"/>
    <step time="30.000" loaded="10" inserted="9" running="7" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="10.5000" meanSpeed="10.0353" meanSpeedRelative="0.9033" discarded="0" duration="0"/>
    <step time="31.000" loaded="10" inserted="9" running="7" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="10.5000" meanSpeed="8.9303" meanSpeedRelative="0.8038" discarded="0" duration="0"/>
    <step time="32.000" loaded="10" inserted="9" running="7" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="10.5000" meanSpeed="8.7339" meanSpeedRelative="0.7861" discarded="0" duration="0"/>
    <step time="33.000" loaded="10" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="18.0000" meanSpeed="9.0807" meanSpeedRelative="0.8173" discarded="0" duration="0"/>
    <step time="34.000" loaded="10" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="18.0000" meanSpeed="9.8077" meanSpeedRelative="0.8828" discarded="0" duration="0"/>
    <step time="35.000" loaded="10" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="18.0000" meanSpeed="10.8667" meanSpeedRelative="0.9781" discarded="0" duration="0"/>
    <step time="36.000" loaded="10" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="18.0000" meanSpeed="10.7511" meanSpeedRelative="0.9677" discarded="0" duration="0"/>
    <step time="37.000" loaded="10" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="18.0000" meanSpeed="10.8310" meanSpeedRelative="0.9749" discarded="0" duration="0"/>
    <step time="38.000" loaded="10" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="18.0000" meanSpeed="10.6926" meanSpeedRelative="0.9624" discarded="0" duration="0"/>
    <step time="39.000" loaded="10" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="18.0000" meanSpeed="10.5912" meanSpeedRelative="0.9533" discarded="0" duration="0"/>
    <step time="40.000" loaded="10" inserted="9" running="5" waiting="0" ended="4" arrived="4" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="23.5000" meanSpeed="10.8966" meanSpeedRelative="0.9808" discarded="0" duration="0"/>
    <step time="41.000" loaded="10" inserted="9" running="4" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="27.0000" meanSpeed="10.7626" meanSpeedRelative="0.9687" discarded="0" duration="0"/>
    <step time="42.000" loaded="10" inserted="9" running="4" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="27.0000" meanSpeed="10.9502" meanSpeedRelative="0.9856" discarded="0" duration="0"/>
    <step time="43.000" loaded="10" inserted="9" running="4" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="27.0000" meanSpeed="10.5450" meanSpeedRelative="0.9491" discarded="0" duration="0"/>
    <step time="44.000" loaded="10" inserted="9" running="4" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="27.0000" meanSpeed="10.2882" meanSpeedRelative="0.9260" discarded="0" duration="0"/>
    <step time="45.000" loaded="10" inserted="10" running="5" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="27.0000" meanSpeed="10.4130" meanSpeedRelative="0.9373" discarded="0" duration="0"/>
    <step time="46.000" loaded="10" inserted="10" running="5" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="27.0000" meanSpeed="9.9976" meanSpeedRelative="0.8999" discarded="0" duration="0"/>
    <step time="47.000" loaded="10" inserted="10" running="5" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="27.0000" meanSpeed="8.3925" meanSpeedRelative="0.7554" discarded="0" duration="0"/>
    <step time="48.000" loaded="10" inserted="10" running="5" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="27.0000" meanSpeed="8.0175" meanSpeedRelative="0.7217" discarded="0" duration="1"/>
    <step time="49.000" loaded="10" inserted="10" running="5" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="27.0000" meanSpeed="8.5586" meanSpeedRelative="0.7703" discarded="0" duration="0"/>
    <step time="50.000" loaded="10" inserted="10" running="5" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="27.0000" meanSpeed="8.9879" meanSpeedRelative="0.8090" discarded="0" duration="0"/>
    <step time="51.000" loaded="10" inserted="10" running="5" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="27.0000" meanSpeed="9.4475" meanSpeedRelative="0.8504" discarded="0" duration="0"/>
    <step time="52.000" loaded="10" inserted="10" running="5" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="27.0000" meanSpeed="9.1732" meanSpeedRelative="0.8257" discarded="0" duration="0"/>
    <step time="53.000" loaded="10" inserted="10" running="5" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="27.0000" meanSpeed="9.5130" meanSpeedRelative="0.8563" discarded="0" duration="0"/>
    <step time="54.000" loaded="10" inserted="10" running="5" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="27.0000" meanSpeed="9.5908" meanSpeedRelative="0.8633" discarded="0" duration="0"/>
    <step time="55.000" loaded="10" inserted="10" running="5" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="27.0000" meanSpeed="9.7622" meanSpeedRelative="0.8787" discarded="0" duration="0"/>
    <step time="56.000" loaded="10" inserted="10" running="5" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="27.0000" meanSpeed="9.5212" meanSpeedRelative="0.8570" discarded="0" duration="0"/>
    <step time="57.000" loaded="10" inserted="10" running="5" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="27.0000" meanSpeed="10.4874" meanSpeedRelative="0.9440" discarded="0" duration="0"/>
    <step time="58.000" loaded="10" inserted="10" running="5" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="27.0000" meanSpeed="10.4710" meanSpeedRelative="0.9425" discarded="0" duration="0"/>
    <step time="59.000" loaded="10" inserted="10" running="5" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="27.0000" meanSpeed="10.2544" meanSpeedRelative="0.9230" discarded="0" duration="0"/>
    <step time="60.000" loaded="10" inserted="10" running="5" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="27.0000" meanSpeed="10.1233" meanSpeedRelative="0.9112" discarded="0" duration="0"/>
    <step time="61.000" loaded="10" inserted="10" running="5" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="27.0000" meanSpeed="10.3811" meanSpeedRelative="0.9344" discarded="0" duration="0"/>
    <step time="62.000" loaded="10" inserted="10" running="5" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="27.0000" meanSpeed="10.0726" meanSpeedRelative="0.9066" discarded="0" duration="0"/>
    <step time="63.000" loaded="10" inserted="10" running="5" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="27.0000" meanSpeed="10.4814" meanSpeedRelative="0.9434" discarded="0" duration="0"/>
    <step time="64.000" loaded="10" inserted="10" running="5" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="27.0000" meanSpeed="10.3206" meanSpeedRelative="0.9289" discarded="0" duration="0"/>
    <step time="65.000" loaded="10" inserted="10" running="5" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="27.0000" meanSpeed="9.8185" meanSpeedRelative="0.8838" discarded="0" duration="0"/>
    <step time="66.000" loaded="10" inserted="10" running="5" waiting="0" ended="5" arrived="5" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="27.0000" meanSpeed="10.0780" meanSpeedRelative="0.9071" discarded="0" duration="0"/>
    <step time="67.000" loaded="10" inserted="10" running="4" waiting="0" ended="6" arrived="6" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="33.6667" meanSpeed="10.2645" meanSpeedRelative="0.9239" discarded="0" duration="0"/>
    <step time="68.000" loaded="10" inserted="10" running="4" waiting="0" ended="6" arrived="6" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="33.6667" meanSpeed="10.0381" meanSpeedRelative="0.9035" discarded="0" duration="0"/>
    <step time="69.000" loaded="10" inserted="10" running="4" waiting="0" ended="6" arrived="6" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="33.6667" meanSpeed="9.1492" meanSpeedRelative="0.8235" discarded="0" duration="0"/>
</summary>
