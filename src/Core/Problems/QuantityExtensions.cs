using BranchingBoltzmann.Problems;

namespace BranchingBoltzmann;

/// <summary>How each quantity is spelled, and what it is made of.</summary>
internal static class QuantityExtensions
{
    /// <summary>As problem files and results spell it: "heat-flux".</summary>
    public static string FileName(this Quantity quantity) => Wording.Spell(quantity);

    public static string Unit(this Quantity quantity) => quantity switch
    {
        Quantity.F => "s³/m⁶",
        Quantity.Density => "1/m³",
        Quantity.Velocity => "m/s",
        Quantity.Temperature or Quantity.RotationalTemperature => "K",
        Quantity.Pressure or Quantity.GaugePressure or Quantity.Stress or Quantity.Traction => "Pa",
        Quantity.HeatFlux or Quantity.HeatTransfer => "W/m²",
        Quantity.IncidentFlux or Quantity.NetFlux => "1/(m²·s)",
        Quantity.Force => "N",
        Quantity.Torque => "N·m",
        Quantity.Flow => "1/s",
        Quantity.Conductance => "m³/s",
        _ => "1",
    };

    /// <summary>All of its components, in the order of the results; none for a scalar.</summary>
    public static IReadOnlyList<string> ComponentNames(this Quantity quantity) => quantity switch
    {
        Quantity.Stress => ["xx", "yy", "zz", "xy", "xz", "yz"],
        Quantity.Velocity or Quantity.HeatFlux or Quantity.Traction or Quantity.Force or Quantity.Torque => ["x", "y", "z"],
        Quantity.ForceCoefficient or Quantity.TorqueCoefficient => ["x", "y", "z", "drag"],
        _ => [],
    };

    /// <summary>Whether it is taken in the gas, and not on or between surfaces.</summary>
    public static bool IsInGas(this Quantity quantity) =>
        quantity is (>= Quantity.F and <= Quantity.Fraction) or Quantity.RotationalTemperature or Quantity.GaugePressure;

    /// <summary>Whether it is per m² of a surface: at a position on it, or else its average.</summary>
    public static bool IsPerArea(this Quantity quantity) => quantity is >= Quantity.IncidentFlux and <= Quantity.HeatTransfer;

    /// <summary>Whether it is summed over a whole surface.</summary>
    public static bool IsOfWholeSurface(this Quantity quantity) =>
        quantity is Quantity.Force or Quantity.Torque or Quantity.Flow || quantity.IsCoefficient();

    /// <summary>Whether it is a force or a torque over the stream's dynamic pressure.</summary>
    public static bool IsCoefficient(this Quantity quantity) =>
        quantity is Quantity.ForceCoefficient or Quantity.TorqueCoefficient;

    /// <summary>Whether it is molecules per second, which vacuum engineers also give as a throughput.</summary>
    public static bool CountsMolecules(this Quantity quantity) =>
        quantity is Quantity.Flow or Quantity.IncidentFlux or Quantity.NetFlux;

    /// <summary>Whether it goes from one surface to another.</summary>
    public static bool IsBetweenSurfaces(this Quantity quantity) => quantity is Quantity.Transmission or Quantity.Conductance;
}
