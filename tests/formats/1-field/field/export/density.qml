<!DOCTYPE qgis>
<qgis version="3.22.0" styleCategories="Symbology|LayerConfiguration">
  <renderer-v2 type="RuleRenderer" symbollevels="0">
    <rules key="root">
      <rule key="rule0" symbol="0" label="Up to 1 vehicles/km" filter="&quot;density_veh_km&quot; &gt; 0 AND &quot;density_veh_km&quot; &lt;= 1" />
      <rule key="rule1" symbol="1" label="1 to 3 vehicles/km" filter="&quot;density_veh_km&quot; &gt; 1 AND &quot;density_veh_km&quot; &lt;= 3" />
      <rule key="rule2" symbol="2" label="3 to 10 vehicles/km" filter="&quot;density_veh_km&quot; &gt; 3 AND &quot;density_veh_km&quot; &lt;= 10" />
      <rule key="rule3" symbol="3" label="10 to 30 vehicles/km" filter="&quot;density_veh_km&quot; &gt; 10 AND &quot;density_veh_km&quot; &lt;= 30" />
      <rule key="rule4" symbol="4" label="Over 30 vehicles/km" filter="&quot;density_veh_km&quot; &gt; 30" />
      <rule key="rule5" symbol="5" label="No vehicles" filter="ELSE" />
    </rules>
    <symbols>
      <symbol name="0" type="line" alpha="1">
        <layer class="SimpleLine" enabled="1" pass="0">
          <Option type="Map">
            <Option name="line_color" value="160,218,57,255" type="QString" />
            <Option name="line_width" value="0.55" type="QString" />
            <Option name="line_style" value="solid" type="QString" />
            <Option name="capstyle" value="round" type="QString" />
            <Option name="joinstyle" value="round" type="QString" />
          </Option>
          <data_defined_properties>
            <Option type="Map">
              <Option name="type" value="collection" type="QString" />
              <Option name="properties" type="Map">
                <Option name="outlineWidth" type="Map">
                  <Option name="active" value="true" type="bool" />
                  <Option name="type" value="3" type="int" />
                  <Option name="expression" value="@value * clamp(0.3, coalesce(sqrt(25000 / @map_scale), 1), 1)" type="QString" />
                </Option>
              </Option>
            </Option>
          </data_defined_properties>
        </layer>
      </symbol>
      <symbol name="1" type="line" alpha="1">
        <layer class="SimpleLine" enabled="1" pass="0">
          <Option type="Map">
            <Option name="line_color" value="74,193,109,255" type="QString" />
            <Option name="line_width" value="0.67" type="QString" />
            <Option name="line_style" value="solid" type="QString" />
            <Option name="capstyle" value="round" type="QString" />
            <Option name="joinstyle" value="round" type="QString" />
          </Option>
          <data_defined_properties>
            <Option type="Map">
              <Option name="type" value="collection" type="QString" />
              <Option name="properties" type="Map">
                <Option name="outlineWidth" type="Map">
                  <Option name="active" value="true" type="bool" />
                  <Option name="type" value="3" type="int" />
                  <Option name="expression" value="@value * clamp(0.3, coalesce(sqrt(25000 / @map_scale), 1), 1)" type="QString" />
                </Option>
              </Option>
            </Option>
          </data_defined_properties>
        </layer>
      </symbol>
      <symbol name="2" type="line" alpha="1">
        <layer class="SimpleLine" enabled="1" pass="0">
          <Option type="Map">
            <Option name="line_color" value="33,145,140,255" type="QString" />
            <Option name="line_width" value="0.79" type="QString" />
            <Option name="line_style" value="solid" type="QString" />
            <Option name="capstyle" value="round" type="QString" />
            <Option name="joinstyle" value="round" type="QString" />
          </Option>
          <data_defined_properties>
            <Option type="Map">
              <Option name="type" value="collection" type="QString" />
              <Option name="properties" type="Map">
                <Option name="outlineWidth" type="Map">
                  <Option name="active" value="true" type="bool" />
                  <Option name="type" value="3" type="int" />
                  <Option name="expression" value="@value * clamp(0.3, coalesce(sqrt(25000 / @map_scale), 1), 1)" type="QString" />
                </Option>
              </Option>
            </Option>
          </data_defined_properties>
        </layer>
      </symbol>
      <symbol name="3" type="line" alpha="1">
        <layer class="SimpleLine" enabled="1" pass="0">
          <Option type="Map">
            <Option name="line_color" value="54,92,141,255" type="QString" />
            <Option name="line_width" value="0.91" type="QString" />
            <Option name="line_style" value="solid" type="QString" />
            <Option name="capstyle" value="round" type="QString" />
            <Option name="joinstyle" value="round" type="QString" />
          </Option>
          <data_defined_properties>
            <Option type="Map">
              <Option name="type" value="collection" type="QString" />
              <Option name="properties" type="Map">
                <Option name="outlineWidth" type="Map">
                  <Option name="active" value="true" type="bool" />
                  <Option name="type" value="3" type="int" />
                  <Option name="expression" value="@value * clamp(0.3, coalesce(sqrt(25000 / @map_scale), 1), 1)" type="QString" />
                </Option>
              </Option>
            </Option>
          </data_defined_properties>
        </layer>
      </symbol>
      <symbol name="4" type="line" alpha="1">
        <layer class="SimpleLine" enabled="1" pass="0">
          <Option type="Map">
            <Option name="line_color" value="68,1,84,255" type="QString" />
            <Option name="line_width" value="1.03" type="QString" />
            <Option name="line_style" value="solid" type="QString" />
            <Option name="capstyle" value="round" type="QString" />
            <Option name="joinstyle" value="round" type="QString" />
          </Option>
          <data_defined_properties>
            <Option type="Map">
              <Option name="type" value="collection" type="QString" />
              <Option name="properties" type="Map">
                <Option name="outlineWidth" type="Map">
                  <Option name="active" value="true" type="bool" />
                  <Option name="type" value="3" type="int" />
                  <Option name="expression" value="@value * clamp(0.3, coalesce(sqrt(25000 / @map_scale), 1), 1)" type="QString" />
                </Option>
              </Option>
            </Option>
          </data_defined_properties>
        </layer>
      </symbol>
      <symbol name="5" type="line" alpha="1">
        <layer class="SimpleLine" enabled="1" pass="0">
          <Option type="Map">
            <Option name="line_color" value="184,190,199,255" type="QString" />
            <Option name="line_width" value="0.55" type="QString" />
            <Option name="line_style" value="solid" type="QString" />
            <Option name="capstyle" value="round" type="QString" />
            <Option name="joinstyle" value="round" type="QString" />
          </Option>
          <data_defined_properties>
            <Option type="Map">
              <Option name="type" value="collection" type="QString" />
              <Option name="properties" type="Map">
                <Option name="outlineWidth" type="Map">
                  <Option name="active" value="true" type="bool" />
                  <Option name="type" value="3" type="int" />
                  <Option name="expression" value="@value * clamp(0.3, coalesce(sqrt(25000 / @map_scale), 1), 1)" type="QString" />
                </Option>
              </Option>
            </Option>
          </data_defined_properties>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <previewExpression>"name"</previewExpression>
  <layerGeometryType>1</layerGeometryType>
</qgis>
