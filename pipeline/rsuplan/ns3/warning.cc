// Floods a warning over IEEE 802.11p in ns-3, from one start time. README.md describes the files.
//
// Cabled units have the warning from the start, and wireless units and vehicles get it over the air only.
// Every unit that has it broadcasts it ten times a second, and so does every vehicle that relays.
#include "ns3/core-module.h"
#include "ns3/mobility-module.h"
#include "ns3/network-module.h"
#include "ns3/propagation-module.h"
#include "ns3/wifi-module.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <iostream>
#include <unordered_map>
#include <utility>

using namespace ns3;

constexpr double FREQUENCY_HZ = 5.9e9;
constexpr double SENSITIVITY_DBM = -89;
constexpr double NEGLIGIBLE_DBM = -105; // ns-3 drops a weaker signal unseen, so it is not worked out exactly
constexpr double WALL_DB = 9, INDOOR_DB_A_METRE = 0.4; // Sommer, Eckhoff, German and Dressler (2011)
constexpr double WARNING_HZ = 10;
constexpr uint32_t FRAME_BYTES = 300;
constexpr uint16_t WARNING = 0x88dc, BEACON = 0x8947; // EtherTypes, which only tell the two apart

// Opens a table of values between spaces, past its line of column names.
std::ifstream OpenTable(const std::string& path)
{
    std::ifstream file(path);
    std::string names;
    NS_ABORT_MSG_UNLESS(std::getline(file, names), "cannot read " << path);
    return file;
}

// The walls of all buildings, listed by the cells of a grid. Each wall has its building on the left.
class Walls
{
  public:
    explicit Walls(std::ifstream table)
    {
        for (Wall wall; table >> wall.x0 >> wall.y0 >> wall.x1 >> wall.y1;)
        {
            ForCells({wall.x0, wall.y0, 0}, {wall.x1, wall.y1, 0}, [&](int64_t cell) {
                m_cells[cell].push_back(m_walls.size());
                return true;
            });
            m_westM = std::min({m_westM, wall.x0, wall.x1});
            m_walls.push_back(wall);
        }
    }

    // The loss along a line, by the walls that it cuts and its metres indoors. It stops at `enoughDb`.
    double LossDb(Vector from, Vector to, double enoughDb)
    {
        if (from != m_sender) // a frame goes from one sender to every node in turn
        {
            m_sender = from;
            m_senderDepth = Cross({std::min(m_westM, from.x) - 1, from.y, 0}, from, INFINITY).entered;
        }
        Crossings found = Cross(from, to, enoughDb / WALL_DB);
        if (found.cuts * WALL_DB >= enoughDb)
            return enoughDb;
        double indoorM = (m_senderDepth + found.indoorShare) * std::hypot(to.x - from.x, to.y - from.y);
        return found.cuts * WALL_DB + std::max(0.0, indoorM) * INDOOR_DB_A_METRE;
    }

  private:
    struct Wall
    {
        double x0, y0, x1, y1;
        uint64_t lastLine = 0; // a wall in several cells counts once for a line
    };

    struct Crossings
    {
        int cuts = 0;
        int entered = 0;        // buildings entered, less those left
        double indoorShare = 0; // of the line's length, if it starts outdoors
    };

    // Visits the cells that a line touches, column by column, for as long as `visit` returns true.
    template <typename Visit>
    static void ForCells(Vector a, Vector b, Visit visit)
    {
        constexpr double CELL_M = 40;
        auto cell = [](double metres) { return int64_t(std::floor(metres / CELL_M)); };
        double dx = b.x - a.x, dy = b.y - a.y;
        int step = dx < 0 ? -1 : 1;
        for (int64_t column = cell(a.x); column != cell(b.x) + step; column += step)
        {
            double y0 = dx ? a.y + dy * std::clamp((column * CELL_M - a.x) / dx, 0.0, 1.0) : a.y;
            double y1 = dx ? a.y + dy * std::clamp(((column + 1) * CELL_M - a.x) / dx, 0.0, 1.0) : b.y;
            for (int64_t row = cell(std::min(y0, y1)); row <= cell(std::max(y0, y1)); ++row)
                if (!visit(column * 1000003 + row))
                    return;
        }
    }

    Crossings Cross(Vector a, Vector b, double enoughCuts)
    {
        Crossings found;
        double dx = b.x - a.x, dy = b.y - a.y;
        ++m_line;
        ForCells(a, b, [&](int64_t cell) {
            auto listed = m_cells.find(cell);
            if (listed == m_cells.end())
                return true;
            for (size_t index : listed->second)
            {
                Wall& w = m_walls[index];
                double side0 = dx * (w.y0 - a.y) - dy * (w.x0 - a.x);
                double side1 = dx * (w.y1 - a.y) - dy * (w.x1 - a.x);
                if (std::exchange(w.lastLine, m_line) == m_line || (side0 > 0) == (side1 > 0))
                    continue;
                double along = ((w.x0 - a.x) * (w.y1 - w.y0) - (w.y0 - a.y) * (w.x1 - w.x0)) / (side1 - side0);
                if (along < 0 || along > 1)
                    continue;
                int entering = side0 > 0 ? 1 : -1;
                found.cuts += 1;
                found.entered += entering;
                found.indoorShare += entering * (1 - along);
            }
            return found.cuts < enoughCuts;
        });
        return found;
    }

    std::vector<Wall> m_walls;
    std::unordered_map<int64_t, std::vector<size_t>> m_cells;
    uint64_t m_line = 0;
    double m_westM = INFINITY;
    Vector m_sender{NAN, NAN, NAN};
    int m_senderDepth = 0; // how many buildings hold the sender
};

// The ground's height on a square grid, bilinear in between. With no grid it is flat.
class Ground
{
  public:
    explicit Ground(std::ifstream table)
    {
        table >> m_westM >> m_southM >> m_cellM >> m_columns >> m_rows;
        for (double heightM; table >> heightM;)
            m_heightsM.push_back(heightM);
        NS_ABORT_MSG_UNLESS(m_heightsM.size() == size_t(m_columns * m_rows), "ground.txt is not a full grid");
    }

    // Whether the ground rises into the line between two antennas, whose z is their height above it.
    bool Blocks(Vector a, Vector b) const
    {
        if (m_heightsM.empty())
            return false;
        double fromM = a.z + HeightM(a.x, a.y), toM = b.z + HeightM(b.x, b.y);
        double step = m_cellM / 2 / std::hypot(b.x - a.x, b.y - a.y);
        for (double along = step; along < 1; along += step)
            if (HeightM(Mix(a.x, b.x, along), Mix(a.y, b.y, along)) > Mix(fromM, toM, along))
                return true;
        return false;
    }

  private:
    static double Mix(double from, double to, double share)
    {
        return from + share * (to - from);
    }

    double HeightM(double x, double y) const
    {
        double east = std::clamp((x - m_westM) / m_cellM, 0.0, m_columns - 1.0);
        double north = std::clamp((y - m_southM) / m_cellM, 0.0, m_rows - 1.0);
        int column = std::min(int(east), m_columns - 2), row = std::min(int(north), m_rows - 2);
        const double *below = &m_heightsM[row * m_columns + column], *above = below + m_columns;
        return Mix(Mix(below[0], below[1], east - column), Mix(above[0], above[1], east - column), north - row);
    }

    double m_westM = 0, m_southM = 0, m_cellM = 0;
    int m_columns = 0, m_rows = 0;
    std::vector<double> m_heightsM;
};

// What buildings and the ground take from a signal, beyond the loss of free space.
class ObstacleLoss : public PropagationLossModel
{
    double DoCalcRxPower(double dbm, Ptr<MobilityModel> sender, Ptr<MobilityModel> receiver) const override
    {
        Vector from = sender->GetPosition(), to = receiver->GetPosition();
        if (dbm > NEGLIGIBLE_DBM)
            dbm -= m_walls.LossDb(from, to, dbm - NEGLIGIBLE_DBM);
        return dbm > NEGLIGIBLE_DBM && m_ground.Blocks(from, to) ? NEGLIGIBLE_DBM : dbm;
    }

    int64_t DoAssignStreams(int64_t) override
    {
        return 0;
    }

    mutable Walls m_walls{OpenTable("walls.txt")};
    Ground m_ground{OpenTable("ground.txt")};
};

// A unit or a vehicle, with the application that it runs.
struct Station
{
    std::string kind; // cabled, wireless or vehicle
    double rangeM = 0;
    double entersS = 0, leavesS = INFINITY; // it sends and receives only while it is on the map
    bool counted = false;
    bool relays = true;
    double informedS = -1;
    int sent = 0, received = 0;
    Ptr<NetDevice> device;
    Ptr<UniformRandomVariable> jitter;

    bool IsPresent() const
    {
        return entersS <= Now().GetSeconds() && Now().GetSeconds() <= leavesS;
    }

    void Inform()
    {
        informedS = Now().GetSeconds();
        if (relays)
            Simulator::Schedule(Seconds(jitter->GetValue(0, 0.01)), &Station::Broadcast, this, WARNING, WARNING_HZ);
    }

    void Broadcast(uint16_t type, double hz)
    {
        if (IsPresent())
        {
            device->Send(Create<Packet>(FRAME_BYTES), device->GetBroadcast(), type);
            sent += type == WARNING;
        }
        Simulator::Schedule(Seconds(jitter->GetValue(0.9, 1.1) / hz), &Station::Broadcast, this, type, hz);
    }

    bool Receive(Ptr<NetDevice>, Ptr<const Packet>, uint16_t type, const Address&)
    {
        if (type == WARNING && IsPresent())
        {
            ++received;
            if (informedS < 0)
                Inform();
        }
        return true;
    }
};

Ptr<YansWifiChannel> MakeChannel(bool fading)
{
    Ptr<PropagationLossModel> loss =
        CreateObjectWithAttributes<FriisPropagationLossModel>("Frequency", DoubleValue(FREQUENCY_HZ));
    if (fading) // before the obstacles, so that it cannot lift a signal that they took to be negligible
        loss->SetNext(CreateObject<NakagamiPropagationLossModel>()); // m = 1.5 under 80 m, else 0.75
    (fading ? loss->GetNext() : loss)->SetNext(CreateObject<ObstacleLoss>());
    auto channel = CreateObject<YansWifiChannel>();
    channel->SetPropagationLossModel(loss);
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    return channel;
}

// The transmit power that free space brings down to the sensitivity at a range.
double PowerDbm(double rangeM)
{
    return SENSITIVITY_DBM + 20 * std::log10(4 * M_PI * rangeM * FREQUENCY_HZ / 299792458.0);
}

// 802.11p at 6 Mbit/s on 10 MHz. The ad hoc MAC sends without association, as 802.11p's OCB mode does.
Ptr<NetDevice> InstallRadio(Ptr<Node> node, Ptr<YansWifiChannel> channel, double powerDbm)
{
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211p);
    StringValue rate("OfdmRate6MbpsBW10MHz");
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", rate, "NonUnicastMode", rate);
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    YansWifiPhyHelper phy;
    phy.SetChannel(channel);
    phy.Set("TxPowerStart", DoubleValue(powerDbm));
    phy.Set("TxPowerEnd", DoubleValue(powerDbm));
    DoubleValue sensitivity(SENSITIVITY_DBM); // ns-3's default of -82 dBm would cut every range to 45%
    phy.SetPreambleDetectionModel("ns3::ThresholdPreambleDetectionModel", "MinimumRssi", sensitivity);
    phy.Set("CcaSensitivity", sensitivity);
    return wifi.Install(phy, mac, node).Get(0);
}

int main(int argc, char** argv)
{
    uint32_t start = 1;
    double gainDb = 0, beaconHz = 0;
    bool fading = false;
    CommandLine line;
    line.AddValue("start", "the number of a start time in starts/", start);
    line.AddValue("gain", "dB added to every transmit power", gainDb);
    line.AddValue("fading", "add Nakagami fading", fading);
    line.AddValue("beacons", "other frames a second from each vehicle", beaconHz);
    line.Parse(argc, argv);
    RngSeedManager::SetRun(start); // --RngSeed gives other draws

    // Vehicles come first, so that a node has the number that the ns-2 file gives it.
    std::vector<Station> stations;
    std::string stem = "starts/" + std::to_string(start);
    std::ifstream vehicles = OpenTable(stem + ".txt");
    double boundS = 0;
    for (Station s{"vehicle"}; vehicles >> s.rangeM >> s.entersS >> s.leavesS >> s.counted >> s.relays;)
    {
        stations.push_back(s);
        boundS = std::max(boundS, s.leavesS); // a counted vehicle stays until the delay bound
    }
    NodeContainer nodes;
    nodes.Create(stations.size());
    Ns2MobilityHelper(stem + ".ns_movements").Install();

    std::ifstream units = OpenTable("units.txt");
    Vector place;
    for (Station s; units >> s.kind >> s.rangeM >> place.x >> place.y >> place.z;)
    {
        stations.push_back(s);
        auto mobility = CreateObject<ConstantPositionMobilityModel>();
        mobility->SetPosition(place);
        nodes.Add(CreateObject<Node>());
        nodes.Get(nodes.GetN() - 1)->AggregateObject(mobility);
    }
    NS_ABORT_MSG_UNLESS(vehicles.eof() && units.eof(), "a line of units.txt or " << stem << ".txt is malformed");

    auto channel = MakeChannel(fading);
    for (size_t n = 0; n < stations.size(); ++n)
    {
        Station& s = stations[n];
        s.jitter = CreateObject<UniformRandomVariable>();
        s.device = InstallRadio(nodes.Get(n), channel, PowerDbm(s.rangeM) + gainDb);
        s.device->SetReceiveCallback(MakeCallback(&Station::Receive, &s));
        if (s.kind == "cabled")
            s.Inform();
        if (s.kind == "vehicle" && beaconHz > 0)
            Simulator::Schedule(Seconds(s.jitter->GetValue() / beaconHz), &Station::Broadcast, &s, BEACON, beaconHz);
    }
    Simulator::Stop(Seconds(boundS));
    Simulator::Run();

    std::cout << "start,node,kind,counted,informed_s,sent,received\n";
    for (size_t n = 0; n < stations.size(); ++n)
    {
        const Station& s = stations[n];
        std::cout << start << ',' << n << ',' << s.kind << ',' << s.counted << ','
                  << (s.informedS < 0 ? "" : std::to_string(s.informedS)) << ',' << s.sent << ',' << s.received << '\n';
    }
    Simulator::Destroy();
}
