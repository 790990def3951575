<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-25T00:13:48.184240+00:00 by Eclipse SUMO sumo 1.28.0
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

<statistics xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/statistic_file.xsd">
    <performance clockBegin="1798157628.19" clockEnd="1798157628.22" clockDuration="0.03" traciDuration="0.01" realTimeFactor="2187.50" vehicleUpdatesPerSecond="3718.75" personUpdatesPerSecond="0.00" begin="0.00" end="70.00" duration="70.00"/>
    <vehicles loaded="5" inserted="5" running="4" waiting="0"/>
    <teleports total="0" jam="0" yield="0" wrongLane="0"/>
    <safety collisions="0" emergencyStops="0" emergencyBraking="0"/>
    <persons loaded="0" running="0" jammed="0"/>
    <personTeleports total="0" abortWait="0" wrongDest="0"/>
</statistics>
