<?xml version="1.0" encoding="UTF-8"?>

<net version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="-264940.90,-3290219.24" convBoundary="0.00,0.00,612.66,612.65" origBoundary="-95.429997,29.719886,-95.423801,29.725527" projParameter="+proj=utm +zone=15 +ellps=WGS84 +datum=WGS84 +units=m +no_defs"/>

    <edge id=":10_0" function="internal">
        <lane id=":10_0_0" index="0" speed="6.51" length="9.03" shape="206.97,415.66 206.57,413.22 205.48,411.49 203.71,410.48 201.26,410.18"/>
    </edge>
    <edge id=":10_1" function="internal">
        <lane id=":10_1_0" index="0" speed="11.11" length="14.40" shape="206.97,415.66 206.67,401.27"/>
    </edge>
    <edge id=":10_2" function="internal">
        <lane id=":10_2_0" index="0" speed="8.00" length="4.07" shape="206.97,415.66 207.44,411.80 207.53,411.65"/>
    </edge>
    <edge id=":10_12" function="internal">
        <lane id=":10_12_0" index="0" speed="8.00" length="10.13" shape="207.53,411.65 209.03,409.02 211.75,407.31 215.59,406.68"/>
    </edge>
    <edge id=":10_3" function="internal">
        <lane id=":10_3_0" index="0" speed="6.51" length="9.03" shape="215.65,409.88 213.21,410.28 211.48,411.37 210.47,413.14 210.17,415.59"/>
    </edge>
    <edge id=":10_4" function="internal">
        <lane id=":10_4_0" index="0" speed="11.11" length="14.40" shape="215.65,409.88 201.26,410.18"/>
    </edge>
    <edge id=":10_5" function="internal">
        <lane id=":10_5_0" index="0" speed="8.00" length="14.19" shape="215.65,409.88 211.79,409.41 209.01,407.82 207.30,405.10 206.67,401.27"/>
    </edge>
    <edge id=":10_6" function="internal">
        <lane id=":10_6_0" index="0" speed="6.51" length="9.03" shape="209.87,401.20 210.27,403.64 211.36,405.37 213.13,406.38 215.59,406.68"/>
    </edge>
    <edge id=":10_7" function="internal">
        <lane id=":10_7_0" index="0" speed="11.11" length="14.40" shape="209.87,401.20 210.17,415.59"/>
    </edge>
    <edge id=":10_8" function="internal">
        <lane id=":10_8_0" index="0" speed="8.00" length="4.07" shape="209.87,401.20 209.40,405.06 209.31,405.21"/>
    </edge>
    <edge id=":10_13" function="internal">
        <lane id=":10_13_0" index="0" speed="8.00" length="10.13" shape="209.31,405.21 207.81,407.84 205.09,409.55 201.26,410.18"/>
    </edge>
    <edge id=":10_9" function="internal">
        <lane id=":10_9_0" index="0" speed="6.51" length="9.03" shape="201.19,406.98 203.63,406.58 205.36,405.49 206.37,403.72 206.67,401.27"/>
    </edge>
    <edge id=":10_10" function="internal">
        <lane id=":10_10_0" index="0" speed="11.11" length="14.40" shape="201.19,406.98 215.59,406.68"/>
    </edge>
    <edge id=":10_11" function="internal">
        <lane id=":10_11_0" index="0" speed="8.00" length="14.19" shape="201.19,406.98 205.05,407.45 207.83,409.04 209.54,411.76 210.17,415.59"/>
    </edge>
    <edge id=":11_0" function="internal">
        <lane id=":11_0_0" index="0" speed="6.51" length="9.03" shape="406.99,411.46 406.59,409.02 405.50,407.29 403.73,406.28 401.28,405.98"/>
    </edge>
    <edge id=":11_1" function="internal">
        <lane id=":11_1_0" index="0" speed="11.11" length="14.40" shape="406.99,411.46 406.69,397.07"/>
    </edge>
    <edge id=":11_2" function="internal">
        <lane id=":11_2_0" index="0" speed="8.00" length="4.07" shape="406.99,411.46 407.46,407.60 407.55,407.45"/>
    </edge>
    <edge id=":11_12" function="internal">
        <lane id=":11_12_0" index="0" speed="8.00" length="10.13" shape="407.55,407.45 409.05,404.82 411.77,403.11 415.60,402.48"/>
    </edge>
    <edge id=":11_3" function="internal">
        <lane id=":11_3_0" index="0" speed="6.51" length="9.03" shape="415.67,405.68 413.23,406.08 411.50,407.17 410.49,408.94 410.19,411.39"/>
    </edge>
    <edge id=":11_4" function="internal">
        <lane id=":11_4_0" index="0" speed="11.11" length="14.40" shape="415.67,405.68 401.28,405.98"/>
    </edge>
    <edge id=":11_5" function="internal">
        <lane id=":11_5_0" index="0" speed="8.00" length="14.19" shape="415.67,405.68 411.81,405.21 409.03,403.62 407.32,400.90 406.69,397.07"/>
    </edge>
    <edge id=":11_6" function="internal">
        <lane id=":11_6_0" index="0" speed="6.51" length="9.03" shape="409.89,397.00 410.29,399.44 411.38,401.17 413.15,402.18 415.60,402.48"/>
    </edge>
    <edge id=":11_7" function="internal">
        <lane id=":11_7_0" index="0" speed="11.11" length="14.40" shape="409.89,397.00 410.19,411.39"/>
    </edge>
    <edge id=":11_8" function="internal">
        <lane id=":11_8_0" index="0" speed="8.00" length="4.07" shape="409.89,397.00 409.42,400.86 409.33,401.01"/>
    </edge>
    <edge id=":11_13" function="internal">
        <lane id=":11_13_0" index="0" speed="8.00" length="10.13" shape="409.33,401.01 407.83,403.64 405.11,405.35 401.28,405.98"/>
    </edge>
    <edge id=":11_9" function="internal">
        <lane id=":11_9_0" index="0" speed="6.51" length="9.03" shape="401.21,402.78 403.65,402.38 405.38,401.29 406.39,399.52 406.69,397.07"/>
    </edge>
    <edge id=":11_10" function="internal">
        <lane id=":11_10_0" index="0" speed="11.11" length="14.40" shape="401.21,402.78 415.60,402.48"/>
    </edge>
    <edge id=":11_11" function="internal">
        <lane id=":11_11_0" index="0" speed="8.00" length="14.19" shape="401.21,402.78 405.07,403.25 407.85,404.84 409.56,407.56 410.19,411.39"/>
    </edge>
    <edge id=":12_0" function="internal">
        <lane id=":12_0_0" index="0" speed="6.51" length="9.03" shape="607.00,407.25 606.60,404.81 605.51,403.08 603.74,402.07 601.29,401.77"/>
    </edge>
    <edge id=":12_1" function="internal">
        <lane id=":12_1_0" index="0" speed="11.11" length="14.40" shape="607.00,407.25 606.70,392.86"/>
    </edge>
    <edge id=":12_2" function="internal">
        <lane id=":12_2_0" index="0" speed="11.11" length="14.40" shape="609.90,392.79 610.20,407.18"/>
    </edge>
    <edge id=":12_3" function="internal">
        <lane id=":12_3_0" index="0" speed="8.00" length="4.07" shape="609.90,392.79 609.43,396.65 609.34,396.80"/>
    </edge>
    <edge id=":12_6" function="internal">
        <lane id=":12_6_0" index="0" speed="8.00" length="10.13" shape="609.34,396.80 607.84,399.43 605.12,401.14 601.29,401.77"/>
    </edge>
    <edge id=":12_4" function="internal">
        <lane id=":12_4_0" index="0" speed="6.51" length="9.03" shape="601.22,398.57 603.66,398.17 605.39,397.08 606.40,395.31 606.70,392.86"/>
    </edge>
    <edge id=":12_5" function="internal">
        <lane id=":12_5_0" index="0" speed="8.00" length="14.19" shape="601.22,398.57 605.08,399.04 607.86,400.63 609.57,403.35 610.20,407.18"/>
    </edge>
    <edge id=":14_0" function="internal">
        <lane id=":14_0_0" index="0" speed="11.11" length="14.40" shape="219.87,609.90 205.47,610.20"/>
    </edge>
    <edge id=":14_1" function="internal">
        <lane id=":14_1_0" index="0" speed="8.00" length="4.07" shape="219.87,609.90 216.01,609.43 215.86,609.34"/>
    </edge>
    <edge id=":14_6" function="internal">
        <lane id=":14_6_0" index="0" speed="8.00" length="10.13" shape="215.86,609.34 213.23,607.84 211.52,605.12 210.89,601.29"/>
    </edge>
    <edge id=":14_2" function="internal">
        <lane id=":14_2_0" index="0" speed="6.51" length="9.03" shape="214.09,601.22 214.49,603.66 215.58,605.39 217.35,606.40 219.80,606.70"/>
    </edge>
    <edge id=":14_3" function="internal">
        <lane id=":14_3_0" index="0" speed="8.00" length="14.19" shape="214.09,601.22 213.62,605.08 212.03,607.86 209.31,609.57 205.47,610.20"/>
    </edge>
    <edge id=":14_4" function="internal">
        <lane id=":14_4_0" index="0" speed="6.51" length="9.03" shape="205.41,607.00 207.85,606.60 209.58,605.51 210.59,603.74 210.89,601.29"/>
    </edge>
    <edge id=":14_5" function="internal">
        <lane id=":14_5_0" index="0" speed="11.11" length="14.40" shape="205.41,607.00 219.80,606.70"/>
    </edge>
    <edge id=":15_0" function="internal">
        <lane id=":15_0_0" index="0" speed="11.11" length="14.40" shape="419.87,605.69 405.48,605.99"/>
    </edge>
    <edge id=":15_1" function="internal">
        <lane id=":15_1_0" index="0" speed="8.00" length="4.07" shape="419.87,605.69 416.01,605.22 415.86,605.13"/>
    </edge>
    <edge id=":15_6" function="internal">
        <lane id=":15_6_0" index="0" speed="8.00" length="10.13" shape="415.86,605.13 413.23,603.63 411.52,600.91 410.89,597.08"/>
    </edge>
    <edge id=":15_2" function="internal">
        <lane id=":15_2_0" index="0" speed="6.51" length="9.03" shape="414.09,597.01 414.49,599.45 415.58,601.18 417.35,602.19 419.80,602.49"/>
    </edge>
    <edge id=":15_3" function="internal">
        <lane id=":15_3_0" index="0" speed="8.00" length="14.19" shape="414.09,597.01 413.62,600.87 412.03,603.65 409.31,605.36 405.48,605.99"/>
    </edge>
    <edge id=":15_4" function="internal">
        <lane id=":15_4_0" index="0" speed="6.51" length="9.03" shape="405.41,602.79 407.85,602.39 409.58,601.30 410.59,599.53 410.89,597.08"/>
    </edge>
    <edge id=":15_5" function="internal">
        <lane id=":15_5_0" index="0" speed="11.11" length="14.40" shape="405.41,602.79 419.80,602.49"/>
    </edge>
    <edge id=":2_0" function="internal">
        <lane id=":2_0_0" index="0" speed="6.51" length="9.03" shape="198.57,15.64 198.17,13.20 197.08,11.47 195.31,10.46 192.86,10.16"/>
    </edge>
    <edge id=":2_1" function="internal">
        <lane id=":2_1_0" index="0" speed="8.00" length="14.19" shape="198.57,15.64 199.04,11.78 200.63,9.00 203.35,7.29 207.18,6.66"/>
    </edge>
    <edge id=":2_2" function="internal">
        <lane id=":2_2_0" index="0" speed="6.51" length="9.03" shape="207.25,9.86 204.81,10.26 203.08,11.35 202.07,13.12 201.77,15.57"/>
    </edge>
    <edge id=":2_3" function="internal">
        <lane id=":2_3_0" index="0" speed="11.11" length="14.40" shape="207.25,9.86 192.86,10.16"/>
    </edge>
    <edge id=":2_4" function="internal">
        <lane id=":2_4_0" index="0" speed="11.11" length="14.40" shape="192.79,6.96 207.18,6.66"/>
    </edge>
    <edge id=":2_5" function="internal">
        <lane id=":2_5_0" index="0" speed="8.00" length="4.07" shape="192.79,6.96 196.65,7.43 196.80,7.52"/>
    </edge>
    <edge id=":2_6" function="internal">
        <lane id=":2_6_0" index="0" speed="8.00" length="10.13" shape="196.80,7.52 199.43,9.02 201.14,11.74 201.77,15.57"/>
    </edge>
    <edge id=":3_0" function="internal">
        <lane id=":3_0_0" index="0" speed="6.51" length="9.03" shape="398.57,11.43 398.17,8.99 397.08,7.26 395.31,6.25 392.86,5.95"/>
    </edge>
    <edge id=":3_1" function="internal">
        <lane id=":3_1_0" index="0" speed="8.00" length="14.19" shape="398.57,11.43 399.04,7.57 400.63,4.79 403.35,3.08 407.18,2.45"/>
    </edge>
    <edge id=":3_2" function="internal">
        <lane id=":3_2_0" index="0" speed="6.51" length="9.03" shape="407.25,5.65 404.81,6.05 403.08,7.14 402.07,8.91 401.77,11.36"/>
    </edge>
    <edge id=":3_3" function="internal">
        <lane id=":3_3_0" index="0" speed="11.11" length="14.40" shape="407.25,5.65 392.86,5.95"/>
    </edge>
    <edge id=":3_4" function="internal">
        <lane id=":3_4_0" index="0" speed="11.11" length="14.40" shape="392.79,2.75 407.18,2.45"/>
    </edge>
    <edge id=":3_5" function="internal">
        <lane id=":3_5_0" index="0" speed="8.00" length="4.07" shape="392.79,2.75 396.65,3.22 396.80,3.31"/>
    </edge>
    <edge id=":3_6" function="internal">
        <lane id=":3_6_0" index="0" speed="8.00" length="10.13" shape="396.80,3.31 399.43,4.81 401.14,7.53 401.77,11.36"/>
    </edge>
    <edge id=":5_0" function="internal">
        <lane id=":5_0_0" index="0" speed="11.11" length="14.40" shape="2.76,219.86 2.46,205.47"/>
    </edge>
    <edge id=":5_1" function="internal">
        <lane id=":5_1_0" index="0" speed="8.00" length="4.07" shape="2.76,219.86 3.23,216.00 3.32,215.85"/>
    </edge>
    <edge id=":5_6" function="internal">
        <lane id=":5_6_0" index="0" speed="8.00" length="10.13" shape="3.32,215.85 4.82,213.22 7.54,211.51 11.37,210.88"/>
    </edge>
    <edge id=":5_2" function="internal">
        <lane id=":5_2_0" index="0" speed="6.51" length="9.03" shape="11.44,214.08 9.00,214.48 7.27,215.57 6.26,217.34 5.96,219.79"/>
    </edge>
    <edge id=":5_3" function="internal">
        <lane id=":5_3_0" index="0" speed="8.00" length="14.19" shape="11.44,214.08 7.58,213.61 4.80,212.02 3.09,209.30 2.46,205.47"/>
    </edge>
    <edge id=":5_4" function="internal">
        <lane id=":5_4_0" index="0" speed="6.51" length="9.03" shape="5.66,205.40 6.06,207.84 7.15,209.57 8.92,210.58 11.37,210.88"/>
    </edge>
    <edge id=":5_5" function="internal">
        <lane id=":5_5_0" index="0" speed="11.11" length="14.40" shape="5.66,205.40 5.96,219.79"/>
    </edge>
    <edge id=":6_0" function="internal">
        <lane id=":6_0_0" index="0" speed="6.51" length="9.03" shape="202.77,215.66 202.37,213.22 201.28,211.49 199.51,210.48 197.06,210.18"/>
    </edge>
    <edge id=":6_1" function="internal">
        <lane id=":6_1_0" index="0" speed="11.11" length="14.40" shape="202.77,215.66 202.47,201.26"/>
    </edge>
    <edge id=":6_2" function="internal">
        <lane id=":6_2_0" index="0" speed="8.00" length="4.07" shape="202.77,215.66 203.24,211.80 203.33,211.65"/>
    </edge>
    <edge id=":6_12" function="internal">
        <lane id=":6_12_0" index="0" speed="8.00" length="10.13" shape="203.33,211.65 204.83,209.02 207.55,207.31 211.38,206.68"/>
    </edge>
    <edge id=":6_3" function="internal">
        <lane id=":6_3_0" index="0" speed="6.51" length="9.03" shape="211.45,209.88 209.01,210.28 207.28,211.37 206.27,213.14 205.97,215.59"/>
    </edge>
    <edge id=":6_4" function="internal">
        <lane id=":6_4_0" index="0" speed="11.11" length="14.40" shape="211.45,209.88 197.06,210.18"/>
    </edge>
    <edge id=":6_5" function="internal">
        <lane id=":6_5_0" index="0" speed="8.00" length="14.19" shape="211.45,209.88 207.59,209.41 204.81,207.82 203.10,205.10 202.47,201.26"/>
    </edge>
    <edge id=":6_6" function="internal">
        <lane id=":6_6_0" index="0" speed="6.51" length="9.03" shape="205.67,201.20 206.07,203.64 207.16,205.37 208.93,206.38 211.38,206.68"/>
    </edge>
    <edge id=":6_7" function="internal">
        <lane id=":6_7_0" index="0" speed="11.11" length="14.40" shape="205.67,201.20 205.97,215.59"/>
    </edge>
    <edge id=":6_8" function="internal">
        <lane id=":6_8_0" index="0" speed="8.00" length="4.07" shape="205.67,201.20 205.20,205.06 205.11,205.21"/>
    </edge>
    <edge id=":6_13" function="internal">
        <lane id=":6_13_0" index="0" speed="8.00" length="10.13" shape="205.11,205.21 203.61,207.84 200.89,209.55 197.06,210.18"/>
    </edge>
    <edge id=":6_9" function="internal">
        <lane id=":6_9_0" index="0" speed="6.51" length="9.03" shape="196.99,206.98 199.43,206.58 201.16,205.49 202.17,203.72 202.47,201.26"/>
    </edge>
    <edge id=":6_10" function="internal">
        <lane id=":6_10_0" index="0" speed="11.11" length="14.40" shape="196.99,206.98 211.38,206.68"/>
    </edge>
    <edge id=":6_11" function="internal">
        <lane id=":6_11_0" index="0" speed="8.00" length="14.19" shape="196.99,206.98 200.85,207.45 203.63,209.04 205.34,211.76 205.97,215.59"/>
    </edge>
    <edge id=":7_0" function="internal">
        <lane id=":7_0_0" index="0" speed="6.51" length="9.03" shape="402.78,211.44 402.38,209.00 401.29,207.27 399.52,206.26 397.07,205.96"/>
    </edge>
    <edge id=":7_1" function="internal">
        <lane id=":7_1_0" index="0" speed="11.11" length="14.40" shape="402.78,211.44 402.48,197.05"/>
    </edge>
    <edge id=":7_2" function="internal">
        <lane id=":7_2_0" index="0" speed="8.00" length="4.07" shape="402.78,211.44 403.25,207.58 403.34,207.43"/>
    </edge>
    <edge id=":7_12" function="internal">
        <lane id=":7_12_0" index="0" speed="8.00" length="10.13" shape="403.34,207.43 404.84,204.80 407.56,203.09 411.39,202.46"/>
    </edge>
    <edge id=":7_3" function="internal">
        <lane id=":7_3_0" index="0" speed="6.51" length="9.03" shape="411.46,205.66 409.02,206.06 407.29,207.15 406.28,208.92 405.98,211.37"/>
    </edge>
    <edge id=":7_4" function="internal">
        <lane id=":7_4_0" index="0" speed="11.11" length="14.40" shape="411.46,205.66 397.07,205.96"/>
    </edge>
    <edge id=":7_5" function="internal">
        <lane id=":7_5_0" index="0" speed="8.00" length="14.19" shape="411.46,205.66 407.60,205.19 404.82,203.60 403.11,200.88 402.48,197.05"/>
    </edge>
    <edge id=":7_6" function="internal">
        <lane id=":7_6_0" index="0" speed="6.51" length="9.03" shape="405.68,196.98 406.08,199.42 407.17,201.15 408.94,202.16 411.39,202.46"/>
    </edge>
    <edge id=":7_7" function="internal">
        <lane id=":7_7_0" index="0" speed="11.11" length="14.40" shape="405.68,196.98 405.98,211.37"/>
    </edge>
    <edge id=":7_8" function="internal">
        <lane id=":7_8_0" index="0" speed="8.00" length="4.07" shape="405.68,196.98 405.21,200.84 405.12,200.99"/>
    </edge>
    <edge id=":7_13" function="internal">
        <lane id=":7_13_0" index="0" speed="8.00" length="10.13" shape="405.12,200.99 403.62,203.62 400.90,205.33 397.07,205.96"/>
    </edge>
    <edge id=":7_9" function="internal">
        <lane id=":7_9_0" index="0" speed="6.51" length="9.03" shape="397.00,202.76 399.44,202.36 401.17,201.27 402.18,199.50 402.48,197.05"/>
    </edge>
    <edge id=":7_10" function="internal">
        <lane id=":7_10_0" index="0" speed="11.11" length="14.40" shape="397.00,202.76 411.39,202.46"/>
    </edge>
    <edge id=":7_11" function="internal">
        <lane id=":7_11_0" index="0" speed="8.00" length="14.19" shape="397.00,202.76 400.86,203.23 403.64,204.82 405.35,207.54 405.98,211.37"/>
    </edge>
    <edge id=":8_0" function="internal">
        <lane id=":8_0_0" index="0" speed="6.51" length="9.03" shape="602.79,207.23 602.39,204.79 601.30,203.06 599.53,202.05 597.08,201.75"/>
    </edge>
    <edge id=":8_1" function="internal">
        <lane id=":8_1_0" index="0" speed="11.11" length="14.40" shape="602.79,207.23 602.49,192.84"/>
    </edge>
    <edge id=":8_2" function="internal">
        <lane id=":8_2_0" index="0" speed="11.11" length="14.40" shape="605.69,192.77 605.99,207.16"/>
    </edge>
    <edge id=":8_3" function="internal">
        <lane id=":8_3_0" index="0" speed="8.00" length="4.07" shape="605.69,192.77 605.22,196.63 605.13,196.78"/>
    </edge>
    <edge id=":8_6" function="internal">
        <lane id=":8_6_0" index="0" speed="8.00" length="10.13" shape="605.13,196.78 603.63,199.41 600.91,201.12 597.08,201.75"/>
    </edge>
    <edge id=":8_4" function="internal">
        <lane id=":8_4_0" index="0" speed="6.51" length="9.03" shape="597.01,198.55 599.45,198.15 601.18,197.06 602.19,195.29 602.49,192.84"/>
    </edge>
    <edge id=":8_5" function="internal">
        <lane id=":8_5_0" index="0" speed="8.00" length="14.19" shape="597.01,198.55 600.87,199.02 603.65,200.61 605.36,203.33 605.99,207.16"/>
    </edge>
    <edge id=":9_0" function="internal">
        <lane id=":9_0_0" index="0" speed="11.11" length="14.40" shape="6.97,419.88 6.67,405.49"/>
    </edge>
    <edge id=":9_1" function="internal">
        <lane id=":9_1_0" index="0" speed="8.00" length="4.07" shape="6.97,419.88 7.44,416.02 7.53,415.87"/>
    </edge>
    <edge id=":9_6" function="internal">
        <lane id=":9_6_0" index="0" speed="8.00" length="10.13" shape="7.53,415.87 9.03,413.24 11.75,411.53 15.58,410.90"/>
    </edge>
    <edge id=":9_2" function="internal">
        <lane id=":9_2_0" index="0" speed="6.51" length="9.03" shape="15.65,414.10 13.21,414.50 11.48,415.59 10.47,417.36 10.17,419.81"/>
    </edge>
    <edge id=":9_3" function="internal">
        <lane id=":9_3_0" index="0" speed="8.00" length="14.19" shape="15.65,414.10 11.79,413.63 9.01,412.04 7.30,409.32 6.67,405.49"/>
    </edge>
    <edge id=":9_4" function="internal">
        <lane id=":9_4_0" index="0" speed="6.51" length="9.03" shape="9.87,405.42 10.27,407.86 11.36,409.59 13.13,410.60 15.58,410.90"/>
    </edge>
    <edge id=":9_5" function="internal">
        <lane id=":9_5_0" index="0" speed="11.11" length="14.40" shape="9.87,405.42 10.17,419.81"/>
    </edge>

    <edge id="-1#0" from="2" to="5" name="Street 0" priority="3" type="residential" shape="200.02,8.41 0.00,12.62 4.21,212.63">
        <lane id="-1#0_0" index="0" speed="11.11" length="382.52" shape="192.86,10.16 1.63,14.19 5.66,205.40"/>
    </edge>
    <edge id="-1#1" from="3" to="2" name="Street 0" priority="3" type="residential">
        <lane id="-1#1_0" index="0" speed="11.11" length="185.64" shape="392.86,5.95 207.25,9.86"/>
    </edge>
    <edge id="-1#2" from="8" to="3" name="Street 0" priority="3" type="residential" shape="604.24,200.00 600.04,0.00 400.02,4.20">
        <lane id="-1#2_0" index="0" speed="11.11" length="382.51" shape="602.49,192.84 598.47,1.63 407.25,5.65"/>
    </edge>
    <edge id="-2#0" from="6" to="5" name="Street 1" priority="3" type="residential">
        <lane id="-2#0_0" index="0" speed="11.11" length="185.65" shape="197.06,210.18 11.44,214.08"/>
    </edge>
    <edge id="-2#1" from="7" to="6" name="Street 1" priority="3" type="residential">
        <lane id="-2#1_0" index="0" speed="11.11" length="185.65" shape="397.07,205.96 211.45,209.88"/>
    </edge>
    <edge id="-2#2" from="8" to="7" name="Street 1" priority="3" type="residential">
        <lane id="-2#2_0" index="0" speed="11.11" length="185.65" shape="597.08,201.75 411.46,205.66"/>
    </edge>
    <edge id="-3#0" from="10" to="9" name="Street 2" priority="3" type="residential">
        <lane id="-3#0_0" index="0" speed="11.11" length="185.64" shape="201.26,410.18 15.65,414.10"/>
    </edge>
    <edge id="-3#1" from="11" to="10" name="Street 2" priority="3" type="residential">
        <lane id="-3#1_0" index="0" speed="11.11" length="185.66" shape="401.28,405.98 215.65,409.88"/>
    </edge>
    <edge id="-3#2" from="12" to="11" name="Street 2" priority="3" type="residential">
        <lane id="-3#2_0" index="0" speed="11.11" length="185.65" shape="601.29,401.77 415.67,405.68"/>
    </edge>
    <edge id="-4#0" from="14" to="9" name="Street 3" priority="3" type="residential" shape="212.64,608.45 12.62,612.65 8.42,412.65">
        <lane id="-4#0_0" index="0" speed="11.11" length="388.91" shape="205.47,610.20 11.05,614.28 6.97,419.88"/>
    </edge>
    <edge id="-4#1" from="12" to="15" name="Street 3" priority="3" type="residential" shape="608.45,400.02 612.66,600.03 412.64,604.24">
        <lane id="-4#1_0" index="0" speed="11.11" length="388.92" shape="610.20,407.18 614.29,601.60 419.87,605.69"/>
    </edge>
    <edge id="-4#2" from="15" to="14" name="Street 3" priority="3" type="residential">
        <lane id="-4#2_0" index="0" speed="11.11" length="185.64" shape="405.48,605.99 219.87,609.90"/>
    </edge>
    <edge id="-5#0" from="9" to="5" name="Street 4" priority="3" type="residential">
        <lane id="-5#0_0" index="0" speed="11.11" length="185.66" shape="6.67,405.49 2.76,219.86"/>
    </edge>
    <edge id="-6#0" from="6" to="2" name="Street 5" priority="3" type="residential">
        <lane id="-6#0_0" index="0" speed="11.11" length="185.66" shape="202.47,201.26 198.57,15.64"/>
    </edge>
    <edge id="-6#1" from="10" to="6" name="Street 5" priority="3" type="residential">
        <lane id="-6#1_0" index="0" speed="11.11" length="185.64" shape="206.67,401.27 202.77,215.66"/>
    </edge>
    <edge id="-6#2" from="14" to="10" name="Street 5" priority="3" type="residential">
        <lane id="-6#2_0" index="0" speed="11.11" length="185.66" shape="210.89,601.29 206.97,415.66"/>
    </edge>
    <edge id="-7#0" from="7" to="3" name="Street 6" priority="3" type="residential">
        <lane id="-7#0_0" index="0" speed="11.11" length="185.65" shape="402.48,197.05 398.57,11.43"/>
    </edge>
    <edge id="-7#1" from="11" to="7" name="Street 6" priority="3" type="residential">
        <lane id="-7#1_0" index="0" speed="11.11" length="185.66" shape="406.69,397.07 402.78,211.44"/>
    </edge>
    <edge id="-7#2" from="15" to="11" name="Street 6" priority="3" type="residential">
        <lane id="-7#2_0" index="0" speed="11.11" length="185.65" shape="410.89,597.08 406.99,411.46"/>
    </edge>
    <edge id="-8#0" from="12" to="8" name="Street 7" priority="3" type="residential">
        <lane id="-8#0_0" index="0" speed="11.11" length="185.66" shape="606.70,392.86 602.79,207.23"/>
    </edge>
    <edge id="1#0" from="5" to="2" name="Street 0" priority="3" type="residential" shape="4.21,212.63 0.00,12.62 200.02,8.41">
        <lane id="1#0_0" index="0" speed="11.11" length="388.92" shape="2.46,205.47 -1.63,11.05 192.79,6.96"/>
    </edge>
    <edge id="1#1" from="2" to="3" name="Street 0" priority="3" type="residential">
        <lane id="1#1_0" index="0" speed="11.11" length="185.64" shape="207.18,6.66 392.79,2.75"/>
    </edge>
    <edge id="1#2" from="3" to="8" name="Street 0" priority="3" type="residential" shape="400.02,4.20 600.04,0.00 604.24,200.00">
        <lane id="1#2_0" index="0" speed="11.11" length="388.91" shape="407.18,2.45 601.61,-1.63 605.69,192.77"/>
    </edge>
    <edge id="2#0" from="5" to="6" name="Street 1" priority="3" type="residential">
        <lane id="2#0_0" index="0" speed="11.11" length="185.65" shape="11.37,210.88 196.99,206.98"/>
    </edge>
    <edge id="2#1" from="6" to="7" name="Street 1" priority="3" type="residential">
        <lane id="2#1_0" index="0" speed="11.11" length="185.65" shape="211.38,206.68 397.00,202.76"/>
    </edge>
    <edge id="2#2" from="7" to="8" name="Street 1" priority="3" type="residential">
        <lane id="2#2_0" index="0" speed="11.11" length="185.65" shape="411.39,202.46 597.01,198.55"/>
    </edge>
    <edge id="3#0" from="9" to="10" name="Street 2" priority="3" type="residential">
        <lane id="3#0_0" index="0" speed="11.11" length="185.64" shape="15.58,410.90 201.19,406.98"/>
    </edge>
    <edge id="3#1" from="10" to="11" name="Street 2" priority="3" type="residential">
        <lane id="3#1_0" index="0" speed="11.11" length="185.66" shape="215.59,406.68 401.21,402.78"/>
    </edge>
    <edge id="3#2" from="11" to="12" name="Street 2" priority="3" type="residential">
        <lane id="3#2_0" index="0" speed="11.11" length="185.65" shape="415.60,402.48 601.22,398.57"/>
    </edge>
    <edge id="4#0" from="9" to="14" name="Street 3" priority="3" type="residential" shape="8.42,412.65 12.62,612.65 212.64,608.45">
        <lane id="4#0_0" index="0" speed="11.11" length="382.51" shape="10.17,419.81 14.19,611.02 205.41,607.00"/>
    </edge>
    <edge id="4#1" from="15" to="12" name="Street 3" priority="3" type="residential" shape="412.64,604.24 612.66,600.03 608.45,400.02">
        <lane id="4#1_0" index="0" speed="11.11" length="382.52" shape="419.80,602.49 611.03,598.46 607.00,407.25"/>
    </edge>
    <edge id="4#2" from="14" to="15" name="Street 3" priority="3" type="residential">
        <lane id="4#2_0" index="0" speed="11.11" length="185.64" shape="219.80,606.70 405.41,602.79"/>
    </edge>
    <edge id="5#0" from="5" to="9" name="Street 4" priority="3" type="residential">
        <lane id="5#0_0" index="0" speed="11.11" length="185.66" shape="5.96,219.79 9.87,405.42"/>
    </edge>
    <edge id="6#0" from="2" to="6" name="Street 5" priority="3" type="residential">
        <lane id="6#0_0" index="0" speed="11.11" length="185.66" shape="201.77,15.57 205.67,201.20"/>
    </edge>
    <edge id="6#1" from="6" to="10" name="Street 5" priority="3" type="residential">
        <lane id="6#1_0" index="0" speed="11.11" length="185.64" shape="205.97,215.59 209.87,401.20"/>
    </edge>
    <edge id="6#2" from="10" to="14" name="Street 5" priority="3" type="residential">
        <lane id="6#2_0" index="0" speed="11.11" length="185.66" shape="210.17,415.59 214.09,601.22"/>
    </edge>
    <edge id="7#0" from="3" to="7" name="Street 6" priority="3" type="residential">
        <lane id="7#0_0" index="0" speed="11.11" length="185.65" shape="401.77,11.36 405.68,196.98"/>
    </edge>
    <edge id="7#1" from="7" to="11" name="Street 6" priority="3" type="residential">
        <lane id="7#1_0" index="0" speed="11.11" length="185.66" shape="405.98,211.37 409.89,397.00"/>
    </edge>
    <edge id="7#2" from="11" to="15" name="Street 6" priority="3" type="residential">
        <lane id="7#2_0" index="0" speed="11.11" length="185.65" shape="410.19,411.39 414.09,597.01"/>
    </edge>
    <edge id="8#0" from="8" to="12" name="Street 7" priority="3" type="residential">
        <lane id="8#0_0" index="0" speed="11.11" length="185.66" shape="605.99,207.16 609.90,392.79"/>
    </edge>

    <junction id="10" type="priority" x="208.42" y="408.43" incLanes="-6#2_0 -3#1_0 6#1_0 3#0_0" intLanes=":10_0_0 :10_1_0 :10_12_0 :10_3_0 :10_4_0 :10_5_0 :10_6_0 :10_7_0 :10_13_0 :10_9_0 :10_10_0 :10_11_0" shape="205.37,415.70 211.77,415.56 212.17,413.33 212.71,412.54 213.47,411.97 214.47,411.61 215.69,411.48 215.55,405.08 213.32,404.68 212.53,404.14 211.96,403.38 211.60,402.38 211.47,401.16 205.07,401.30 204.67,403.53 204.13,404.32 203.37,404.89 202.37,405.25 201.15,405.38 201.29,411.78 203.52,412.18 204.31,412.72 204.88,413.48 205.24,414.48">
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
    <junction id="11" type="priority" x="408.44" y="404.23" incLanes="-7#2_0 -3#2_0 7#1_0 3#1_0" intLanes=":11_0_0 :11_1_0 :11_12_0 :11_3_0 :11_4_0 :11_5_0 :11_6_0 :11_7_0 :11_13_0 :11_9_0 :11_10_0 :11_11_0" shape="405.39,411.50 411.79,411.36 412.19,409.13 412.73,408.34 413.49,407.77 414.49,407.41 415.71,407.28 415.57,400.88 413.34,400.48 412.55,399.94 411.98,399.18 411.62,398.18 411.49,396.96 405.09,397.10 404.69,399.33 404.15,400.12 403.39,400.69 402.39,401.05 401.17,401.18 401.31,407.58 403.54,407.98 404.33,408.52 404.90,409.28 405.26,410.28">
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
    <junction id="12" type="priority" x="608.45" y="400.02" incLanes="4#1_0 8#0_0 3#2_0" intLanes=":12_0_0 :12_1_0 :12_2_0 :12_6_0 :12_4_0 :12_5_0" shape="605.40,407.29 611.80,407.15 611.50,392.75 605.10,392.89 604.70,395.12 604.16,395.91 603.40,396.48 602.40,396.84 601.18,396.97 601.32,403.37 603.55,403.77 604.34,404.31 604.91,405.07 605.27,406.07">
        <request index="0" response="000000" foes="001000" cont="0"/>
        <request index="1" response="000000" foes="111000" cont="0"/>
        <request index="2" response="000000" foes="100000" cont="0"/>
        <request index="3" response="000011" foes="100011" cont="1"/>
        <request index="4" response="000010" foes="000010" cont="0"/>
        <request index="5" response="001110" foes="001110" cont="0"/>
    </junction>
    <junction id="14" type="priority" x="212.64" y="608.45" incLanes="-4#2_0 6#2_0 4#0_0" intLanes=":14_0_0 :14_6_0 :14_2_0 :14_3_0 :14_4_0 :14_5_0" shape="219.91,611.50 219.77,605.10 217.54,604.70 216.75,604.16 216.18,603.40 215.82,602.40 215.69,601.18 209.29,601.32 208.89,603.55 208.35,604.34 207.59,604.91 206.59,605.27 205.37,605.40 205.51,611.80">
        <request index="0" response="000000" foes="001000" cont="0"/>
        <request index="1" response="110000" foes="111000" cont="1"/>
        <request index="2" response="100000" foes="100000" cont="0"/>
        <request index="3" response="100011" foes="100011" cont="0"/>
        <request index="4" response="000000" foes="000010" cont="0"/>
        <request index="5" response="000000" foes="001110" cont="0"/>
    </junction>
    <junction id="15" type="priority" x="412.64" y="604.24" incLanes="-4#1_0 7#2_0 4#2_0" intLanes=":15_0_0 :15_6_0 :15_2_0 :15_3_0 :15_4_0 :15_5_0" shape="419.91,607.29 419.77,600.89 417.54,600.49 416.75,599.95 416.18,599.19 415.82,598.19 415.69,596.97 409.29,597.11 408.89,599.34 408.35,600.13 407.59,600.70 406.59,601.06 405.37,601.19 405.51,607.59">
        <request index="0" response="000000" foes="001000" cont="0"/>
        <request index="1" response="110000" foes="111000" cont="1"/>
        <request index="2" response="100000" foes="100000" cont="0"/>
        <request index="3" response="100011" foes="100011" cont="0"/>
        <request index="4" response="000000" foes="000010" cont="0"/>
        <request index="5" response="000000" foes="001110" cont="0"/>
    </junction>
    <junction id="2" type="priority" x="200.02" y="8.41" incLanes="-6#0_0 -1#1_0 1#0_0" intLanes=":2_0_0 :2_1_0 :2_2_0 :2_3_0 :2_4_0 :2_6_0" shape="196.97,15.68 203.37,15.54 203.77,13.31 204.31,12.52 205.07,11.95 206.07,11.59 207.29,11.46 207.15,5.06 192.75,5.36 192.89,11.76 195.12,12.16 195.91,12.70 196.48,13.46 196.84,14.46">
        <request index="0" response="001000" foes="001000" cont="0"/>
        <request index="1" response="111000" foes="111000" cont="0"/>
        <request index="2" response="000000" foes="100000" cont="0"/>
        <request index="3" response="000000" foes="100011" cont="0"/>
        <request index="4" response="000000" foes="000010" cont="0"/>
        <request index="5" response="001100" foes="001110" cont="1"/>
    </junction>
    <junction id="3" type="priority" x="400.02" y="4.20" incLanes="-7#0_0 -1#2_0 1#1_0" intLanes=":3_0_0 :3_1_0 :3_2_0 :3_3_0 :3_4_0 :3_6_0" shape="396.97,11.47 403.37,11.33 403.77,9.10 404.31,8.31 405.07,7.74 406.07,7.38 407.29,7.25 407.15,0.85 392.75,1.15 392.89,7.55 395.12,7.95 395.91,8.49 396.48,9.25 396.84,10.25">
        <request index="0" response="001000" foes="001000" cont="0"/>
        <request index="1" response="111000" foes="111000" cont="0"/>
        <request index="2" response="000000" foes="100000" cont="0"/>
        <request index="3" response="000000" foes="100011" cont="0"/>
        <request index="4" response="000000" foes="000010" cont="0"/>
        <request index="5" response="001100" foes="001110" cont="1"/>
    </junction>
    <junction id="5" type="priority" x="4.21" y="212.63" incLanes="-5#0_0 -2#0_0 -1#0_0" intLanes=":5_0_0 :5_6_0 :5_2_0 :5_3_0 :5_4_0 :5_5_0" shape="1.16,219.90 7.56,219.76 7.96,217.53 8.50,216.74 9.26,216.17 10.26,215.81 11.48,215.68 11.34,209.28 9.11,208.88 8.32,208.34 7.75,207.58 7.39,206.58 7.26,205.36 0.86,205.50">
        <request index="0" response="000000" foes="001000" cont="0"/>
        <request index="1" response="110000" foes="111000" cont="1"/>
        <request index="2" response="100000" foes="100000" cont="0"/>
        <request index="3" response="100011" foes="100011" cont="0"/>
        <request index="4" response="000000" foes="000010" cont="0"/>
        <request index="5" response="000000" foes="001110" cont="0"/>
    </junction>
    <junction id="6" type="priority" x="204.22" y="208.43" incLanes="-6#1_0 -2#1_0 6#0_0 2#0_0" intLanes=":6_0_0 :6_1_0 :6_12_0 :6_3_0 :6_4_0 :6_5_0 :6_6_0 :6_7_0 :6_13_0 :6_9_0 :6_10_0 :6_11_0" shape="201.17,215.70 207.57,215.56 207.97,213.33 208.51,212.54 209.27,211.97 210.27,211.61 211.49,211.48 211.35,205.08 209.12,204.68 208.33,204.14 207.76,203.38 207.40,202.38 207.27,201.16 200.87,201.30 200.47,203.53 199.93,204.32 199.17,204.89 198.17,205.25 196.95,205.38 197.09,211.78 199.32,212.18 200.11,212.72 200.68,213.48 201.04,214.48">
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
    <junction id="7" type="priority" x="404.23" y="204.21" incLanes="-7#1_0 -2#2_0 7#0_0 2#1_0" intLanes=":7_0_0 :7_1_0 :7_12_0 :7_3_0 :7_4_0 :7_5_0 :7_6_0 :7_7_0 :7_13_0 :7_9_0 :7_10_0 :7_11_0" shape="401.18,211.48 407.58,211.34 407.98,209.11 408.52,208.32 409.28,207.75 410.28,207.39 411.50,207.26 411.36,200.86 409.13,200.46 408.34,199.92 407.77,199.16 407.41,198.16 407.28,196.94 400.88,197.08 400.48,199.31 399.94,200.10 399.18,200.67 398.18,201.03 396.96,201.16 397.10,207.56 399.33,207.96 400.12,208.50 400.69,209.26 401.05,210.26">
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
    <junction id="8" type="priority" x="604.24" y="200.00" incLanes="-8#0_0 1#2_0 2#2_0" intLanes=":8_0_0 :8_1_0 :8_2_0 :8_6_0 :8_4_0 :8_5_0" shape="601.19,207.27 607.59,207.13 607.29,192.73 600.89,192.87 600.49,195.10 599.95,195.89 599.19,196.46 598.19,196.82 596.97,196.95 597.11,203.35 599.34,203.75 600.13,204.29 600.70,205.05 601.06,206.05">
        <request index="0" response="000000" foes="001000" cont="0"/>
        <request index="1" response="000000" foes="111000" cont="0"/>
        <request index="2" response="000000" foes="100000" cont="0"/>
        <request index="3" response="000011" foes="100011" cont="1"/>
        <request index="4" response="000010" foes="000010" cont="0"/>
        <request index="5" response="001110" foes="001110" cont="0"/>
    </junction>
    <junction id="9" type="priority" x="8.42" y="412.65" incLanes="-4#0_0 -3#0_0 5#0_0" intLanes=":9_0_0 :9_6_0 :9_2_0 :9_3_0 :9_4_0 :9_5_0" shape="5.37,419.92 11.77,419.78 12.17,417.55 12.71,416.76 13.47,416.19 14.47,415.83 15.69,415.70 15.55,409.30 13.32,408.90 12.53,408.36 11.96,407.60 11.60,406.60 11.47,405.38 5.07,405.52">
        <request index="0" response="000000" foes="001000" cont="0"/>
        <request index="1" response="110000" foes="111000" cont="1"/>
        <request index="2" response="100000" foes="100000" cont="0"/>
        <request index="3" response="100011" foes="100011" cont="0"/>
        <request index="4" response="000000" foes="000010" cont="0"/>
        <request index="5" response="000000" foes="001110" cont="0"/>
    </junction>

    <junction id=":10_12_0" type="internal" x="207.53" y="411.65" incLanes=":10_2_0 6#1_0" intLanes=":10_4_0 :10_5_0 :10_6_0 :10_7_0 :10_10_0 :10_11_0"/>
    <junction id=":10_13_0" type="internal" x="209.31" y="405.21" incLanes=":10_8_0 -6#2_0" intLanes=":10_0_0 :10_1_0 :10_4_0 :10_5_0 :10_10_0 :10_11_0"/>
    <junction id=":11_12_0" type="internal" x="407.55" y="407.45" incLanes=":11_2_0 7#1_0" intLanes=":11_4_0 :11_5_0 :11_6_0 :11_7_0 :11_10_0 :11_11_0"/>
    <junction id=":11_13_0" type="internal" x="409.33" y="401.01" incLanes=":11_8_0 -7#2_0" intLanes=":11_0_0 :11_1_0 :11_4_0 :11_5_0 :11_10_0 :11_11_0"/>
    <junction id=":12_6_0" type="internal" x="609.34" y="396.80" incLanes=":12_3_0 4#1_0" intLanes=":12_0_0 :12_1_0 :12_5_0"/>
    <junction id=":14_6_0" type="internal" x="215.86" y="609.34" incLanes=":14_1_0 4#0_0" intLanes=":14_3_0 :14_4_0 :14_5_0"/>
    <junction id=":15_6_0" type="internal" x="415.86" y="605.13" incLanes=":15_1_0 4#2_0" intLanes=":15_3_0 :15_4_0 :15_5_0"/>
    <junction id=":2_6_0" type="internal" x="196.80" y="7.52" incLanes=":2_5_0 -1#1_0" intLanes=":2_1_0 :2_2_0 :2_3_0"/>
    <junction id=":3_6_0" type="internal" x="396.80" y="3.31" incLanes=":3_5_0 -1#2_0" intLanes=":3_1_0 :3_2_0 :3_3_0"/>
    <junction id=":5_6_0" type="internal" x="3.32" y="215.85" incLanes=":5_1_0 -1#0_0" intLanes=":5_3_0 :5_4_0 :5_5_0"/>
    <junction id=":6_12_0" type="internal" x="203.33" y="211.65" incLanes=":6_2_0 6#0_0" intLanes=":6_4_0 :6_5_0 :6_6_0 :6_7_0 :6_10_0 :6_11_0"/>
    <junction id=":6_13_0" type="internal" x="205.11" y="205.21" incLanes=":6_8_0 -6#1_0" intLanes=":6_0_0 :6_1_0 :6_4_0 :6_5_0 :6_10_0 :6_11_0"/>
    <junction id=":7_12_0" type="internal" x="403.34" y="207.43" incLanes=":7_2_0 7#0_0" intLanes=":7_4_0 :7_5_0 :7_6_0 :7_7_0 :7_10_0 :7_11_0"/>
    <junction id=":7_13_0" type="internal" x="405.12" y="200.99" incLanes=":7_8_0 -7#1_0" intLanes=":7_0_0 :7_1_0 :7_4_0 :7_5_0 :7_10_0 :7_11_0"/>
    <junction id=":8_6_0" type="internal" x="605.13" y="196.78" incLanes=":8_3_0 -8#0_0" intLanes=":8_0_0 :8_1_0 :8_5_0"/>
    <junction id=":9_6_0" type="internal" x="7.53" y="415.87" incLanes=":9_1_0 5#0_0" intLanes=":9_3_0 :9_4_0 :9_5_0"/>

    <connection from="-1#0" to="2#0" fromLane="0" toLane="0" via=":5_4_0" dir="r" state="M"/>
    <connection from="-1#0" to="5#0" fromLane="0" toLane="0" via=":5_5_0" dir="s" state="M"/>
    <connection from="-1#1" to="6#0" fromLane="0" toLane="0" via=":2_2_0" dir="r" state="M"/>
    <connection from="-1#1" to="-1#0" fromLane="0" toLane="0" via=":2_3_0" dir="s" state="M"/>
    <connection from="-1#2" to="7#0" fromLane="0" toLane="0" via=":3_2_0" dir="r" state="M"/>
    <connection from="-1#2" to="-1#1" fromLane="0" toLane="0" via=":3_3_0" dir="s" state="M"/>
    <connection from="-2#0" to="5#0" fromLane="0" toLane="0" via=":5_2_0" dir="r" state="m"/>
    <connection from="-2#0" to="1#0" fromLane="0" toLane="0" via=":5_3_0" dir="l" state="m"/>
    <connection from="-2#1" to="6#1" fromLane="0" toLane="0" via=":6_3_0" dir="r" state="m"/>
    <connection from="-2#1" to="-2#0" fromLane="0" toLane="0" via=":6_4_0" dir="s" state="m"/>
    <connection from="-2#1" to="-6#0" fromLane="0" toLane="0" via=":6_5_0" dir="l" state="m"/>
    <connection from="-2#2" to="7#1" fromLane="0" toLane="0" via=":7_3_0" dir="r" state="m"/>
    <connection from="-2#2" to="-2#1" fromLane="0" toLane="0" via=":7_4_0" dir="s" state="m"/>
    <connection from="-2#2" to="-7#0" fromLane="0" toLane="0" via=":7_5_0" dir="l" state="m"/>
    <connection from="-3#0" to="4#0" fromLane="0" toLane="0" via=":9_2_0" dir="r" state="m"/>
    <connection from="-3#0" to="-5#0" fromLane="0" toLane="0" via=":9_3_0" dir="l" state="m"/>
    <connection from="-3#1" to="6#2" fromLane="0" toLane="0" via=":10_3_0" dir="r" state="m"/>
    <connection from="-3#1" to="-3#0" fromLane="0" toLane="0" via=":10_4_0" dir="s" state="m"/>
    <connection from="-3#1" to="-6#1" fromLane="0" toLane="0" via=":10_5_0" dir="l" state="m"/>
    <connection from="-3#2" to="7#2" fromLane="0" toLane="0" via=":11_3_0" dir="r" state="m"/>
    <connection from="-3#2" to="-3#1" fromLane="0" toLane="0" via=":11_4_0" dir="s" state="m"/>
    <connection from="-3#2" to="-7#1" fromLane="0" toLane="0" via=":11_5_0" dir="l" state="m"/>
    <connection from="-4#0" to="-5#0" fromLane="0" toLane="0" via=":9_0_0" dir="s" state="M"/>
    <connection from="-4#0" to="3#0" fromLane="0" toLane="0" via=":9_1_0" dir="l" state="m"/>
    <connection from="-4#1" to="-4#2" fromLane="0" toLane="0" via=":15_0_0" dir="s" state="M"/>
    <connection from="-4#1" to="-7#2" fromLane="0" toLane="0" via=":15_1_0" dir="l" state="m"/>
    <connection from="-4#2" to="-4#0" fromLane="0" toLane="0" via=":14_0_0" dir="s" state="M"/>
    <connection from="-4#2" to="-6#2" fromLane="0" toLane="0" via=":14_1_0" dir="l" state="m"/>
    <connection from="-5#0" to="1#0" fromLane="0" toLane="0" via=":5_0_0" dir="s" state="M"/>
    <connection from="-5#0" to="2#0" fromLane="0" toLane="0" via=":5_1_0" dir="l" state="m"/>
    <connection from="-6#0" to="-1#0" fromLane="0" toLane="0" via=":2_0_0" dir="r" state="m"/>
    <connection from="-6#0" to="1#1" fromLane="0" toLane="0" via=":2_1_0" dir="l" state="m"/>
    <connection from="-6#1" to="-2#0" fromLane="0" toLane="0" via=":6_0_0" dir="r" state="M"/>
    <connection from="-6#1" to="-6#0" fromLane="0" toLane="0" via=":6_1_0" dir="s" state="M"/>
    <connection from="-6#1" to="2#1" fromLane="0" toLane="0" via=":6_2_0" dir="l" state="m"/>
    <connection from="-6#2" to="-3#0" fromLane="0" toLane="0" via=":10_0_0" dir="r" state="M"/>
    <connection from="-6#2" to="-6#1" fromLane="0" toLane="0" via=":10_1_0" dir="s" state="M"/>
    <connection from="-6#2" to="3#1" fromLane="0" toLane="0" via=":10_2_0" dir="l" state="m"/>
    <connection from="-7#0" to="-1#1" fromLane="0" toLane="0" via=":3_0_0" dir="r" state="m"/>
    <connection from="-7#0" to="1#2" fromLane="0" toLane="0" via=":3_1_0" dir="l" state="m"/>
    <connection from="-7#1" to="-2#1" fromLane="0" toLane="0" via=":7_0_0" dir="r" state="M"/>
    <connection from="-7#1" to="-7#0" fromLane="0" toLane="0" via=":7_1_0" dir="s" state="M"/>
    <connection from="-7#1" to="2#2" fromLane="0" toLane="0" via=":7_2_0" dir="l" state="m"/>
    <connection from="-7#2" to="-3#1" fromLane="0" toLane="0" via=":11_0_0" dir="r" state="M"/>
    <connection from="-7#2" to="-7#1" fromLane="0" toLane="0" via=":11_1_0" dir="s" state="M"/>
    <connection from="-7#2" to="3#2" fromLane="0" toLane="0" via=":11_2_0" dir="l" state="m"/>
    <connection from="-8#0" to="-2#2" fromLane="0" toLane="0" via=":8_0_0" dir="r" state="M"/>
    <connection from="-8#0" to="-1#2" fromLane="0" toLane="0" via=":8_1_0" dir="s" state="M"/>
    <connection from="1#0" to="1#1" fromLane="0" toLane="0" via=":2_4_0" dir="s" state="M"/>
    <connection from="1#0" to="6#0" fromLane="0" toLane="0" via=":2_5_0" dir="l" state="m"/>
    <connection from="1#1" to="1#2" fromLane="0" toLane="0" via=":3_4_0" dir="s" state="M"/>
    <connection from="1#1" to="7#0" fromLane="0" toLane="0" via=":3_5_0" dir="l" state="m"/>
    <connection from="1#2" to="8#0" fromLane="0" toLane="0" via=":8_2_0" dir="s" state="M"/>
    <connection from="1#2" to="-2#2" fromLane="0" toLane="0" via=":8_3_0" dir="l" state="m"/>
    <connection from="2#0" to="-6#0" fromLane="0" toLane="0" via=":6_9_0" dir="r" state="m"/>
    <connection from="2#0" to="2#1" fromLane="0" toLane="0" via=":6_10_0" dir="s" state="m"/>
    <connection from="2#0" to="6#1" fromLane="0" toLane="0" via=":6_11_0" dir="l" state="m"/>
    <connection from="2#1" to="-7#0" fromLane="0" toLane="0" via=":7_9_0" dir="r" state="m"/>
    <connection from="2#1" to="2#2" fromLane="0" toLane="0" via=":7_10_0" dir="s" state="m"/>
    <connection from="2#1" to="7#1" fromLane="0" toLane="0" via=":7_11_0" dir="l" state="m"/>
    <connection from="2#2" to="-1#2" fromLane="0" toLane="0" via=":8_4_0" dir="r" state="m"/>
    <connection from="2#2" to="8#0" fromLane="0" toLane="0" via=":8_5_0" dir="l" state="m"/>
    <connection from="3#0" to="-6#1" fromLane="0" toLane="0" via=":10_9_0" dir="r" state="m"/>
    <connection from="3#0" to="3#1" fromLane="0" toLane="0" via=":10_10_0" dir="s" state="m"/>
    <connection from="3#0" to="6#2" fromLane="0" toLane="0" via=":10_11_0" dir="l" state="m"/>
    <connection from="3#1" to="-7#1" fromLane="0" toLane="0" via=":11_9_0" dir="r" state="m"/>
    <connection from="3#1" to="3#2" fromLane="0" toLane="0" via=":11_10_0" dir="s" state="m"/>
    <connection from="3#1" to="7#2" fromLane="0" toLane="0" via=":11_11_0" dir="l" state="m"/>
    <connection from="3#2" to="-8#0" fromLane="0" toLane="0" via=":12_4_0" dir="r" state="m"/>
    <connection from="3#2" to="-4#1" fromLane="0" toLane="0" via=":12_5_0" dir="l" state="m"/>
    <connection from="4#0" to="-6#2" fromLane="0" toLane="0" via=":14_4_0" dir="r" state="M"/>
    <connection from="4#0" to="4#2" fromLane="0" toLane="0" via=":14_5_0" dir="s" state="M"/>
    <connection from="4#1" to="-3#2" fromLane="0" toLane="0" via=":12_0_0" dir="r" state="M"/>
    <connection from="4#1" to="-8#0" fromLane="0" toLane="0" via=":12_1_0" dir="s" state="M"/>
    <connection from="4#2" to="-7#2" fromLane="0" toLane="0" via=":15_4_0" dir="r" state="M"/>
    <connection from="4#2" to="4#1" fromLane="0" toLane="0" via=":15_5_0" dir="s" state="M"/>
    <connection from="5#0" to="3#0" fromLane="0" toLane="0" via=":9_4_0" dir="r" state="M"/>
    <connection from="5#0" to="4#0" fromLane="0" toLane="0" via=":9_5_0" dir="s" state="M"/>
    <connection from="6#0" to="2#1" fromLane="0" toLane="0" via=":6_6_0" dir="r" state="M"/>
    <connection from="6#0" to="6#1" fromLane="0" toLane="0" via=":6_7_0" dir="s" state="M"/>
    <connection from="6#0" to="-2#0" fromLane="0" toLane="0" via=":6_8_0" dir="l" state="m"/>
    <connection from="6#1" to="3#1" fromLane="0" toLane="0" via=":10_6_0" dir="r" state="M"/>
    <connection from="6#1" to="6#2" fromLane="0" toLane="0" via=":10_7_0" dir="s" state="M"/>
    <connection from="6#1" to="-3#0" fromLane="0" toLane="0" via=":10_8_0" dir="l" state="m"/>
    <connection from="6#2" to="4#2" fromLane="0" toLane="0" via=":14_2_0" dir="r" state="m"/>
    <connection from="6#2" to="-4#0" fromLane="0" toLane="0" via=":14_3_0" dir="l" state="m"/>
    <connection from="7#0" to="2#2" fromLane="0" toLane="0" via=":7_6_0" dir="r" state="M"/>
    <connection from="7#0" to="7#1" fromLane="0" toLane="0" via=":7_7_0" dir="s" state="M"/>
    <connection from="7#0" to="-2#1" fromLane="0" toLane="0" via=":7_8_0" dir="l" state="m"/>
    <connection from="7#1" to="3#2" fromLane="0" toLane="0" via=":11_6_0" dir="r" state="M"/>
    <connection from="7#1" to="7#2" fromLane="0" toLane="0" via=":11_7_0" dir="s" state="M"/>
    <connection from="7#1" to="-3#1" fromLane="0" toLane="0" via=":11_8_0" dir="l" state="m"/>
    <connection from="7#2" to="4#1" fromLane="0" toLane="0" via=":15_2_0" dir="r" state="m"/>
    <connection from="7#2" to="-4#2" fromLane="0" toLane="0" via=":15_3_0" dir="l" state="m"/>
    <connection from="8#0" to="-4#1" fromLane="0" toLane="0" via=":12_2_0" dir="s" state="M"/>
    <connection from="8#0" to="-3#2" fromLane="0" toLane="0" via=":12_3_0" dir="l" state="m"/>

    <connection from=":10_0" to="-3#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":10_1" to="-6#1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":10_2" to="3#1" fromLane="0" toLane="0" via=":10_12_0" dir="l" state="m"/>
    <connection from=":10_12" to="3#1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":10_3" to="6#2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":10_4" to="-3#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":10_5" to="-6#1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":10_6" to="3#1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":10_7" to="6#2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":10_8" to="-3#0" fromLane="0" toLane="0" via=":10_13_0" dir="l" state="m"/>
    <connection from=":10_13" to="-3#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":10_9" to="-6#1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":10_10" to="3#1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":10_11" to="6#2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":11_0" to="-3#1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":11_1" to="-7#1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":11_2" to="3#2" fromLane="0" toLane="0" via=":11_12_0" dir="l" state="m"/>
    <connection from=":11_12" to="3#2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":11_3" to="7#2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":11_4" to="-3#1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":11_5" to="-7#1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":11_6" to="3#2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":11_7" to="7#2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":11_8" to="-3#1" fromLane="0" toLane="0" via=":11_13_0" dir="l" state="m"/>
    <connection from=":11_13" to="-3#1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":11_9" to="-7#1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":11_10" to="3#2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":11_11" to="7#2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":12_0" to="-3#2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":12_1" to="-8#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":12_2" to="-4#1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":12_3" to="-3#2" fromLane="0" toLane="0" via=":12_6_0" dir="l" state="m"/>
    <connection from=":12_6" to="-3#2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":12_4" to="-8#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":12_5" to="-4#1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":14_0" to="-4#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":14_1" to="-6#2" fromLane="0" toLane="0" via=":14_6_0" dir="l" state="m"/>
    <connection from=":14_6" to="-6#2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":14_2" to="4#2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":14_3" to="-4#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":14_4" to="-6#2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":14_5" to="4#2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":15_0" to="-4#2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":15_1" to="-7#2" fromLane="0" toLane="0" via=":15_6_0" dir="l" state="m"/>
    <connection from=":15_6" to="-7#2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":15_2" to="4#1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":15_3" to="-4#2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":15_4" to="-7#2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":15_5" to="4#1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":2_0" to="-1#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":2_1" to="1#1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":2_2" to="6#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":2_3" to="-1#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":2_4" to="1#1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":2_5" to="6#0" fromLane="0" toLane="0" via=":2_6_0" dir="l" state="m"/>
    <connection from=":2_6" to="6#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":3_0" to="-1#1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":3_1" to="1#2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":3_2" to="7#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":3_3" to="-1#1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":3_4" to="1#2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":3_5" to="7#0" fromLane="0" toLane="0" via=":3_6_0" dir="l" state="m"/>
    <connection from=":3_6" to="7#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":5_0" to="1#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":5_1" to="2#0" fromLane="0" toLane="0" via=":5_6_0" dir="l" state="m"/>
    <connection from=":5_6" to="2#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":5_2" to="5#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":5_3" to="1#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":5_4" to="2#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":5_5" to="5#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":6_0" to="-2#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":6_1" to="-6#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":6_2" to="2#1" fromLane="0" toLane="0" via=":6_12_0" dir="l" state="m"/>
    <connection from=":6_12" to="2#1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":6_3" to="6#1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":6_4" to="-2#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":6_5" to="-6#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":6_6" to="2#1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":6_7" to="6#1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":6_8" to="-2#0" fromLane="0" toLane="0" via=":6_13_0" dir="l" state="m"/>
    <connection from=":6_13" to="-2#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":6_9" to="-6#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":6_10" to="2#1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":6_11" to="6#1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":7_0" to="-2#1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":7_1" to="-7#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":7_2" to="2#2" fromLane="0" toLane="0" via=":7_12_0" dir="l" state="m"/>
    <connection from=":7_12" to="2#2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":7_3" to="7#1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":7_4" to="-2#1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":7_5" to="-7#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":7_6" to="2#2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":7_7" to="7#1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":7_8" to="-2#1" fromLane="0" toLane="0" via=":7_13_0" dir="l" state="m"/>
    <connection from=":7_13" to="-2#1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":7_9" to="-7#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":7_10" to="2#2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":7_11" to="7#1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":8_0" to="-2#2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":8_1" to="-1#2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":8_2" to="8#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":8_3" to="-2#2" fromLane="0" toLane="0" via=":8_6_0" dir="l" state="m"/>
    <connection from=":8_6" to="-2#2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":8_4" to="-1#2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":8_5" to="8#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":9_0" to="-5#0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":9_1" to="3#0" fromLane="0" toLane="0" via=":9_6_0" dir="l" state="m"/>
    <connection from=":9_6" to="3#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":9_2" to="4#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":9_3" to="-5#0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":9_4" to="3#0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":9_5" to="4#0" fromLane="0" toLane="0" dir="s" state="M"/>

</net>
