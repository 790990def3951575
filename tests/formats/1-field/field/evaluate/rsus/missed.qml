<!DOCTYPE qgis>
<qgis version="3.22.0" styleCategories="Symbology|LayerConfiguration">
  <renderer-v2 type="RuleRenderer" symbollevels="0">
    <rules key="root">
      <rule key="rule0" symbol="0" label="Under 25% missed" filter="&quot;missed_share&quot; &lt; 0.25" />
      <rule key="rule1" symbol="1" label="25 to 75% missed" filter="&quot;missed_share&quot; &gt;= 0.25 AND &quot;missed_share&quot; &lt; 0.75" />
      <rule key="rule2" symbol="2" label="75% or more missed" filter="&quot;missed_share&quot; &gt;= 0.75" />
    </rules>
    <symbols>
      <symbol name="0" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="circle" type="QString" />
            <Option name="color" value="181,23,107,191" type="QString" />
            <Option name="outline_color" value="255,255,255,191" type="QString" />
            <Option name="outline_width" value="0.171" type="QString" />
            <Option name="size" value="1.2" type="QString" />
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
            <Option name="name" value="circle" type="QString" />
            <Option name="color" value="181,23,107,191" type="QString" />
            <Option name="outline_color" value="255,255,255,191" type="QString" />
            <Option name="outline_width" value="0.271" type="QString" />
            <Option name="size" value="1.9" type="QString" />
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
            <Option name="name" value="circle" type="QString" />
            <Option name="color" value="181,23,107,191" type="QString" />
            <Option name="outline_color" value="255,255,255,191" type="QString" />
            <Option name="outline_width" value="0.386" type="QString" />
            <Option name="size" value="2.7" type="QString" />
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
  <previewExpression>"missed"</previewExpression>
  <layerGeometryType>0</layerGeometryType>
</qgis>
