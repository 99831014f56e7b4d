using BranchingBoltzmann.Model;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>
/// How much a gas that flights take to be free of collisions does collide. All its figures are estimates from above.
/// </summary>
internal sealed class Rarefaction
{
    /// <summary>
    /// The gas from a surface fills no more of a straight line than this times the root of its area. A sphere about the line has
    /// the most, 1/√π.
    /// </summary>
    private const double Span = 0.6;

    private readonly GasModel model;
    private readonly SceneSurvey survey;
    private readonly int[] bodies;

    public Rarefaction(GasModel model, SceneSurvey survey)
    {
        (this.model, this.survey) = (model, survey);
        bodies = [.. survey.Surfaces.Where(surface => !model.Walls[surface].IsReservoir)];
        double area = survey.Surfaces.Sum(survey.Area);
        IsOpenFlow = bodies.Length > 0 && survey.Surfaces.Count() == bodies.Length + 1 && 2 * bodies.Sum(survey.Area) < area;
        if (IsOpenFlow)
        {
            Area = bodies.Sum(survey.Area);
            Length = Math.Sqrt(Area / (4 * Math.PI));
        }
        else
        {
            Length = double.IsFinite(survey.Gas.Volume) ? 4 * survey.Gas.Volume / area : 2;
            Area = survey.Surfaces.Select(survey.Area).Where(double.IsFinite).Sum();
        }
    }

    /// <summary>Bodies in one reservoir. Its own collisions change nothing, so only those near the bodies count.</summary>
    public bool IsOpenFlow { get; }

    /// <summary>The way over which a collision matters: the radius of a ball of the bodies' area, or else a mean leg.</summary>
    public double Length { get; }

    /// <summary>Of the bodies, or else of all surfaces.</summary>
    public double Area { get; }

    /// <summary>The shortest mean free path on a usual leg, in the steady state.</summary>
    public double FreePath => field > 0 ? field : field = Length / Depth(isSteady: true);

    /// <summary>The area of an opening that would take as much of a species as all its sinks.</summary>
    public double SinkArea(int species) => survey.Surfaces.Where(surface => model.Walls[surface].Returns[species] < 1)
        .Sum(surface => (1 - model.Walls[surface].Returns[species]) * survey.Area(surface));

    /// <summary>The rate at which walls emit a species.</summary>
    public double Outgassed(int species) => Population.Emitted(model, survey, species)
        .Where(gas => !model.Walls[gas.Emitter].IsReservoir).Sum(gas => gas.Flux * survey.Area(gas.Emitter));

    /// <summary>The flux on the walls to which what they outgas builds up.</summary>
    /// <param name="species">The species.</param>
    /// <param name="legs">Of a flight, where they are known to be more than the sinks' area suggests.</param>
    public double BuildUp(int species, double legs = 0)
    {
        // A burst that is shorter than a molecule's life builds up only to its own amount.
        double sinks = SinkArea(species);
        double Lasting(Population gas) => sinks > 0 && model.Walls[gas.Emitter].VariesInTime
            ? Math.Min(1, model.Walls[gas.Emitter].FullTime(species, 1e30) * gas.Speed * sinks / (Length * Area))
            : 1;
        double outgassed = Population.Emitted(model, survey, species).Where(gas => !model.Walls[gas.Emitter].IsReservoir)
            .Sum(gas => gas.Flux * survey.Area(gas.Emitter) * Lasting(gas));
        return outgassed > 0 && double.IsFinite(outgassed) ? outgassed * Math.Max(sinks > 0 ? 1 / sinks : 0, legs / Area) : 0;
    }

    /// <summary>The chance of a collision on one leg, for the molecules that have the largest.</summary>
    /// <param name="isSteady">Whether the initial state is long gone.</param>
    public double Depth(bool isSteady) => Depth(isSteady, 0, Length, [.. model.Mixture.Numbers]);

    /// <summary>The same once the initial gas has spread over all the space.</summary>
    public double SpreadDepth()
    {
        var all = Populations(isSteady: false, legs: 0, hasSpread: true);
        return all.Select(own => Depth(own.Gas, all, Length)).DefaultIfEmpty().Max();
    }

    /// <summary>The same for some species, with a pilot's count of a flight's legs, on a leg of any length.</summary>
    public double Depth(bool isSteady, double legs, double length, int[] species)
    {
        var all = Populations(isSteady, legs);
        return all.Where(own => species.Contains(own.Gas.Species))
            .Select(own => Depth(own.Gas, all, length)).DefaultIfEmpty().Max();
    }

    /// <summary>That chance for one population, in the steady state.</summary>
    public double Depth(Population own, double length) => Depth(own, Populations(isSteady: true, legs: 0), length);

    /// <summary>That chance by a leg's species and length, in a gas whose flux on each surface has been measured.</summary>
    /// <param name="isSteady">Whether the initial state is long gone.</param>
    /// <param name="legs">Of a flight.</param>
    /// <param name="arrivals">The rate on a surface, from the species and the surface's number.</param>
    public Func<int, double, double> Depths(bool isSteady, double legs, Func<int, int, double> arrivals)
    {
        var all = Populations(isSteady, legs);

        // Gas may be dense in one part alone, as in an oven. The part that is the most opaque stands for all.
        (Population Gas, double Extent)[] parts =
        [
            .. from species in model.Mixture.Numbers
               from surface in survey.Surfaces
               let wall = model.Walls[surface]
               let flux = wall.Returns[species] * arrivals(species, surface) / survey.Area(surface)
               where flux > 0
               select (Population.Leaving(model, species, wall.Temperature, flux), Span * Math.Sqrt(survey.Area(surface))),
        ];
        var flown = all.Concat(parts).Select(one => one.Gas).DistinctBy(gas => (gas.Species, gas.Temperature, gas.Drift))
            .ToLookup(gas => gas.Species);
        return (species, length) => flown[species]
            .Select(own => parts.Select(part => Depth(own, [part], length)).Append(Depth(own, all, length)).Max())
            .DefaultIfEmpty().Max();
    }

    /// <summary>The way over which collisions bear on a place: in an open flow, it reaches from there to every body.</summary>
    public double LengthTo(Vector3D place) => !IsOpenFlow ? Length
        : bodies.Select(body => (model.Scene!.Bounds(body).Center - place).Length).Append(Length).Max();

    private double Depth(Population own, List<(Population Gas, double Extent)> all, double length) =>
        all.Sum(other => own.Rate(model, other.Gas) * Math.Min(other.Extent, length)) / own.Speed;

    /// <summary>All that a molecule may meet, each with the most of a straight line that lies in it.</summary>
    private List<(Population Gas, double Extent)> Populations(bool isSteady, double legs, bool hasSpread = false)
    {
        List<(Population Gas, double Extent)> all = [];
        foreach (int species in model.Mixture.Numbers)
        {
            var emitted = Population.Emitted(model, survey, species);
            all.AddRange(emitted.Select(gas => (gas, Extent(gas))));
            double flux = BuildUp(species, legs)
                + emitted.Where(gas => model.Walls[gas.Emitter].IsReservoir).Select(gas => gas.Flux).DefaultIfEmpty().Max();
            foreach (var part in model.Initial.Where(part => !isSteady && part.DensityOf(species) > 0))
            {
                double spread = Math.Sqrt(part.MeanTemperature / model.Masses[species]);
                var gas = new Population(species, part.DensityOf(species), part.MeanTemperature, spread, part.Drift, -1);
                if (!hasSpread) all.Add((gas, Vector3D.ByAxis(part.Extent).Largest));
                flux += gas.Flux * (part.Molecules < part.Density * survey.Gas.Volume ? Fill(part) : 1);
            }

            // What walls send back fills half of all directions, and the coldest is the densest. A stream lights a body by a
            // quarter of its flux.
            if (IsOpenFlow) flux /= emitted.Any(gas => gas.Drift.Length > gas.Spread) ? 4 : 1;
            all.AddRange(Population.Returned(model, survey, species, flux).OrderBy(gas => gas.Temperature).Take(1)
                .Where(gas => gas.Density > 0)
                .Select(gas => IsOpenFlow ? (gas, Length / 2) : (gas with { Density = gas.Density / 2 }, double.MaxValue)));
        }
        return all;
    }

    /// <summary>A stream keeps its density for as many widths as its speed ratio.</summary>
    private double Extent(Population gas) => Math.Sqrt(survey.Area(gas.Emitter)) * (1 + gas.Drift.Length / gas.Spread);

    private double Fill(Part part) => part.Molecules / (part.Density * Math.Min(survey.Gas.Volume, 1));
}
