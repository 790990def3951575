<!DOCTYPE qgis>
<qgis version="3.22.0" styleCategories="Symbology|LayerConfiguration">
  <renderer-v2 type="RuleRenderer" symbollevels="0">
    <rules key="root">
      <rule key="rule0" symbol="0" label="Cabled range" filter="&quot;kind&quot; = 'cabled'" />
      <rule key="rule1" symbol="1" label="Wireless range" filter="&quot;kind&quot; = 'wireless'" />
    </rules>
    <symbols>
      <symbol name="0" type="fill" alpha="1">
        <layer class="SimpleFill" enabled="1" pass="0">
          <Option type="Map">
            <Option name="color" value="92,102,117,15" type="QString" />
            <Option name="style" value="solid" type="QString" />
            <Option name="outline_color" value="92,102,117,140" type="QString" />
            <Option name="outline_style" value="solid" type="QString" />
            <Option name="outline_width" value="0.2" type="QString" />
          </Option>
          <data_defined_properties>
            <Option type="Map">
              <Option name="type" value="collection" type="QString" />
              <Option name="properties" type="Map" />
            </Option>
          </data_defined_properties>
        </layer>
      </symbol>
      <symbol name="1" type="fill" alpha="1">
        <layer class="SimpleFill" enabled="1" pass="0">
          <Option type="Map">
            <Option name="color" value="92,102,117,15" type="QString" />
            <Option name="style" value="solid" type="QString" />
            <Option name="outline_color" value="92,102,117,140" type="QString" />
            <Option name="outline_style" value="dash" type="QString" />
            <Option name="outline_width" value="0.2" type="QString" />
          </Option>
          <data_defined_properties>
            <Option type="Map">
              <Option name="type" value="collection" type="QString" />
              <Option name="properties" type="Map" />
            </Option>
          </data_defined_properties>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <previewExpression>"rsu_id"</previewExpression>
  <layerGeometryType>2</layerGeometryType>
</qgis>
