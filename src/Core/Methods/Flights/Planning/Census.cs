using BranchingBoltzmann.Methods.Trees;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>Sums of weights, with the number of equal weights that would be as noisy.</summary>
internal sealed class WeightSums(int count)
{
    public double[] Sums { get; } = new double[count];

    public double[] Squares { get; } = new double[count];

    public void Add(int index, double weight)
    {
        Sums[index] += weight;
        Squares[index] += weight * weight;
    }

    public double Hits(int index) => Squares[index] > 0 ? Sums[index] * Sums[index] / Squares[index] : 0;
}

/// <summary>A census ends at about so much work, in steps of 20 ns, or at so many flights.</summary>
internal readonly record struct CensusBudget(double Work, int Flights)
{
    /// <summary>The work past which one stage is given up.</summary>
    public const double Hopeless = 1 << 28;

    /// <summary>Windows that make a stage take this many budgets split without bound, whatever earlier stages saw.</summary>
    public const double Runaway = 8;
}

/// <summary>What some unscored flights did: each one's source, work and scores, and where and when their weight was.</summary>
internal sealed class Census
{
    /// <summary>What windows and cones multiply the work of a leg by.</summary>
    public const double GuidedCost = 1.5;

    private const double LogWork = 4;

    private const int FirstFlights = 32, Growth = 8, MostSums = 1 << 22;

    private readonly List<Book> books = [];

    private Census(FlightSetup setup, FlightTuning tuning, bool byPlace)
    {
        (Setup, Tuning) = (setup, tuning);
        int species = setup.Model.Mixture.Count;
        ByPlace = new(byPlace ? species * setup.Layers * setup.Survey.Grid.Cells : 0);
        ByTime = new(tuning.ByTime.Length);
        (Inventory, WallHits, InitialHits) = (new double[species], new double[species], new double[species]);
        Arrivals = new double[species * setup.Model.Walls.Count];
        Paths = setup.Model.Collides && setup.Carrier is null ? new(setup) : null;
    }

    public FlightSetup Setup { get; }

    public FlightTuning Tuning { get; private set; }

    public int Flights { get; private set; }

    public long Steps { get; private set; }

    /// <summary>The counted work of its flights, and of reading each one's log for every probe.</summary>
    public double Work => Steps * LegWork + Flights * LogWork * (1.0 + Setup.Probes.Count);

    /// <summary>That of one leg.</summary>
    private double LegWork =>
        Setup.LegWork(Flights > 0 ? (double)Steps / Flights : 1, Tuning) * (Tuning.IsGuided ? GuidedCost : 1);

    /// <summary>By species, layer and cell: the weight of what surfaces emit, at the ends of its legs.</summary>
    public WeightSums ByPlace { get; }

    /// <summary>By species and the tuning's times: the weight of the initial state that is still flying.</summary>
    public WeightSums ByTime { get; }

    /// <summary>
    /// By species: the molecules in the gas at the horizon that surfaces have emitted, times <see cref="Flights"/>.
    /// </summary>
    public double[] Inventory { get; }

    /// <summary>By species: the rate at which emitted molecules reach surfaces, times <see cref="Flights"/>.</summary>
    public double[] WallHits { get; }

    /// <summary>The same for the initial state, as a mean up to the horizon.</summary>
    public double[] InitialHits { get; }

    /// <summary>The emitted molecules' rate on each surface, by species and surface.</summary>
    public double[] Arrivals { get; }

    /// <summary>Null unless flights leave out collisions that the gas has.</summary>
    public PathLengths? Paths { get; }

    /// <summary>Of all its flights, with no control variates.</summary>
    public Tally? Tally { get; private set; }

    /// <summary>The mean of each score.</summary>
    public double[] Means { get; private set; } = [];

    private int Controls => Tuning.Controls.Length / Setup.Columns.Scores.Count;

    public IEnumerable<(Book Book, int Row)> Rows =>
        books.SelectMany(book => Enumerable.Range(0, book.Sources.Length).Select(row => (book, row)));

    /// <summary>Null if even a few flights are hopeless, or if their splitting runs away.</summary>
    public static Census? Take(
        FlightSetup setup, FlightTuning tuning, Philox random, ITrialRunner trials, CensusBudget budget, bool byPlace)
    {
        var census = new Census(setup, tuning, byPlace);
        var flights = setup.Job(tuning, random);
        double limit = Math.Min(CensusBudget.Hopeless, tuning.IsGuided ? CensusBudget.Runaway * budget.Work : double.MaxValue);
        int most = Math.Min(budget.Flights, MostSums / flights.Columns);
        for (int count = FirstFlights; count >= FirstFlights;)
        {
            long mostSteps = (long)(limit / census.LegWork);
            var book = new Book(census, census.Flights, count, flights.Columns);
            census.Paths?.Begin(count);
            var tally = trials.Run(new Job(flights, book, mostSteps), census.Flights, count, mostSteps);
            if (tally is null || !book.IsWhole)
            {
                if (tuning.IsGuided) return null;
                break;
            }
            census.books.Add(book);
            census.Tally = census.Tally is null ? tally : Tally.Merge(census.Tally, tally);
            (census.Flights, census.Steps) = (census.Flights + count, census.Steps + tally.Steps);

            // The first few flights often miss the long ones, so the count grows in stages.
            double affordable = (budget.Work / census.Work - 1) * census.Flights;
            count = (int)Math.Min(affordable, Math.Min(Growth * census.Flights, most - census.Flights));
            if (4 * count < census.Flights) break;
        }
        return census.Flights > 0 ? census.Under(tuning.Controls) : null;
    }

    /// <summary>A flight's score, less its control variates.</summary>
    public double Read(Book book, int row, int column)
    {
        double score = book.Read(row, column);
        for (int i = 0; i < Controls; i++)
        {
            score -= Tuning.Controls[Controls * column + i] * book.Read(row, Setup.Columns.Scores.Count + i);
        }
        return score;
    }

    /// <summary>
    /// The same flights with the control variates that suit them best. Those are uncorrelated, so each is fitted alone.
    /// </summary>
    /// <param name="share">Of the best multiples to take.</param>
    public Census Controlled(double share)
    {
        int scores = Setup.Columns.Scores.Count;
        double Slope(int column, int control)
        {
            // Only the flights that have a control variate are fitted, or another species' mean would leak into its slope.
            double count = 0, total = 0, controls = 0, product = 0, square = 0;
            foreach (var (book, row) in Rows)
            {
                var (score, sum) = (book.Read(row, column), book.Read(row, control));
                if (sum == 0) continue;
                (count, total, controls) = (count + 1, total + score, controls + sum);
                (product, square) = (product + score * sum, square + sum * sum);
            }
            return square > 0 ? (product - total / count * controls) / square : 0;
        }

        return Under([.. from column in Enumerable.Range(0, scores)
                         from control in Enumerable.Range(scores, Controls)
                         select share * Slope(column, control)]);
    }

    /// <summary>The same flights with other multiples of their control variates, or with none.</summary>
    public Census Under(double[] controls)
    {
        var copy = (Census)MemberwiseClone();
        copy.Tuning = Tuning with { Controls = controls };
        copy.Means = new double[Setup.Columns.Scores.Count];
        foreach (var (book, row) in Rows)
        {
            for (int column = 0; column < copy.Means.Length; column++)
            {
                copy.Means[column] += copy.Read(book, row, column) / Flights;
            }
        }
        return copy;
    }

    /// <summary>The log of one stage.</summary>
    internal sealed class Book(Census census, long first, int rows, int columns) : Logbook(first, rows, columns)
    {
        private readonly Source[] sources = [.. census.Setup.Sources];
        private readonly WindowGrid grid = census.ByPlace.Sums.Length > 0 ? census.Setup.Survey.Grid : default;
        private readonly bool isOpenFlow = census.Setup.Model.Collides && census.Setup.Survey.Rarefaction.IsOpenFlow;
        private readonly int layers = census.Setup.Layers;
        private readonly int times = census.Tuning.ByTime.Length / census.Inventory.Length;

        public int[] Sources { get; } = new int[rows];

        /// <summary>How many legs each realization had.</summary>
        public int[] Legs { get; } = new int[rows];

        /// <summary>The age at which each one's last flight ended.</summary>
        public double[] Lives { get; } = new double[rows];

        /// <summary>Each one's <see cref="LegEnd.Birth"/>.</summary>
        public double[] Births { get; } = new double[census.Setup.Births.Span > 0 ? rows : 0];

        public bool IsWhole { get; set; }

        public override bool Listens => true;

        public override void Born(int row, int source) => Sources[row] = source;

        public override void Connect(int lane, double length) => census.Paths?.Connect(lane, length);

        public override void Add(int lane, int row, int column, double score)
        {
            base.Add(lane, row, column, score);
            census.Paths?.Add(lane, row, Sources[row], column, score);
        }

        public override void Note(int lane, in LegEnd end)
        {
            census.Paths?.Note(lane, end);
            var source = sources[end.Source];
            double weight = Math.Abs(end.Weight), start = end.Age - end.Duration, horizon = census.Setup.Horizon;
            Legs[end.Row]++;
            if (Births.Length > 0) Births[end.Row] = end.Birth;
            Lives[end.Row] = Math.Max(Lives[end.Row], end.Age);
            bool counts = end.Surface >= 0 && !(isOpenFlow && census.Setup.Model.Walls[end.Surface].IsReservoir);
            if (source.IsInitial)
            {
                if (counts) census.InitialHits[source.Species] += weight / horizon;
                double step = census.Tuning.TimeStep;
                int last = (int)Math.Min(end.Age / step, times - 1);
                for (int node = (int)Math.Min(Math.Ceiling(Math.Max(start, 0) / step - 1e-9), times); node <= last; node++)
                {
                    census.ByTime.Add(source.Species * times + node, weight);
                }
                return;
            }

            if (counts) census.WallHits[source.Species] += weight;
            if (counts) census.Arrivals[source.Species * census.Setup.Model.Walls.Count + end.Surface] += weight;
            if (!census.Setup.IsSteady)
            {
                census.Inventory[source.Species] += weight * Math.Max(Math.Min(end.Age, horizon) - start, 0);
            }
            if (grid.Cells == 0 || (end.Surface < 0 && census.Setup.IsThin)) return;
            int layer = source.Species * layers + (layers > 1 ? Math.Max(end.Surface, 0) : 0);
            census.ByPlace.Add(layer * grid.Cells + (int)grid.Cell(Vec3<Scalar>.All(end.Position)).Value, weight);
        }
    }

    private sealed class Job(FlightJob flights, Book book, long mostSteps) : LoggedJob(flights)
    {
        public override bool Run(
            long first, int count, ScoreSheet sheet, Func<TreeJob, IBlockWalker> createWalker, CancellationToken cancellation)
        {
            book.IsWhole = createWalker(Flights.With(book)).Walk(first, count, sheet, mostSteps, cancellation);
            return !cancellation.IsCancellationRequested;
        }
    }
}
