<?xml version="1.0" encoding="UTF-8"?>
<additional>
    <poly id="building_0" type="building" color="200,200,200" fill="1" layer="-1" shape="180.43,24.63 183.80,184.64 23.79,188.00 20.42,28.00 180.43,24.63"/>
    <poly id="building_1" type="building" color="200,200,200" fill="1" layer="-1" shape="184.64,224.65 188.00,384.65 27.99,388.02 24.63,228.01 184.64,224.65"/>
    <poly id="building_2" type="building" color="200,200,200" fill="1" layer="-1" shape="380.44,20.43 383.81,180.44 223.80,183.80 220.44,23.79 380.44,20.43"/>
    <poly id="building_3" type="building" color="200,200,200" fill="1" layer="-1" shape="384.65,220.43 388.01,380.45 228.00,383.81 224.64,223.81 384.65,220.43"/>
</additional>
