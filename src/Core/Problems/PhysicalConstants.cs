namespace BranchingBoltzmann;

internal static class PhysicalConstants
{
    /// <summary>J/K.</summary>
    public const double Boltzmann = 1.380649e-23;

    /// <summary>The unified atomic mass unit, in kg.</summary>
    public const double Dalton = 1.66053906892e-27;

    /// <summary>J.</summary>
    public const double ElectronVolt = 1.602176634e-19;

    /// <summary>m/s.</summary>
    public const double SpeedOfLight = 299792458;
}
