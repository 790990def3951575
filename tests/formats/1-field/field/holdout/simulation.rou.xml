<routes>
    <vehicle id="0" depart="0.0" departLane="best" departSpeed="max" departPos="random_free"><route edges="6#2"/></vehicle>
    <vehicle id="1" depart="0.0" departLane="best" departSpeed="max" departPos="random_free"><route edges="7#2 4#1"/></vehicle>
    <vehicle id="2" depart="0.0" departLane="best" departSpeed="max" departPos="random_free"><route edges="4#0 -6#2 -6#1 -6#0"/></vehicle>
    <vehicle id="3" depart="0.0" departLane="best" departSpeed="max" departPos="random_free"><route edges="6#1 6#2 -4#0"/></vehicle>
    <vehicle id="4" depart="4.1" departLane="best" departSpeed="max"><route edges="-2#2 -2#1 -2#0 5#0 4#0 -6#2 -6#1"/></vehicle>
    <vehicle id="5" depart="45.5" departLane="best" departSpeed="max"><route edges="-7#1 -2#1 -6#0"/></vehicle>
    <vehicle id="6" depart="62.1" departLane="best" departSpeed="max"><route edges="5#0 3#0 3#1 -7#1"/></vehicle>
</routes>
