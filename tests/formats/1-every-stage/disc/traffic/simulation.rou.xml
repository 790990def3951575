<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T10:12:54.227531+00:00 by Eclipse SUMO duarouter 1.28.0
<duarouterConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/duarouterConfiguration.xsd">

    <input>
        <net-file value="../network/network.net.xml"/>
        <route-files value="simulation.trips.xml"/>
    </input>

    <output>
        <output-file value="simulation.rou.xml"/>
        <alternatives-output value="NUL"/>
    </output>

    <processing>
        <routing-algorithm value="astar"/>
        <weights.random-factor value="1.5"/>
    </processing>

    <report>
        <aggregate-warnings value="5"/>
        <ignore-errors value="true"/>
        <no-step-log value="true"/>
    </report>

    <random_number>
        <seed value="917752063"/>
    </random_number>

</duarouterConfiguration>
-->

<routes xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/routes_file.xsd">
    <vehicle id="0" depart="9.60" departLane="best" departSpeed="max">
        <route edges="2#1 -6#0 5#0 5#1"/>
    </vehicle>
    <vehicle id="1" depart="15.60" departLane="best" departSpeed="max">
        <route edges="-3#0 -5#1 2#1 -6#0"/>
    </vehicle>
    <vehicle id="2" depart="17.40" departLane="best" departSpeed="max">
        <route edges="-1#0 4#0"/>
    </vehicle>
    <vehicle id="3" depart="21.70" departLane="best" departSpeed="max">
        <route edges="5#0 2#1 -6#0 -1#0"/>
    </vehicle>
    <vehicle id="4" depart="43.80" departLane="best" departSpeed="max">
        <route edges="-2#1 5#1 -4#0 2#0"/>
    </vehicle>
    <vehicle id="5" depart="45.30" departLane="best" departSpeed="max">
        <route edges="4#0 3#0 -6#0"/>
    </vehicle>
    <vehicle id="6" depart="63.80" departLane="best" departSpeed="max">
        <route edges="-3#0 -5#1 2#1 -6#0"/>
    </vehicle>
    <vehicle id="7" depart="65.20" departLane="best" departSpeed="max">
        <route edges="3#0 -6#0 5#0"/>
    </vehicle>
</routes>
