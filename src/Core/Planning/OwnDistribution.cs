using System.Runtime.InteropServices;

namespace BranchingBoltzmann.Planning;

/// <summary>Something that is generic over the user's initial state.</summary>
internal interface IDistributionUser<out TResult>
{
    TResult Use<TOwn>(TOwn own, int isOwn) where TOwn : unmanaged, IInitialDistribution;
}

/// <summary>Keeps the type of a user's initial state, so that walkers are compiled for it.</summary>
internal abstract class OwnDistribution
{
    public abstract string Fingerprint { get; }

    public static TResult Apply<TResult>(OwnDistribution? distribution, IDistributionUser<TResult> user) =>
        distribution is null ? user.Use(default(Physics.NoDistribution), 0) : distribution.Apply(user);

    protected abstract TResult Apply<TResult>(IDistributionUser<TResult> user);
}

internal sealed class OwnDistribution<TOwn>(TOwn own) : OwnDistribution where TOwn : unmanaged, IInitialDistribution
{
    public override string Fingerprint => $"{typeof(TOwn).FullName}|{Convert.ToHexString(MemoryMarshal.AsBytes<TOwn>([own]))}";

    protected override TResult Apply<TResult>(IDistributionUser<TResult> user) => user.Use(own, 1);
}
