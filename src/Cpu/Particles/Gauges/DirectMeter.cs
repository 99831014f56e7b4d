using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Cpu.Particles;

/// <summary>
/// Reads, at the probe's very point, the molecules that come straight from a source. Each is followed back to the source, and
/// tried against the run's own particles on the way, as one of them would have been. So a beam or a shadow is read with no width
/// and little noise, and the particles about the probe are left to count only what has collided or bounced.
/// </summary>
/// <param name="gauge">What to read. The flow is steady, and has no force.</param>
/// <param name="meter">Its meter, which leaves those molecules out.</param>
/// <param name="rays">How many to draw at each look, on average.</param>
/// <param name="step">The run's time step.</param>
internal sealed unsafe class DirectMeter(Gauge gauge, GasMeter meter, double rays, double step)
{
    /// <summary>About the counted steps of a ray.</summary>
    public const double StepsEach = 40;

    /// <summary>A slow molecule takes many steps through each cell, and is tried in no more places than this.</summary>
    private const double MostPlaces = 256;

    /// <summary>A molecule with less of a chance to get through is followed on only every other time.</summary>
    private const double Faint = 0.25;

    private readonly Vector3D center = gauge.Place!.Value.Point;

    /// <returns>The work, in particles looked at.</returns>
    public long Read(Simulation run, double factor, double[] sums)
    {
        var model = gauge.Arena.Model;
        long work = 0;
        for (long left = run.Random.Round(rays); left > 0; left--, work += 4)
        {
            var noise = RayNoise.Draw(run.Random);
            double solidAngle = gauge.Arena.BackRays.Draw(center, noise, out var way, out var hit);
            int surface = (int)hit.Surface.Value;
            if (solidAngle == 0 || surface < 0 || Scalar.Signs(hit.Back) != 0 || !gauge.IsDirect[Lineage.Fresh(surface)])
            {
                continue;
            }
            var wall = model.Walls[surface];
            for (int species = 0; species < gauge.Counts.Length; species++)
            {
                if (!gauge.Counts[species] || wall.Emits[species] == 0) continue;
                var (speed, share) =
                    BackRays.Along(way, wall.VelocityAt(hit.Point.Plain()), wall.Temperature / model.Masses[species], noise);
                if (share == 0) continue;
                double survival =
                    Survival(run, Lineage.Fresh(surface), species, speed * way, hit.Distance.Value / speed, ref work);
                double rotation = model.Mixture[species].RotationalDof * wall.Temperature / 2;
                meter.AddAtPoint(
                    factor / rays * solidAngle * share * wall.Emits[species] * survival, species, speed * way, rotation, sums);
            }
        }
        return work;
    }

    /// <summary>
    /// The chance that a molecule has had no collision in a flight that ends at the probe. Trials come at the majorant's rate,
    /// and each leaves it the chance that the trial is no collision.
    /// </summary>
    private double Survival(Simulation run, int lineage, int species, Vector3D velocity, double flight, ref long work)
    {
        var (setup, store, random, symmetry) = (run.Setup, run.Store, run.Random, run.Setup.Arena.Symmetry);
        double stride = step * Math.Ceiling(flight / step / MostPlaces), chance = 1, untilTrial = -Math.Log(random.Next());
        for (int place = 0; setup.RateBound > 0 && place * stride < flight; place++, work++)
        {
            // The gas is looked at in the middle of a step's collisions.
            Vector3D point = center - place * stride * velocity;
            int room = setup.Rooms.At(point), first = store.Starts[room], count = store.Starts[room + 1] - first;
            untilTrial -= (place == 0 ? 0.5 : 1) * stride * setup.RateBound * setup.Weight * count
                * setup.Rooms.InverseVolumes[room];
            for (; untilTrial < 0; untilTrial -= Math.Log(random.Next()), work++)
            {
                int partner = store.Order[first + (int)(random.Next() * count)];
                if (gauge.IsDirect[Lineage.After(lineage, store.Lineages[partner])]) continue;
                Vector3D other = store.Velocity[partner];
                if (symmetry.IsAxial)
                {
                    other = symmetry.Turn(other, symmetry.Spoke(store.Position[partner]), symmetry.Spoke(point));
                }
                var pair = setup.Model.Pair(species, store.SpeciesOf(partner));
                chance *= 1 - pair.Rate<Scalar>((velocity - other).Square).Value / setup.RateBound;
                if (Math.Abs(chance) >= Faint) continue;
                if (random.Next() < 0.5) return 0;
                chance *= 2;
            }
        }
        return chance;
    }
}
