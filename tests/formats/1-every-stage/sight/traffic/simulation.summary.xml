<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T10:12:09.477003+00:00 by Eclipse SUMO sumo 1.28.0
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

<summary xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/summary_file.xsd">
    <step time="0.000" loaded="8" inserted="7" running="7" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="-1.0000" meanSpeed="11.0046" meanSpeedRelative="0.9905" discarded="0" duration="1"/>
    <step time="1.000" loaded="8" inserted="7" running="7" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="-1.0000" meanSpeed="10.3593" meanSpeedRelative="0.9324" discarded="0" duration="0"/>
    <step time="2.000" loaded="8" inserted="7" running="7" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="-1.0000" meanSpeed="10.3918" meanSpeedRelative="0.9354" discarded="0" duration="0"/>
    <step time="3.000" loaded="8" inserted="7" running="7" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="-1.0000" meanSpeed="10.6330" meanSpeedRelative="0.9571" discarded="0" duration="0"/>
    <step time="4.000" loaded="8" inserted="7" running="7" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="-1.0000" meanSpeed="10.2693" meanSpeedRelative="0.9243" discarded="0" duration="0"/>
    <step time="5.000" loaded="8" inserted="7" running="7" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="-1.0000" meanSpeed="10.2057" meanSpeedRelative="0.9186" discarded="0" duration="0"/>
    <step time="6.000" loaded="8" inserted="7" running="7" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="-1.0000" meanSpeed="9.7202" meanSpeedRelative="0.8749" discarded="0" duration="0"/>
    <step time="7.000" loaded="8" inserted="7" running="7" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="-1.0000" meanSpeed="9.7178" meanSpeedRelative="0.8747" discarded="0" duration="0"/>
    <step time="8.000" loaded="8" inserted="7" running="7" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="-1.0000" meanSpeed="9.8897" meanSpeedRelative="0.8902" discarded="0" duration="0"/>
    <step time="9.000" loaded="8" inserted="7" running="7" waiting="0" ended="0" arrived="0" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="-1.0000" meanSpeed="9.4129" meanSpeedRelative="0.8472" discarded="0" duration="0"/>
    <step time="10.000" loaded="8" inserted="7" running="6" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="10.0000" meanSpeed="9.3293" meanSpeedRelative="0.8397" discarded="0" duration="0"/>
    <step time="11.000" loaded="8" inserted="7" running="6" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="10.0000" meanSpeed="9.3793" meanSpeedRelative="0.8442" discarded="0" duration="0"/>
    <step time="12.000" loaded="8" inserted="7" running="6" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="10.0000" meanSpeed="8.8606" meanSpeedRelative="0.7975" discarded="0" duration="0"/>
    <step time="13.000" loaded="8" inserted="7" running="6" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="10.0000" meanSpeed="9.4277" meanSpeedRelative="0.8486" discarded="0" duration="1"/>
    <step time="14.000" loaded="8" inserted="7" running="6" waiting="0" ended="1" arrived="1" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.0000" meanTravelTime="10.0000" meanSpeed="9.9983" meanSpeedRelative="0.8999" discarded="0" duration="0"/>
    <step time="15.000" loaded="12" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="12.5000" meanSpeed="10.0904" meanSpeedRelative="0.9082" discarded="0" duration="0"/>
    <step time="16.000" loaded="12" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="12.5000" meanSpeed="10.1912" meanSpeedRelative="0.9173" discarded="0" duration="0"/>
    <step time="17.000" loaded="12" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="12.5000" meanSpeed="10.4491" meanSpeedRelative="0.9405" discarded="0" duration="0"/>
    <step time="18.000" loaded="12" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="12.5000" meanSpeed="10.3433" meanSpeedRelative="0.9310" discarded="0" duration="0"/>
    <step time="19.000" loaded="12" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="12.5000" meanSpeed="10.4471" meanSpeedRelative="0.9403" discarded="0" duration="0"/>
    <step time="20.000" loaded="12" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="12.5000" meanSpeed="10.2778" meanSpeedRelative="0.9251" discarded="0" duration="0"/>
    <step time="21.000" loaded="12" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="12.5000" meanSpeed="10.5019" meanSpeedRelative="0.9453" discarded="0" duration="0"/>
    <step time="22.000" loaded="12" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="12.5000" meanSpeed="10.2663" meanSpeedRelative="0.9241" discarded="0" duration="0"/>
    <step time="23.000" loaded="12" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="12.5000" meanSpeed="10.5184" meanSpeedRelative="0.9467" discarded="0" duration="0"/>
    <step time="24.000" loaded="12" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="12.5000" meanSpeed="10.4407" meanSpeedRelative="0.9398" discarded="0" duration="0"/>
    <step time="25.000" loaded="12" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="12.5000" meanSpeed="9.5273" meanSpeedRelative="0.8575" discarded="0" duration="0"/>
    <step time="26.000" loaded="12" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="12.5000" meanSpeed="9.7541" meanSpeedRelative="0.8780" discarded="0" duration="0"/>
    <step time="27.000" loaded="12" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="12.5000" meanSpeed="9.8428" meanSpeedRelative="0.8859" discarded="0" duration="0"/>
    <step time="28.000" loaded="12" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="12.5000" meanSpeed="10.3016" meanSpeedRelative="0.9272" discarded="0" duration="0"/>
    <step time="29.000" loaded="12" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="12.5000" meanSpeed="10.4117" meanSpeedRelative="0.9372" discarded="0" duration="4"/>
    <step time="30.000" loaded="12" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="12.5000" meanSpeed="9.4854" meanSpeedRelative="0.8538" discarded="0" duration="0"/>
    <step time="31.000" loaded="12" inserted="8" running="6" waiting="0" ended="2" arrived="2" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="12.5000" meanSpeed="9.5978" meanSpeedRelative="0.8639" discarded="0" duration="0"/>
    <step time="32.000" loaded="12" inserted="8" running="5" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="19.0000" meanSpeed="9.4901" meanSpeedRelative="0.8542" discarded="0" duration="0"/>
    <step time="33.000" loaded="12" inserted="8" running="5" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.1250" meanTravelTime="19.0000" meanSpeed="9.3127" meanSpeedRelative="0.8382" discarded="0" duration="0"/>
    <step time="34.000" loaded="12" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="19.0000" meanSpeed="10.2387" meanSpeedRelative="0.9216" discarded="0" duration="0"/>
    <step time="35.000" loaded="12" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="19.0000" meanSpeed="10.2531" meanSpeedRelative="0.9229" discarded="0" duration="0"/>
    <step time="36.000" loaded="12" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="19.0000" meanSpeed="9.9727" meanSpeedRelative="0.8976" discarded="0" duration="0"/>
    <step time="37.000" loaded="12" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="19.0000" meanSpeed="9.7420" meanSpeedRelative="0.8769" discarded="0" duration="0"/>
    <step time="38.000" loaded="12" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="19.0000" meanSpeed="9.9136" meanSpeedRelative="0.8923" discarded="0" duration="0"/>
    <step time="39.000" loaded="12" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="19.0000" meanSpeed="9.9226" meanSpeedRelative="0.8931" discarded="0" duration="0"/>
    <step time="40.000" loaded="12" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="19.0000" meanSpeed="10.6473" meanSpeedRelative="0.9584" discarded="0" duration="0"/>
    <step time="41.000" loaded="12" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="19.0000" meanSpeed="10.3240" meanSpeedRelative="0.9293" discarded="0" duration="0"/>
    <step time="42.000" loaded="12" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="19.0000" meanSpeed="10.6772" meanSpeedRelative="0.9610" discarded="0" duration="0"/>
    <step time="43.000" loaded="12" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="19.0000" meanSpeed="10.0974" meanSpeedRelative="0.9089" discarded="0" duration="0"/>
    <step time="44.000" loaded="12" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="19.0000" meanSpeed="9.4280" meanSpeedRelative="0.8486" discarded="0" duration="0"/>
    <step time="45.000" loaded="12" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="19.0000" meanSpeed="8.9395" meanSpeedRelative="0.8046" discarded="0" duration="0"/>
    <step time="46.000" loaded="12" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="19.0000" meanSpeed="8.9072" meanSpeedRelative="0.8017" discarded="0" duration="0"/>
    <step time="47.000" loaded="12" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="19.0000" meanSpeed="9.1213" meanSpeedRelative="0.8210" discarded="0" duration="0"/>
    <step time="48.000" loaded="12" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="19.0000" meanSpeed="9.9462" meanSpeedRelative="0.8952" discarded="0" duration="0"/>
    <step time="49.000" loaded="12" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="19.0000" meanSpeed="10.2547" meanSpeedRelative="0.9230" discarded="0" duration="0"/>
    <step time="50.000" loaded="12" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="19.0000" meanSpeed="10.8207" meanSpeedRelative="0.9740" discarded="0" duration="0"/>
    <step time="51.000" loaded="12" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="19.0000" meanSpeed="10.6595" meanSpeedRelative="0.9595" discarded="0" duration="0"/>
    <step time="52.000" loaded="12" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="19.0000" meanSpeed="10.7982" meanSpeedRelative="0.9719" discarded="0" duration="0"/>
    <step time="53.000" loaded="12" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="19.0000" meanSpeed="9.9394" meanSpeedRelative="0.8946" discarded="0" duration="0"/>
    <step time="54.000" loaded="12" inserted="9" running="6" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.2222" meanTravelTime="19.0000" meanSpeed="9.8488" meanSpeedRelative="0.8865" discarded="0" duration="0"/>
    <step time="55.000" loaded="12" inserted="10" running="7" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="19.0000" meanSpeed="9.8881" meanSpeedRelative="0.8900" discarded="0" duration="0"/>
    <step time="56.000" loaded="12" inserted="10" running="7" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="19.0000" meanSpeed="9.7657" meanSpeedRelative="0.8790" discarded="0" duration="0"/>
    <step time="57.000" loaded="12" inserted="10" running="7" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="19.0000" meanSpeed="9.7655" meanSpeedRelative="0.8790" discarded="0" duration="0"/>
    <step time="58.000" loaded="12" inserted="10" running="7" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="19.0000" meanSpeed="10.5379" meanSpeedRelative="0.9485" discarded="0" duration="0"/>
    <step time="59.000" loaded="12" inserted="10" running="7" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="19.0000" meanSpeed="10.4999" meanSpeedRelative="0.9451" discarded="0" duration="0"/>
    <step time="60.000" loaded="12" inserted="10" running="7" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3000" meanTravelTime="19.0000" meanSpeed="10.5463" meanSpeedRelative="0.9493" discarded="0" duration="0"/>
    <step time="61.000" loaded="12" inserted="11" running="8" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3636" meanTravelTime="19.0000" meanSpeed="10.0370" meanSpeedRelative="0.9034" discarded="0" duration="0"/>
    <step time="62.000" loaded="12" inserted="11" running="8" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3636" meanTravelTime="19.0000" meanSpeed="9.6348" meanSpeedRelative="0.8672" discarded="0" duration="0"/>
    <step time="63.000" loaded="12" inserted="11" running="8" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3636" meanTravelTime="19.0000" meanSpeed="9.6534" meanSpeedRelative="0.8689" discarded="0" duration="0"/>
    <step time="64.000" loaded="12" inserted="11" running="8" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3636" meanTravelTime="19.0000" meanSpeed="9.8584" meanSpeedRelative="0.8873" discarded="0" duration="0"/>
    <step time="65.000" loaded="12" inserted="11" running="8" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3636" meanTravelTime="19.0000" meanSpeed="10.1403" meanSpeedRelative="0.9127" discarded="0" duration="0"/>
    <step time="66.000" loaded="12" inserted="11" running="8" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3636" meanTravelTime="19.0000" meanSpeed="10.4015" meanSpeedRelative="0.9362" discarded="0" duration="0"/>
    <step time="67.000" loaded="12" inserted="11" running="8" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3636" meanTravelTime="19.0000" meanSpeed="10.6173" meanSpeedRelative="0.9557" discarded="0" duration="0"/>
    <step time="68.000" loaded="12" inserted="11" running="8" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3636" meanTravelTime="19.0000" meanSpeed="10.4279" meanSpeedRelative="0.9386" discarded="0" duration="0"/>
    <step time="69.000" loaded="12" inserted="11" running="8" waiting="0" ended="3" arrived="3" collisions="0" teleports="0" halting="0" stopped="0" meanWaitingTime="0.3636" meanTravelTime="19.0000" meanSpeed="10.4856" meanSpeedRelative="0.9438" discarded="0" duration="0"/>
</summary>
