<?xml version="1.0" encoding="UTF-8"?>

<net version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="-264940.90,-3290223.44" convBoundary="0.00,0.00,408.44,408.45" origBoundary="-95.429998,29.719924,-95.425868,29.723684" projParameter="+proj=utm +zone=15 +ellps=WGS84 +datum=WGS84 +units=m +no_defs"/>

    <edge id=":2_0" function="internal">
        <lane id=":2_0_0" index="0" speed="6.51" length="9.03" shape="198.57,11.44 198.17,9.00 197.08,7.27 195.31,6.26 192.86,5.96"/>
    </edge>
    <edge id=":2_1" function="internal">
        <lane id=":2_1_0" index="0" speed="8.00" length="14.19" shape="198.57,11.44 199.04,7.58 200.63,4.80 203.35,3.09 207.18,2.46"/>
    </edge>
    <edge id=":2_2" function="internal">
        <lane id=":2_2_0" index="0" speed="6.51" length="9.03" shape="207.25,5.66 204.81,6.06 203.08,7.15 202.07,8.92 201.77,11.37"/>
    </edge>
    <edge id=":2_3" function="internal">
        <lane id=":2_3_0" index="0" speed="11.11" length="14.40" shape="207.25,5.66 192.86,5.96"/>
    </edge>
    <edge id=":2_4" function="internal">
        <lane id=":2_4_0" index="0" speed="11.11" length="14.40" shape="192.79,2.76 207.18,2.46"/>
    </edge>
    <edge id=":2_5" function="internal">
        <lane id=":2_5_0" index="0" speed="8.00" length="4.07" shape="192.79,2.76 196.65,3.23 196.80,3.32"/>
    </edge>
    <edge id=":2_6" function="internal">
        <lane id=":2_6_0" index="0" speed="8.00" length="10.13" shape="196.80,3.32 199.43,4.82 201.14,7.54 201.77,11.37"/>
    </edge>
    <edge id=":4_0" function="internal">
        <lane id=":4_0_0" index="0" speed="11.11" length="14.40" shape="2.76,215.66 2.46,201.27"/>
    </edge>
    <edge id=":4_1" function="internal">
        <lane id=":4_1_0" index="0" speed="8.00" length="4.07" shape="2.76,215.66 3.23,211.80 3.32,211.65"/>
    </edge>
    <edge id=":4_6" function="internal">
        <lane id=":4_6_0" index="0" speed="8.00" length="10.13" shape="3.32,211.65 4.82,209.02 7.54,207.31 11.37,206.68"/>
    </edge>
    <edge id=":4_2" function="internal">
        <lane id=":4_2_0" index="0" speed="6.51" length="9.03" shape="11.44,209.88 9.00,210.28 7.27,211.37 6.26,213.14 5.96,215.59"/>
    </edge>
    <edge id=":4_3" function="internal">
        <lane id=":4_3_0" index="0" speed="8.00" length="14.19" shape="11.44,209.88 7.58,209.41 4.80,207.82 3.09,205.10 2.46,201.27"/>
    </edge>
    <edge id=":4_4" function="internal">
        <lane id=":4_4_0" index="0" speed="6.51" length="9.03" shape="5.66,201.20 6.06,203.64 7.15,205.37 8.92,206.38 11.37,206.68"/>
    </edge>
    <edge id=":4_5" function="internal">
        <lane id=":4_5_0" index="0" speed="11.11" length="14.40" shape="5.66,201.20 5.96,215.59"/>
    </edge>
    <edge id=":5_0" function="internal">
        <lane id=":5_0_0" index="0" speed="6.51" length="9.03" shape="202.77,211.46 202.37,209.02 201.28,207.29 199.51,206.28 197.06,205.98"/>
    </edge>
    <edge id=":5_1" function="internal">
        <lane id=":5_1_0" index="0" speed="11.11" length="14.40" shape="202.77,211.46 202.47,197.06"/>
    </edge>
    <edge id=":5_2" function="internal">
        <lane id=":5_2_0" index="0" speed="8.00" length="4.07" shape="202.77,211.46 203.24,207.60 203.33,207.45"/>
    </edge>
    <edge id=":5_12" function="internal">
        <lane id=":5_12_0" index="0" speed="8.00" length="10.13" shape="203.33,207.45 204.83,204.82 207.55,203.11 211.38,202.48"/>
    </edge>
    <edge id=":5_3" function="internal">
        <lane id=":5_3_0" index="0" speed="6.51" length="9.03" shape="211.45,205.68 209.01,206.08 207.28,207.17 206.27,208.94 205.97,211.39"/>
    </edge>
    <edge id=":5_4" function="internal">
        <lane id=":5_4_0" index="0" speed="11.11" length="14.40" shape="211.45,205.68 197.06,205.98"/>
    </edge>
    <edge id=":5_5" function="internal">
        <lane id=":5_5_0" index="0" speed="8.00" length="14.19" shape="211.45,205.68 207.59,205.21 204.81,203.62 203.10,200.90 202.47,197.06"/>
    </edge>
    <edge id=":5_6" function="internal">
        <lane id=":5_6_0" index="0" speed="6.51" length="9.03" shape="205.67,197.00 206.07,199.44 207.16,201.17 208.93,202.18 211.38,202.48"/>
    </edge>
    <edge id=":5_7" function="internal">
        <lane id=":5_7_0" index="0" speed="11.11" length="14.40" shape="205.67,197.00 205.97,211.39"/>
    </edge>
    <edge id=":5_8" function="internal">
        <lane id=":5_8_0" index="0" speed="8.00" length="4.07" shape="205.67,197.00 205.20,200.86 205.11,201.01"/>
    </edge>
    <edge id=":5_13" function="internal">
        <lane id=":5_13_0" index="0" speed="8.00" length="10.13" shape="205.11,201.01 203.61,203.64 200.89,205.35 197.06,205.98"/>
    </edge>
    <edge id=":5_9" function="internal">
        <lane id=":5_9_0" index="0" speed="6.51" length="9.03" shape="196.99,202.78 199.43,202.38 201.16,201.29 202.17,199.52 202.47,197.06"/>
    </edge>
    <edge id=":5_10" function="internal">
        <lane id=":5_10_0" index="0" speed="11.11" length="14.40" shape="196.99,202.78 211.38,202.48"/>
    </edge>
    <edge id=":5_11" function="internal">
        <lane id=":5_11_0" index="0" speed="8.00" length="14.19" shape="196.99,202.78 200.85,203.25 203.63,204.84 205.34,207.56 205.97,211.39"/>
    </edge>
    <edge id=":6_0" function="internal">
        <lane id=":6_0_0" index="0" speed="6.51" length="9.03" shape="402.78,207.24 402.38,204.80 401.29,203.07 399.52,202.06 397.07,201.76"/>
    </edge>
    <edge id=":6_1" function="internal">
        <lane id=":6_1_0" index="0" speed="11.11" length="14.40" shape="402.78,207.24 402.48,192.85"/>
    </edge>
    <edge id=":6_2" function="internal">
        <lane id=":6_2_0" index="0" speed="11.11" length="14.40" shape="405.68,192.78 405.98,207.17"/>
    </edge>
    <edge id=":6_3" function="internal">
        <lane id=":6_3_0" index="0" speed="8.00" length="4.07" shape="405.68,192.78 405.21,196.64 405.12,196.79"/>
    </edge>
    <edge id=":6_6" function="internal">
        <lane id=":6_6_0" index="0" speed="8.00" length="10.13" shape="405.12,196.79 403.62,199.42 400.90,201.13 397.07,201.76"/>
    </edge>
    <edge id=":6_4" function="internal">
        <lane id=":6_4_0" index="0" speed="6.51" length="9.03" shape="397.00,198.56 399.44,198.16 401.17,197.07 402.18,195.30 402.48,192.85"/>
    </edge>
    <edge id=":6_5" function="internal">
        <lane id=":6_5_0" index="0" speed="8.00" length="14.19" shape="397.00,198.56 400.86,199.03 403.64,200.62 405.35,203.34 405.98,207.17"/>
    </edge>
    <edge id=":8_0" function="internal">
        <lane id=":8_0_0" index="0" speed="11.11" length="14.40" shape="215.65,405.68 201.26,405.98"/>
    </edge>
    <edge id=":8_1" function="internal">
        <lane id=":8_1_0" index="0" speed="8.00" length="4.07" shape="215.65,405.68 211.79,405.21 211.64,405.12"/>
    </edge>
    <edge id=":8_6" function="internal">
        <lane id=":8_6_0" index="0" speed="8.00" length="10.13" shape="211.64,405.12 209.01,403.62 207.30,400.90 206.67,397.07"/>
    </edge>
    <edge id=":8_2" function="internal">
        <lane id=":8_2_0" index="0" speed="6.51" length="9.03" shape="209.87,397.00 210.27,399.44 211.36,401.17 213.13,402.18 215.58,402.48"/>
    </edge>
    <edge id=":8_3" function="internal">
        <lane id=":8_3_0" index="0" speed="8.00" length="14.19" shape="209.87,397.00 209.40,400.86 207.81,403.64 205.09,405.35 201.26,405.98"/>
    </edge>
    <edge id=":8_4" function="internal">
        <lane id=":8_4_0" index="0" speed="6.51" length="9.03" shape="201.19,402.78 203.63,402.38 205.36,401.29 206.37,399.52 206.67,397.07"/>
    </edge>
    <edge id=":8_5" function="internal">
        <lane id=":8_5_0" index="0" speed="11.11" length="14.40" shape="201.19,402.78 215.58,402.48"/>
    </edge>

    <edge id="-1#0" from="2" to="4" name="Street 0" priority="3" type="residential" shape="200.02,4.21 0.00,8.42 4.21,208.43">
        <lane id="-1#0_0" index="0" speed="11.11" length="382.52" shape="192.86,5.96 1.63,9.99 5.66,201.20"/>
    </edge>
    <edge id="-2#0" from="5" to="4" name="Street 1" priority="3" type="residential">
        <lane id="-2#0_0" index="0" speed="11.11" length="185.65" shape="197.06,205.98 11.44,209.88"/>
    </edge>
    <edge id="-2#1" from="6" to="5" name="Street 1" priority="3" type="residential">
        <lane id="-2#1_0" index="0" speed="11.11" length="185.65" shape="397.07,201.76 211.45,205.68"/>
    </edge>
    <edge id="-3#0" from="6" to="8" name="Street 2" priority="3" type="residential" shape="404.23,200.01 408.44,400.03 208.42,404.23">
        <lane id="-3#0_0" index="0" speed="11.11" length="388.93" shape="405.98,207.17 410.07,401.60 215.65,405.68"/>
    </edge>
    <edge id="-4#0" from="8" to="4" name="Street 3" priority="3" type="residential" shape="208.42,404.23 8.42,408.45 4.21,208.43">
        <lane id="-4#0_0" index="0" speed="11.11" length="388.91" shape="201.26,405.98 6.85,410.08 2.76,215.66"/>
    </edge>
    <edge id="-5#0" from="5" to="2" name="Street 4" priority="3" type="residential">
        <lane id="-5#0_0" index="0" speed="11.11" length="185.66" shape="202.47,197.06 198.57,11.44"/>
    </edge>
    <edge id="-5#1" from="8" to="5" name="Street 4" priority="3" type="residential">
        <lane id="-5#1_0" index="0" speed="11.11" length="185.64" shape="206.67,397.07 202.77,211.46"/>
    </edge>
    <edge id="-6#0" from="6" to="2" name="Street 5" priority="3" type="residential" shape="404.23,200.01 400.02,0.00 200.02,4.21">
        <lane id="-6#0_0" index="0" speed="11.11" length="382.50" shape="402.48,192.85 398.45,1.63 207.25,5.66"/>
    </edge>
    <edge id="1#0" from="4" to="2" name="Street 0" priority="3" type="residential" shape="4.21,208.43 0.00,8.42 200.02,4.21">
        <lane id="1#0_0" index="0" speed="11.11" length="388.92" shape="2.46,201.27 -1.63,6.85 192.79,2.76"/>
    </edge>
    <edge id="2#0" from="4" to="5" name="Street 1" priority="3" type="residential">
        <lane id="2#0_0" index="0" speed="11.11" length="185.65" shape="11.37,206.68 196.99,202.78"/>
    </edge>
    <edge id="2#1" from="5" to="6" name="Street 1" priority="3" type="residential">
        <lane id="2#1_0" index="0" speed="11.11" length="185.65" shape="211.38,202.48 397.00,198.56"/>
    </edge>
    <edge id="3#0" from="8" to="6" name="Street 2" priority="3" type="residential" shape="208.42,404.23 408.44,400.03 404.23,200.01">
        <lane id="3#0_0" index="0" speed="11.11" length="382.53" shape="215.58,402.48 406.81,398.46 402.78,207.24"/>
    </edge>
    <edge id="4#0" from="4" to="8" name="Street 3" priority="3" type="residential" shape="4.21,208.43 8.42,408.45 208.42,404.23">
        <lane id="4#0_0" index="0" speed="11.11" length="382.51" shape="5.96,215.59 9.99,406.82 201.19,402.78"/>
    </edge>
    <edge id="5#0" from="2" to="5" name="Street 4" priority="3" type="residential">
        <lane id="5#0_0" index="0" speed="11.11" length="185.66" shape="201.77,11.37 205.67,197.00"/>
    </edge>
    <edge id="5#1" from="5" to="8" name="Street 4" priority="3" type="residential">
        <lane id="5#1_0" index="0" speed="11.11" length="185.64" shape="205.97,211.39 209.87,397.00"/>
    </edge>
    <edge id="6#0" from="2" to="6" name="Street 5" priority="3" type="residential" shape="200.02,4.21 400.02,0.00 404.23,200.01">
        <lane id="6#0_0" index="0" speed="11.11" length="388.90" shape="207.18,2.46 401.59,-1.63 405.68,192.78"/>
    </edge>

    <junction id="2" type="priority" x="200.02" y="4.21" incLanes="-5#0_0 -6#0_0 1#0_0" intLanes=":2_0_0 :2_1_0 :2_2_0 :2_3_0 :2_4_0 :2_6_0" shape="196.97,11.48 203.37,11.34 203.77,9.11 204.31,8.32 205.07,7.75 206.07,7.39 207.29,7.26 207.15,0.86 192.75,1.16 192.89,7.56 195.12,7.96 195.91,8.50 196.48,9.26 196.84,10.26">
        <request index="0" response="001000" foes="001000" cont="0"/>
        <request index="1" response="111000" foes="111000" cont="0"/>
        <request index="2" response="000000" foes="100000" cont="0"/>
        <request index="3" response="000000" foes="100011" cont="0"/>
        <request index="4" response="000000" foes="000010" cont="0"/>
        <request index="5" response="001100" foes="001110" cont="1"/>
    </junction>
    <junction id="4" type="priority" x="4.21" y="208.43" incLanes="-4#0_0 -2#0_0 -1#0_0" intLanes=":4_0_0 :4_6_0 :4_2_0 :4_3_0 :4_4_0 :4_5_0" shape="1.16,215.70 7.56,215.56 7.96,213.33 8.50,212.54 9.26,211.97 10.26,211.61 11.48,211.48 11.34,205.08 9.11,204.68 8.32,204.14 7.75,203.38 7.39,202.38 7.26,201.16 0.86,201.30">
        <request index="0" response="000000" foes="001000" cont="0"/>
        <request index="1" response="110000" foes="111000" cont="1"/>
        <request index="2" response="100000" foes="100000" cont="0"/>
        <request index="3" response="100011" foes="100011" cont="0"/>
        <request index="4" response="000000" foes="000010" cont="0"/>
        <request index="5" response="000000" foes="001110" cont="0"/>
    </junction>
    <junction id="5" type="priority" x="204.22" y="204.23" incLanes="-5#1_0 -2#1_0 5#0_0 2#0_0" intLanes=":5_0_0 :5_1_0 :5_12_0 :5_3_0 :5_4_0 :5_5_0 :5_6_0 :5_7_0 :5_13_0 :5_9_0 :5_10_0 :5_11_0" shape="201.17,211.50 207.57,211.36 207.97,209.13 208.51,208.34 209.27,207.77 210.27,207.41 211.49,207.28 211.35,200.88 209.12,200.48 208.33,199.94 207.76,199.18 207.40,198.18 207.27,196.96 200.87,197.10 200.47,199.33 199.93,200.12 199.17,200.69 198.17,201.05 196.95,201.18 197.09,207.58 199.32,207.98 200.11,208.52 200.68,209.28 201.04,210.28">
        <request index="0"  response="000000000000" foes="000100010000" cont="0"/>
        <request index="1"  response="000000000000" foes="111100110000" cont="0"/>
        <request index="2"  response="000111000000" foes="110111110000" cont="1"/>
        <request index="3"  response="000010000000" foes="100010000000" cont="0"/>
        <request index="4"  response="000110000111" foes="100110000111" cont="0"/>
        <request index="5"  response="111110000110" foes="111110000110" cont="0"/>
        <request index="6"  response="000000000000" foes="010000000100" cont="0"/>
        <request index="7"  response="000000000000" foes="110000111100" cont="0"/>
        <request index="8"  response="000000000011" foes="110000110111" cont="1"/>
        <request index="9"  response="000000000010" foes="000000100010" cont="0"/>
        <request index="10" response="000111000110" foes="000111100110" cont="0"/>
        <request index="11" response="000110011110" foes="000110111110" cont="0"/>
    </junction>
    <junction id="6" type="priority" x="404.23" y="200.01" incLanes="3#0_0 6#0_0 2#1_0" intLanes=":6_0_0 :6_1_0 :6_2_0 :6_6_0 :6_4_0 :6_5_0" shape="401.18,207.28 407.58,207.14 407.28,192.74 400.88,192.88 400.48,195.11 399.94,195.90 399.18,196.47 398.18,196.83 396.96,196.96 397.10,203.36 399.33,203.76 400.12,204.30 400.69,205.06 401.05,206.06">
        <request index="0" response="000000" foes="001000" cont="0"/>
        <request index="1" response="000000" foes="111000" cont="0"/>
        <request index="2" response="000000" foes="100000" cont="0"/>
        <request index="3" response="000011" foes="100011" cont="1"/>
        <request index="4" response="000010" foes="000010" cont="0"/>
        <request index="5" response="001110" foes="001110" cont="0"/>
    </junction>
    <junction id="8" type="priority" x="208.42" y="404.23" incLanes="-3#0_0 5#1_0 4#0_0" intLanes=":8_0_0 :8_6_0 :8_2_0 :8_3_0 :8_4_0 :8_5_0" shape="215.69,407.28 215.55,400.88 213.32,400.48 212.53,399.94 211.96,399.18 211.60,398.18 211.47,396.96 205.07,397.10 204.67,399.33 204.13,400.12 203.37,400.69 202.37,401.05 201.15,401.18 201.29,407.58">
        <request index="0" response="000000" foes="001000" cont="0"/>
        <request index="1" response="110000" foes="111000" cont="1"/>
        <request index="2" response="100000" foes="100000" cont="0"/>
        <request index="3" response="100011" foes="100011" cont="0"/>
        <request index="4" response="000000" foes="000010" cont="0"/>
        <request index="5" response="000000" foes="001110" cont="0"/>
    </junction>

    <junction id=":2_6_0" type="internal" x="196.80" y="3.32" incLanes=":2_5_0 -6#0_0" intLanes=":2_1_0 :2_2_0 :2_3_0"/>
    <junction id=":4_6_0" type="internal" x="3.32" y="211.65" incLanes=":4_1_0 -1#0_0" intLanes=":4_3_0 :4_4_0 :4_5_0"/>
    <junction id=":5_12_0" type="internal" x="203.33" y="207.45" incLanes=":5_2_0 5#0_0" intLanes=":5_4_0 :5_5_0 :5_6_0 :5_7_0 :5_10_0 :5_11_0"/>
    <junction id=":5_13_0" type="internal" x="205.11" y="201.01" incLanes=":5_8_0 -5#1_0" intLanes=":5_0_0 :5_1_0 :5_4_0 :5_5_0 :5_10_0 :5_11_0"/>
    <junction id=":6_6_0" type="internal" x="405.12" y="196.79" incLanes=":6_3_0 3#0_0" intLanes=":6_0_0 :6_1_0 :6_5_0"/>
    <junction id=":8_6_0" type="internal" x="211.64" y="405.12" incLanes=":8_1_0 4#0_0" intLanes=":8_3_0 :8_4_0 :8_5_0"/>

    <connection from="-1#0" to="2#0" fromLane="0" toLane="0" via=":4_4_0" dir="r" state="M"/>
    <connection from="-1#0" to="4#0" fromLane="0" toLane="0" via=":4_5_0" dir="s" state="M"/>
    <connection from="-2#0" to="4#0" fromLane="0" toLane="0" via=":4_2_0" dir="r" state="m"/>
    <connection from="-2#0" to="1#0" fromLane="0" toLane="0" via=":4_3_0" dir="l" state="m"/>
    <connection from="-2#1" to="5#1" fromLane="0" toLane="0" via=":5_3_0" dir="r" state="m"/>
    <connection from="-2#1" to="-2#0" fromLane="0" toLane="0" via=":5_4_0" dir="s" state="m"/>
    <connection from="-2#1" to="-5#0" fromLane="0" toLane="0" via=":5_5_0" dir="l" state="m"/>
    <connection from="-3#0" to="-4#0" fromLane="0" toLane="0" via=":8_0_0" dir="s" state="M"/>
    <connection from="-3#0" to="-5#1" fromLane="0" toLane="0" via=":8_1_0" dir="l" state="m"/>
    <connection from="-4#0" to="1#0" fromLane="0" toLane="0" via=":4_0_0" dir="s" state="M"/>
    <connection from="-4#0" to="2#0" fromLane="0" toLane="0" via=":4_1_0" dir="l" state="m"/>
    <connection from="-5#0" to="-1#0" fromLane="0" toLane="0" via=":2_0_0" dir="r" state="m"/>
    <connection from="-5#0" to="6#0" fromLane="0" toLane="0" via=":2_1_0" dir="l" state="m"/>
    <connection from="-5#1" to="-2#0" fromLane="0" toLane="0" via=":5_0_0" dir="r" state="M"/>
    <connection from="-5#1" to="-5#0" fromLane="0" toLane="0" via=":5_1_0" dir="s" state="M"/>
    <connection from="-5#1" to="2#1" fromLane="0" toLane="0" via=":5_2_0" dir="l" state="m"/>
    <connection from="-6#0" to="5#0" fromLane="0" toLane="0" via=":2_2_0" dir="r" state="M"/>
    <connection from="-6#0" to="-1#0" fromLane="0" toLane="0" via=":2_3_0" dir="s" state="M"/>
    <connection from="1#0" to="6#0" fromLane="0" toLane="0" via=":2_4_0" dir="s" state="M"/>
    <connection from="1#0" to="5#0" fromLane="0" toLane="0" via=":2_5_0" dir="l" state="m"/>
    <connection from="2#0" to="-5#0" fromLane="0" toLane="0" via=":5_9_0" dir="r" state="m"/>
    <connection from="2#0" to="2#1" fromLane="0" toLane="0" via=":5_10_0" dir="s" state="m"/>
    <connection from="2#0" to="5#1" fromLane="0" toLane="0" via=":5_11_0" dir="l" state="m"/>
    <connection from="2#1" to="-6#0" fromLane="0" toLane="0" via=":6_4_0" dir="r" state="m"/>
    <connection from="2#1" to="-3#0" fromLane="0" toLane="0" via=":6_5_0" dir="l" state="m"/>
    <connection from="3#0" to="-2#1" fromLane="0" toLane="0" via=":6_0_0" dir="r" state="M"/>
    <connection from="3#0" to="-6#0" fromLane="0" toLane="0" via=":6_1_0" dir="s" state="M"/>
    <connection from="4#0" to="-5#1" fromLane="0" toLane="0" via=":8_4_0" dir="r" state="M"/>
    <connection from="4#0" to="3#0" fromLane="0" toLane="0" via=":8_5_0" dir="s" state="M"/>
    <connection from="5#0" to="2#1" fromLane="0" toLane="0" via=":5_6_0" dir="r" state="M"/>
    <connection from="5#0" to="5#1" fromLane="0" toLane="0" via=":5_7_0" dir="s" state="M"/>
    <connection from="5#0" to="-2#0" fromLane="0" toLane="0" via=":5_8_0" dir="l" state="m"/>
    <connection from="5#1" to="3#0" fromLane="0" toLane="0" via=":8_2_0" dir="r" state="m"/>
    <connection from="5#1" to="-4#0" fromLane="0" toLane="0" via=":8_3_0" dir="l" state="m"/>
    <connection from="6#0" to="-3#0" fromLane="0" toLane="0" via=":6_2_0" dir="s" state="M"/>
    <connection from="6#0" to="-2#1" fromLane="0" toLane="0" via=":6_3_0" dir="l" state="m"/>

    <connection from=":2_0" to="-1#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":2_1" to="6#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":2_2" to="5#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":2_3" to="-1#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":2_4" to="6#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":2_5" to="5#0" fromLane="0" toLane="0" via=":2_6_0" dir="l" state="m"/>
    <connection from=":2_6" to="5#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":4_0" to="1#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":4_1" to="2#0" fromLane="0" toLane="0" via=":4_6_0" dir="l" state="m"/>
    <connection from=":4_6" to="2#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":4_2" to="4#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":4_3" to="1#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":4_4" to="2#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":4_5" to="4#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":5_0" to="-2#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":5_1" to="-5#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":5_2" to="2#1" fromLane="0" toLane="0" via=":5_12_0" dir="l" state="m"/>
    <connection from=":5_12" to="2#1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":5_3" to="5#1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":5_4" to="-2#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":5_5" to="-5#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":5_6" to="2#1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":5_7" to="5#1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":5_8" to="-2#0" fromLane="0" toLane="0" via=":5_13_0" dir="l" state="m"/>
    <connection from=":5_13" to="-2#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":5_9" to="-5#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":5_10" to="2#1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":5_11" to="5#1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":6_0" to="-2#1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":6_1" to="-6#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":6_2" to="-3#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":6_3" to="-2#1" fromLane="0" toLane="0" via=":6_6_0" dir="l" state="m"/>
    <connection from=":6_6" to="-2#1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":6_4" to="-6#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":6_5" to="-3#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":8_0" to="-4#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":8_1" to="-5#1" fromLane="0" toLane="0" via=":8_6_0" dir="l" state="m"/>
    <connection from=":8_6" to="-5#1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":8_2" to="3#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":8_3" to="-4#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":8_4" to="-5#1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":8_5" to="3#0" fromLane="0" toLane="0" dir="s" state="M"/>

</net>
