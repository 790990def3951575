<routes>
    <vehicle id="0" depart="0.0" departLane="best" departSpeed="max" departPos="random_free"><route edges="-1#0"/></vehicle>
    <vehicle id="1" depart="0.0" departLane="best" departSpeed="max" departPos="random_free"><route edges="-3#0"/></vehicle>
    <vehicle id="2" depart="0.0" departLane="best" departSpeed="max" departPos="random_free"><route edges="-4#0"/></vehicle>
    <vehicle id="3" depart="0.0" departLane="best" departSpeed="max" departPos="random_free"><route edges="2#1"/></vehicle>
    <vehicle id="4" depart="0.0" departLane="best" departSpeed="max" departPos="random_free"><route edges="-5#1"/></vehicle>
    <vehicle id="5" depart="0.0" departLane="best" departSpeed="max" departPos="random_free"><route edges="5#1"/></vehicle>
    <vehicle id="6" depart="0.0" departLane="best" departSpeed="max" departPos="random_free"><route edges="-5#1 -2#0"/></vehicle>
    <vehicle id="7" depart="0.0" departLane="best" departSpeed="max" departPos="random_free"><route edges="3#0 -2#1 -5#0"/></vehicle>
    <vehicle id="8" depart="0.0" departLane="best" departSpeed="max" departPos="random_free"><route edges="3#0 -2#1 -5#0 6#0"/></vehicle>
    <vehicle id="9" depart="7.1" departLane="best" departSpeed="max"><route edges="5#0 -2#0"/></vehicle>
    <vehicle id="10" depart="13.1" departLane="best" departSpeed="max"><route edges="-1#0 2#0 2#1"/></vehicle>
    <vehicle id="11" depart="15.6" departLane="best" departSpeed="max"><route edges="5#0 2#1"/></vehicle>
    <vehicle id="12" depart="26.7" departLane="best" departSpeed="max"><route edges="-5#1 -2#0 1#0"/></vehicle>
    <vehicle id="13" depart="40.3" departLane="best" departSpeed="max"><route edges="5#0 5#1 -4#0 2#0"/></vehicle>
    <vehicle id="14" depart="40.4" departLane="best" departSpeed="max"><route edges="-1#0 2#0 5#1 -4#0"/></vehicle>
</routes>
