<?xml version="1.0" encoding="UTF-8"?>
<additional>
    <poly id="building_0" type="building" color="200,200,200" fill="1" layer="-1" shape="180.43,28.83 183.80,188.84 23.79,192.20 20.42,32.20 180.43,28.83"/>
    <poly id="building_1" type="building" color="200,200,200" fill="1" layer="-1" shape="184.64,228.85 188.00,388.85 27.99,392.22 24.63,232.21 184.64,228.85"/>
    <poly id="building_2" type="building" color="200,200,200" fill="1" layer="-1" shape="188.84,428.86 192.21,588.87 32.20,592.23 28.84,432.23 188.84,428.86"/>
    <poly id="building_3" type="building" color="200,200,200" fill="1" layer="-1" shape="380.44,24.63 383.81,184.64 223.80,188.00 220.44,27.99 380.44,24.63"/>
    <poly id="building_4" type="building" color="200,200,200" fill="1" layer="-1" shape="384.65,224.63 388.01,384.65 228.00,388.01 224.64,228.01 384.65,224.63"/>
    <poly id="building_5" type="building" color="200,200,200" fill="1" layer="-1" shape="388.86,424.65 392.22,584.65 232.22,588.03 228.84,428.02 388.86,424.65"/>
    <poly id="building_6" type="building" color="200,200,200" fill="1" layer="-1" shape="580.46,20.42 583.82,180.43 423.81,183.80 420.44,23.79 580.46,20.42"/>
    <poly id="building_7" type="building" color="200,200,200" fill="1" layer="-1" shape="584.66,220.43 588.03,380.44 428.02,383.81 424.65,223.79 584.66,220.43"/>
    <poly id="building_8" type="building" color="200,200,200" fill="1" layer="-1" shape="588.87,420.44 592.24,580.45 432.22,583.81 428.86,423.81 588.87,420.44"/>
</additional>
