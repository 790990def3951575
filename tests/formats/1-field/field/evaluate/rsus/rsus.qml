<!DOCTYPE qgis>
<qgis version="3.22.0" styleCategories="Symbology|LayerConfiguration">
  <renderer-v2 type="RuleRenderer" symbollevels="0">
    <rules key="root">
      <rule key="rule0" symbol="0" label="Cabled unit" filter="&quot;kind&quot; = 'cabled' AND NOT coalesce(&quot;existing&quot;, false)" />
      <rule key="rule1" symbol="1" label="Wireless unit" filter="&quot;kind&quot; = 'wireless' AND coalesce(&quot;linked&quot;, true) AND NOT coalesce(&quot;existing&quot;, false)" />
      <rule key="rule2" symbol="2" label="Existing cabled" filter="&quot;kind&quot; = 'cabled' AND &quot;existing&quot;" />
      <rule key="rule3" symbol="3" label="Existing wireless" filter="&quot;kind&quot; = 'wireless' AND coalesce(&quot;linked&quot;, true) AND &quot;existing&quot;" />
      <rule key="rule4" symbol="4" label="Wireless, no link" filter="&quot;kind&quot; = 'wireless' AND NOT &quot;linked&quot;" />
      <rule key="rule5" symbol="5" label="No kind given" filter="ELSE" />
    </rules>
    <symbols>
      <symbol name="0" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="square" type="QString" />
            <Option name="color" value="28,36,48,255" type="QString" />
            <Option name="outline_color" value="255,255,255,255" type="QString" />
            <Option name="outline_width" value="0.4" type="QString" />
            <Option name="size" value="3.8" type="QString" />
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
            <Option name="name" value="circle" type="QString" />
            <Option name="color" value="255,255,255,255" type="QString" />
            <Option name="outline_color" value="28,36,48,255" type="QString" />
            <Option name="outline_width" value="0.4" type="QString" />
            <Option name="size" value="2.85" type="QString" />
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
      <symbol name="2" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="square" type="QString" />
            <Option name="color" value="0,158,115,255" type="QString" />
            <Option name="outline_color" value="28,36,48,255" type="QString" />
            <Option name="outline_width" value="0.4" type="QString" />
            <Option name="size" value="3.8" type="QString" />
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
      <symbol name="3" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="circle" type="QString" />
            <Option name="color" value="0,158,115,255" type="QString" />
            <Option name="outline_color" value="28,36,48,255" type="QString" />
            <Option name="outline_width" value="0.4" type="QString" />
            <Option name="size" value="2.85" type="QString" />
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
      <symbol name="4" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="cross_fill" type="QString" />
            <Option name="color" value="181,23,107,255" type="QString" />
            <Option name="outline_color" value="255,255,255,255" type="QString" />
            <Option name="outline_width" value="0.4" type="QString" />
            <Option name="size" value="4.94" type="QString" />
            <Option name="angle" value="45" type="QString" />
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
      <symbol name="5" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="triangle" type="QString" />
            <Option name="color" value="181,23,107,255" type="QString" />
            <Option name="outline_color" value="255,255,255,255" type="QString" />
            <Option name="outline_width" value="0.4" type="QString" />
            <Option name="size" value="4" type="QString" />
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
  <previewExpression>"rsu_id"</previewExpression>
  <layerGeometryType>0</layerGeometryType>
</qgis>
