<additional>
    <edgeData id="rsuplan" file="simulation.edgedata.xml" excludeEmpty="true" begin="40.0"/>
</additional>
