<!DOCTYPE qgis>
<qgis version="3.22.0" styleCategories="Symbology|LayerConfiguration">
  <renderer-v2 type="RuleRenderer" symbollevels="0">
    <rules key="root">
      <rule key="rule0" symbol="0" label="Building" filter="" />
    </rules>
    <symbols>
      <symbol name="0" type="fill" alpha="1">
        <layer class="SimpleFill" enabled="1" pass="0">
          <Option type="Map">
            <Option name="color" value="223,225,229,255" type="QString" />
            <Option name="style" value="solid" type="QString" />
            <Option name="outline_color" value="223,225,229,140" type="QString" />
            <Option name="outline_style" value="no" type="QString" />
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
  <previewExpression>"building_id"</previewExpression>
  <layerGeometryType>2</layerGeometryType>
</qgis>
