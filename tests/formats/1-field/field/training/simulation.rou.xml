<routes>
    <vehicle id="0" depart="0.0" departLane="best" departSpeed="max" departPos="random_free"><route edges="-7#0"/></vehicle>
    <vehicle id="1" depart="9.8" departLane="best" departSpeed="max"><route edges="7#2 -4#2 -6#2 -6#1 -6#0"/></vehicle>
    <vehicle id="2" depart="48.4" departLane="best" departSpeed="max"><route edges="-6#2 3#1 7#2"/></vehicle>
    <vehicle id="3" depart="48.7" departLane="best" departSpeed="max"><route edges="-1#0 2#0 2#1 7#1 7#2"/></vehicle>
    <vehicle id="4" depart="58.2" departLane="best" departSpeed="max"><route edges="3#0 -6#1 -6#0 1#1"/></vehicle>
</routes>
