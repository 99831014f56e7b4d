using static System.FormattableString;

namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>A scene in the making.</summary>
internal sealed class Sketch
{
    private readonly List<Species> guests = [];
    private readonly List<string> starts = [];
    private readonly List<(string Keys, Truth Truth)> measures = [];
    private string? collisionKeys;

    /// <param name="dice">Draws the gas and the pose, and later the meshes.</param>
    /// <param name="mayTurn">False where something lies along the file's axes.</param>
    public Sketch(Dice dice, bool mayTurn = true)
    {
        (Dice, Pose, Gas) = (dice, Pose.Draw(dice, mayTurn), new("gas", dice.Decades(3e-27, 3e-25)));
    }

    public Dice Dice { get; }

    public Pose Pose { get; init; }

    public double Size => Pose.Size;

    public Species Gas { get; }

    /// <summary>Of every species, as a hard sphere, in metres; 0 for no collisions.</summary>
    public double Diameter { get; private set; }

    /// <summary>More keys of the gas.</summary>
    public string GasKeys { get; set; } = "";

    /// <summary>The keys of the force, if there is one.</summary>
    public string? Force { get; set; }

    public List<Part> Parts { get; } = [];

    public List<Puff> Puffs { get; } = [];

    /// <summary>The gas at the start, between two heights.</summary>
    public List<(Law Gas, double Low, double High)> Layers { get; } = [];

    /// <summary>The triangles of a map that are asked for.</summary>
    public List<Patch> Patches { get; } = [];

    /// <summary>The methods that the scene is meant for; empty for a scene that any may be given.</summary>
    public List<MethodKind> Methods { get; } = [];

    /// <summary>The same scene in another form, whose results are the truths.</summary>
    public Scene? Original { get; set; }

    /// <summary>Whether the file gets every measure on offer, in order, and not two at random.</summary>
    public bool AsksAll { get; init; }

    /// <summary>The largest relative error of a truth that is still of use.</summary>
    public double Roughest { get; init; } = 0.01;

    /// <summary>Makes the mean free path at a density so many of the scene's lengths.</summary>
    public void Collide(double density, double freePath)
    {
        Diameter = Math.Sqrt(1 / (Math.Sqrt(2) * Math.PI * density * freePath * Size));
        collisionKeys = Invariant($"model = \"hard-sphere\", diameter = {Diameter}");
    }

    /// <summary>Makes the spheres soft ones, for a truth that holds with any collisions.</summary>
    public void Soften(double temperature) => collisionKeys =
        Invariant($"model = \"vss\", diameter = {Diameter}, reference_temperature = {temperature}, ")
        + Invariant($"omega = {Dice.Between(0.5, 1)}, alpha = {Dice.Between(1, 1.6)}");

    /// <summary>Makes them Maxwell molecules, with this product of the relative speed and the cross-section.</summary>
    public void CollideAtRate(double coefficient) =>
        collisionKeys = Invariant($"model = \"maxwell\", rate_coefficient = {coefficient}");

    public Species AddSpecies(double? mass = null)
    {
        guests.Add(new(Invariant($"guest{guests.Count + 1}"), mass ?? Dice.Decades(3e-27, 3e-25)));
        return guests[^1];
    }

    /// <summary>The first surface along a unit direction, which is infinitely far if there is none.</summary>
    public (Part Part, double Distance) Cast(V from, V direction)
    {
        (Part Part, double Distance) first = (Parts[0], double.PositiveInfinity);
        foreach (var part in Parts)
        {
            double distance = part.Body.Distance(from, direction);
            if (distance < first.Distance) first = (part, distance);
        }
        return first;
    }

    public Part Add(string name, Shape shape, Law law)
    {
        Parts.Add(new(Parts.Exists(part => part.Name == name) ? Invariant($"{name}{Parts.Count}") : name, shape, law));
        return Parts[^1];
    }

    /// <summary>Adds a closed vessel that holds the ball of radius 0.8, and gives its volume in m³.</summary>
    public double AddVessel(Func<Law> law)
    {
        V half = new(Dice.Between(0.8, 1.3), Dice.Between(0.8, 1.3), Dice.Between(0.8, 1.3));
        int kind = Dice.Below(3);
        if (kind == 0) Add("vessel", new Ball(default, half.X, "inside"), law());
        else if (kind == 1) Add("vessel", new Box(default, half, "inside"), law());
        else AddCan(half.X, half.Z, law);
        double volume = kind == 0 ? 4 * Math.PI / 3 * half.X * half.X * half.X
            : kind == 1 ? 8 * half.X * half.Y * half.Z
            : 2 * Math.PI * half.X * half.X * half.Z;
        return volume * Math.Pow(Size, 3);
    }

    public void Start(double density, double temperature, string more = "") =>
        Start(Invariant($"density = {density}, temperature = {temperature}") + (more == "" ? "" : ", " + more));

    public void Start(string keys) => starts.Add(keys);

    /// <summary>Starts with a reservoir's gas, everywhere or, in a scene that is not turned, between two heights.</summary>
    public void Start(Law gas, double low = double.NegativeInfinity, double high = double.PositiveInfinity)
    {
        string Height(double z) => double.IsFinite(z) ? Invariant($"{Pose.Origin.Z + Size * z}") : z < 0 ? "-inf" : "inf";
        Layers.Add((gas, low, high));
        Start(
            gas.Density, gas.Temperature,
            $"velocity = {Pose.Turn(gas.Velocity)}, composition = \"{(gas.Emits ?? Gas).Name}\""
            + (double.IsFinite(low) || double.IsFinite(high)
                ? $", region = {{ min = [-inf, -inf, {Height(low)}], max = [inf, inf, {Height(high)}] }}"
                : ""));
    }

    public void Start(Puff puff)
    {
        Puffs.Add(puff);
        double width = Size * puff.Width;
        Start(
            puff.Molecules / Math.Pow(Math.Sqrt(2 * Math.PI) * width, 3), puff.Temperature,
            Invariant($"cloud = {{ center = {Pose.Place(puff.Center)}, width = {width} }}"));
    }

    /// <summary>The key of a measure at a point.</summary>
    public string At(V point) => $"position = {Pose.Place(point)}";

    /// <summary>Offers a measure. A truth too rough to test an error bar, or one of 0, is passed over.</summary>
    public void Ask(string quantity, Truth truth, params string?[] keys)
    {
        if (!(truth.Error < Roughest * Math.Abs(truth.Value))) return;
        measures.Add((string.Join(", ", [$"quantity = \"{quantity}\"", .. keys.OfType<string>()]), truth));
    }

    /// <summary>Offers the largest of a vector's components in the file's frame.</summary>
    public void Ask(string quantity, V truth, params string?[] keys)
    {
        V turned = Pose.Turn(truth);
        int axis = Enumerable.Range(0, 3).MaxBy(i => Math.Abs(turned[i]));
        Ask(quantity, turned[axis], [.. keys, Key.Component(axis)]);
    }

    /// <summary>The file's axis that is nearest to a direction: its key, and where it points in the scene.</summary>
    public (string Key, V Along) Component(V direction)
    {
        int axis = Enumerable.Range(0, 3).MaxBy(i => Math.Abs(Pose.Turn(direction)[i]));
        return (Key.Component(axis), Pose.FileAxis(axis));
    }

    /// <summary>Writes the file.</summary>
    public Scene Finish()
    {
        Dictionary<string, string> meshes = [];
        string Shape(Part part)
        {
            var quads = part.Shape switch
            {
                Mask mask => Meshes.Of(mask),
                Box { Quads: { } given } => given,
                Box box when Pose.IsTurned || Dice.Chance(0.3) => Meshes.Of(box, Dice),
                _ => null,
            };
            if (quads is null) return part.Body.Keys(Pose);
            meshes[part.Name + ".stl"] = Meshes.Stl(quads, Pose);
            return $"shape = \"mesh\", gas = \"{part.Shape.Gas}\", file = \"{part.Name}.stl\", unit = \"m\"";
        }
        string Model(Species species) => Invariant($"mass = {species.Mass}, ") + (collisionKeys ?? "model = \"none\"");
        static string List(string name, IEnumerable<string> entries) =>
            string.Concat(entries.Select(keys => $"  {{ {keys} }},\n")) is { Length: > 0 } text ? $"{name} = [\n{text}]\n" : "";

        var asked = AsksAll ? measures : Dice.Shuffled(measures).Take(2).ToList();
        string file = $"gas = {{ {Model(Gas)}{GasKeys} }}\n"
            + (Force is null ? "" : $"force = {{ {Force} }}\n")
            + List("species", guests.Select(guest => $"name = \"{guest.Name}\", {Model(guest)}"))
            + List("initial", starts)
            + List("surface", Parts.Select(part => $"name = \"{part.Name}\", {Shape(part)}, {part.Law.Keys(Pose)}"))
            + List("measure", asked.Select((measure, i) => Invariant($"name = \"m{i + 1}\", {measure.Keys}")));
        return new(file, meshes, [.. asked.Select(measure => measure.Truth)], collisionKeys is not null)
        {
            Patches = Patches,
            Methods = Methods,
            Original = Original,
        };
    }

    private void AddCan(double radius, double half, Func<Law> law)
    {
        Add("vessel", new Tube(-half * V.Ez, V.Ez, 2 * half, radius, "inside"), law());
        Add("floor", new Disc(-half * V.Ez, V.Ez, radius), law());
        Add("lid", new Disc(half * V.Ez, -V.Ez, radius), law());
    }
}

/// <summary>Keys of measures.</summary>
internal static class Key
{
    public const string Steady = "time = \"steady\"";

    /// <summary>Null for the steady state, which is then the default.</summary>
    public static string? Time(double seconds) => double.IsInfinity(seconds) ? null : Invariant($"time = {seconds}");

    public static string Above(double speed) => Invariant($"speed_above = {speed}");

    public static string Component(int axis) => $"components = [\"{"xyz"[axis]}\"]";

    public static string? Of(Species? species) => species is null ? null : $"species = \"{species.Name}\"";

    public static string Between(Part from, Part to) => $"from = \"{from.Name}\", to = \"{to.Name}\"";
}
