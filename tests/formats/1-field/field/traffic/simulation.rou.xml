<routes>
    <vehicle id="0" depart="0.0" departLane="best" departSpeed="max" departPos="random_free"><route edges="-4#1"/></vehicle>
    <vehicle id="1" depart="0.0" departLane="best" departSpeed="max" departPos="random_free"><route edges="-4#0"/></vehicle>
    <vehicle id="2" depart="0.0" departLane="best" departSpeed="max" departPos="random_free"><route edges="2#2"/></vehicle>
    <vehicle id="3" depart="0.0" departLane="best" departSpeed="max" departPos="random_free"><route edges="-7#2 -7#1 -2#1 6#1"/></vehicle>
    <vehicle id="4" depart="0.0" departLane="best" departSpeed="max" departPos="random_free"><route edges="-7#0 -1#1 -1#0"/></vehicle>
    <vehicle id="5" depart="0.0" departLane="best" departSpeed="max" departPos="random_free"><route edges="3#1 -7#1"/></vehicle>
    <vehicle id="6" depart="0.0" departLane="best" departSpeed="max" departPos="random_free"><route edges="-3#1 -6#1 -2#0"/></vehicle>
    <vehicle id="7" depart="15.3" departLane="best" departSpeed="max"><route edges="7#0 2#2 -1#2"/></vehicle>
    <vehicle id="8" depart="26.4" departLane="best" departSpeed="max"><route edges="-6#1 2#1 7#1"/></vehicle>
    <vehicle id="9" depart="44.8" departLane="best" departSpeed="max"><route edges="2#1 2#2 8#0"/></vehicle>
</routes>
