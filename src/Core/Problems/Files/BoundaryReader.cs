namespace BranchingBoltzmann.Problems;

/// <summary>Reads what a [[surface]] does to the gas.</summary>
internal static class BoundaryReader
{
    // Passing over one of these would lose a source or a pump, so on the wrong boundary it is a fault.
    private static readonly string[] ExchangeKeys = ["outgassing", "throughput", "pumping_speed"];

    private static readonly string[] LawKeys =
    [
        "density", "pressure", "temperature", "velocity", "sticking", "composition", "spin",
        "accommodation", "normal_accommodation", "tangential_accommodation", "rotational_accommodation", "gas_temperature",
    ];

    public static readonly string[] Keys = ["boundary", .. LawKeys, .. ExchangeKeys];

    private static readonly Dictionary<string, BoundaryKind> Kinds = Wording.Choices<BoundaryKind>();

    public static Boundary Read(TableReader table)
    {
        Boundary boundary = table.Choice("boundary", Kinds, BoundaryKind.Vacuum) switch
        {
            BoundaryKind.Reservoir => Boundary.Reservoir(table.Density(Temperature()), Temperature(), Velocity()) with
            {
                Composition = table.Composition(),
            },
            BoundaryKind.Diffuse => Boundary.Diffuse(Temperature(), Velocity()),

            // To emit or to pump, a mirror needs a temperature. Maxwell's wall without accommodation is a mirror that has one.
            BoundaryKind.Specular when ExchangeKeys.Any(table.Has) => Boundary.Maxwell(Temperature(), 0, Velocity()),
            BoundaryKind.Specular => Boundary.Specular(),
            BoundaryKind.Maxwell => Boundary.Maxwell(Temperature(), Share("accommodation"), Velocity()),
            BoundaryKind.Cll =>
                Boundary.Cll(Temperature(), Share("normal_accommodation"), Share("tangential_accommodation"), Velocity()) with
                {
                    RotationalAccommodation = table.NumberIfGiven("rotational_accommodation", Dimension.None),
                },
            _ => Boundary.Vacuum,
        };
        boundary = boundary.IsWall ? ReadWall(table, boundary) : boundary;
        table.ReportUnused(LawKeys, "boundary", tolerated: true);
        table.ReportUnused(ExchangeKeys, "boundary", tolerated: false);
        return boundary;

        double Temperature() => table.Number("temperature", Dimension.Temperature);

        Vector3D Velocity() => table.Vector("velocity", Dimension.Speed, Vector3D.All(0));

        double Share(string key) => table.Number(key, Dimension.None);
    }

    private static Boundary ReadWall(TableReader table, Boundary wall)
    {
        var (sticking, stickings) = table.OneOrBySpecies("sticking", Dimension.None);
        wall = wall with { Sticking = sticking, StickingBySpecies = stickings };
        if (wall.Kind == BoundaryKind.Specular) return wall;

        wall = wall with { GasTemperature = table.NumberIfGiven("gas_temperature", Dimension.Temperature) };

        // The stand-in keeps a fault of the temperature from being reported again as one of a rate.
        double temperature = Bounds.Temperature.Holds(wall.RatedTemperature) ? wall.RatedTemperature : MeasureUnit.RoomTemperature;
        var (speed, speeds) = table.OneOrBySpecies("pumping_speed", Dimension.VolumeRate);
        return wall with
        {
            PumpingSpeed = speed,
            PumpingSpeedBySpecies = speeds,
            Composition = table.Composition(),
            Outgassing = Rate("outgassing", Dimension.Flux),
            Throughput = Rate("throughput", Dimension.Frequency),
            Spin = table.Number("spin", Dimension.AngularSpeed, 0),
        };

        double Rate(string key, Dimension dimension) => table.Optional(key, node => Values.Number(node, dimension, (text, wanted) =>
        {
            double rate = UnitParser.Parse(text, wanted, temperature);
            if (rate != UnitParser.Parse(text, wanted, 2 * temperature)) table.Findings.Throughputs.Add(table.Place.At(key));
            return rate;
        }), 0);
    }
}
