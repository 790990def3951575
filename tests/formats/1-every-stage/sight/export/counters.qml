<!DOCTYPE qgis>
<qgis version="3.22.0" styleCategories="Symbology|LayerConfiguration">
  <renderer-v2 type="RuleRenderer" symbollevels="0">
    <rules key="root">
      <rule key="rule0" symbol="0" label="Met: GEH under 5" filter="&quot;geh&quot; &lt; 5" />
      <rule key="rule1" symbol="1" label="Too few simulated" filter="&quot;geh&quot; &gt;= 5 AND &quot;simulated_veh_h&quot; &lt; &quot;counted_veh_h&quot;" />
      <rule key="rule2" symbol="2" label="Too many simulated" filter="&quot;geh&quot; &gt;= 5 AND &quot;simulated_veh_h&quot; &gt; &quot;counted_veh_h&quot;" />
    </rules>
    <symbols>
      <symbol name="0" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="diamond" type="QString" />
            <Option name="color" value="0,158,115,255" type="QString" />
            <Option name="outline_color" value="255,255,255,255" type="QString" />
            <Option name="outline_width" value="0.4" type="QString" />
            <Option name="size" value="3.2" type="QString" />
            <Option name="angle" value="0" type="QString" />
          </Option>
          <data_defined_properties>
            <Option type="Map">
              <Option name="type" value="collection" type="QString" />
              <Option name="properties" type="Map">
                <Option name="size" type="Map">
                  <Option name="active" value="true" type="bool" />
                  <Option name="type" value="3" type="int" />
                  <Option name="expression" value="@value * clamp(0.5, coalesce(sqrt(25000 / @map_scale), 1), 1)" type="QString" />
                </Option>
                <Option name="outlineWidth" type="Map">
                  <Option name="active" value="true" type="bool" />
                  <Option name="type" value="3" type="int" />
                  <Option name="expression" value="@value * clamp(0.5, coalesce(sqrt(25000 / @map_scale), 1), 1)" type="QString" />
                </Option>
              </Option>
            </Option>
          </data_defined_properties>
        </layer>
      </symbol>
      <symbol name="1" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="triangle" type="QString" />
            <Option name="color" value="181,23,107,255" type="QString" />
            <Option name="outline_color" value="255,255,255,255" type="QString" />
            <Option name="outline_width" value="0.4" type="QString" />
            <Option name="size" value="3.2" type="QString" />
            <Option name="angle" value="180" type="QString" />
          </Option>
          <data_defined_properties>
            <Option type="Map">
              <Option name="type" value="collection" type="QString" />
              <Option name="properties" type="Map">
                <Option name="size" type="Map">
                  <Option name="active" value="true" type="bool" />
                  <Option name="type" value="3" type="int" />
                  <Option name="expression" value="@value * clamp(0.5, coalesce(sqrt(25000 / @map_scale), 1), 1)" type="QString" />
                </Option>
                <Option name="outlineWidth" type="Map">
                  <Option name="active" value="true" type="bool" />
                  <Option name="type" value="3" type="int" />
                  <Option name="expression" value="@value * clamp(0.5, coalesce(sqrt(25000 / @map_scale), 1), 1)" type="QString" />
                </Option>
              </Option>
            </Option>
          </data_defined_properties>
        </layer>
      </symbol>
      <symbol name="2" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="triangle" type="QString" />
            <Option name="color" value="213,94,0,255" type="QString" />
            <Option name="outline_color" value="255,255,255,255" type="QString" />
            <Option name="outline_width" value="0.4" type="QString" />
            <Option name="size" value="3.2" type="QString" />
            <Option name="angle" value="0" type="QString" />
          </Option>
          <data_defined_properties>
            <Option type="Map">
              <Option name="type" value="collection" type="QString" />
              <Option name="properties" type="Map">
                <Option name="size" type="Map">
                  <Option name="active" value="true" type="bool" />
                  <Option name="type" value="3" type="int" />
                  <Option name="expression" value="@value * clamp(0.5, coalesce(sqrt(25000 / @map_scale), 1), 1)" type="QString" />
                </Option>
                <Option name="outlineWidth" type="Map">
                  <Option name="active" value="true" type="bool" />
                  <Option name="type" value="3" type="int" />
                  <Option name="expression" value="@value * clamp(0.5, coalesce(sqrt(25000 / @map_scale), 1), 1)" type="QString" />
                </Option>
              </Option>
            </Option>
          </data_defined_properties>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <previewExpression>"row"</previewExpression>
  <layerGeometryType>0</layerGeometryType>
</qgis>
