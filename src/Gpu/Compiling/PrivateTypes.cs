using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using ILGPU;

namespace BranchingBoltzmann.Gpu.Compiling;

/// <summary>Lets a kernel take a user's struct that is not public.</summary>
/// <remarks>
/// ILGPU emits types that hold a kernel's parameters, and would need the user's assembly to declare it a friend.
/// </remarks>
internal static class PrivateTypes
{
    private static readonly FieldInfo EmittedAssembly =
        typeof(RuntimeSystem).GetField("assemblyBuilder", BindingFlags.Instance | BindingFlags.NonPublic)!;

    public static void Admit(Context context, MethodInfo kernel)
    {
        var emitted = (AssemblyBuilder)EmittedAssembly.GetValue(context.RuntimeSystem)!;
        var attribute = typeof(IgnoresAccessChecksToAttribute).GetConstructors()[0];
        foreach (var assembly in AssembliesOf(kernel))
        {
            emitted.SetCustomAttribute(new(attribute, [assembly.GetName().Name]));
        }
    }

    public static IEnumerable<Assembly> AssembliesOf(MethodInfo kernel) =>
        kernel.GetGenericArguments().Append(kernel.DeclaringType!).SelectMany(AssembliesOf).Distinct();

    private static IEnumerable<Assembly> AssembliesOf(Type type) =>
        type.GenericTypeArguments.SelectMany(AssembliesOf).Append(type.Assembly);
}
