using System.Reflection;
using BranchingBoltzmann.Numerics;
using ILGPU.Algorithms;
using ILGPU.Frontend;
using ILGPU.Frontend.Intrinsic;

namespace BranchingBoltzmann.Gpu.Compiling;

/// <summary>The methods that kernels call in place of others. ILGPU keeps one such list for the whole process.</summary>
internal static class Substitutions
{
    private const BindingFlags PublicStatic = BindingFlags.Public | BindingFlags.Static;

    public static void Register()
    {
        // The framework's Clamp and Sign may throw, which a kernel cannot.
        MethodInfo[] borrowed =
        [
            new Func<double, double, double, double>(XMath.Clamp).Method,
            new Func<double, int>(XMath.Sign).Method,
            new Func<double, double>(XMath.Truncate).Method,
        ];
        foreach (var method in typeof(KernelMath).GetMethods(PublicStatic).Concat(borrowed))
        {
            Substitute(typeof(Math), method.Name, method);
            Substitute(typeof(double), method.Name, method);
        }

        // double.Sqrt and the like are the same as Math's, which ILGPU knows.
        foreach (string name in (string[])["Sqrt", "Abs", "Floor", "Min", "Max"])
        {
            Type[] parameters = name is "Min" or "Max" ? [typeof(double), typeof(double)] : [typeof(double)];
            Substitute(typeof(double), name, typeof(XMath).GetMethod(name, parameters)!);
        }

        foreach (string name in (string[])["LessThan", "GreaterThan", "LessThanOrEqual", "GreaterThanOrEqual"])
        {
            Substitute(typeof(Scalar), "op_" + name, typeof(OrderedComparisons).GetMethod(name)!);
        }
    }

    private static void Substitute(Type type, string name, MethodInfo substitute)
    {
        var original = type.GetMethod(
            name, PublicStatic, [.. substitute.GetParameters().Select(parameter => parameter.ParameterType)])!;
        RemappedIntrinsics.AddRemapping(original, (ref InvocationContext call) => call.Method = substitute);
    }
}
