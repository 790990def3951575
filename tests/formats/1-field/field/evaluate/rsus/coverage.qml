<!DOCTYPE qgis>
<qgis version="3.22.0" styleCategories="Symbology|LayerConfiguration">
  <renderer-v2 type="RuleRenderer" symbollevels="0">
    <rules key="root">
      <rule key="rule0" symbol="0" label="Covered" filter="&quot;covered&quot;" />
      <rule key="rule1" symbol="1" label="Not covered" filter="NOT &quot;covered&quot;" />
    </rules>
    <symbols>
      <symbol name="0" type="line" alpha="1">
        <layer class="SimpleLine" enabled="1" pass="0">
          <Option type="Map">
            <Option name="line_color" value="43,131,186,255" type="QString" />
            <Option name="line_width" value="0.5" type="QString" />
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
            <Option name="line_color" value="230,159,0,255" type="QString" />
            <Option name="line_width" value="0.35" type="QString" />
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
  <previewExpression>"segment_id"</previewExpression>
  <layerGeometryType>1</layerGeometryType>
</qgis>
