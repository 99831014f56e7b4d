namespace BranchingBoltzmann.Benchmarks;

/// <summary>
/// Ordinary problems on which a plain check of the bias sees nothing: two widths, two starts or two amplitudes agree, and both
/// are wrong.
/// </summary>
internal static class MisleadingFlows
{
    /// <summary>Two equal chambers, at 2 Pa and empty, joined by a hole of 0.5 mm. Conservation gives the answer.</summary>
    public static KnownFlow Expansion { get; } = new(
        "joined chambers",
        """
        gas = { name = 'argon' }
        initial = [{ pressure = 2, temperature = 300, region = { min = [-inf, -inf, -inf], max = [0, inf, inf] } }]
        surface = [
          { name = 'a', shape = 'disc', boundary = 'diffuse', center = [-0.02, 0, 0], normal = [1, 0, 0], radius = 0.01,
            temperature = 300 },
          { name = 'ta', shape = 'cylinder', boundary = 'diffuse', from = [-0.02, 0, 0], to = [0, 0, 0], radius = 0.01,
            gas = 'inside', temperature = 300 },
          { name = 'plate', shape = 'disc', boundary = 'diffuse', center = [0, 0, 0], normal = [1, 0, 0], radius = 0.01,
            inner_radius = 0.00025, gas = 'both', temperature = 300 },
          { name = 'tb', shape = 'cylinder', boundary = 'diffuse', from = [0, 0, 0], to = [0.02, 0, 0], radius = 0.01,
            gas = 'inside', temperature = 300 },
          { name = 'b', shape = 'disc', boundary = 'diffuse', center = [0.02, 0, 0], normal = [-1, 0, 0], radius = 0.01,
            temperature = 300 },
        ]
        measure = [{ quantity = 'pressure', position = [-0.01, 0, 0], time = 'steady', name = 'left' }]
        """,
        0.02, 1)
    { Method = MethodKind.Auto };

    /// <summary>12 mm behind a ball of 1 mm, in a stream of 7 km/s. The answer is that of trees.</summary>
    public static KnownFlow Wake { get; } = new(
        "wake",
        """
        gas = { name = 'argon' }
        surface = [
          { name = 'room', shape = 'sphere', boundary = 'reservoir', center = [0, 0, 0], radius = 0.03, gas = 'inside',
            density = 1e20, temperature = 200, velocity = [7000, 0, 0] },
          { name = 'ball', shape = 'sphere', boundary = 'diffuse', center = [-0.012, 0, 0], radius = 0.0005,
            gas = 'outside', temperature = 300 },
        ]
        measure = [{ quantity = 'density', position = [0, 0, 0], name = 'wake' }]
        """,
        0.02, 3.51e19)
    { Method = MethodKind.Auto, Doubts = [0.023] };

    /// <summary>On the axis of a cold beam of 1 mm: the thin gas about it, and the beam less what that scatters.</summary>
    public static KnownFlow ThinBeam { get; } = new(
        "thin beam",
        """
        gas = { name = 'argon' }
        surface = [
          { name = 'room', shape = 'sphere', boundary = 'reservoir', center = [0, 0, 0], radius = 0.05, gas = 'inside',
            density = 1e18, temperature = 300 },
          { name = 'src', shape = 'disc', boundary = 'reservoir', center = [-0.03, 0, 0], normal = [1, 0, 0],
            radius = 0.0005, density = 5e17, temperature = 0.01, velocity = [560, 0, 0], gas = 'both' },
        ]
        measure = [{ quantity = 'density', position = [0, 0, 0], name = 'axis' }]
        """,
        0.01, 1.49e18)
    { Doubts = [0.002] };

    /// <summary>
    /// One free path ahead of the middle of a Mach 1.53 shock in nitrogen, by a run to 0.5 %. Alsmeyer measured 2.18e21.
    /// </summary>
    public static KnownFlow Shock { get; } = new(
        "shock",
        """
        gas = { name = 'nitrogen' }
        surface = [
          { name = 'up', shape = 'plane', point = [-0.0255778, 0, 0], normal = [1, 0, 0], boundary = 'reservoir',
            density = 1.60939e21, temperature = 300, velocity = [540.295, 0, 0] },
          { name = 'down', shape = 'plane', point = [0.0255778, 0, 0], normal = [-1, 0, 0], boundary = 'reservoir',
            density = 3.07925e21, temperature = 402.086, velocity = [282.388, 0, 0] },
        ]
        initial = [
          { region = { min = [-inf, -inf, -inf], max = [0, inf, inf] }, density = 1.60939e21, temperature = 300,
            velocity = [540.295, 0, 0] },
          { region = { min = [0, -inf, -inf], max = [inf, inf, inf] }, density = 3.07925e21, temperature = 402.086,
            velocity = [282.388, 0, 0] },
        ]
        measure = [{ quantity = 'density', position = [-0.00102311, 0, 0], time = 9.696e-05 }]
        """,
        0.02, 2.194e21)
    { Method = MethodKind.Auto, Doubts = [0.005] };

    /// <summary>Copper 30 cm from an evaporator, through argon. The answer is that of a separate test-particle program.</summary>
    public static KnownFlow Evaporator { get; } = new(
        "evaporator",
        """
        gas = { name = 'argon' }
        species = [{ name = 'Cu', mass = '63.5 u', model = 'hard-sphere', diameter = 4e-10 }]
        surface = [
          { name = 'room', shape = 'sphere', boundary = 'reservoir', center = [0, 0, 0], radius = 0.5, gas = 'inside',
            pressure = 0.01, temperature = 300 },
          { name = 'src', shape = 'sphere', boundary = 'diffuse', center = [0, 0, 0], radius = 0.003, gas = 'outside',
            temperature = 1500, composition = 'Cu', outgassing = 1e17, sticking = { Cu = 1 } },
        ]
        measure = [{ quantity = 'density', species = 'Cu', position = [0.3, 0, 0], name = 'vapour' }]
        """,
        0.02, 1.83e10)
    { Method = MethodKind.Auto, Doubts = [0.005] };

    /// <summary>Xenon that has settled under a force with mgH/kT = 1.05, to the barometric law.</summary>
    public static KnownFlow TallTube { get; } = new(
        "tall tube",
        """
        gas = { name = 'xenon' }
        force = { acceleration = [-40000, 0, 0] }
        initial = [{ density = 1e19, temperature = 300 }]
        surface = [
          { name = 'a', shape = 'disc', boundary = 'diffuse', center = [0, 0, 0], normal = [1, 0, 0], radius = 0.01,
            temperature = 300 },
          { name = 't', shape = 'cylinder', boundary = 'specular', from = [0, 0, 0], to = [0.5, 0, 0], radius = 0.01,
            gas = 'inside' },
          { name = 'b', shape = 'disc', boundary = 'diffuse', center = [0.5, 0, 0], normal = [-1, 0, 0], radius = 0.01,
            temperature = 300 },
        ]
        measure = [{ quantity = 'density', position = [[0.125, 0, 0], [0.375, 0, 0]], time = 0.02, name = 'column' }]
        """,
        0.08, 1.243e19, 0.734e19)
    { Method = MethodKind.Auto };

    public static IEnumerable<KnownFlow> All =>
        [Expansion, Wake, ThinBeam with { Method = MethodKind.Auto }, ThinBeam, Shock, Evaporator, TallTube];
}
