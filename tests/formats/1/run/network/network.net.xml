<?xml version="1.0" encoding="UTF-8"?>

<net version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="0.00,0.00" convBoundary="0.00,0.00,400.00,400.00" origBoundary="0.00,0.00,400.00,400.00" projParameter="!"/>

    <edge id=":v0_0" function="internal">
        <lane id=":v0_0_0" index="0" speed="6.08" length="7.74" shape="3.20,401.60 1.10,401.30 -0.40,400.40 -1.30,398.90 -1.60,396.80"/>
    </edge>
    <edge id=":v0_1" function="internal">
        <lane id=":v0_1_0" index="0" speed="3.90" length="2.58" shape="1.60,396.80 1.70,397.50 2.00,398.00 2.50,398.30 3.20,398.40"/>
    </edge>
    <edge id=":v1_0" function="internal">
        <lane id=":v1_0_0" index="0" speed="11.11" length="14.40" shape="207.20,401.60 192.80,401.60"/>
    </edge>
    <edge id=":v1_1" function="internal">
        <lane id=":v1_1_0" index="0" speed="8.00" length="4.07" shape="207.20,401.60 203.35,401.05 203.20,400.96"/>
    </edge>
    <edge id=":v1_6" function="internal">
        <lane id=":v1_6_0" index="0" speed="8.00" length="10.13" shape="203.20,400.96 200.60,399.40 198.95,396.65 198.40,392.80"/>
    </edge>
    <edge id=":v1_2" function="internal">
        <lane id=":v1_2_0" index="0" speed="6.51" length="9.03" shape="201.60,392.80 201.95,395.25 203.00,397.00 204.75,398.05 207.20,398.40"/>
    </edge>
    <edge id=":v1_3" function="internal">
        <lane id=":v1_3_0" index="0" speed="8.00" length="14.19" shape="201.60,392.80 201.05,396.65 199.40,399.40 196.65,401.05 192.80,401.60"/>
    </edge>
    <edge id=":v1_4" function="internal">
        <lane id=":v1_4_0" index="0" speed="6.51" length="9.03" shape="192.80,398.40 195.25,398.05 197.00,397.00 198.05,395.25 198.40,392.80"/>
    </edge>
    <edge id=":v1_5" function="internal">
        <lane id=":v1_5_0" index="0" speed="11.11" length="14.40" shape="192.80,398.40 207.20,398.40"/>
    </edge>
    <edge id=":v2_0" function="internal">
        <lane id=":v2_0_0" index="0" speed="6.08" length="7.74" shape="401.60,396.80 401.30,398.90 400.40,400.40 398.90,401.30 396.80,401.60"/>
    </edge>
    <edge id=":v2_1" function="internal">
        <lane id=":v2_1_0" index="0" speed="3.90" length="2.58" shape="396.80,398.40 397.50,398.30 398.00,398.00 398.30,397.50 398.40,396.80"/>
    </edge>
    <edge id=":v3_0" function="internal">
        <lane id=":v3_0_0" index="0" speed="11.11" length="14.40" shape="-1.60,207.20 -1.60,192.80"/>
    </edge>
    <edge id=":v3_1" function="internal">
        <lane id=":v3_1_0" index="0" speed="8.00" length="4.07" shape="-1.60,207.20 -1.05,203.35 -0.96,203.20"/>
    </edge>
    <edge id=":v3_6" function="internal">
        <lane id=":v3_6_0" index="0" speed="8.00" length="10.13" shape="-0.96,203.20 0.60,200.60 3.35,198.95 7.20,198.40"/>
    </edge>
    <edge id=":v3_2" function="internal">
        <lane id=":v3_2_0" index="0" speed="6.51" length="9.03" shape="7.20,201.60 4.75,201.95 3.00,203.00 1.95,204.75 1.60,207.20"/>
    </edge>
    <edge id=":v3_3" function="internal">
        <lane id=":v3_3_0" index="0" speed="8.00" length="14.19" shape="7.20,201.60 3.35,201.05 0.60,199.40 -1.05,196.65 -1.60,192.80"/>
    </edge>
    <edge id=":v3_4" function="internal">
        <lane id=":v3_4_0" index="0" speed="6.51" length="9.03" shape="1.60,192.80 1.95,195.25 3.00,197.00 4.75,198.05 7.20,198.40"/>
    </edge>
    <edge id=":v3_5" function="internal">
        <lane id=":v3_5_0" index="0" speed="11.11" length="14.40" shape="1.60,192.80 1.60,207.20"/>
    </edge>
    <edge id=":v4_0" function="internal">
        <lane id=":v4_0_0" index="0" speed="6.51" length="9.03" shape="198.40,207.20 198.05,204.75 197.00,203.00 195.25,201.95 192.80,201.60"/>
    </edge>
    <edge id=":v4_1" function="internal">
        <lane id=":v4_1_0" index="0" speed="11.11" length="14.40" shape="198.40,207.20 198.40,192.80"/>
    </edge>
    <edge id=":v4_2" function="internal">
        <lane id=":v4_2_0" index="0" speed="8.00" length="4.07" shape="198.40,207.20 198.95,203.35 199.04,203.20"/>
    </edge>
    <edge id=":v4_12" function="internal">
        <lane id=":v4_12_0" index="0" speed="8.00" length="10.13" shape="199.04,203.20 200.60,200.60 203.35,198.95 207.20,198.40"/>
    </edge>
    <edge id=":v4_3" function="internal">
        <lane id=":v4_3_0" index="0" speed="6.51" length="9.03" shape="207.20,201.60 204.75,201.95 203.00,203.00 201.95,204.75 201.60,207.20"/>
    </edge>
    <edge id=":v4_4" function="internal">
        <lane id=":v4_4_0" index="0" speed="11.11" length="14.40" shape="207.20,201.60 192.80,201.60"/>
    </edge>
    <edge id=":v4_5" function="internal">
        <lane id=":v4_5_0" index="0" speed="8.00" length="14.19" shape="207.20,201.60 203.35,201.05 200.60,199.40 198.95,196.65 198.40,192.80"/>
    </edge>
    <edge id=":v4_6" function="internal">
        <lane id=":v4_6_0" index="0" speed="6.51" length="9.03" shape="201.60,192.80 201.95,195.25 203.00,197.00 204.75,198.05 207.20,198.40"/>
    </edge>
    <edge id=":v4_7" function="internal">
        <lane id=":v4_7_0" index="0" speed="11.11" length="14.40" shape="201.60,192.80 201.60,207.20"/>
    </edge>
    <edge id=":v4_8" function="internal">
        <lane id=":v4_8_0" index="0" speed="8.00" length="4.07" shape="201.60,192.80 201.05,196.65 200.96,196.80"/>
    </edge>
    <edge id=":v4_13" function="internal">
        <lane id=":v4_13_0" index="0" speed="8.00" length="10.13" shape="200.96,196.80 199.40,199.40 196.65,201.05 192.80,201.60"/>
    </edge>
    <edge id=":v4_9" function="internal">
        <lane id=":v4_9_0" index="0" speed="6.51" length="9.03" shape="192.80,198.40 195.25,198.05 197.00,197.00 198.05,195.25 198.40,192.80"/>
    </edge>
    <edge id=":v4_10" function="internal">
        <lane id=":v4_10_0" index="0" speed="11.11" length="14.40" shape="192.80,198.40 207.20,198.40"/>
    </edge>
    <edge id=":v4_11" function="internal">
        <lane id=":v4_11_0" index="0" speed="8.00" length="14.19" shape="192.80,198.40 196.65,198.95 199.40,200.60 201.05,203.35 201.60,207.20"/>
    </edge>
    <edge id=":v5_0" function="internal">
        <lane id=":v5_0_0" index="0" speed="6.51" length="9.03" shape="398.40,207.20 398.05,204.75 397.00,203.00 395.25,201.95 392.80,201.60"/>
    </edge>
    <edge id=":v5_1" function="internal">
        <lane id=":v5_1_0" index="0" speed="11.11" length="14.40" shape="398.40,207.20 398.40,192.80"/>
    </edge>
    <edge id=":v5_2" function="internal">
        <lane id=":v5_2_0" index="0" speed="11.11" length="14.40" shape="401.60,192.80 401.60,207.20"/>
    </edge>
    <edge id=":v5_3" function="internal">
        <lane id=":v5_3_0" index="0" speed="8.00" length="4.07" shape="401.60,192.80 401.05,196.65 400.96,196.80"/>
    </edge>
    <edge id=":v5_6" function="internal">
        <lane id=":v5_6_0" index="0" speed="8.00" length="10.13" shape="400.96,196.80 399.40,199.40 396.65,201.05 392.80,201.60"/>
    </edge>
    <edge id=":v5_4" function="internal">
        <lane id=":v5_4_0" index="0" speed="6.51" length="9.03" shape="392.80,198.40 395.25,198.05 397.00,197.00 398.05,195.25 398.40,192.80"/>
    </edge>
    <edge id=":v5_5" function="internal">
        <lane id=":v5_5_0" index="0" speed="8.00" length="14.19" shape="392.80,198.40 396.65,198.95 399.40,200.60 401.05,203.35 401.60,207.20"/>
    </edge>
    <edge id=":v6_0" function="internal">
        <lane id=":v6_0_0" index="0" speed="6.08" length="7.74" shape="-1.60,3.20 -1.30,1.10 -0.40,-0.40 1.10,-1.30 3.20,-1.60"/>
    </edge>
    <edge id=":v6_1" function="internal">
        <lane id=":v6_1_0" index="0" speed="3.90" length="2.58" shape="3.20,1.60 2.50,1.70 2.00,2.00 1.70,2.50 1.60,3.20"/>
    </edge>
    <edge id=":v7_0" function="internal">
        <lane id=":v7_0_0" index="0" speed="6.51" length="9.03" shape="198.40,7.20 198.05,4.75 197.00,3.00 195.25,1.95 192.80,1.60"/>
    </edge>
    <edge id=":v7_1" function="internal">
        <lane id=":v7_1_0" index="0" speed="8.00" length="14.19" shape="198.40,7.20 198.95,3.35 200.60,0.60 203.35,-1.05 207.20,-1.60"/>
    </edge>
    <edge id=":v7_2" function="internal">
        <lane id=":v7_2_0" index="0" speed="6.51" length="9.03" shape="207.20,1.60 204.75,1.95 203.00,3.00 201.95,4.75 201.60,7.20"/>
    </edge>
    <edge id=":v7_3" function="internal">
        <lane id=":v7_3_0" index="0" speed="11.11" length="14.40" shape="207.20,1.60 192.80,1.60"/>
    </edge>
    <edge id=":v7_4" function="internal">
        <lane id=":v7_4_0" index="0" speed="11.11" length="14.40" shape="192.80,-1.60 207.20,-1.60"/>
    </edge>
    <edge id=":v7_5" function="internal">
        <lane id=":v7_5_0" index="0" speed="8.00" length="4.07" shape="192.80,-1.60 196.65,-1.05 196.80,-0.96"/>
    </edge>
    <edge id=":v7_6" function="internal">
        <lane id=":v7_6_0" index="0" speed="8.00" length="10.13" shape="196.80,-0.96 199.40,0.60 201.05,3.35 201.60,7.20"/>
    </edge>
    <edge id=":v8_0" function="internal">
        <lane id=":v8_0_0" index="0" speed="3.90" length="2.58" shape="398.40,3.20 398.30,2.50 398.00,2.00 397.50,1.70 396.80,1.60"/>
    </edge>
    <edge id=":v8_1" function="internal">
        <lane id=":v8_1_0" index="0" speed="6.08" length="7.74" shape="396.80,-1.60 398.90,-1.30 400.40,-0.40 401.30,1.10 401.60,3.20"/>
    </edge>

    <edge id="-e0_1#0" from="v1" to="v0" name="Row 1" priority="3" type="residential">
        <lane id="-e0_1#0_0" index="0" speed="11.11" length="189.60" shape="192.80,401.60 3.20,401.60"/>
    </edge>
    <edge id="-e0_3#0" from="v3" to="v0" name="Column 1" priority="3" type="residential">
        <lane id="-e0_3#0_0" index="0" speed="11.11" length="189.60" shape="1.60,207.20 1.60,396.80"/>
    </edge>
    <edge id="-e1_2#0" from="v2" to="v1" name="Row 1" priority="3" type="residential">
        <lane id="-e1_2#0_0" index="0" speed="11.11" length="189.60" shape="396.80,401.60 207.20,401.60"/>
    </edge>
    <edge id="-e1_4#0" from="v4" to="v1" name="Column 2" priority="3" type="residential">
        <lane id="-e1_4#0_0" index="0" speed="11.11" length="185.60" shape="201.60,207.20 201.60,392.80"/>
    </edge>
    <edge id="-e2_5#0" from="v5" to="v2" name="Column 3" priority="3" type="residential">
        <lane id="-e2_5#0_0" index="0" speed="11.11" length="189.60" shape="401.60,207.20 401.60,396.80"/>
    </edge>
    <edge id="-e3_4#0" from="v4" to="v3" name="Row 2" priority="3" type="residential">
        <lane id="-e3_4#0_0" index="0" speed="11.11" length="185.60" shape="192.80,201.60 7.20,201.60"/>
    </edge>
    <edge id="-e3_6#0" from="v6" to="v3" name="Column 1" priority="3" type="residential">
        <lane id="-e3_6#0_0" index="0" speed="11.11" length="189.60" shape="1.60,3.20 1.60,192.80"/>
    </edge>
    <edge id="-e4_5#0" from="v5" to="v4" name="Row 2" priority="3" type="residential">
        <lane id="-e4_5#0_0" index="0" speed="11.11" length="185.60" shape="392.80,201.60 207.20,201.60"/>
    </edge>
    <edge id="-e4_7#0" from="v7" to="v4" name="Column 2" priority="3" type="residential">
        <lane id="-e4_7#0_0" index="0" speed="11.11" length="185.60" shape="201.60,7.20 201.60,192.80"/>
    </edge>
    <edge id="-e5_8#0" from="v8" to="v5" name="Column 3" priority="3" type="residential">
        <lane id="-e5_8#0_0" index="0" speed="11.11" length="189.60" shape="401.60,3.20 401.60,192.80"/>
    </edge>
    <edge id="-e6_7#0" from="v7" to="v6" name="Row 3" priority="3" type="residential">
        <lane id="-e6_7#0_0" index="0" speed="11.11" length="189.60" shape="192.80,1.60 3.20,1.60"/>
    </edge>
    <edge id="-e7_8#0" from="v8" to="v7" name="Row 3" priority="3" type="residential">
        <lane id="-e7_8#0_0" index="0" speed="11.11" length="189.60" shape="396.80,1.60 207.20,1.60"/>
    </edge>
    <edge id="e0_1#0" from="v0" to="v1" name="Row 1" priority="3" type="residential">
        <lane id="e0_1#0_0" index="0" speed="11.11" length="189.60" shape="3.20,398.40 192.80,398.40"/>
    </edge>
    <edge id="e0_3#0" from="v0" to="v3" name="Column 1" priority="3" type="residential">
        <lane id="e0_3#0_0" index="0" speed="11.11" length="189.60" shape="-1.60,396.80 -1.60,207.20"/>
    </edge>
    <edge id="e1_2#0" from="v1" to="v2" name="Row 1" priority="3" type="residential">
        <lane id="e1_2#0_0" index="0" speed="11.11" length="189.60" shape="207.20,398.40 396.80,398.40"/>
    </edge>
    <edge id="e1_4#0" from="v1" to="v4" name="Column 2" priority="3" type="residential">
        <lane id="e1_4#0_0" index="0" speed="11.11" length="185.60" shape="198.40,392.80 198.40,207.20"/>
    </edge>
    <edge id="e2_5#0" from="v2" to="v5" name="Column 3" priority="3" type="residential">
        <lane id="e2_5#0_0" index="0" speed="11.11" length="189.60" shape="398.40,396.80 398.40,207.20"/>
    </edge>
    <edge id="e3_4#0" from="v3" to="v4" name="Row 2" priority="3" type="residential">
        <lane id="e3_4#0_0" index="0" speed="11.11" length="185.60" shape="7.20,198.40 192.80,198.40"/>
    </edge>
    <edge id="e3_6#0" from="v3" to="v6" name="Column 1" priority="3" type="residential">
        <lane id="e3_6#0_0" index="0" speed="11.11" length="189.60" shape="-1.60,192.80 -1.60,3.20"/>
    </edge>
    <edge id="e4_5#0" from="v4" to="v5" name="Row 2" priority="3" type="residential">
        <lane id="e4_5#0_0" index="0" speed="11.11" length="185.60" shape="207.20,198.40 392.80,198.40"/>
    </edge>
    <edge id="e4_7#0" from="v4" to="v7" name="Column 2" priority="3" type="residential">
        <lane id="e4_7#0_0" index="0" speed="11.11" length="185.60" shape="198.40,192.80 198.40,7.20"/>
    </edge>
    <edge id="e5_8#0" from="v5" to="v8" name="Column 3" priority="3" type="residential">
        <lane id="e5_8#0_0" index="0" speed="11.11" length="189.60" shape="398.40,192.80 398.40,3.20"/>
    </edge>
    <edge id="e6_7#0" from="v6" to="v7" name="Row 3" priority="3" type="residential">
        <lane id="e6_7#0_0" index="0" speed="11.11" length="189.60" shape="3.20,-1.60 192.80,-1.60"/>
    </edge>
    <edge id="e7_8#0" from="v7" to="v8" name="Row 3" priority="3" type="residential">
        <lane id="e7_8#0_0" index="0" speed="11.11" length="189.60" shape="207.20,-1.60 396.80,-1.60"/>
    </edge>

    <junction id="v0" type="priority" x="0.00" y="400.00" incLanes="-e0_1#0_0 -e0_3#0_0" intLanes=":v0_0_0 :v0_1_0" shape="3.20,403.20 3.20,396.80 -3.20,396.80 -2.49,400.36 -1.60,401.60 -0.36,402.49 1.24,403.02">
        <request index="0" response="00" foes="00" cont="0"/>
        <request index="1" response="00" foes="00" cont="0"/>
    </junction>
    <junction id="v1" type="priority" x="200.00" y="400.00" incLanes="-e1_2#0_0 -e1_4#0_0 e0_1#0_0" intLanes=":v1_0_0 :v1_6_0 :v1_2_0 :v1_3_0 :v1_4_0 :v1_5_0" shape="207.20,403.20 207.20,396.80 204.98,396.36 204.20,395.80 203.64,395.02 203.31,394.02 203.20,392.80 196.80,392.80 196.36,395.02 195.80,395.80 195.02,396.36 194.02,396.69 192.80,396.80 192.80,403.20">
        <request index="0" response="000000" foes="001000" cont="0"/>
        <request index="1" response="110000" foes="111000" cont="1"/>
        <request index="2" response="100000" foes="100000" cont="0"/>
        <request index="3" response="100011" foes="100011" cont="0"/>
        <request index="4" response="000000" foes="000010" cont="0"/>
        <request index="5" response="000000" foes="001110" cont="0"/>
    </junction>
    <junction id="v2" type="priority" x="400.00" y="400.00" incLanes="-e2_5#0_0 e1_2#0_0" intLanes=":v2_0_0 :v2_1_0" shape="403.20,396.80 396.80,396.80 396.80,403.20 400.36,402.49 401.60,401.60 402.49,400.36 403.02,398.76">
        <request index="0" response="00" foes="00" cont="0"/>
        <request index="1" response="00" foes="00" cont="0"/>
    </junction>
    <junction id="v3" type="priority" x="0.00" y="200.00" incLanes="e0_3#0_0 -e3_4#0_0 -e3_6#0_0" intLanes=":v3_0_0 :v3_6_0 :v3_2_0 :v3_3_0 :v3_4_0 :v3_5_0" shape="-3.20,207.20 3.20,207.20 3.64,204.98 4.20,204.20 4.98,203.64 5.98,203.31 7.20,203.20 7.20,196.80 4.98,196.36 4.20,195.80 3.64,195.02 3.31,194.02 3.20,192.80 -3.20,192.80">
        <request index="0" response="000000" foes="001000" cont="0"/>
        <request index="1" response="110000" foes="111000" cont="1"/>
        <request index="2" response="100000" foes="100000" cont="0"/>
        <request index="3" response="100011" foes="100011" cont="0"/>
        <request index="4" response="000000" foes="000010" cont="0"/>
        <request index="5" response="000000" foes="001110" cont="0"/>
    </junction>
    <junction id="v4" type="priority" x="200.00" y="200.00" incLanes="e1_4#0_0 -e4_5#0_0 -e4_7#0_0 e3_4#0_0" intLanes=":v4_0_0 :v4_1_0 :v4_12_0 :v4_3_0 :v4_4_0 :v4_5_0 :v4_6_0 :v4_7_0 :v4_13_0 :v4_9_0 :v4_10_0 :v4_11_0" shape="196.80,207.20 203.20,207.20 203.64,204.98 204.20,204.20 204.98,203.64 205.98,203.31 207.20,203.20 207.20,196.80 204.98,196.36 204.20,195.80 203.64,195.02 203.31,194.02 203.20,192.80 196.80,192.80 196.36,195.02 195.80,195.80 195.02,196.36 194.02,196.69 192.80,196.80 192.80,203.20 195.02,203.64 195.80,204.20 196.36,204.98 196.69,205.98">
        <request index="0"  response="000000000000" foes="000100010000" cont="0"/>
        <request index="1"  response="000000000000" foes="111100110000" cont="0"/>
        <request index="2"  response="000011000000" foes="110111110000" cont="1"/>
        <request index="3"  response="000010000000" foes="100010000000" cont="0"/>
        <request index="4"  response="000110000111" foes="100110000111" cont="0"/>
        <request index="5"  response="111110000110" foes="111110000110" cont="0"/>
        <request index="6"  response="000000000000" foes="010000000100" cont="0"/>
        <request index="7"  response="000000000000" foes="110000111100" cont="0"/>
        <request index="8"  response="000000000111" foes="110000110111" cont="1"/>
        <request index="9"  response="000000000010" foes="000000100010" cont="0"/>
        <request index="10" response="000111000110" foes="000111100110" cont="0"/>
        <request index="11" response="000110011110" foes="000110111110" cont="0"/>
    </junction>
    <junction id="v5" type="priority" x="400.00" y="200.00" incLanes="e2_5#0_0 -e5_8#0_0 e4_5#0_0" intLanes=":v5_0_0 :v5_1_0 :v5_2_0 :v5_6_0 :v5_4_0 :v5_5_0" shape="396.80,207.20 403.20,207.20 403.20,192.80 396.80,192.80 396.36,195.02 395.80,195.80 395.02,196.36 394.02,196.69 392.80,196.80 392.80,203.20 395.02,203.64 395.80,204.20 396.36,204.98 396.69,205.98">
        <request index="0" response="000000" foes="001000" cont="0"/>
        <request index="1" response="000000" foes="111000" cont="0"/>
        <request index="2" response="000000" foes="100000" cont="0"/>
        <request index="3" response="000011" foes="100011" cont="1"/>
        <request index="4" response="000010" foes="000010" cont="0"/>
        <request index="5" response="001110" foes="001110" cont="0"/>
    </junction>
    <junction id="v6" type="priority" x="0.00" y="0.00" incLanes="e3_6#0_0 -e6_7#0_0" intLanes=":v6_0_0 :v6_1_0" shape="-3.20,3.20 3.20,3.20 3.20,-3.20 -0.36,-2.49 -1.60,-1.60 -2.49,-0.36 -3.02,1.24">
        <request index="0" response="00" foes="00" cont="0"/>
        <request index="1" response="00" foes="00" cont="0"/>
    </junction>
    <junction id="v7" type="priority" x="200.00" y="0.00" incLanes="e4_7#0_0 -e7_8#0_0 e6_7#0_0" intLanes=":v7_0_0 :v7_1_0 :v7_2_0 :v7_3_0 :v7_4_0 :v7_6_0" shape="196.80,7.20 203.20,7.20 203.64,4.98 204.20,4.20 204.98,3.64 205.98,3.31 207.20,3.20 207.20,-3.20 192.80,-3.20 192.80,3.20 195.02,3.64 195.80,4.20 196.36,4.98 196.69,5.98">
        <request index="0" response="001000" foes="001000" cont="0"/>
        <request index="1" response="111000" foes="111000" cont="0"/>
        <request index="2" response="000000" foes="100000" cont="0"/>
        <request index="3" response="000000" foes="100011" cont="0"/>
        <request index="4" response="000000" foes="000010" cont="0"/>
        <request index="5" response="001100" foes="001110" cont="1"/>
    </junction>
    <junction id="v8" type="priority" x="400.00" y="0.00" incLanes="e5_8#0_0 e7_8#0_0" intLanes=":v8_0_0 :v8_1_0" shape="396.80,3.20 403.20,3.20 402.49,-0.36 401.60,-1.60 400.36,-2.49 398.76,-3.02 396.80,-3.20">
        <request index="0" response="00" foes="00" cont="0"/>
        <request index="1" response="00" foes="00" cont="0"/>
    </junction>

    <junction id=":v1_6_0" type="internal" x="203.20" y="400.96" incLanes=":v1_1_0 e0_1#0_0" intLanes=":v1_3_0 :v1_4_0 :v1_5_0"/>
    <junction id=":v3_6_0" type="internal" x="-0.96" y="203.20" incLanes=":v3_1_0 -e3_6#0_0" intLanes=":v3_3_0 :v3_4_0 :v3_5_0"/>
    <junction id=":v4_12_0" type="internal" x="199.04" y="203.20" incLanes=":v4_2_0 -e4_7#0_0" intLanes=":v4_4_0 :v4_5_0 :v4_6_0 :v4_7_0 :v4_10_0 :v4_11_0"/>
    <junction id=":v4_13_0" type="internal" x="200.96" y="196.80" incLanes=":v4_8_0 e1_4#0_0" intLanes=":v4_0_0 :v4_1_0 :v4_4_0 :v4_5_0 :v4_10_0 :v4_11_0"/>
    <junction id=":v5_6_0" type="internal" x="400.96" y="196.80" incLanes=":v5_3_0 e2_5#0_0" intLanes=":v5_0_0 :v5_1_0 :v5_5_0"/>
    <junction id=":v7_6_0" type="internal" x="196.80" y="-0.96" incLanes=":v7_5_0 -e7_8#0_0" intLanes=":v7_1_0 :v7_2_0 :v7_3_0"/>

    <connection from="-e0_1#0" to="e0_3#0" fromLane="0" toLane="0" via=":v0_0_0" dir="l" state="M"/>
    <connection from="-e0_3#0" to="e0_1#0" fromLane="0" toLane="0" via=":v0_1_0" dir="r" state="M"/>
    <connection from="-e1_2#0" to="-e0_1#0" fromLane="0" toLane="0" via=":v1_0_0" dir="s" state="M"/>
    <connection from="-e1_2#0" to="e1_4#0" fromLane="0" toLane="0" via=":v1_1_0" dir="l" state="m"/>
    <connection from="-e1_4#0" to="e1_2#0" fromLane="0" toLane="0" via=":v1_2_0" dir="r" state="m"/>
    <connection from="-e1_4#0" to="-e0_1#0" fromLane="0" toLane="0" via=":v1_3_0" dir="l" state="m"/>
    <connection from="-e2_5#0" to="-e1_2#0" fromLane="0" toLane="0" via=":v2_0_0" dir="l" state="M"/>
    <connection from="-e3_4#0" to="-e0_3#0" fromLane="0" toLane="0" via=":v3_2_0" dir="r" state="m"/>
    <connection from="-e3_4#0" to="e3_6#0" fromLane="0" toLane="0" via=":v3_3_0" dir="l" state="m"/>
    <connection from="-e3_6#0" to="e3_4#0" fromLane="0" toLane="0" via=":v3_4_0" dir="r" state="M"/>
    <connection from="-e3_6#0" to="-e0_3#0" fromLane="0" toLane="0" via=":v3_5_0" dir="s" state="M"/>
    <connection from="-e4_5#0" to="-e1_4#0" fromLane="0" toLane="0" via=":v4_3_0" dir="r" state="m"/>
    <connection from="-e4_5#0" to="-e3_4#0" fromLane="0" toLane="0" via=":v4_4_0" dir="s" state="m"/>
    <connection from="-e4_5#0" to="e4_7#0" fromLane="0" toLane="0" via=":v4_5_0" dir="l" state="m"/>
    <connection from="-e4_7#0" to="e4_5#0" fromLane="0" toLane="0" via=":v4_6_0" dir="r" state="M"/>
    <connection from="-e4_7#0" to="-e1_4#0" fromLane="0" toLane="0" via=":v4_7_0" dir="s" state="M"/>
    <connection from="-e4_7#0" to="-e3_4#0" fromLane="0" toLane="0" via=":v4_8_0" dir="l" state="m"/>
    <connection from="-e5_8#0" to="-e2_5#0" fromLane="0" toLane="0" via=":v5_2_0" dir="s" state="M"/>
    <connection from="-e5_8#0" to="-e4_5#0" fromLane="0" toLane="0" via=":v5_3_0" dir="l" state="m"/>
    <connection from="-e6_7#0" to="-e3_6#0" fromLane="0" toLane="0" via=":v6_1_0" dir="r" state="M"/>
    <connection from="-e7_8#0" to="-e4_7#0" fromLane="0" toLane="0" via=":v7_2_0" dir="r" state="M"/>
    <connection from="-e7_8#0" to="-e6_7#0" fromLane="0" toLane="0" via=":v7_3_0" dir="s" state="M"/>
    <connection from="e0_1#0" to="e1_4#0" fromLane="0" toLane="0" via=":v1_4_0" dir="r" state="M"/>
    <connection from="e0_1#0" to="e1_2#0" fromLane="0" toLane="0" via=":v1_5_0" dir="s" state="M"/>
    <connection from="e0_3#0" to="e3_6#0" fromLane="0" toLane="0" via=":v3_0_0" dir="s" state="M"/>
    <connection from="e0_3#0" to="e3_4#0" fromLane="0" toLane="0" via=":v3_1_0" dir="l" state="m"/>
    <connection from="e1_2#0" to="e2_5#0" fromLane="0" toLane="0" via=":v2_1_0" dir="r" state="M"/>
    <connection from="e1_4#0" to="-e3_4#0" fromLane="0" toLane="0" via=":v4_0_0" dir="r" state="M"/>
    <connection from="e1_4#0" to="e4_7#0" fromLane="0" toLane="0" via=":v4_1_0" dir="s" state="M"/>
    <connection from="e1_4#0" to="e4_5#0" fromLane="0" toLane="0" via=":v4_2_0" dir="l" state="m"/>
    <connection from="e2_5#0" to="-e4_5#0" fromLane="0" toLane="0" via=":v5_0_0" dir="r" state="M"/>
    <connection from="e2_5#0" to="e5_8#0" fromLane="0" toLane="0" via=":v5_1_0" dir="s" state="M"/>
    <connection from="e3_4#0" to="e4_7#0" fromLane="0" toLane="0" via=":v4_9_0" dir="r" state="m"/>
    <connection from="e3_4#0" to="e4_5#0" fromLane="0" toLane="0" via=":v4_10_0" dir="s" state="m"/>
    <connection from="e3_4#0" to="-e1_4#0" fromLane="0" toLane="0" via=":v4_11_0" dir="l" state="m"/>
    <connection from="e3_6#0" to="e6_7#0" fromLane="0" toLane="0" via=":v6_0_0" dir="l" state="M"/>
    <connection from="e4_5#0" to="e5_8#0" fromLane="0" toLane="0" via=":v5_4_0" dir="r" state="m"/>
    <connection from="e4_5#0" to="-e2_5#0" fromLane="0" toLane="0" via=":v5_5_0" dir="l" state="m"/>
    <connection from="e4_7#0" to="-e6_7#0" fromLane="0" toLane="0" via=":v7_0_0" dir="r" state="m"/>
    <connection from="e4_7#0" to="e7_8#0" fromLane="0" toLane="0" via=":v7_1_0" dir="l" state="m"/>
    <connection from="e5_8#0" to="-e7_8#0" fromLane="0" toLane="0" via=":v8_0_0" dir="r" state="M"/>
    <connection from="e6_7#0" to="e7_8#0" fromLane="0" toLane="0" via=":v7_4_0" dir="s" state="M"/>
    <connection from="e6_7#0" to="-e4_7#0" fromLane="0" toLane="0" via=":v7_5_0" dir="l" state="m"/>
    <connection from="e7_8#0" to="-e5_8#0" fromLane="0" toLane="0" via=":v8_1_0" dir="l" state="M"/>

    <connection from=":v0_0" to="e0_3#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":v0_1" to="e0_1#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":v1_0" to="-e0_1#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":v1_1" to="e1_4#0" fromLane="0" toLane="0" via=":v1_6_0" dir="l" state="m"/>
    <connection from=":v1_6" to="e1_4#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":v1_2" to="e1_2#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":v1_3" to="-e0_1#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":v1_4" to="e1_4#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":v1_5" to="e1_2#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":v2_0" to="-e1_2#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":v2_1" to="e2_5#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":v3_0" to="e3_6#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":v3_1" to="e3_4#0" fromLane="0" toLane="0" via=":v3_6_0" dir="l" state="m"/>
    <connection from=":v3_6" to="e3_4#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":v3_2" to="-e0_3#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":v3_3" to="e3_6#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":v3_4" to="e3_4#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":v3_5" to="-e0_3#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":v4_0" to="-e3_4#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":v4_1" to="e4_7#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":v4_2" to="e4_5#0" fromLane="0" toLane="0" via=":v4_12_0" dir="l" state="m"/>
    <connection from=":v4_12" to="e4_5#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":v4_3" to="-e1_4#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":v4_4" to="-e3_4#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":v4_5" to="e4_7#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":v4_6" to="e4_5#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":v4_7" to="-e1_4#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":v4_8" to="-e3_4#0" fromLane="0" toLane="0" via=":v4_13_0" dir="l" state="m"/>
    <connection from=":v4_13" to="-e3_4#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":v4_9" to="e4_7#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":v4_10" to="e4_5#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":v4_11" to="-e1_4#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":v5_0" to="-e4_5#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":v5_1" to="e5_8#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":v5_2" to="-e2_5#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":v5_3" to="-e4_5#0" fromLane="0" toLane="0" via=":v5_6_0" dir="l" state="m"/>
    <connection from=":v5_6" to="-e4_5#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":v5_4" to="e5_8#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":v5_5" to="-e2_5#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":v6_0" to="e6_7#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":v6_1" to="-e3_6#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":v7_0" to="-e6_7#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":v7_1" to="e7_8#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":v7_2" to="-e4_7#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":v7_3" to="-e6_7#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":v7_4" to="e7_8#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":v7_5" to="-e4_7#0" fromLane="0" toLane="0" via=":v7_6_0" dir="l" state="m"/>
    <connection from=":v7_6" to="-e4_7#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":v8_0" to="-e7_8#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":v8_1" to="-e5_8#0" fromLane="0" toLane="0" dir="l" state="M"/>

</net>
