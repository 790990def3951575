<!DOCTYPE qgis>
<qgis version="3.22.0" styleCategories="Symbology|LayerConfiguration">
  <renderer-v2 type="RuleRenderer" symbollevels="0">
    <rules key="root">
      <rule key="rule0" symbol="0" label="Phase 1, cabled" filter="&quot;kind&quot; = 'cabled' AND &quot;phase&quot; = 1" />
      <rule key="rule1" symbol="1" label="Phase 1, wireless" filter="&quot;phase&quot; = 1 AND NOT &quot;kind&quot; = 'cabled'" />
      <rule key="rule2" symbol="2" label="Phase 2, cabled" filter="&quot;kind&quot; = 'cabled' AND &quot;phase&quot; = 2" />
      <rule key="rule3" symbol="3" label="Phase 2, wireless" filter="&quot;phase&quot; = 2 AND NOT &quot;kind&quot; = 'cabled'" />
      <rule key="rule4" symbol="4" label="Phase 3, cabled" filter="&quot;kind&quot; = 'cabled' AND &quot;phase&quot; = 3" />
      <rule key="rule5" symbol="5" label="Phase 3, wireless" filter="&quot;phase&quot; = 3 AND NOT &quot;kind&quot; = 'cabled'" />
      <rule key="rule6" symbol="6" label="Phase 4, cabled" filter="&quot;kind&quot; = 'cabled' AND &quot;phase&quot; = 4" />
      <rule key="rule7" symbol="7" label="Phase 4, wireless" filter="&quot;phase&quot; = 4 AND NOT &quot;kind&quot; = 'cabled'" />
      <rule key="rule8" symbol="8" label="Phase 5, cabled" filter="&quot;kind&quot; = 'cabled' AND &quot;phase&quot; = 5" />
      <rule key="rule9" symbol="9" label="Phase 5, wireless" filter="&quot;phase&quot; = 5 AND NOT &quot;kind&quot; = 'cabled'" />
      <rule key="rule10" symbol="10" label="Phase 6, cabled" filter="&quot;kind&quot; = 'cabled' AND &quot;phase&quot; = 6" />
      <rule key="rule11" symbol="11" label="Phase 6, wireless" filter="&quot;phase&quot; = 6 AND NOT &quot;kind&quot; = 'cabled'" />
      <rule key="rule12" symbol="12" label="Phase 7, cabled" filter="&quot;kind&quot; = 'cabled' AND &quot;phase&quot; = 7" />
      <rule key="rule13" symbol="13" label="Phase 7, wireless" filter="&quot;phase&quot; = 7 AND NOT &quot;kind&quot; = 'cabled'" />
      <rule key="rule14" symbol="14" label="Phase 8, cabled" filter="&quot;kind&quot; = 'cabled' AND &quot;phase&quot; = 8" />
      <rule key="rule15" symbol="15" label="Phase 8, wireless" filter="&quot;phase&quot; = 8 AND NOT &quot;kind&quot; = 'cabled'" />
      <rule key="rule16" symbol="16" label="Phase 9, cabled" filter="&quot;kind&quot; = 'cabled' AND &quot;phase&quot; = 9" />
      <rule key="rule17" symbol="17" label="Phase 9, wireless" filter="&quot;phase&quot; = 9 AND NOT &quot;kind&quot; = 'cabled'" />
      <rule key="rule18" symbol="18" label="Phase 10, cabled" filter="&quot;kind&quot; = 'cabled' AND &quot;phase&quot; = 10" />
      <rule key="rule19" symbol="19" label="Phase 10, wireless" filter="&quot;phase&quot; = 10 AND NOT &quot;kind&quot; = 'cabled'" />
      <rule key="rule20" symbol="20" label="Existing unit" filter="&quot;phase&quot; = 0" />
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
            <Option name="color" value="28,36,48,255" type="QString" />
            <Option name="outline_color" value="255,255,255,255" type="QString" />
            <Option name="outline_width" value="0.4" type="QString" />
            <Option name="size" value="3.04" type="QString" />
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
            <Option name="color" value="213,94,0,255" type="QString" />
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
            <Option name="color" value="213,94,0,255" type="QString" />
            <Option name="outline_color" value="28,36,48,255" type="QString" />
            <Option name="outline_width" value="0.4" type="QString" />
            <Option name="size" value="3.04" type="QString" />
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
            <Option name="name" value="square" type="QString" />
            <Option name="color" value="240,228,66,255" type="QString" />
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
      <symbol name="5" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="circle" type="QString" />
            <Option name="color" value="240,228,66,255" type="QString" />
            <Option name="outline_color" value="28,36,48,255" type="QString" />
            <Option name="outline_width" value="0.4" type="QString" />
            <Option name="size" value="3.04" type="QString" />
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
      <symbol name="6" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="square" type="QString" />
            <Option name="color" value="204,121,167,255" type="QString" />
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
      <symbol name="7" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="circle" type="QString" />
            <Option name="color" value="204,121,167,255" type="QString" />
            <Option name="outline_color" value="28,36,48,255" type="QString" />
            <Option name="outline_width" value="0.4" type="QString" />
            <Option name="size" value="3.04" type="QString" />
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
      <symbol name="8" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="square" type="QString" />
            <Option name="color" value="86,180,233,255" type="QString" />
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
      <symbol name="9" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="circle" type="QString" />
            <Option name="color" value="86,180,233,255" type="QString" />
            <Option name="outline_color" value="28,36,48,255" type="QString" />
            <Option name="outline_width" value="0.4" type="QString" />
            <Option name="size" value="3.04" type="QString" />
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
      <symbol name="10" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="square" type="QString" />
            <Option name="color" value="140,81,10,255" type="QString" />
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
      <symbol name="11" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="circle" type="QString" />
            <Option name="color" value="140,81,10,255" type="QString" />
            <Option name="outline_color" value="28,36,48,255" type="QString" />
            <Option name="outline_width" value="0.4" type="QString" />
            <Option name="size" value="3.04" type="QString" />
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
      <symbol name="12" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="square" type="QString" />
            <Option name="color" value="118,42,131,255" type="QString" />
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
      <symbol name="13" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="circle" type="QString" />
            <Option name="color" value="118,42,131,255" type="QString" />
            <Option name="outline_color" value="28,36,48,255" type="QString" />
            <Option name="outline_width" value="0.4" type="QString" />
            <Option name="size" value="3.04" type="QString" />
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
      <symbol name="14" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="square" type="QString" />
            <Option name="color" value="166,216,84,255" type="QString" />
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
      <symbol name="15" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="circle" type="QString" />
            <Option name="color" value="166,216,84,255" type="QString" />
            <Option name="outline_color" value="28,36,48,255" type="QString" />
            <Option name="outline_width" value="0.4" type="QString" />
            <Option name="size" value="3.04" type="QString" />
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
      <symbol name="16" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="square" type="QString" />
            <Option name="color" value="138,145,156,255" type="QString" />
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
      <symbol name="17" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="circle" type="QString" />
            <Option name="color" value="138,145,156,255" type="QString" />
            <Option name="outline_color" value="28,36,48,255" type="QString" />
            <Option name="outline_width" value="0.4" type="QString" />
            <Option name="size" value="3.04" type="QString" />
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
      <symbol name="18" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="square" type="QString" />
            <Option name="color" value="253,208,162,255" type="QString" />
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
      <symbol name="19" type="marker" alpha="1">
        <layer class="SimpleMarker" enabled="1" pass="0">
          <Option type="Map">
            <Option name="name" value="circle" type="QString" />
            <Option name="color" value="253,208,162,255" type="QString" />
            <Option name="outline_color" value="28,36,48,255" type="QString" />
            <Option name="outline_width" value="0.4" type="QString" />
            <Option name="size" value="3.04" type="QString" />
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
      <symbol name="20" type="marker" alpha="1">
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
    </symbols>
  </renderer-v2>
  <previewExpression>"rsu_id"</previewExpression>
  <layerGeometryType>0</layerGeometryType>
</qgis>
