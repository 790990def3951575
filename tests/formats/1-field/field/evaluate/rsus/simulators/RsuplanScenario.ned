import org.car2x.veins.nodes.RSU;
import org.car2x.veins.nodes.Scenario;

network RsuplanScenario extends Scenario
{
    submodules:
        rsu[3]: RSU;
}
